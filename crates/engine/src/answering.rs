//! Which part of the engine answers each request.

use crate::bounding::BoundState;
use crate::exporting::{exported, share};
use crate::opening::open;
use crate::trip::{self, RouteState};
use crate::unanswered::{Module, Unanswered, require_solver};
use crate::{gallery, saved, showing};
use domino_formats::Share;
use domino_protocol::{Reply, Request, Source};
use domino_separator::{Options, internals};
use domino_tasks::Host;
use std::rc::Rc;

#[derive(Default)]
pub struct Engine {
    bounds: BoundState,
    routes: RouteState,
}

impl Engine {
    pub fn answer(&mut self, request: Request, host: Host) -> Result<Reply, Module> {
        match self.try_answer(request, host) {
            Ok(reply) => Ok(reply),
            Err(Unanswered::Failed(failure)) => Ok(Reply::Failed(failure)),
            Err(Unanswered::Needs(module)) => Err(module),
        }
    }

    fn try_answer(&mut self, request: Request, host: Host) -> Result<Reply, Unanswered> {
        let shown = match request {
            Request::Open { files, current, options } => return open(&mut self.bounds, files, current, options, host),
            Request::OpenLink(link) if domino_formats::is_trip_link(&link) => {
                return open(&mut self.bounds, vec![Source::new("the link", link)], None, Options::default(), host);
            }
            Request::OpenLink(link) => {
                let share =
                    Share::open(&link).map_err(|error| format!("This link cannot be opened: {}.", error.cause))?;
                showing::shared(showing::subject_of(&share), share)?
            }
            Request::Example(example, options) => {
                let mut reply = open(&mut self.bounds, gallery::files(example), None, options, host)?;
                if let Reply::Shown(shown) = &mut reply {
                    shown.notes.clear();
                }
                return Ok(reply);
            }
            Request::Separate(subject, options) => showing::separated(subject, options, host),
            Request::Round { subject, options, lp, head_start } => {
                self.bounds.round(&subject, options, lp, head_start, host)?
            }
            Request::Unpack(text) => saved::unpack(&text)?,
            Request::Pack(document, bound) => return Ok(Reply::Text(saved::pack(&document, bound)?)),
            Request::Walkthrough(document) => {
                let trace = internals::trace(&document.subject.point, &document.options, host.watch)
                    .ok_or("The walk-through was cancelled.")?;
                let (plane, steps) = domino_scene::walkthrough(&document.figure, &trace);
                return Ok(Reply::Walkthrough(Rc::new(plane), steps));
            }
            Request::Tighten(subject, cut) => return Ok(Reply::Cut(internals::tighten_one(&subject.point, cut)?)),
            Request::Link { document, view_state, base } => {
                return Ok(Reply::Link(share(&document, view_state).link(&base)));
            }
            Request::Export(document, view_state, what) => {
                return Ok(Reply::Text(exported(&document, view_state, what)?));
            }
            about_routes => return self.answer_about_routes(about_routes, host),
        };
        Ok(Reply::Shown(Box::new(shown)))
    }

    fn answer_about_routes(&mut self, request: Request, host: Host) -> Result<Reply, Unanswered> {
        require_solver()?;
        Ok(match request {
            Request::Places(source) => Reply::Places(Rc::new(self.routes.places(&source)?)),
            Request::Begin(source, plan, start) => Reply::Standing(self.routes.begin(&source, plan, start, host)?),
            Request::Search(task) => self.routes.work(task, host)?,
            Request::Legs(journey) => {
                Reply::Legs(Rc::new(trip::legs(&self.routes.problem(&journey.source)?, &journey)?))
            }
            Request::RouteFile(journey, kind) => {
                Reply::Text(trip::route_file(&*self.routes.problem(&journey.source)?, journey, kind)?)
            }
            Request::RouteLink { journey, claims_optimal, base } => {
                let problem = self.routes.problem(&journey.source)?;
                Reply::RouteLink(trip::shared_trip(journey, claims_optimal).link(&problem, Some(&base)))
            }
            Request::Lesson => {
                let steps = trip::lesson(&Source::new("lesson", gallery::LESSON_INSTANCE), host.watch);
                Reply::Lesson(trip::unless_cancelled(steps, "The lesson could not be worked out.", host)?)
            }
            _ => Reply::Failed("This request is not about routes.".into()),
        })
    }
}
