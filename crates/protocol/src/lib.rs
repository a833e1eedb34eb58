//! The messages between the page and its engine worker.
//!
//! A worker that has crashed is replaced. It loses only a warm LP, and its search since the last checkpoint, which the
//! page holds. Requests and replies travel as bytes, since they can hold millions of numbers.

mod trip;

pub use trip::*;

use domino_formats::{Hint, Link, Numbering, TooLong};
use domino_model::{Round, Stop};
use domino_scene::{Cities, Figure, Place, Slide, View};
use domino_separator::{Cut, Options, Point, Separation};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

pub fn encode(message: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(message).unwrap_or_default()
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}

/// What the worker posts. `www/worker.js` makes these objects.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Event {
    /// `threads` is 0 for the build without threads.
    Ready {
        threads: usize,
    },
    Progress {
        id: u32,
        text: String,
        done: f64,
    },
    Reply {
        id: u32,
        bytes: serde_bytes::ByteBuf,
    },
    Crashed {
        cause: String,
    },
}

/// A file as the user gave it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    pub hints: Vec<Hint>,
}

impl Source {
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into(), hints: Vec::new() }
    }
}

/// An instance, and the user's own tour of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub source: Source,
    pub tour: Option<Vec<usize>>,
}

/// A point, and all that is known about its nodes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Subject {
    pub name: String,
    pub point: Point,
    pub positions: Option<Vec<Place>>,
    pub numbering: Numbering,
    pub cities: Cities,
    pub unit: Option<String>,
    pub problem: Option<Problem>,
    pub origin: Origin,
}

/// Where a point came from. It matters for an instance whose ids are out of order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Origin {
    /// Its nodes count the cities by their ids.
    #[default]
    Other,
    /// They count them in file order.
    Concorde,
    /// The page's own LP, which counts them by their ids.
    Lp,
    /// Its nodes have names, and count in the order of their first mention.
    Named,
    /// It has no edges, and stands for a problem that has no cuts to show.
    Solver,
}

/// Everything that the page shows about one point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Document {
    pub subject: Rc<Subject>,
    pub options: Options,
    pub separation: Rc<Separation>,
    pub figure: Rc<Figure>,
    /// The sets that safe shrinking contracts.
    pub groups: Vec<Vec<usize>>,
}

/// How a document is looked at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ViewState {
    pub selected: Option<usize>,
    /// `None` follows the selected cut.
    pub view: Option<View>,
    pub shrunk: bool,
}

/// The state of the cutting-plane loop.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bound {
    /// Names the engine's LP. If the engine no longer has it, the next round starts a new one.
    pub lp: u64,
    pub rounds: Vec<Round>,
    /// The points of the last rounds, as far as the receiver may not have them.
    pub points: Vec<Rc<Point>>,
    pub bound: f64,
    pub tour: Vec<usize>,
    pub tour_length: f64,
    pub optimal: bool,
    pub integral: bool,
    pub stop: Option<Stop>,
    /// As `domino bound --json` prints it.
    pub certificate: Rc<str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Example {
    Blossom,
    Subtour,
    Comb,
    DominoParity,
    NonPlanar,
    NoCut,
    Lesson,
    Capitals,
    Random { cities: usize, seed: u64 },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Export {
    CutsJson,
    LpRows,
    Latex,
    StatisticsCsv,
    Point,
    ShareFile,
}

/// What a new LP gets from the work so far.
#[derive(Default, Serialize, Deserialize)]
pub struct HeadStart {
    pub cuts: Vec<Cut>,
    pub certificate: Option<Rc<str>>,
}

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Files of any kind, which may add to what is on show.
    Open {
        files: Vec<Source>,
        current: Option<Rc<Subject>>,
        options: Options,
    },
    OpenLink(String),
    Example(Example, Options),
    Separate(Rc<Subject>, Options),
    /// One round of the loop.
    Round {
        subject: Rc<Subject>,
        options: Options,
        lp: Option<u64>,
        head_start: HeadStart,
    },
    Walkthrough(Rc<Document>),
    Tighten(Rc<Subject>, Cut),
    Link {
        document: Rc<Document>,
        view_state: ViewState,
        base: String,
    },
    Export(Rc<Document>, ViewState, Export),
    /// To and from the text that the browser stores.
    Pack(Rc<Document>, Option<Bound>),
    Unpack(String),
    Places(Source),
    /// Replaces the engine's search.
    Begin(Source, Plan, Start),
    Search(SearchRequest),
    Legs(Journey),
    RouteFile(Journey, RouteFile),
    RouteLink {
        journey: Journey,
        claims_optimal: bool,
        base: String,
    },
    Lesson,
}

#[derive(Serialize, Deserialize)]
pub struct Shown {
    pub document: Rc<Document>,
    pub view_state: ViewState,
    pub bound: Option<Bound>,
    /// If the files are about a route, rather than about cuts.
    pub opening: Option<Opening>,
    /// What was understood from the files, and what is doubtful.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    pub message: String,
    /// For an ambiguous file: its index in the request, and the hints that would settle it.
    pub choices: Option<(usize, Vec<Hint>)>,
}

impl<T: std::fmt::Display> From<T> for Failure {
    fn from(message: T) -> Self {
        Self { message: message.to_string(), choices: None }
    }
}

/// What tours, certificates or proofs add to the instance on show, which stays as it is.
#[derive(Serialize, Deserialize)]
pub struct Added {
    pub tour: Option<Vec<usize>>,
    pub opening: Option<Opening>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Shown(Box<Shown>),
    Walkthrough(Rc<Figure>, Vec<Slide>),
    Cut(Cut),
    Link(Result<Link, TooLong>),
    Text(String),
    Added(Added),
    Places(Rc<Places>),
    Standing(Standing),
    /// `None` if it was cancelled.
    Subproblem(Option<Rc<Subproblem>>),
    Checkpoint(serde_bytes::ByteBuf),
    Legs(Rc<Legs>),
    RouteLink(Result<String, TooLong>),
    Lesson(Option<Vec<LessonStep>>),
    Failed(Failure),
}
