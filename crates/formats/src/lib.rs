#![doc = include_str!("../README.md")]
#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod edge_list;
mod error;
pub mod export;
mod hints;
mod instance;
mod json;
pub mod limits;
mod metric;
mod number;
mod results;
mod share;
mod solution;
mod table;
mod text;
mod tour;
mod tsplib;

pub use error::Error;
pub use hints::{FileKind, Hint, Layout};
pub use instance::{Instance, Numbering};
pub use results::{BoundFile, Certificate, ClaimedCut, CutsFile, DualCut, cuts_json, remeasure};
pub use share::{Link, Share, TooLong};

use domino_separator::Point;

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
}

struct Found {
    content: Content,
    understood: String,
}

impl Found {
    fn instance(format: &str, instance: Instance) -> Self {
        Self { understood: format!("{format}: {}", instance.describe()), content: Content::Instance(instance) }
    }
}

/// Reads a file of any supported kind, recognised by its content. `name` serves only for messages and titles.
///
/// # Errors
/// If the file is damaged, ambiguous, or beyond the [`limits`].
pub fn read(name: &str, bytes: &[u8], hints: &[Hint]) -> Result<Document, Error> {
    let mut context = hints::Context::new(hints);
    let found = text::decode(bytes).and_then(|text| read_text(&text, &mut context));
    let Found { mut content, understood } = found.map_err(|error| Error { file: name.into(), ..error })?;
    if let Content::Instance(instance) = &mut content
        && instance.name.is_empty()
    {
        instance.name = title(name);
    }
    Ok(Document { content, understood, warnings: context.warnings })
}

/// A file's name without its folders, as one short line of printable text.
pub fn title(path: &str) -> String {
    error::excerpt(path.rsplit(['/', '\\']).next().unwrap_or(path))
}

fn read_text(text: &str, context: &mut hints::Context) -> Result<Found, Error> {
    if share::recognises(text) {
        let share = Share::open(text)?;
        let understood = format!("shared view: {} nodes, {} cuts", share.point.nodes(), share.cuts.len());
        Ok(Found { content: Content::Share(Box::new(share)), understood })
    } else if text.trim_start().starts_with('<') {
        solution::read_cplex_xml(text, context)
    } else if json::recognises(text) {
        json::read(text, context)
    } else if tsplib::recognises(text) {
        tsplib::read(text, context)
    } else if let Some(dialect) = solution::dialect(text).filter(|_| context.layout.is_none()) {
        solution::read_text(text, dialect, context)
    } else {
        table::read(text, context)
    }
}
