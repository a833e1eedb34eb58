//! Matrices whose text is too large to hold. It is split piece by piece, and only its cells are kept.
//!
//! They are packed as bytes, which a front end holds in place of the file and never stores. After `MAGIC` and the form,
//! each row has its line, its number of cells, and each cell as a double. NaN is followed by a length and a text.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::table::{self, Cells, Form, Splitter, Value};
use crate::{Found, Hint, limits, npy, text, tsplib};
use std::io::{BufRead, BufReader, Read};

const MAGIC: &[u8] = b"\x93cells of a large matrix\n";
const PIECE_BYTES: u64 = 4 << 20;
/// The packed cells of a square with more rows would be beyond their limit.
const MOST_LINES: usize = 12_000;

/// A file's bytes for [`read`](crate::read). Of a matrix beyond the usual limit, these are only its cells.
///
/// # Errors
/// If it cannot be read, or is beyond the [`limits`].
pub fn load(name: &str, mut source: impl Read, hints: &[Hint]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut load = || {
        source.by_ref().take(limits::BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() > limits::BYTES && bytes.starts_with(npy::MAGIC) {
            source.by_ref().take(limits::MATRIX_BYTES as u64).read_to_end(&mut bytes).map_err(unreadable)?;
        } else if bytes.len() > limits::BYTES {
            bytes = pack(BufReader::new(bytes.as_slice().chain(&mut source)), &mut Context::new(hints))?;
        }
        Ok(())
    };
    load().map_err(|error| Error { file: name.into(), ..error })?;
    Ok(bytes)
}

/// `None` if the bytes are neither packed cells nor too many for a text.
pub(crate) fn read(bytes: &[u8], context: &mut Context) -> Option<Result<Found>> {
    let cells = match bytes.strip_prefix(MAGIC) {
        Some(packed) => unpack(packed, context),
        None if bytes.len() > limits::BYTES => {
            pack(bytes, context).and_then(|own| unpack(&own[MAGIC.len()..], context))
        }
        None => return None,
    };
    Some(cells.and_then(|cells| table::read_cells(cells, context)))
}

fn unreadable(error: std::io::Error) -> Error {
    Error::new(format!("cannot read it: {error}"))
}

pub(crate) fn too_many_numbers() -> Error {
    Error::new(format!("the matrix has more numbers than the limit of {}", limits::MATRIX_BYTES / 8))
}

fn no_matrix() -> Error {
    let limit = limits::BYTES >> 20;
    Error::new(format!(
        "the file is larger than the limit of {limit} MiB, and is not a plain matrix with a row on each line"
    ))
}

/// Whole lines, and nothing at the end of the file.
fn next_piece(source: &mut impl BufRead) -> Result<Vec<u8>> {
    let mut piece = Vec::new();
    source.take(PIECE_BYTES).read_to_end(&mut piece).map_err(unreadable)?;
    let rest_of_line = source.take(PIECE_BYTES).read_until(b'\n', &mut piece).map_err(unreadable)?;
    if rest_of_line as u64 == PIECE_BYTES || piece.contains(&0) { Err(no_matrix()) } else { Ok(piece) }
}

fn pack(mut source: impl BufRead, context: &mut Context) -> Result<Vec<u8>> {
    let mut packed = MAGIC.to_vec();
    let (mut splitter, mut lines_before, mut bytes_before) = (None, 0, 0);
    loop {
        let piece = next_piece(&mut source)?;
        if piece.is_empty() {
            return Ok(packed);
        }
        let lines = piece.iter().filter(|&&byte| byte == b'\n').count();
        let text = text::characters(&piece).replace('\r', "");
        let is_other_format = || tsplib::recognises(&text) || text.trim_start().starts_with(['[', '{', '<']);
        bytes_before += piece.len() as u64;
        if lines_before + lines > MOST_LINES || (splitter.is_none() && is_other_format()) {
            return Err(no_matrix());
        }
        let splitter = match &splitter {
            Some(splitter) => splitter,
            None => splitter.insert(Splitter::new(&text, context)?),
        };
        let in_file = |error: Error| Error { line: error.line.map(|line| line + lines_before), ..error };
        let cells = splitter.split(&text, context).map_err(in_file)?;
        if packed.len() == MAGIC.len() {
            packed.push((cells.form == Form::Spaced).into());
        }
        add_rows(&cells, lines_before, &mut packed);
        if packed.len() > limits::MATRIX_BYTES || bytes_before > limits::MATRIX_TEXT_BYTES {
            return Err(too_many_numbers());
        }
        lines_before += lines;
    }
}

fn add_rows(cells: &Cells, lines_before: usize, packed: &mut Vec<u8>) {
    for row in cells.rows() {
        packed.extend(
            [lines_before + row.line, row.written_width].map(|count| (count as u32).to_le_bytes()).as_flattened(),
        );
        for column in 0..row.written_width {
            packed.extend(row.values.get(column).unwrap_or(&f64::NAN).to_le_bytes());
            if !row.is_number(column) {
                let text = text::start_of(row.text(column), u8::MAX.into());
                packed.push(text.len() as u8);
                packed.extend(text.as_bytes());
            }
        }
    }
}

fn unpack(mut packed: &[u8], context: &Context) -> Result<Cells> {
    fn next<const COUNT: usize>(bytes: &mut &[u8]) -> Option<[u8; COUNT]> {
        bytes.split_off(..COUNT)?.try_into().ok()
    }
    fn next_cell<'a>(bytes: &mut &'a [u8], context: &Context) -> Option<Value<'a>> {
        let number = f64::from_le_bytes(next(bytes)?);
        if !number.is_nan() {
            return number.is_finite().then_some(Value(number, ""));
        }
        let [length] = next(bytes)?;
        let text = std::str::from_utf8(bytes.split_off(..usize::from(length))?).ok()?;
        Some(context.number(text).map_or(Value(f64::NAN, text), |number| Value(number, "")))
    }
    let damaged = || Error::new("this is binary data, not a text file");
    let form = if next(&mut packed).ok_or_else(damaged)? == [1] { Form::Spaced } else { Form::Delimited };
    let mut cells = Cells::with_room(form, packed.len().min(limits::MATRIX_BYTES) / 8);
    let mut last_line = 0;
    while !packed.is_empty() {
        let [line, width] = [(); 2].map(|()| next(&mut packed).map(|count| u32::from_le_bytes(count) as usize));
        last_line = line.filter(|line| (last_line + 1..=MOST_LINES + 1).contains(line)).ok_or_else(damaged)?;
        let row = (0..width.ok_or_else(damaged)?).map(|_| next_cell(&mut packed, context));
        cells.push_values(last_line, row.collect::<Option<Vec<_>>>().ok_or_else(damaged)?.into_iter())?;
    }
    Ok(cells)
}
