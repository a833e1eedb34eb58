//! The module `domino_tsp._native`, which `domino_tsp/_native.pyi` describes.

mod job;
mod loading;

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use std::ffi::OsString;
use std::path::PathBuf;

#[pyfunction]
fn command(python: Python, words: Vec<OsString>) -> u8 {
    python.detach(|| domino_cli::run(words))
}

#[pyfunction]
fn check_writable(path: PathBuf) -> PyResult<()> {
    domino_cli::check_writable(&path).map_err(|error| PyValueError::new_err(format!("{error:#}")))
}

#[pyfunction]
fn replace_file(path: PathBuf, text: &str) -> PyResult<()> {
    domino_cli::replace_file(&path, text.as_bytes()).map_err(|error| {
        // With its number, Python chooses the kind of `OSError` that `open` would have raised.
        let cause = error.downcast_ref::<std::io::Error>();
        PyOSError::new_err((cause.and_then(std::io::Error::raw_os_error), format!("{error:#}")))
    })
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("MOST_RESULT_BYTES", domino_formats::limits::RESULT_BYTES)?;
    module.add_class::<job::Job>()?;
    module.add_function(wrap_pyfunction!(loading::load, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(replace_file, module)?)?;
    module.add_function(wrap_pyfunction!(check_writable, module)?)
}
