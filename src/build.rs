//! Compiles the glue for one perl, and asks that perl's headers how its values are laid out.
//!
//! Makefile.PL names the perl and its settings in the environment. Without it, as under a plain
//! `cargo check`, the first `perl` in the path is asked.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok().filter(|value| !value.is_empty())
}

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).expect("output in UTF-8")
}

struct Perl(String);

impl Perl {
    fn run(&self, program: &str, arguments: &[&str]) -> String {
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

    fn compiler(&self) -> cc::Build {
        let command = self.words("JSON_XS_CC", "cc");
        let mut build = cc::Build::new();
        build.compiler(&command[0]).warnings(false).include("glue");
        build.include(self.run("print qq{$Config{archlibexp}/CORE}", &[]));
        for flag in command[1..].iter().chain(&self.words("JSON_XS_CCFLAGS", "ccflags")) {
            build.flag(flag);
        }
        build
    }
}

/// Writes layout.rs, and says whether the internals are to be used.
fn probe(compiler: &cc::Build, out: &Path) -> bool {
    let program = out.join("probe");
    let mut command = compiler.get_compiler().to_command();
    if setting("JSON_XS_PUBLIC_API").is_some_and(|value| value != "0") {
        command.arg("-DJX_PUBLIC_API");
    }
    // Optimising drops the headers' inline functions, which would need perl to link.
    output(command.args(["-O1", "glue/probe.c", "-o"]).arg(&program));
    let layout = output(&mut Command::new(program));
    fs::write(out.join("layout.rs"), &layout).expect("a writable build folder");
    layout.contains("USES_INTERNALS: bool = true")
}

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let perl = Perl(setting("JSON_XS_PERL").unwrap_or("perl".into()));
    let mut compiler = perl.compiler();
    println!("cargo::rerun-if-changed=glue");
    println!("cargo::rerun-if-changed=../typemap");
    println!("cargo::rerun-if-changed={}", perl.run("print $INC{'Config.pm'}", &[]));

    println!("cargo::rustc-check-cfg=cfg(internals)");
    if probe(&compiler, &out) {
        println!("cargo::rustc-cfg=internals");
        compiler.define("JX_INTERNALS", None);
    }
    if let Some(version) = setting("JSON_XS_VERSION") {
        compiler.define("XS_VERSION", format!("\"{version}\"").as_str());
    }

    let translated = out.join("XS.c");
    let xsubpp = "use ExtUtils::ParseXS; use Cwd 'abs_path'; my $xs = ExtUtils::ParseXS->new;
        $xs->process_file(filename => 'glue/XS.xs', typemap => abs_path('../typemap'), output => shift);
        exit $xs->report_error_count";
    perl.run(xsubpp, &[translated.to_str().expect("a build folder with a UTF-8 name")]);
    compiler.file(translated).files(["glue/guarded.c", "glue/plain.c"]).compile("glue");

    // Perl's own symbols are found when it loads us.
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "macos") {
        println!("cargo::rustc-link-arg=-Wl,-undefined,dynamic_lookup");
    }
}
