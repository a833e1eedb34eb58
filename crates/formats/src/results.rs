//! The JSON that `domino` writes and reads.

use domino_separator::{Cut, Domino, Kind, Point, ScoredCut, Separation};
use serde::{Deserialize, Serialize};

pub(crate) const CUTS_FORMAT: &str = "domino-cuts/1";
/// The `format` of a bound's JSON.
pub const BOUND_FORMAT: &str = "domino-bound/1";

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

/// Measures cuts from a file or a link afresh, and lists them most violated first; rounding alone does not change their
/// order. Also returns where the cut at `selected` has gone.
///
/// # Errors
/// If a cut is not valid on the point's nodes.
pub fn remeasure(
    point: &Point,
    cuts: Vec<Cut>,
    selected: Option<usize>,
) -> Result<(Separation, Option<usize>), crate::Error> {
    let invalid = |index: usize, error| crate::Error {
        file: format!("cut {}", index + 1),
        ..crate::Error::new(format!("{error}"))
    };
    let scored = cuts
        .into_iter()
        .enumerate()
        .map(|(index, cut)| Ok((index, cut.score(point).map_err(|error| invalid(index, error))?)));
    let mut cuts: Vec<(usize, ScoredCut)> = scored.collect::<Result<_, crate::Error>>()?;
    if !cuts.is_sorted_by(|a, b| a.1.violation >= b.1.violation - 1e-7) {
        cuts.sort_by(|a, b| b.1.violation.total_cmp(&a.1.violation));
    }
    let selected = cuts.iter().position(|(index, _)| Some(*index) == selected);
    Ok((Separation::of_given(point, cuts.into_iter().map(|(_, cut)| cut).collect()), selected))
}

/// Cuts as `domino-cuts/1` JSON. Stage times are left out, so that equal runs give equal files.
pub fn cuts_json(nodes: usize, separation: &Separation) -> String {
    #[derive(Serialize)]
    struct Entry<'a> {
        kind: Kind,
        violation: f64,
        handle: &'a [usize],
        dominoes: &'a [Domino],
    }
    #[derive(Serialize)]
    struct File<'a> {
        format: &'a str,
        nodes: usize,
        planar: bool,
        exact: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        inexact_because: Option<domino_separator::Inexact>,
        cuts: Vec<Entry<'a>>,
    }
    fn entry(ScoredCut { kind, violation, cut, .. }: &ScoredCut) -> Entry<'_> {
        Entry { kind: *kind, violation: *violation, handle: &cut.handle, dominoes: &cut.dominoes }
    }
    let Separation { planar, inexact, cuts, .. } = separation;
    let cuts = cuts.iter().map(entry).collect();
    let file =
        File { format: CUTS_FORMAT, nodes, planar: *planar, exact: inexact.is_none(), inexact_because: *inexact, cuts };
    serde_json::to_string(&file).unwrap_or_default()
}
