use super::Outcome;
use crate::input::{Reading, wrong_kind};
use crate::output::{note, print};
use anyhow::Result;
use domino_bounds::{proved_bound, proves_optimal};
use domino_formats::{BoundFile, ClaimedCut, Content, CutsFile, FileKind, Instance};
use domino_separator::{Kind, Point};
use serde_json::json;
use std::path::PathBuf;

/// How far a stated violation may be from the true one.
const VIOLATION_TOLERANCE: f64 = 1e-6;

/// Check cuts against a point, or a bound's certificate against an instance
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  domino verify root.x cuts.json\n  domino verify cities.tsp bound.json")]
pub struct Args {
    /// The point, or the instance
    file: PathBuf,
    /// What `separate`, `tighten` or `bound` printed with --json
    #[arg(value_name = "RESULT.json")]
    result: PathBuf,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

struct Verdict {
    faults: Vec<String>,
    summary: String,
    figures: serde_json::Value,
}

pub fn run(args: &Args) -> Result<Outcome> {
    let Verdict { faults, summary, mut figures } = match args.reading.read_other(&args.result, FileKind::Cuts)? {
        Content::Cuts(file) => match args.reading.read(&args.file, Some(FileKind::Point))?.content {
            Content::Point(point) => check_cuts(&point, file),
            Content::Share(share) => check_cuts(&share.point, file),
            other => return Err(wrong_kind(&args.file, &other, FileKind::Point)),
        },
        Content::Bound(file) => check_bound(&args.reading.instance(&args.file)?, &file),
        other => return Err(wrong_kind(&args.result, &other, FileKind::Cuts)),
    };
    faults.iter().take(20).for_each(|fault| note(&format!("failed: {fault}")));
    if args.json {
        (figures["valid"], figures["faults"]) = (json!(faults.is_empty()), json!(faults));
        print(&figures.to_string())?;
    } else {
        print(&if faults.is_empty() { format!("OK: {summary}") } else { format!("FAILED: {}", faults[0]) })?;
    }
    Ok(if faults.is_empty() { Outcome::Done } else { Outcome::CheckFailed })
}

fn check_cuts(point: &Point, file: CutsFile) -> Verdict {
    let mut faults = Vec::new();
    if let Some(nodes) = file.nodes.filter(|&nodes| nodes != point.nodes()) {
        faults.push(format!("the cuts are for {nodes} nodes, but the point has {}", point.nodes()));
    }
    let (count, mut largest) = (file.cuts.len(), 0.0_f64);
    for (number, claimed) in (1..).zip(file.cuts) {
        match check_cut(point, claimed) {
            Ok(violation) => largest = largest.max(violation),
            Err(fault) => faults.push(format!("cut {number}: {fault}")),
        }
    }
    let summary =
        format!("all {count} cuts are valid and as violated as stated; the largest violation is {largest:.6}.");
    Verdict { faults, summary, figures: json!({"cuts": count, "max_violation": largest}) }
}

fn check_cut(point: &Point, claimed: ClaimedCut) -> Result<f64, String> {
    let scored = claimed.cut.score(point).map_err(|error| error.to_string())?;
    let is_wrong = |kind: &Kind| *kind < scored.kind || (*kind != Kind::Subtour && scored.kind == Kind::Subtour);
    if let Some(stated) = claimed.violation.filter(|stated| (stated - scored.violation).abs() > VIOLATION_TOLERANCE) {
        Err(format!("its violation is {}, not {stated}", scored.violation))
    } else if scored.violation <= 0.0 {
        Err("the point does not violate it".into())
    } else if let Some(kind) = claimed.kind.filter(is_wrong) {
        Err(format!("its kind is {}, not {}", scored.kind.name(), kind.name()))
    } else {
        Ok(scored.violation)
    }
}

fn check_bound(instance: &Instance, file: &BoundFile) -> Verdict {
    let proved = proved_bound(instance, &file.certificate);
    let fault = match &proved {
        Ok(proved) if *proved < file.bound => {
            Some(format!("the certificate proves {proved}, less than the stated bound {}", file.bound))
        }
        Ok(_) => check_tour(instance, file).err(),
        Err(error) => Some(error.to_string()),
    };
    let summary = format!("the certificate proves that every tour is at least {} long.", file.bound);
    Verdict {
        faults: fault.into_iter().collect(),
        summary,
        figures: json!({"bound": file.bound, "proved": proved.ok()}),
    }
}

fn check_tour(instance: &Instance, file: &BoundFile) -> Result<(), String> {
    let Some(tour) = &file.tour else {
        return if file.optimal == Some(true) { Err("there is no tour to be optimal".into()) } else { Ok(()) };
    };
    let mut cities = tour.clone();
    cities.sort_unstable();
    if !cities.into_iter().eq(0..instance.nodes()) {
        return Err("the tour does not visit each city once".into());
    }
    let length = instance.tour_length(tour);
    match file.tour_length {
        Some(stated) if (stated - length).abs() > 1e-12 * length => {
            Err(format!("the tour's length is {length}, not {stated}"))
        }
        _ if file.optimal == Some(true) && !proves_optimal(instance, file.bound, length) => {
            Err("the bound does not prove the tour optimal".into())
        }
        _ => Ok(()),
    }
}
