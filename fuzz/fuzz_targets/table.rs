//! Encodings, gzip and plain tables: points, coordinates, matrices, edge lists and tours.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    domino_fuzz::read_and_use(bytes);
});
