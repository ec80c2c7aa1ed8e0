#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| safra_fuzz::file(bytes));
