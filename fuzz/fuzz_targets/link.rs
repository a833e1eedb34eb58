//! Share links. The bytes are also packed as a link's content, since mutations would never pass the checksum.
#![no_main]

use base64::Engine;
use std::io::Write;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    domino_fuzz::read_and_use(&[b"#d1.", bytes].concat());
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    encoder.write_all(bytes).unwrap();
    let data = base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(encoder.finish().unwrap());
    for version in ["d1", "t1"] {
        domino_fuzz::read_and_use(format!("#{version}.{data}").as_bytes());
    }
});
