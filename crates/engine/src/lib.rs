//! Answers the page's requests. Only `worker` knows about the browser.

mod batch;
mod bounding;
mod exporting;
mod gallery;
mod opening;
mod saved;
mod showing;
mod solving;
mod worker;

use domino_formats::{Converted, Error, Share};
use domino_protocol::{Failure, Reply, Request, Shown, Source};
use domino_separator::internals;
use domino_solver::{Progress, Watch};
use exporting::{exported, share};
use std::rc::Rc;

/// What the engine needs from its surroundings.
pub trait Host: Watch {
    fn say(&self, text: &str);
    /// Hears how a search stands, before each of its steps.
    fn searched(&self, progress: Progress);
    /// A number that no other LP, in this worker or an earlier one, has had.
    fn unique_number(&self) -> u64;
    /// As [`domino_formats::convert`]. `None` until the host has the converter.
    fn convert(&self, source: &Source) -> Option<Result<Converted, Error>>;
}

/// What the host must load before it asks again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Module {
    Solver,
    Converter,
}

enum Halt {
    Needs(Module),
    Failed(Failure),
}

impl<T: Into<Failure>> From<T> for Halt {
    fn from(failure: T) -> Self {
        Self::Failed(failure.into())
    }
}

/// In a build without the solver, the linker leaves out whatever follows a call of this.
#[inline(always)]
fn require_solver() -> Result<(), Halt> {
    if cfg!(feature = "solver") { Ok(()) } else { Err(Halt::Needs(Module::Solver)) }
}

#[derive(Default)]
pub struct Engine {
    warm: Option<bounding::WarmLp>,
}

impl Engine {
    pub fn answer(&mut self, request: Request, host: &dyn Host) -> Result<Reply, Module> {
        match self.try_answer(request, host) {
            Ok(reply) => Ok(reply),
            Err(Halt::Failed(failure)) => Ok(Reply::Failed(failure)),
            Err(Halt::Needs(module)) => Err(module),
        }
    }

    fn try_answer(&mut self, request: Request, host: &dyn Host) -> Result<Reply, Halt> {
        let shown = match request {
            Request::Open { files, current, options } => self.open(files, current, options, host)?,
            Request::OpenLink(link) => {
                let share =
                    Share::open(&link).map_err(|error| format!("This link cannot be opened: {}.", error.cause))?;
                showing::shared(showing::subject_of(&share), share)?
            }
            Request::Example(example, options) => {
                Shown { notes: Vec::new(), ..self.open(gallery::files(example), None, options, host)? }
            }
            Request::Separate(subject, options) => showing::separated(subject, options, host),
            Request::Round { subject, options, lp, head_start } => {
                self.round(&subject, options, lp, head_start, host)?
            }
            Request::Solve(source, route, settings) => {
                return Ok(Reply::Solved(solving::solve(&source, route, settings, host)?));
            }
            Request::Unpack(text) => saved::unpack(&text)?,
            Request::Pack(document, bound) => return Ok(Reply::Text(saved::pack(&document, bound)?)),
            Request::Walkthrough(document) => {
                let trace = internals::trace(&document.subject.point, &document.options, host)
                    .ok_or("The walk-through was cancelled.")?;
                let (plane, steps) = domino_scene::walkthrough(&document.figure, &trace);
                return Ok(Reply::Walkthrough(Rc::new(plane), steps));
            }
            Request::Tighten(subject, cut) => return Ok(Reply::Cut(internals::tighten_one(&subject.point, cut)?)),
            Request::Link { document, sight, base } => return Ok(Reply::Link(share(&document, sight).link(&base))),
            Request::Export(document, sight, what) => return Ok(Reply::Text(exported(&document, sight, what)?)),
        };
        Ok(Reply::Shown(Box::new(shown)))
    }
}
