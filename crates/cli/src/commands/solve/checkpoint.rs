//! Keeping the search in a file, which is whole at every moment.

use crate::output::note;
use crate::run::Run;
use anyhow::{Context, Result};
use domino_proof::Graph;
use domino_solver::{Search, Settings};
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::sync::Arc;

/// Saving waits until it takes only this share of the time, within these limits. A step adds a few seconds.
const SHARE_OF_TIME: f64 = 0.02;
const LEAST_SECONDS: f64 = 2.0;
const MOST_SECONDS: f64 = 20.0;

pub struct Checkpoints<'a> {
    path: Option<&'a Path>,
    is_resumed: bool,
    /// In the run's seconds.
    due: f64,
}

impl<'a> Checkpoints<'a> {
    pub fn new(path: Option<&'a Path>) -> Self {
        Self { path, is_resumed: false, due: LEAST_SECONDS }
    }

    pub fn resume(&mut self, graph: &Arc<Graph>, settings: Settings) -> Result<Option<Search>> {
        let Some(path) = self.path else { return Ok(None) };
        let bytes = match std::fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            other => other.with_context(|| format!("cannot read the checkpoint {}", path.display()))?,
        };
        let search = Search::resume(graph.clone(), settings, &bytes)
            .with_context(|| format!("cannot resume from the checkpoint {}, which is left as it is", path.display()))?;
        let progress = search.progress();
        note(&format!(
            "{}: resumed with {} of {} subproblems open",
            path.display(),
            progress.open,
            progress.subproblems
        ));
        self.is_resumed = true;
        Ok(Some(search))
    }

    /// A failure here ends the run, while nothing is lost yet.
    pub fn save_first(&mut self, search: &Search, run: &Run) -> Result<()> {
        if self.is_resumed { Ok(()) } else { self.try_save(search, run) }
    }

    pub fn save_if_due(&mut self, search: &Search, run: &Run) {
        if run.seconds() >= self.due {
            self.save(search, run);
        }
    }

    pub fn save(&mut self, search: &Search, run: &Run) {
        if let Err(error) = self.try_save(search, run) {
            run.warn(&format!("{error:#}"));
            self.due = run.seconds() + MOST_SECONDS;
        }
    }

    fn try_save(&mut self, search: &Search, run: &Run) -> Result<()> {
        let Some(path) = self.path else { return Ok(()) };
        let began = run.seconds();
        replace(path, &search.checkpoint())
            .with_context(|| format!("cannot write the checkpoint {}", path.display()))?;
        self.due = run.seconds() + ((run.seconds() - began) / SHARE_OF_TIME).clamp(LEAST_SECONDS, MOST_SECONDS);
        Ok(())
    }
}

/// The new file is on the disk before it takes the old one's name.
fn replace(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let mut partial = path.as_os_str().to_owned();
    partial.push(".partial");
    let mut file = std::fs::File::create(&partial)?;
    file.write_all(bytes)?;
    file.sync_all()?;
    std::fs::rename(&partial, path)
}
