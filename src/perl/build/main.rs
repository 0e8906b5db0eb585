//! Compiles the glue for one perl, and asks that perl's headers how its values are laid out.

mod compiler;

use compiler::{Perl, output, setting};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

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
    let mut compiler = Perl::chosen().compiler();
    println!("cargo::rerun-if-changed=glue");
    println!("cargo::rustc-check-cfg=cfg(internals)");
    if probe(&compiler, &out) {
        println!("cargo::rustc-cfg=internals");
        compiler.define("JX_INTERNALS", None);
    }
    compiler.files(["glue/guarded.c", "glue/plain.c"]).compile("perl_glue");
}
