//! Lists and maps of JSON, Python and numpy, replies of routing services, and GeoJSON.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let opener: &[u8] = if bytes.starts_with(b"{") || bytes.starts_with(b"[") { b"" } else { b"x = [" };
    domino_fuzz::read_and_use(&[opener, bytes].concat());
});
