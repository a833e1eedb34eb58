//! Encodings, gzip and plain tables: points, coordinates, matrices, edge lists, tours, times and learning sets.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    domino_fuzz::read_and_use(bytes);
});
