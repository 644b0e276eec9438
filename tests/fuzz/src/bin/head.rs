//! Paths, parameters in every style, cookies, credentials and `Accept`.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| fuzz::send(input));
