//! Fills the given folder with generated inputs, for a fuzzer to start from.

use std::{env, fs, io, path::PathBuf};

fn main() -> io::Result<()> {
    let folder = PathBuf::from(env::args_os().nth(1).expect("usage: seed FOLDER"));
    fs::create_dir_all(&folder)?;
    let input = match folder.ends_with("jsonpath") {
        true => json_fuzz::claims::query_input,
        false => json_fuzz::generate::input,
    };
    (0..2000).try_for_each(|seed| fs::write(folder.join(format!("seed-{seed}")), input(seed)))
}
