//! The messages about an instance's routes: the search for the shortest, its tree, and the lesson.
//!
//! Cities count from 0 by their ids, as the solver counts them.

use crate::Source;
use domino_model::{End, Fate, Route, Toolbox};
use domino_scene::{Figure, Mark, Slide};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::rc::Rc;

/// What the user asks for. Browsers store it, so no field may change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub is_open: bool,
    /// Of a round trip, it only says where the list begins.
    pub start: Option<usize>,
    pub end: Option<usize>,
}

impl Plan {
    pub fn route(self) -> Route {
        if self.is_open { Route::Path { start: self.start, end: self.end } } else { Route::RoundTrip }
    }

    pub fn of(route: Route) -> Self {
        match route {
            Route::RoundTrip => Self::default(),
            Route::Path { start, end } => Self { is_open: true, start, end },
        }
    }
}

/// An instance as its user knows it.
#[derive(Debug, Serialize, Deserialize)]
pub struct Places {
    pub name: String,
    pub figure: Rc<Figure>,
    /// Without coordinates, the figure has the cities on a circle.
    pub are_placed: bool,
    pub is_directed: bool,
}

/// What a search starts from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Start {
    /// With a tour to beat, or an empty one.
    Tour(Vec<usize>),
    /// The root is cut with these tools, and then waits for the user to branch.
    ByHand(Toolbox),
    Checkpoint(ByteBuf),
    Proof(ByteBuf),
}

/// How newly opened files lead to the route.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Opening {
    /// `None` keeps the user's.
    pub plan: Option<Plan>,
    pub start: Option<Start>,
    /// The length that a link or a solution says is the least. Nothing has shown it so far.
    pub claim: Option<f64>,
}

/// Something to do with the engine's search.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum SearchRequest {
    /// Searches for a moment, so that other requests get their turn.
    Advance,
    Examine(usize),
    /// Splits a subproblem on a set of cities, and cuts both sides with these tools.
    Branch(usize, Vec<usize>, Toolbox),
    Checkpoint,
    Proof,
}

/// How a search stands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Standing {
    /// Empty if there is none.
    pub tour: Rc<Vec<usize>>,
    pub tour_length: Option<f64>,
    /// These two are for people, with their unit.
    pub length: String,
    pub bound: String,
    /// What follows "no tour is shorter" once it is proved: nothing if the proof is exact, and else its tolerance.
    pub tolerance: String,
    /// By what share the tour may be longer than the shortest.
    pub excess: Option<f64>,
    pub end: Option<End>,
    pub fates: Rc<Vec<Fate>>,
}

impl Standing {
    pub fn is_optimal(&self) -> bool {
        self.end == Some(End::Optimal)
    }
}

/// Some cities in the order of travel.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Journey {
    pub source: Source,
    pub plan: Plan,
    pub cities: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum RouteFile {
    Csv,
    GeoJson,
    Gpx,
    Tsplib,
    /// The text of a link.
    Whole {
        claims_optimal: bool,
    },
}

/// A journey as a table for people.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Legs {
    /// A city's name, the leg to it and the total so far. A whole round trip ends with its first city again.
    pub rows: Vec<[String; 3]>,
    pub unit: Option<String>,
    /// With its unit.
    pub total: String,
    /// Once it has every city: its length, or why it is not what the plan asks for.
    pub length: Option<Result<f64, String>>,
}

/// A subproblem, on the cities.
#[derive(Debug, Serialize, Deserialize)]
pub struct Subproblem {
    pub index: usize,
    pub figure: Rc<Figure>,
    /// From the root down.
    pub decisions: Vec<String>,
    /// The decisions, and the set that it is split on.
    pub marks: Vec<Mark>,
    /// Its bound, and what has become of it and why.
    pub verdict: String,
    /// How many cuts of each kind hold the bound up, and some of each.
    pub census: String,
    pub cuts: Vec<Slide>,
}

/// The names of the lesson's steps in links, which must keep working.
pub const LESSON: [&str; 9] =
    ["problem", "degrees", "subtours", "combs", "dominoes", "branch", "with-edge", "without-edge", "proof"];

#[derive(Debug, Serialize, Deserialize)]
pub struct LessonStep {
    pub figure: Rc<Figure>,
    pub step: Slide,
    /// What has been proved so far, and the length to reach.
    pub bound: Option<f64>,
    pub tour_length: f64,
}
