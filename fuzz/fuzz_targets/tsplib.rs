//! TSPLIB instances and tours.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    domino_fuzz::read_and_use(&[b"TYPE: TSP\n", bytes].concat());
    domino_fuzz::read_and_use(bytes);
});
