//! NumPy's arrays. The input is the array's description, a line end, and its numbers.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (header, data) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1));
    domino_fuzz::read_and_use(&[b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header, data].concat());
});
