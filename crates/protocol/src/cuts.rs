//! The messages about a point, its cuts and the cutting-plane loop.

use crate::Packed;
use domino_formats::Panel;
use domino_model::{Round, Stop};
use domino_scene::{Figure, View};
use domino_separator::{Cut, Options, Separation};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// Everything that the page shows about one point.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Document {
    /// What brings it back.
    pub packed: Packed,
    pub figure: Rc<Figure>,
    /// The sets that safe shrinking contracts.
    pub groups: Vec<Vec<usize>>,
    pub options: Options,
    pub separation: Separation,
    /// Each cut's number. They have gaps where a link or a round took only some of a list.
    pub numbers: Vec<usize>,
    /// If it is the latest point of the cutting-plane loop.
    pub bound: Option<Bound>,
}

/// The state of the cutting-plane loop. Works hold it as JSON, so no field may change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bound {
    pub rounds: Vec<Round>,
    pub bound: f64,
    pub tour: Vec<usize>,
    pub tour_length: f64,
    pub optimal: bool,
    pub integral: bool,
    pub stop: Option<Stop>,
    #[serde(default)]
    pub unit: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct NextRound {
    pub document: Rc<Document>,
    /// The point before it, with the cuts that were given to the LP. `None` if the loop has ended there.
    pub earlier: Option<Packed>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CutsOnShow {
    pub name: String,
    pub point: Packed,
    pub instance: Option<Packed>,
    /// The indices of the cuts that pass the filter.
    pub listed: Vec<usize>,
    pub selected: Option<usize>,
    /// The cut in the picture, on the point's own nodes. It may be empty, or not yet valid.
    pub drawn: Cut,
    pub zoom: Option<View>,
    pub shrunk: bool,
    pub panel: Panel,
}
