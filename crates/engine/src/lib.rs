//! Answers the page's requests. Only `worker` and `browser_lp` know about the browser.

mod bounding;
mod browser_lp;
mod gallery;
mod opening;
mod saved;
mod worker;

use domino_bounds::{Lp, LpError};
use domino_formats::{Share, cuts_json, export};
use domino_protocol::{Document, Export, Failure, Reply, Request, Shown, Sight, Subject};
use domino_scene::{Figure, View};
use domino_separator::{Monitor, Options, Separation, internals, separate};
use std::rc::Rc;

/// What the engine needs from its surroundings.
pub trait Host: Monitor {
    /// `None` if the LP solver has not been loaded yet.
    fn lp(&self) -> Option<Result<Box<dyn Lp>, LpError>>;
    fn say(&self, text: &str);
    /// A number that no other LP, in this worker or an earlier one, has had.
    fn unique_number(&self) -> u64;
}

enum Halt {
    NeedsLp,
    Failed(Failure),
}

impl<T: Into<Failure>> From<T> for Halt {
    fn from(failure: T) -> Self {
        Self::Failed(failure.into())
    }
}

#[derive(Default)]
pub struct Engine {
    warm: Option<bounding::WarmLp>,
}

impl Engine {
    /// `None` asks the host to load the LP solver and to call again.
    pub fn answer(&mut self, request: Request, host: &dyn Host) -> Option<Reply> {
        match self.try_answer(request, host) {
            Ok(reply) => Some(reply),
            Err(Halt::Failed(failure)) => Some(Reply::Failed(failure)),
            Err(Halt::NeedsLp) => None,
        }
    }

    fn try_answer(&mut self, request: Request, host: &dyn Host) -> Result<Reply, Halt> {
        let shown = match request {
            Request::Open { files, current, options } => self.open(files, current, options, host)?,
            Request::OpenLink(link) => {
                let share =
                    Share::open(&link).map_err(|error| format!("This link cannot be opened: {}.", error.cause))?;
                opening::shared(opening::subject_of(&share), share)?
            }
            Request::Example(example, options) => {
                Shown { notes: Vec::new(), ..self.open(gallery::files(example), None, options, host)? }
            }
            Request::Separate(subject, options) => separated(subject, options, host),
            Request::Round { subject, options, lp, old_cuts, old_certificate } => {
                self.round(&subject, options, lp, bounding::head_start(old_cuts, old_certificate.as_deref()), host)?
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

fn separated(subject: Rc<Subject>, options: Options, host: &dyn Host) -> Shown {
    let separation = separate(&subject.point, &options, host);
    host.say("drawing");
    shown(subject, options, separation)
}

fn shown(subject: Rc<Subject>, options: Options, separation: Separation) -> Shown {
    let figure = Rc::new(Figure::new(subject.point.clone(), subject.positions.as_deref(), subject.numbering.clone()));
    let sight = Sight { selected: (!separation.cuts.is_empty()).then_some(0), ..Sight::default() };
    let document = Document {
        groups: internals::shrunk_groups(&subject.point),
        subject,
        options,
        separation: Rc::new(separation),
        figure,
    };
    Shown { document: Rc::new(document), sight, bound: None, notes: Vec::new(), warnings: Vec::new() }
}

fn share(document: &Document, sight: Sight) -> Share {
    let subject = &document.subject;
    let mut share = Share::new(&subject.name, subject.point.clone());
    (share.positions, share.numbering, share.options) =
        (subject.positions.clone(), subject.numbering.clone(), document.options.clone());
    (share.selected, share.view, share.shrunk) = (sight.selected, sight.view.map(View::to_share), sight.shrunk);
    share.cuts = document.separation.cuts.iter().map(|found| found.cut.clone()).collect();
    share
}

fn exported(document: &Document, sight: Sight, what: Export) -> Result<String, Failure> {
    let (Subject { name, point, numbering, .. }, separation) = (&*document.subject, &document.separation);
    Ok(match what {
        Export::CutsJson => cuts_json(point.nodes(), separation),
        Export::LpRows => export::lp_rows(name, &separation.cuts, numbering),
        Export::Latex => export::latex(
            name,
            sight.selected.and_then(|index| separation.cuts.get(index)).ok_or("No cut is selected.")?,
            numbering,
        ),
        Export::StatisticsCsv => export::statistics_csv(name, separation),
        Export::Point => export::point_text(point),
        Export::ShareFile => share(document, sight).file()?.text + "\n",
    })
}
