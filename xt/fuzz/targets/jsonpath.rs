#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    json_fuzz::claims::queries_agree_with_each_other(input);
});
