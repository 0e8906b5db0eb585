#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    json_fuzz::claims::numbers_agree_with_libc(input);
});
