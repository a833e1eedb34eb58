//! GPX and KML.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for root in ["gpx", "kml"] {
        domino_fuzz::read_and_use(&[format!("<{root}>").as_bytes(), bytes, format!("</{root}>").as_bytes()].concat());
    }
});
