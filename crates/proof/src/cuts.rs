//! The claims of a `domino-cuts/1` file.

use crate::verdict::{Fault, Verdict, require};
use domino_model::{ClaimedCut, CutsFile, Kind, Point};

/// How far a stated violation may be from the true one.
const VIOLATION_TOLERANCE: f64 = 1e-6;
/// A smaller violation may be nothing but the rounding of the point's values. The separator lists none below twice this.
const LEAST_VIOLATION: f64 = 5e-7;

pub fn check_cuts(point: &Point, file: CutsFile) -> Verdict {
    let mut verdict = Verdict { unchecked: file.other_fields, ..Verdict::default() };
    if let Some(nodes) = file.nodes
        && nodes != point.nodes()
    {
        verdict.faults.push(Fault(format!("the cuts are for {nodes} nodes, but the point has {}", point.nodes())));
    }
    let count = file.cuts.len();
    let mut largest = 0.0_f64;
    for (number, claimed) in (1..).zip(file.cuts) {
        match check_cut(point, claimed) {
            Ok(violation) => largest = largest.max(violation),
            Err(fault) => verdict.faults.push(Fault(format!("cut {number}: {fault}"))),
        }
    }
    verdict.summary =
        format!("all {count} cuts are valid and as violated as stated; the largest violation is {largest:.6}.");
    verdict.set("cuts", count);
    verdict.set("max_violation", largest);
    verdict
}

/// Returns its violation. A cut may be given a wider kind than its own, except for a subtour constraint.
fn check_cut(point: &Point, claimed: ClaimedCut) -> Result<f64, Fault> {
    let scored = claimed.cut.score(point).map_err(|error| Fault(error.to_string()))?;
    let violation = scored.violation;
    if let Some(stated) = claimed.violation {
        require!((stated - violation).abs() <= VIOLATION_TOLERANCE, "its violation is {violation}, not {stated}");
    }
    require!(violation >= LEAST_VIOLATION, "the point does not violate it by more than rounding could");
    if let Some(kind) = claimed.kind {
        let fits = kind == scored.kind || (kind > scored.kind && scored.kind != Kind::Subtour);
        require!(fits, "its kind is {}, not {}", scored.kind.name(), kind.name());
    }
    Ok(violation)
}
