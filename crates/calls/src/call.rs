//! A call, its surroundings and its reply.

use crate::fields::{Fields, Language};
use anyhow::{Context, Result};
use domino_separator::Monitor;
use domino_solver::Watch;
use domino_tasks::{File, Halt, Supervisor, Voice};
use serde_json::Value;
use std::cell::RefCell;

pub trait Host: Sync {
    /// Since the call began.
    fn seconds(&self) -> f64;

    fn halt(&self) -> Option<Halt> {
        None
    }

    fn report(&self, progress: &Value);

    /// Turns a workbook or the like into text, in a build whose readers cannot.
    fn convert(&self, _file: &mut File) -> Result<()> {
        Ok(())
    }
}

pub struct Call<'a> {
    pub(crate) fields: Fields,
    attachments: Vec<Vec<u8>>,
    pub(crate) host: &'a dyn Host,
    warnings: RefCell<Vec<String>>,
}

pub struct Reply {
    /// An object, with the `warnings`.
    pub json: Value,
    pub numbers: Vec<f64>,
}

impl<'a> Call<'a> {
    pub fn new(json: &str, attachments: Vec<Vec<u8>>, language: Language, host: &'a dyn Host) -> Result<Self> {
        let fields = Fields::new(serde_json::from_str(json)?, language)?;
        Ok(Self { fields, attachments, host, warnings: RefCell::default() })
    }

    pub(crate) fn attachment(&self, fields: &Fields, name: &str) -> Result<&[u8]> {
        Ok(self.attachments.get(fields.needed::<usize>(name)?).context("an attachment is missing")?)
    }

    pub(crate) fn numbers(&self, fields: &Fields, name: &str) -> Result<Vec<f64>> {
        Ok(self.attachment(fields, name)?.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect())
    }

    /// Reads the last of the options. Any that nobody has read is then a mistake.
    pub(crate) fn supervisor(&self) -> Result<Timed<'a>> {
        let limit = self.fields.amount("time_limit")?.unwrap_or(f64::INFINITY);
        self.fields.check_all_read()?;
        Ok(Timed { host: self.host, limit })
    }

    pub(crate) fn reply(&self, mut json: Value) -> Reply {
        json["warnings"] = self.warnings.take().into();
        Reply { json, numbers: Vec::new() }
    }
}

impl Voice for Call<'_> {
    fn note(&self, _text: &str) {}

    fn warn(&self, text: &str) {
        self.warnings.borrow_mut().push(text.into());
    }
}

pub(crate) struct Timed<'a> {
    host: &'a dyn Host,
    limit: f64,
}

impl Supervisor for Timed<'_> {
    fn halt(&self) -> Option<Halt> {
        self.host.halt().or_else(|| (self.limit.is_finite() && self.seconds_left() <= 0.0).then_some(Halt::TimeLimit))
    }
}

impl Watch for Timed<'_> {
    fn seconds_left(&self) -> f64 {
        self.limit - self.seconds()
    }
}

impl Monitor for Timed<'_> {
    fn should_stop(&self) -> bool {
        self.halt().is_some()
    }

    fn seconds(&self) -> f64 {
        self.host.seconds()
    }
}
