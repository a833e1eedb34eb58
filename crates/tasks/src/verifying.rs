//! Checking a result of any kind against what it is about.

use crate::File;
use anyhow::Result;
use domino_formats::{Content, FileKind, Instance, Problem};
use domino_proof::proof::{ResultFile, check_proof, check_solution};
use domino_proof::{Verdict, check_certificate, check_cuts, check_proved_bound};
use domino_separator::Point;
use serde_json::{Value, json};
use std::sync::Arc;

/// What a result is about. The result's kind decides how it is read.
pub trait Subject {
    fn as_problem(&self) -> Result<Problem>;
    fn as_instance(&self) -> Result<Instance>;
    fn as_point(&self) -> Result<Point>;
}

impl Subject for File<'_> {
    fn as_problem(&self) -> Result<Problem> {
        self.problem()
    }

    fn as_instance(&self) -> Result<Instance> {
        self.instance()
    }

    fn as_point(&self) -> Result<Point> {
        Ok(self.point(None)?.0.point)
    }
}

pub fn verify(subject: &dyn Subject, result: &File) -> Result<Verdict> {
    let problem = || subject.as_problem().map(Arc::new);
    Ok(match ResultFile::read(&result.name, &result.bytes)? {
        Some(ResultFile::Proof(proof)) => check_proof(problem()?, &proof),
        Some(ResultFile::Solution(solution)) => check_solution(problem()?, &solution),
        Some(ResultFile::Bound(file)) => check_proved_bound(&subject.as_instance()?, &file),
        None => match result.document(Some(FileKind::Cuts))?.content {
            Content::Cuts(file) => check_cuts(&subject.as_point()?, file),
            Content::Bound(file) => check_certificate(&subject.as_instance()?, &file),
            other => return Err(result.wrong_kind(&other, FileKind::Cuts)),
        },
    })
}

pub fn verdict_json(verdict: &Verdict) -> Value {
    let mut fields = verdict.figures.clone();
    fields.insert("valid".into(), json!(verdict.is_valid()));
    fields.insert("faults".into(), verdict.faults.iter().map(|fault| fault.0.clone()).collect());
    fields.insert("unchecked".into(), json!(verdict.unchecked));
    fields.into()
}
