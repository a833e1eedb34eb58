//! Solver solutions, as text and as XML.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    domino_fuzz::read_and_use(&[b"# Objective value\n", bytes].concat());
    domino_fuzz::read_and_use(bytes);
});
