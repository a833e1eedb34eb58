//! A call, its surroundings and its reply.

use super::fields::{Fields, Language};
use crate::{Diagnostics, Host};
use anyhow::{Context, Result};
use domino_separator::Monitor;
use domino_solver::{Halt, Watch};
use serde_json::Value;
use std::cell::RefCell;

pub struct Call<'a> {
    pub(super) fields: Fields,
    attachments: Vec<Vec<u8>>,
    pub(super) host: Host<'a>,
    warnings: RefCell<Vec<String>>,
}

pub struct Reply {
    /// An object, with the `warnings`.
    pub json: Value,
    pub numbers: Vec<f64>,
}

impl<'a> Call<'a> {
    /// The host's clock must start with the call.
    pub fn new(json: &str, attachments: Vec<Vec<u8>>, language: Language, host: Host<'a>) -> Result<Self> {
        let fields = Fields::new(serde_json::from_str(json)?, language)?;
        Ok(Self { fields, attachments, host, warnings: RefCell::default() })
    }

    pub(super) fn attachment(&self, fields: &Fields, name: &str) -> Result<&[u8]> {
        Ok(self.attachments.get(fields.needed::<usize>(name)?).context("an attachment is missing")?)
    }

    pub(super) fn numbers(&self, fields: &Fields, name: &str) -> Result<Vec<f64>> {
        Ok(self.attachment(fields, name)?.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect())
    }

    /// Reads the last of the options. Any that nobody has read is then a mistake.
    pub(super) fn watch(&self) -> Result<Timed<'a>> {
        let limit = self.fields.amount("time_limit")?.unwrap_or(f64::INFINITY);
        self.fields.check_all_read()?;
        Ok(Timed { inner: self.host.watch, limit })
    }

    pub(super) fn reply(&self, mut json: Value) -> Reply {
        json["warnings"] = self.warnings.take().into();
        Reply { json, numbers: Vec::new() }
    }
}

impl Diagnostics for Call<'_> {
    fn note(&self, _text: &str) {}

    fn warn(&self, text: &str) {
        self.warnings.borrow_mut().push(text.into());
    }
}

/// The host's watch, with the call's time limit.
pub(super) struct Timed<'a> {
    inner: &'a dyn Watch,
    limit: f64,
}

impl Watch for Timed<'_> {
    fn halt(&self) -> Option<Halt> {
        self.inner.halt().or_else(|| (self.limit.is_finite() && self.seconds_left() <= 0.0).then_some(Halt::TimeLimit))
    }

    fn seconds_left(&self) -> f64 {
        self.limit - self.seconds()
    }
}

impl Monitor for Timed<'_> {
    fn should_stop(&self) -> bool {
        self.halt().is_some()
    }

    fn seconds(&self) -> f64 {
        self.inner.seconds()
    }
}
