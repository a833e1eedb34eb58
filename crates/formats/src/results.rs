//! The JSON that `domino` writes and reads.

use domino_separator::{Cut, Domino, Kind, Point, ScoredCut, Separation};
use serde::Serialize;

pub(crate) const CUTS_FORMAT: &str = "domino-cuts/1";
/// The `format` of a bound's JSON.
pub const BOUND_FORMAT: &str = "domino-bound/1";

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
