//! The packed cells of a large matrix, which a file could imitate.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    domino_fuzz::read_and_use(&[b"\x93cells of a large matrix\n", bytes].concat());
});
