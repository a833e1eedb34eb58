#![doc = include_str!("../README.md")]
#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod cities;
mod concorde;
mod condensed;
mod context;
mod convert;
mod edge_lengths;
mod edge_list;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod editing;
mod error;
pub mod export;
mod foreign;
mod hints;
mod itinerary;
mod json;
mod labels;
mod large;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod learning_set;
mod lengths;
pub mod limits;
mod listed;
mod literal;
mod lp_rows;
mod norms;
mod npy;
mod number;
mod observed;
mod obstacle;
mod problem;
mod readers;
mod results;
mod roster;
mod saved_route;
mod share;
mod share_details;
mod signs;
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
#[doc(hidden)]
pub use hints::Question;
pub use hints::{FileKind, Hint, Layout, Norm};
pub use itinerary::{Itinerary, Visit};
#[doc(hidden)]
pub use json::bound_file;
#[doc(hidden)]
pub use large::load;
#[doc(hidden)]
pub use lengths::shown_length;
#[doc(hidden)]
pub use obstacle::{city_label, obstacle};
#[doc(hidden)]
pub use problem::check_matrix_size;
#[doc(hidden)]
pub use readers::Readers;
pub use results::{BOUND_FORMAT, cuts_json, remeasure};
#[doc(hidden)]
pub use saved_route::SavedRoute;
pub use share::{Link, Share, TooLong};
#[doc(hidden)]
pub use share_details::{Cities, Panel};
pub use text::decode;
#[doc(hidden)]
pub use text::unpack_result;
#[doc(hidden)]
pub use trip::{Trip, is_trip_link};
pub use tsplib::tsplib_text;

/// The packing that all kinds of link share.
#[doc(hidden)]
pub mod link_data {
    pub use crate::share::{data_of, packed, unpacked};
}

use context::Context;
use domino_model::Point;
use domino_model::distances::Distances;
use error::Result;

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
    #[doc(hidden)]
    pub questions: Vec<Question>,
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
    #[doc(hidden)]
    pub questions: Vec<Question>,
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
        // The rule for distances on Earth names its unit.
        let is_on_earth = matches!(problem.distances(), Distances::Computed(metric, _) if metric.is_geographic());
        let unit = problem.unit().filter(|_| !is_on_earth).map(|unit| format!(", in {unit}"));
        let understood = format!("{format}: {}{}", problem.describe(), unit.unwrap_or_default());
        Self { held: Held::Problem(problem), understood, is_concordes: false, awaits_names: false }
    }
}

/// Reads a file of any supported kind, recognised by its content. `name` serves only for messages and titles.
///
/// # Errors
/// If the file is damaged, ambiguous, or beyond the [`limits`].
pub fn read(name: &str, bytes: &[u8], hints: &[Hint]) -> Result<Document, Error> {
    Readers::ALL.read(name, bytes, hints)
}

/// Reads a file as [`read`] does, but a tour or a point may call the cities of this problem by their names.
///
/// # Errors
/// As for [`read`], and if a name is not one city's.
pub fn read_for(problem: &Problem, name: &str, bytes: &[u8], hints: &[Hint]) -> Result<Document, Error> {
    Readers::ALL.read_for(problem, name, bytes, hints)
}

/// Reads an instance as [`read`] does, or any other variant that a [`Problem`] can hold.
///
/// # Errors
/// As for [`read`], and if the file holds something else.
pub fn read_problem(name: &str, bytes: &[u8], hints: &[Hint]) -> Result<ProblemDocument, Error> {
    Readers::ALL.read_problem(name, bytes, hints)
}

/// Any text as one short line that is safe to print.
#[doc(hidden)]
pub fn one_line(text: &str) -> String {
    error::excerpt(text)
}

/// A file's name without its folders, as one short line of printable text.
pub fn title(path: &str) -> String {
    error::excerpt(path.rsplit(['/', '\\']).next().unwrap_or(path))
}
