//! Answers the page's requests. Only `worker` and `package` know about JavaScript.

mod batch;
mod bounding;
mod exporting;
mod gallery;
mod opening;
#[cfg(feature = "solver")]
mod package;
mod results;
mod saved;
mod showing;
mod trip;
mod worker;

use domino_formats::{Converted, Error, Problem, Share};
use domino_protocol::{Failure, Reply, Request, Source};
use domino_separator::{Options, internals};
use domino_solver::{Search, Watch};
use exporting::{exported, share};
use std::rc::Rc;
use std::sync::Arc;

/// What the engine needs from its surroundings.
pub trait Host: Watch {
    fn say(&self, text: &str);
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
    search: Option<Search>,
    last_read: Option<(Source, Arc<Problem>)>,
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
            Request::Open { files, current, options } => return self.open(files, current, options, host),
            Request::OpenLink(link) if domino_formats::is_trip_link(&link) => {
                return self.open(vec![Source::new("the link", link)], None, Options::default(), host);
            }
            Request::OpenLink(link) => {
                let share =
                    Share::open(&link).map_err(|error| format!("This link cannot be opened: {}.", error.cause))?;
                showing::shared(showing::subject_of(&share), share)?
            }
            Request::Example(example, options) => {
                let mut reply = self.open(gallery::files(example), None, options, host)?;
                if let Reply::Shown(shown) = &mut reply {
                    shown.notes.clear();
                }
                return Ok(reply);
            }
            Request::Separate(subject, options) => showing::separated(subject, options, host),
            Request::Round { subject, options, lp, head_start } => {
                self.round(&subject, options, lp, head_start, host)?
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
            about_routes => return self.answer_about_routes(about_routes, host),
        };
        Ok(Reply::Shown(Box::new(shown)))
    }

    fn answer_about_routes(&mut self, request: Request, host: &dyn Host) -> Result<Reply, Halt> {
        require_solver()?;
        Ok(match request {
            Request::Places(source) => Reply::Places(Rc::new(self.places(&source)?)),
            Request::Begin(source, plan, start) => Reply::Standing(self.begin(&source, plan, start, host)?),
            Request::Search(task) => self.work(task, host)?,
            Request::Legs(journey) => Reply::Legs(Rc::new(self.legs(&journey)?)),
            Request::RouteFile(journey, kind) => Reply::Text(self.route_file(journey, kind)?),
            Request::RouteLink { journey, claims_optimal, base } => {
                Reply::RouteLink(self.route_link(journey, claims_optimal, &base)?)
            }
            Request::Lesson => {
                let steps = trip::lesson(&Source::new("lesson", trip::LESSON_INSTANCE), host);
                Reply::Lesson(trip::unless_cancelled(steps, "The lesson could not be worked out.", host)?)
            }
            _ => Reply::Failed("This request is not about routes.".into()),
        })
    }
}
