//! What a file of cuts or a bound claims.

use crate::{Cut, Domino, Kind};
use serde::{Deserialize, Serialize};

/// A file of cuts. Nothing in it has been checked.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct CutsFile {
    /// The size of the point that the cuts were made for.
    pub nodes: Option<usize>,
    /// In the file's order.
    pub cuts: Vec<ClaimedCut>,
    /// The names of the file's other fields.
    #[serde(skip)]
    pub other_fields: Vec<String>,
}

/// A cut, with what a file says about it.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "CutFields")]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct ClaimedCut {
    pub kind: Option<Kind>,
    pub violation: Option<f64>,
    pub cut: Cut,
}

#[derive(Deserialize)]
struct CutFields {
    kind: Option<String>,
    violation: Option<f64>,
    handle: Vec<usize>,
    #[serde(default)]
    dominoes: Vec<Domino>,
}

impl TryFrom<CutFields> for ClaimedCut {
    type Error = &'static str;

    fn try_from(CutFields { kind, violation, handle, dominoes }: CutFields) -> Result<Self, Self::Error> {
        let named = |name: String| Kind::ALL.into_iter().find(|kind| kind.name().eq_ignore_ascii_case(name.trim()));
        let kind =
            kind.map(|name| named(name).ok_or("a kind is subtour, blossom, comb or domino-parity")).transpose()?;
        Ok(Self { kind, violation, cut: Cut { handle, dominoes } })
    }
}

/// A dual solution. Every tour costs at least 2·Σ node duals + Σ dual·rhs + Σ min(0, reduced cost) over all pairs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    /// One for each city's degree equation.
    pub node_duals: Vec<f64>,
    /// The cuts with positive duals.
    pub cuts: Vec<DualCut>,
}

/// A cut in a certificate.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct DualCut {
    pub dual: f64,
    pub handle: Vec<usize>,
    #[serde(default)]
    pub dominoes: Vec<Domino>,
}

impl DualCut {
    /// The inequality alone.
    pub fn cut(&self) -> Cut {
        Cut { handle: self.handle.clone(), dominoes: self.dominoes.clone() }
    }
}

/// A claimed lower bound with its certificate. Nothing in it has been checked.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct BoundFile<C = Certificate> {
    pub bound: f64,
    pub certificate: C,
    pub tour: Option<Vec<usize>>,
    pub tour_length: Option<f64>,
    pub optimal: Option<bool>,
    pub nodes: Option<usize>,
    pub subtour_bound: Option<f64>,
    pub integral: Option<bool>,
    pub fixed_edges_ignored: Option<usize>,
    /// The names of the file's other fields.
    #[serde(skip)]
    pub other_fields: Vec<String>,
}
