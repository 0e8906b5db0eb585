#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    json_fuzz::claims::parser_agrees_with_serde_json(input);
    json_fuzz::claims::options_extend_the_grammar(input);
    json_fuzz::claims::parser_resumes_anywhere(input);
});
