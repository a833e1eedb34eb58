#![doc = include_str!("../README.md")]
#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod cities;
mod context;
mod convert;
mod edge_lengths;
mod edge_list;
mod error;
pub mod export;
mod hints;
mod itinerary;
mod json;
mod labels;
mod lengths;
pub mod limits;
mod listed;
mod literal;
mod number;
mod problem;
mod results;
mod roster;
mod share;
mod solution;
mod table;
mod text;
mod tour;
mod trip;
mod tsplib;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod values;
mod waypoints;
mod xml;

#[doc(hidden)]
pub use convert::{Converted, convert, needs_converting};
pub use domino_model::{
    BoundFile, Certificate, ClaimedCut, CutsFile, DualCut, FileOrder, Instance, Numbering, Problem,
};
pub use error::Error;
pub use hints::{FileKind, Hint, Layout};
pub use itinerary::{Itinerary, Visit};
#[doc(hidden)]
pub use json::bound_file;
#[doc(hidden)]
pub use lengths::shown_length;
pub use results::{BOUND_FORMAT, cuts_json, remeasure};
pub use share::{Link, Share, TooLong};
pub use text::decode;
#[doc(hidden)]
pub use text::unpack_result;
#[doc(hidden)]
pub use trip::{Trip, is_trip_link};

use context::Context;
use domino_model::Point;

/// What a file holds. Nodes are counted from 0, whatever the file does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Content {
    Instance(Instance),
    Point(Point),
    Tour(Vec<usize>),
    Cuts(CutsFile),
    Bound(BoundFile),
    Share(Box<Share>),
}

impl Content {
    /// Which of the variants this is.
    pub fn kind(&self) -> FileKind {
        match self {
            Self::Instance(_) => FileKind::Instance,
            Self::Point(_) => FileKind::Point,
            Self::Tour(_) => FileKind::Tour,
            Self::Cuts(_) => FileKind::Cuts,
            Self::Bound(_) => FileKind::Bound,
            Self::Share(_) => FileKind::Share,
        }
    }

    /// The number of cities or nodes, if the file says.
    pub fn nodes(&self) -> Option<usize> {
        match self {
            Self::Instance(instance) => Some(instance.nodes()),
            Self::Point(point) => Some(point.nodes()),
            Self::Tour(tour) => Some(tour.len()),
            Self::Cuts(file) => file.nodes,
            Self::Bound(file) => Some(file.certificate.node_duals.len()),
            Self::Share(share) => Some(share.point.nodes()),
        }
    }
}

/// A file that was read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Document {
    /// What it holds.
    pub content: Content,
    /// Its format, size, numbering and distance rule, in one line to show to the user.
    pub understood: String,
    /// What is allowed but probably not meant.
    pub warnings: Vec<String>,
    /// Whether it is a tour or a point in Concorde's format, whose nodes count the cities in [`Problem::file_order`].
    pub is_concordes: bool,
    /// Whether it is a point with named nodes that were not matched to an instance, as [`read_for`] does.
    pub awaits_names: bool,
}

/// A file that was read as a problem.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct ProblemDocument {
    pub problem: Problem,
    /// As in [`Document`].
    pub understood: String,
    pub warnings: Vec<String>,
}

/// What a reader returns.
struct Found {
    held: Held,
    understood: String,
    is_concordes: bool,
    awaits_names: bool,
}

#[allow(clippy::large_enum_variant)]
enum Held {
    Problem(Problem),
    /// Never an instance.
    Other(Content),
}

impl Found {
    fn new(content: Content, understood: String) -> Self {
        Self { held: Held::Other(content), understood, is_concordes: false, awaits_names: false }
    }

    fn problem(format: &str, problem: Problem) -> Self {
        let understood = format!("{format}: {}", problem.describe());
        Self { held: Held::Problem(problem), understood, is_concordes: false, awaits_names: false }
    }
}

/// Reads a file of any supported kind, recognised by its content. `name` serves only for messages and titles.
///
/// # Errors
/// If the file is damaged, ambiguous, or beyond the [`limits`].
pub fn read(name: &str, bytes: &[u8], hints: &[Hint]) -> Result<Document, Error> {
    let context = Context::new(hints);
    let expects_instance = context.expects_instance();
    read_in(name, bytes, context).or_else(|error| {
        // An expectation only breaks ties. A tour or a point that makes no instance is still a tour or a point.
        let other = || read_in(name, bytes, Context { expect: None, ..Context::new(hints) }).ok();
        let other = expects_instance.then(other).flatten();
        other.filter(|document| document.content.kind() != FileKind::Instance).ok_or(error)
    })
}

/// Reads a file as [`read`] does, but a tour or a point may call the cities of this problem by their names.
///
/// # Errors
/// As for [`read`], and if a name is not one city's.
pub fn read_for(problem: &Problem, name: &str, bytes: &[u8], hints: &[Hint]) -> Result<Document, Error> {
    read_in(name, bytes, Context { roster: Some(roster::Roster::new(problem)), ..Context::new(hints) })
}

/// Reads an instance as [`read`] does, or any other variant that a [`Problem`] can hold.
///
/// # Errors
/// As for [`read`], and if the file holds something else.
pub fn read_problem(name: &str, bytes: &[u8], hints: &[Hint]) -> Result<ProblemDocument, Error> {
    let mut context = Context { expect: Some(FileKind::Instance), ..Context::new(hints) };
    let found = read_named(name, bytes, &mut context);
    let outcome = context.caveats.not_solvable.take().map_or(found, Err).and_then(|found| match found.held {
        Held::Problem(problem) => Ok((problem, found.understood)),
        Held::Other(other) => {
            Err(Error::new(format!("it holds {}, but an instance is needed here", other.kind().noun())))
        }
    });
    let (problem, understood) = outcome.map_err(|error| context.located(name, error))?;
    Ok(ProblemDocument { problem, understood, warnings: context.warnings })
}

fn read_in(name: &str, bytes: &[u8], mut context: Context) -> Result<Document, Error> {
    let outcome = read_named(name, bytes, &mut context).and_then(|found| {
        let Found { held, mut understood, is_concordes, awaits_names } = found;
        let (caveats, mut warnings) = (std::mem::take(&mut context.caveats), std::mem::take(&mut context.warnings));
        let content = match held {
            Held::Problem(problem) => Content::Instance(caveats.narrow(problem, &mut understood, &mut warnings)?),
            Held::Other(content) => content,
        };
        Ok(Document { content, understood, warnings, is_concordes, awaits_names })
    });
    outcome.map_err(|error| context.located(name, error))
}

/// A problem without a name of its own gets the file's.
fn read_named(name: &str, bytes: &[u8], context: &mut Context) -> Result<Found, Error> {
    let mut found = read_bytes(bytes, context)?;
    if let Held::Problem(problem) = &mut found.held
        && problem.name.is_empty()
    {
        problem.name = title(name);
    }
    Ok(found)
}

fn read_bytes(bytes: &[u8], context: &mut Context) -> Result<Found, Error> {
    let unpacked = text::gunzip(bytes)?;
    if !convert::is_heavy(&unpacked) {
        return read_text(&text::decode_unpacked(&unpacked)?, context);
    }
    let Converted { text, origin, warnings } = convert::convert_unpacked(&unpacked, context.part.as_deref())?;
    context.warnings.extend(warnings);
    let found = read_text(&text::decode_unpacked(text.as_bytes())?, context)?;
    Ok(Found { understood: format!("{origin}: {}", found.understood), ..found })
}

/// A file's name without its folders, as one short line of printable text.
pub fn title(path: &str) -> String {
    error::excerpt(path.rsplit(['/', '\\']).next().unwrap_or(path))
}

fn read_text(text: &str, context: &mut Context) -> Result<Found, Error> {
    let dialect = solution::dialect(text).filter(|_| context.layout.is_none());
    if is_trip_link(text) {
        trip::read(text)
    } else if share::recognises(text) {
        let share = Share::open(text)?;
        let understood = format!("shared view: {} nodes, {} cuts", share.point.nodes(), share.cuts.len());
        Ok(Found::new(Content::Share(Box::new(share)), understood))
    } else if let Some(dialect @ solution::Dialect::GurobiObjects) = dialect {
        solution::read_text(text, dialect, context)
    } else if text.trim_start().starts_with('<') {
        read_xml(text, context)
    } else if json::recognises(text) {
        json::read(text, context)
    } else if tsplib::recognises(text) {
        tsplib::read(text, context)
    } else if literal::recognises(text) {
        literal::read(text, context)
    } else if let Some(dialect) = dialect {
        solution::read_text(text, dialect, context)
    } else {
        tour::find_written(text, context).unwrap_or_else(|| table::read(text, context))
    }
}

fn read_xml(text: &str, context: &mut Context) -> Result<Found, Error> {
    match xml::root(text, &["gpx", "kml", "CPLEXSolution", "CPLEXSolutions"])? {
        Some(0) => waypoints::read_gpx(text, context),
        Some(1) => waypoints::read_kml(text, context),
        Some(_) => solution::read_cplex_xml(text, context),
        None => Err(Error::at(1, "this is XML or HTML, but not GPX, KML or a CPLEX solution. Save the table as CSV")),
    }
}
