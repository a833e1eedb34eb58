//! Tables within programs. The declaration keeps the input away from the other readers.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    domino_fuzz::read_and_use(&[b"const std::vector<Row> table", bytes].concat());
});
