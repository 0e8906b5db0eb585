//! The claims that xt/fuzz explores, on seeded inputs. `JSON_XS_CASES` sets how many.

mod claims;
mod findings;
mod generate;

use claims::Case;

fn holds(claim: fn(&[u8]), usual_count: u64) {
    let count = std::env::var("JSON_XS_CASES").map_or(usual_count, |count| count.parse().unwrap());
    for seed in 0..count {
        let input = generate::input(seed);
        if std::panic::catch_unwind(|| claim(&input)).is_err() {
            let Case { settings, text } = Case::new(&input);
            panic!("seed {seed} breaks the claim: {settings:?} b\"{}\"", text.escape_ascii());
        }
    }
}

#[test]
fn parser_agrees_with_serde_json() {
    holds(claims::parser_agrees_with_serde_json, 5000);
}

#[test]
fn options_extend_the_grammar() {
    holds(claims::options_extend_the_grammar, 5000);
}

#[test]
fn simd_agrees_with_portable() {
    holds(claims::simd_agrees_with_portable, 1500);
}

#[test]
fn splitter_agrees_with_whole() {
    holds(claims::splitter_agrees_with_whole, 5000);
}

#[test]
fn stream_agrees_with_whole() {
    holds(claims::stream_agrees_with_whole, 1000);
}

#[test]
fn numbers_agree_with_libc() {
    holds(claims::numbers_agree_with_libc, 2000);
}
