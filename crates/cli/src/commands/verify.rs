use super::Outcome;
use crate::input::Reading;
use crate::output::{note, print};
use anyhow::Result;
use domino_proof::proof::MOST_BYTES;
use domino_tasks::{verdict_json, verify};
use std::path::PathBuf;

const MOST_FAULTS_SHOWN: usize = 20;

/// Check cuts against a point, or a certificate or a proof against an instance
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  domino verify root.x cuts.json\n  domino verify cities.tsp bound.json\n  \
    domino verify cities.tsp cities.proof")]
pub struct Args {
    /// The point, or the instance
    file: PathBuf,
    /// What `solve --proof` wrote, or what `separate`, `tighten`, `bound` or `solve` printed with --json
    #[arg(value_name = "RESULT")]
    result: PathBuf,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args) -> Result<Outcome> {
    let result = args.reading.open(&args.result, Vec::new(), MOST_BYTES)?;
    let verdict = verify(&args.reading.first(&args.file)?, &result)?;
    for fault in verdict.faults.iter().take(MOST_FAULTS_SHOWN) {
        note(&format!("failed: {fault}"));
    }
    let text = match verdict.faults.first() {
        _ if args.json => verdict_json(&verdict).to_string(),
        Some(fault) => format!("FAILED: {fault}"),
        None => format!("OK: {}", verdict.sentences()),
    };
    print(&text)?;
    Ok(if verdict.is_valid() { Outcome::Done } else { Outcome::CheckFailed })
}
