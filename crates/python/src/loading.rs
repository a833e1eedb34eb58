//! Reading a Python file as a stream, so that a large matrix is never held as text.

use domino_formats::Hint;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::io::{Cursor, Read};

const PIECE_BYTES: usize = 1 << 20;

struct Stream<'py> {
    read: Bound<'py, PyAny>,
    /// A text file gives more bytes than it was asked for characters.
    piece: Cursor<Vec<u8>>,
    /// It goes back to the caller as it was raised, such as `KeyboardInterrupt`.
    raised: Option<PyErr>,
}

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.piece.position() == self.piece.get_ref().len() as u64 {
            match self.read.call1((PIECE_BYTES,)).and_then(|piece| Ok(piece.extract::<&[u8]>()?.to_vec())) {
                Ok(piece) => self.piece = Cursor::new(piece),
                Err(error) => {
                    self.raised = Some(error);
                    return Err(std::io::ErrorKind::Other.into());
                }
            }
        }
        self.piece.read(buffer)
    }
}

#[pyfunction]
pub fn load(name: &str, read: Bound<PyAny>, decimal_comma: Option<bool>) -> PyResult<Vec<u8>> {
    let mut stream = Stream { read, piece: Cursor::default(), raised: None };
    let loaded = domino_formats::load(name, &mut stream, decimal_comma.map(Hint::DecimalComma).as_slice());
    loaded.map_err(|error| stream.raised.unwrap_or_else(|| PyValueError::new_err(error.to_string())))
}
