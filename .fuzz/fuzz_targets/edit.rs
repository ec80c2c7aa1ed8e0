#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| safra_fuzz::edit(text));
