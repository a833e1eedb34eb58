//! Keeping the search in a file, which is whole at every moment.

use crate::files::{Lock, replace_file};
use anyhow::{Context, Result, bail};
use domino_model::Graph;
use domino_solver::{Search, Settings};
use domino_tasks::{CheckpointStore, Diagnostics};
use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

/// Saving waits until it takes only this share of the time, within these limits.
const SHARE_OF_TIME: f64 = 0.02;
const LEAST_SECONDS: f64 = 2.0;
const MOST_SECONDS: f64 = 20.0;

pub struct Checkpoints<'a> {
    path: Option<&'a Path>,
    diagnostics: &'a dyn Diagnostics,
    lock: Option<Lock>,
    is_resumed: bool,
    last_saved: Instant,
    step_began: Instant,
    seconds_between: f64,
}

impl<'a> Checkpoints<'a> {
    pub fn new(path: Option<&'a Path>, diagnostics: &'a dyn Diagnostics) -> Self {
        let now = Instant::now();
        Self {
            path,
            diagnostics,
            lock: None,
            is_resumed: false,
            last_saved: now,
            step_began: now,
            seconds_between: LEAST_SECONDS,
        }
    }

    fn try_save(&mut self, search: &Search) -> Result<()> {
        let Some(path) = self.path else { return Ok(()) };
        let began = Instant::now();
        let outcome = replace_file(path, &search.checkpoint());
        self.last_saved = Instant::now();
        self.seconds_between = match outcome {
            Ok(()) => (began.elapsed().as_secs_f64() / SHARE_OF_TIME).clamp(LEAST_SECONDS, MOST_SECONDS),
            Err(_) => MOST_SECONDS,
        };
        outcome.context("the search was not saved")
    }
}

impl CheckpointStore for Checkpoints<'_> {
    fn resume(&mut self, graph: &Arc<Graph>, settings: Settings) -> Result<Option<Search>> {
        let Some(path) = self.path else { return Ok(None) };
        match Lock::take(path) {
            Ok(lock) => self.lock = Some(lock),
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                bail!("another run is using the checkpoint {}; wait for it, or name another file", path.display())
            }
            // Some network disks have no locks, which is no reason to refuse the work.
            Err(error) => self.diagnostics.warn(&format!("cannot keep other runs from {}: {error}", path.display())),
        }
        let bytes = match std::fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            other => other.with_context(|| format!("cannot read the checkpoint {}", path.display()))?,
        };
        let search = Search::resume(graph.clone(), settings, &bytes)
            .with_context(|| format!("cannot resume from the checkpoint {}, which is left as it is", path.display()))?;
        let progress = search.progress();
        self.diagnostics.note(&format!(
            "{}: resumed with {} of {} subproblems open",
            path.display(),
            progress.open,
            progress.subproblems
        ));
        self.is_resumed = true;
        Ok(Some(search))
    }

    fn save_first(&mut self, search: &Search) -> Result<()> {
        if self.is_resumed { Ok(()) } else { self.try_save(search) }
    }

    fn save_if_due(&mut self, search: &Search) {
        // The next step may well be as long as this one.
        let age = self.last_saved.elapsed();
        if age.as_secs_f64() >= self.seconds_between || (age + self.step_began.elapsed()).as_secs_f64() >= MOST_SECONDS
        {
            self.save(search);
        }
        self.step_began = Instant::now();
    }

    fn save(&mut self, search: &Search) {
        if let Err(error) = self.try_save(search) {
            self.diagnostics.warn(&format!("{error:#}"));
        }
    }
}
