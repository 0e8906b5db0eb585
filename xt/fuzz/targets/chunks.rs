#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    json_fuzz::claims::splitter_agrees_with_whole(input);
    json_fuzz::claims::stream_agrees_with_whole(input);
    json_fuzz::claims::stream_options_agree_with_records(input);
});
