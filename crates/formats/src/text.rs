//! Bytes to text: decompression, encodings and line ends. Every reader starts here.

use crate::error::{Error, Result};
use crate::limits;
use std::borrow::Cow;
use std::io::Read;

/// A file's text, whatever its encoding and line ends, and whether or not it is gzipped.
///
/// # Errors
/// If it is empty, binary, or beyond the [`limits`].
pub fn decode(bytes: &[u8]) -> Result<String> {
    decode_unpacked(&gunzip(bytes)?)
}

/// The content of a gzipped proof or checkpoint. These can be far larger than any instance, but hardly compress.
///
/// # Errors
/// If it is damaged, or unpacks to far more than any that Domino writes.
pub fn unpack_result(bytes: &[u8]) -> Result<Vec<u8>> {
    const ALWAYS_ALLOWED: usize = 16 << 20;
    const MOST_GROWTH: usize = 100;
    let limit = bytes.len().saturating_mul(MOST_GROWTH).clamp(ALWAYS_ALLOWED, limits::RESULT_BYTES);
    inflate(flate2::bufread::MultiGzDecoder::new(bytes), limit, "the gzip data")
}

pub(crate) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

/// Whether it is within the limit, and begins as a text in ASCII or with a byte order mark does.
pub(crate) fn is_plain(bytes: &[u8]) -> bool {
    let is_printable = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    bytes.len() <= limits::BYTES && (bytes.starts_with(b"\xef\xbb\xbf") || bytes.iter().take(16).all(is_printable))
}

pub(crate) fn gunzip(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    if is_gzip(bytes) {
        return Ok(inflate(flate2::bufread::MultiGzDecoder::new(bytes), limits::BYTES, "the gzip data")?.into());
    }
    if bytes.len() > limits::BYTES {
        return Err(Error::new(format!("the file is larger than the limit of {} MiB", limits::BYTES >> 20)));
    }
    Ok(bytes.into())
}

/// The text with LF line ends. Lines keep their numbers.
pub(crate) fn decode_unpacked(bytes: &[u8]) -> Result<String> {
    if bytes.starts_with(b"PK\x03\x04") {
        return Err(Error::new("this is a zip archive or a spreadsheet: unpack it, or save the sheet as CSV"));
    }
    if bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        return Err(Error::new(
            "this is an old Excel file, or one with a password: save it as xlsx or CSV, without one",
        ));
    }
    let mut text = characters(bytes);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if let Some((plain, coloured)) = text.split_once("\u{1b}[") {
        // Colour codes come along when people save a terminal's output.
        let without_code = |part| {
            str::trim_start_matches(part, |c: char| c.is_ascii_digit() || c == ';').strip_prefix('m').unwrap_or(part)
        };
        text = [plain].into_iter().chain(coloured.split("\u{1b}[").map(without_code)).collect();
    }
    refuse_binary(&text)?;
    // A code fence comes along when people copy from a README, and Ctrl-Z ends old DOS files.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).trim_end_matches('\n').len());
    if text.trim_start().starts_with("```") {
        let start = text.find("```").unwrap_or(0);
        let end = text[start..].find('\n').map_or(text.len(), |length| start + length);
        text.replace_range(start..end, "");
        text.truncate(text.trim_end().trim_end_matches('`').len());
    }
    if text.trim().is_empty() {
        return Err(Error::new("the file is empty"));
    }
    if text.bytes().filter(|&byte| byte == b'\n').count() >= limits::LINES {
        return Err(Error::new(format!("the file has more lines than the limit of {}", limits::LINES)));
    }
    Ok(text)
}

pub(crate) fn inflate(decoder: impl Read, limit: usize, what: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match decoder.take(limit as u64 + 1).read_to_end(&mut bytes) {
        Ok(length) if length > limit => {
            Err(Error::new(format!("{what} unpacks to more than the limit of {} MiB", limit >> 20)))
        }
        Ok(_) => Ok(bytes),
        Err(_) => Err(Error::new(format!("{what} is cut off or damaged"))),
    }
}

/// By hand, because an encoding crate's tables for other scripts would be a large part of the page's download.
pub(crate) fn characters(bytes: &[u8]) -> String {
    /// The bytes 0x80 to 0x9F; the others are their own code points.
    const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
        char::decode_utf16(units).map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    // Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
    let start = &bytes[..bytes.len().min(512)];
    let [even, odd] = [0, 1].map(|offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count());
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if 3 * odd > start.len() && 8 * even < odd => utf16(bytes, u16::from_le_bytes),
        _ if 3 * even > start.len() && 8 * odd < even => utf16(bytes, u16::from_be_bytes),
        _ => std::str::from_utf8(bytes).map(String::from).unwrap_or_else(|_| {
            let special: Vec<char> = WINDOWS_1252.chars().collect();
            bytes.iter().map(|&byte| special.get(usize::from(byte ^ 0x80)).copied().unwrap_or(byte.into())).collect()
        }),
    }
}

/// A stray control character in a name is harmless; many of them are not text.
fn refuse_binary(text: &str) -> Result<()> {
    let start = &text.as_bytes()[..text.len().min(4096)];
    let is_control = |byte: &u8| *byte < b' ' && !byte.is_ascii_whitespace();
    let controls = start.iter().filter(|byte| is_control(byte)).count();
    match start.iter().position(is_control) {
        Some(first) if controls > 3 && 20 * controls > start.len() => {
            Err(Error::at(line_of(text, first), "this is binary data, not a text file"))
        }
        _ => Ok(()),
    }
}

/// At most so many bytes.
pub(crate) fn start_of(text: &str, length: usize) -> &str {
    (0..=length.min(text.len())).rev().find_map(|end| text.get(..end)).unwrap_or_default()
}

pub(crate) fn line_of(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// The trimmed lines that are not blank, with their numbers.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.split('\n').map(str::trim)).filter(|(_, line)| !line.is_empty())
}

pub(crate) fn is_comment(line: &str) -> bool {
    // A spreadsheet's error stands where a value should.
    let is_error = || {
        ["#DIV/0!", "#N/A", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"].iter().any(|error| line.starts_with(error))
    };
    (line.starts_with(['#', '%']) && !is_error()) || line.starts_with("//")
}

/// The words of a line, up to a comment.
pub(crate) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split_whitespace().take_while(|word| !is_comment(word))
}
