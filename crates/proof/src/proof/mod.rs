//! The files of `domino solve`: a proof, and a solution without one. `docs/proofs.md` specifies them.

mod check;
mod claims;
mod reading;

pub use check::{Leaf, Tables, leaves_of};
pub use claims::{check_proof, check_solution};
pub use reading::{MOST_BYTES, ResultFile};

use crate::{Edge, Route};
use serde::{Deserialize, Serialize};

pub const PROOF_FORMAT: &str = "domino-proof/1";
pub const SOLUTION_FORMAT: &str = "domino-solution/1";
/// A bound whose certificate is a proof, and so may have every kind of cut.
pub const WIDER_BOUND_FORMAT: &str = "domino-bound/2";

/// Nothing in it has been checked. Every field is a claim or its evidence, so an unknown one is refused.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    pub format: String,
    pub cities: usize,
    pub route: Route,
    pub tour: Option<Vec<usize>>,
    pub tour_length: Option<f64>,
    /// `None` claims that there is no tour.
    pub bound: Option<f64>,
    pub optimal: bool,
    /// The graph's nodes, in an order that makes the sets short.
    pub order: Vec<usize>,
    /// Each is runs of `order`: a number of nodes to skip, a number to take, and so on.
    pub sets: Vec<Vec<usize>>,
    pub cuts: Vec<CutSets>,
    pub elimination: Option<Elimination>,
    /// In preorder, with the tight side of each branching first.
    pub tree: Vec<TreeNode>,
}

/// An inequality, as indices of sets.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum CutSets {
    /// The handle, and then the two halves of each domino.
    Parity(Vec<usize>),
    Star {
        handles: Vec<usize>,
        teeth: Vec<usize>,
    },
    /// Each link is two atoms and a length. The sets are atoms 1, 2 and so on, and atom 0 is the rest.
    Local {
        atoms: Vec<usize>,
        links: Vec<[usize; 3]>,
    },
}

/// Duals which show that a tour below the bound uses only these edges, and required ones.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Elimination {
    pub duals: StoredDuals,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TreeNode {
    /// The index of a set.
    Branch(usize),
    Leaf(StoredDuals),
}

/// Whole multiples of 2^exponent.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredDuals {
    pub exponent: i32,
    pub ray: bool,
    pub nodes: Vec<i64>,
    /// The index of a cut, and its dual.
    pub cuts: Vec<(usize, i64)>,
    pub branches: Vec<i64>,
}

/// What `domino solve --json` prints.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    pub format: String,
    pub nodes: usize,
    #[serde(default)]
    pub route: Route,
    pub tour: Option<Vec<usize>>,
    #[serde(serialize_with = "plain_number")]
    pub tour_length: Option<f64>,
    /// `None` if there is no tour.
    #[serde(serialize_with = "plain_number")]
    pub bound: Option<f64>,
    pub optimal: bool,
    #[serde(flatten)]
    pub other_fields: serde_json::Map<String, serde_json::Value>,
}

/// Whole lengths without a decimal point.
fn plain_number<S: serde::Serializer>(value: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    match *value {
        Some(value) if value == (value as i64) as f64 => serializer.serialize_i64(value as i64),
        other => other.serialize(serializer),
    }
}
