//! The perl to build for, and its C compiler. Both build scripts use this.
//!
//! Makefile.PL names the perl and its settings in the environment. Without it, as under a plain
//! `cargo check`, the first `perl` in the path is asked.

use std::env;
use std::process::Command;

pub fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok().filter(|value| !value.is_empty())
}

pub fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).expect("output in UTF-8")
}

pub struct Perl(String);

impl Perl {
    pub fn chosen() -> Self {
        let perl = Self(setting("JSON_XS_PERL").unwrap_or("perl".into()));
        println!("cargo::rerun-if-changed={}", perl.run("print $INC{'Config.pm'}", &[]));
        perl
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> String {
        output(Command::new(&self.0).args(["-MConfig", "-e", program, "--"]).args(arguments))
    }

    /// The words of a setting, split as a shell would.
    fn words(&self, variable: &str, config_key: &str) -> Vec<String> {
        let line =
            setting(variable).unwrap_or_else(|| self.run("print $Config{+shift}", &[config_key]));
        let words =
            self.run("use Text::ParseWords; print qq{$_\\n} for shellwords(shift)", &[&line]);
        words.lines().map(String::from).collect()
    }

    pub fn compiler(&self) -> cc::Build {
        let command = self.words("JSON_XS_CC", "cc");
        let mut build = cc::Build::new();
        build.compiler(&command[0]).warnings(false);
        build.include(self.run("print qq{$Config{archlibexp}/CORE}", &[]));
        for flag in command[1..].iter().chain(&self.words("JSON_XS_CCFLAGS", "ccflags")) {
            build.flag(flag);
        }
        build
    }
}
