use super::Outcome;
use crate::input::{Reading, bytes_up_to, name, wrong_kind};
use crate::output::{note, print};
use anyhow::Result;
use domino_formats::{Content, FileKind};
use domino_proof::proof::{self, ResultFile, check_proof, check_solution};
use domino_proof::{Verdict, check_certificate, check_cuts, check_proved_bound};
use serde_json::json;
use std::path::PathBuf;
use std::sync::Arc;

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
    let verdict = args.check()?;
    for fault in verdict.faults.iter().take(MOST_FAULTS_SHOWN) {
        note(&format!("failed: {fault}"));
    }
    let text = match verdict.faults.first() {
        _ if args.json => {
            let mut fields = verdict.figures.clone();
            fields.insert("valid".into(), json!(verdict.is_valid()));
            fields.insert("faults".into(), verdict.faults.iter().map(|fault| fault.0.clone()).collect());
            fields.insert("unchecked".into(), json!(verdict.unchecked));
            json!(fields).to_string()
        }
        Some(fault) => format!("FAILED: {fault}"),
        None => format!("OK: {}", verdict.sentences()),
    };
    print(&text)?;
    Ok(if verdict.is_valid() { Outcome::Done } else { Outcome::CheckFailed })
}

impl Args {
    fn check(&self) -> Result<Verdict> {
        let bytes = bytes_up_to(&self.result, proof::MOST_BYTES)?;
        let problem = || self.reading.problem(&self.file).map(Arc::new);
        match ResultFile::read(&name(&self.result), &bytes)? {
            Some(ResultFile::Proof(proof)) => return Ok(check_proof(problem()?, &proof)),
            Some(ResultFile::Solution(solution)) => return Ok(check_solution(problem()?, &solution)),
            Some(ResultFile::Bound(file)) => return Ok(check_proved_bound(&self.reading.instance(&self.file)?, &file)),
            None => {}
        }
        match self.reading.parse(&self.result, &bytes, Some(FileKind::Cuts), Vec::new(), "--as")?.content {
            Content::Cuts(file) => match self.reading.read(&self.file, Some(FileKind::Point))?.content {
                Content::Point(point) => Ok(check_cuts(&point, file)),
                Content::Share(share) => Ok(check_cuts(&share.point, file)),
                other => Err(wrong_kind(&self.file, &other, FileKind::Point)),
            },
            Content::Bound(file) => Ok(check_certificate(&self.reading.instance(&self.file)?, &file)),
            other => Err(wrong_kind(&self.result, &other, FileKind::Cuts)),
        }
    }
}
