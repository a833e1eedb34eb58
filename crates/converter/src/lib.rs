//! A module of its own, so that only those who open a workbook download the library that reads it.

use domino_protocol::{Source, decode, encode};
use wasm_bindgen::prelude::*;

/// From an encoded [`Source`] to the encoded result of [`domino_formats::convert`].
#[wasm_bindgen]
pub fn convert(source: &[u8]) -> Option<Vec<u8>> {
    let Source { name, bytes, hints } = decode(source)?;
    Some(encode(&domino_formats::convert(&name, &bytes, &hints)))
}
