//! Translates and compiles the XS through which perl enters.

#[path = "perl/build/compiler.rs"]
mod compiler;

use compiler::{Perl, setting};
use std::env;
use std::path::PathBuf;

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let perl = Perl::chosen();
    let mut compiler = perl.compiler();
    for source in ["glue", "perl/glue/glue.h", "../typemap"] {
        println!("cargo::rerun-if-changed={source}");
    }
    if let Some(version) = setting("JSON_XS_VERSION") {
        compiler.define("XS_VERSION", format!("\"{version}\"").as_str());
    }

    let translated = out.join("XS.c");
    let xsubpp = "use ExtUtils::ParseXS; use Cwd 'abs_path'; my $xs = ExtUtils::ParseXS->new;
        $xs->process_file(filename => 'glue/XS.xs', typemap => abs_path('../typemap'), output => shift);
        exit $xs->report_error_count";
    perl.run(xsubpp, &[translated.to_str().expect("a build folder with a UTF-8 name")]);
    compiler.file(translated).include("glue").include("perl/glue").compile("xs_glue");

    // Perl's own symbols are found when it loads us.
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "macos") {
        println!("cargo::rustc-link-arg=-Wl,-undefined,dynamic_lookup");
    }
}
