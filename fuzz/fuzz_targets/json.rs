//! Cuts, certificates and JSON solutions.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    domino_fuzz::read_and_use(&[b"{", bytes.strip_prefix(b"{").unwrap_or(bytes)].concat());
});
