//! The replies of routing services, and Google's route matrix.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    domino_fuzz::read_and_use(&[br#"[{"originIndex":0,"destinationIndex":0,"duration":"0s"},"#, bytes].concat());
    domino_fuzz::read_and_use(&[br#"{"code":"Ok","#, bytes].concat());
});
