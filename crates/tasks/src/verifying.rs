//! Checking a result of any kind against what it is about.

use crate::file::File;
use crate::result_file::ResultFile;
use anyhow::Result;
use domino_model::{BoundFile, Graph, Instance, Point, Problem, Route};
use domino_proof::{
    Fault, Origin, Proof, Verdict, certificate_as_proof, check_certificate, check_cuts, check_optimal, check_proof,
    check_proved_bound, check_solution,
};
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
        Ok(self.point(None)?.point)
    }
}

/// Checks whatever the result claims.
pub fn verify(subject: &dyn Subject, result: &ResultFile) -> Result<Verdict> {
    let problem = || subject.as_problem().map(Arc::new);
    Ok(match result {
        ResultFile::Cuts(file) => check_cuts(&subject.as_point()?, file.clone()),
        ResultFile::Certificate(file) => check_certificate(&subject.as_instance()?, file),
        ResultFile::ProvedBound(file) => check_proved_bound(&subject.as_instance()?, file),
        ResultFile::Proof(proof) => check_proof(problem()?, proof),
        ResultFile::Solution(solution) => check_solution(problem()?, solution),
    })
}

/// Also requires that the result proves its tour optimal for the problem that `solve` would solve. `route` gives the
/// route that the user wants on that problem.
pub fn verify_optimal(
    subject: &dyn Subject,
    result: &ResultFile,
    route: &dyn Fn(&Problem) -> Result<Route>,
) -> Result<Verdict> {
    let wanted = || {
        let problem = Arc::new(subject.as_problem()?);
        let route = route(&problem)?;
        anyhow::Ok((problem.clone(), Graph::new(problem, route)?))
    };
    let fault = |cause: &str| Err(Fault(cause.into()));
    let (mut verdict, outcome) = match result {
        ResultFile::Cuts(_) => (Verdict::default(), fault("it holds cuts, which prove no tour optimal")),
        ResultFile::Solution(solution) => {
            (check_solution(wanted()?.0, solution), fault("it holds no proof; `domino solve --proof` writes one"))
        }
        ResultFile::Proof(proof) => {
            let (problem, graph) = wanted()?;
            (check_proof(problem, proof), check_optimal(&graph, proof))
        }
        ResultFile::Certificate(file) => {
            let (instance, graph) = (subject.as_instance()?, wanted()?.1);
            let proof = certificate_as_proof(&Graph::of_instance(&instance), &file.certificate);
            (check_certificate(&instance, file), proof.and_then(|proof| check_bound_optimal(&graph, file, proof)))
        }
        ResultFile::ProvedBound(file) => {
            let outcome = check_bound_optimal(&wanted()?.1, file, file.certificate.clone());
            (check_proved_bound(&subject.as_instance()?, file), outcome)
        }
    };
    verdict.require_optimal(outcome);
    Ok(verdict)
}

/// A bound is made without the file's required and missing edges, so its evidence is checked again on the real problem.
fn check_bound_optimal<C>(wanted: &Graph, file: &BoundFile<C>, certificate: Proof) -> Result<(), Fault> {
    let proof = Proof { tour: file.tour.clone(), bound: Some(file.bound), ..certificate };
    check_optimal(wanted, &proof)?;
    Proof { tour: None, tour_length: None, optimal: false, ..proof }.check(wanted, Origin::Outside).map(drop)
}

pub fn verdict_json(verdict: &Verdict) -> Value {
    let mut fields = verdict.figures.clone();
    fields.insert("valid".into(), json!(verdict.is_valid()));
    fields.insert("faults".into(), verdict.faults.iter().map(|fault| fault.0.clone()).collect());
    fields.insert("unchecked".into(), json!(verdict.unchecked));
    fields.into()
}
