//! What tours, certificates and proofs say about their instance.

use crate::batch::Batch;
use crate::showing::read_instance;
use crate::{Halt, require_solver};
use domino_formats::{Itinerary, Problem};
use domino_proof::proof::{ResultFile, check_proof, check_solution};
use domino_proof::{Verdict, check_certificate, check_proved_bound};
use domino_protocol::{Failure, Opening, Plan, Source, Start};
use std::sync::Arc;

/// What the page should take from them.
#[derive(Default)]
pub(crate) struct Findings {
    pub tour: Option<Vec<usize>>,
    pub opening: Option<Opening>,
}

/// Checks each as `domino verify` does, and notes the outcome in the batch. `source` is the instance's file.
pub(crate) fn check_results(batch: &mut Batch, source: Option<&Source>) -> Result<Findings, Halt> {
    let mut findings = Findings::default();
    if !batch.has_results() {
        return Ok(findings);
    }
    require_solver()?;
    let source = source.ok_or("A tour, a certificate or a proof needs its instance. Open both files together.")?;
    if let Some((tour, is_concordes)) = batch.tour.take() {
        let problem = problem_or_instance(source)?;
        let tour = match problem.file_order() {
            Some(order) if is_concordes => order.cities_of(&tour),
            _ => tour,
        };
        batch.notes.push(tour_note(&problem, &tour)?);
        findings.tour = Some(tour);
    }
    if let Some(file) = batch.certificate.take() {
        batch.notes.push(accepted("certificate", &check_certificate(&read_instance(source)?, &file))?);
    }
    if let Some(file) = batch.result.take() {
        findings.opening = check_result(batch, source, file)?;
    }
    if let Some(trip) = batch.trip.take() {
        let plan = Plan { is_open: trip.is_open, start: trip.start, end: trip.end };
        findings.opening = Some(opening(&problem(source)?, plan, trip.tour, trip.claims_optimal));
    }
    Ok(findings)
}

fn problem(source: &Source) -> Result<Problem, Failure> {
    Ok(domino_formats::read_problem(&source.name, &source.bytes, &source.hints)?.problem)
}

/// Some files can be bounded and not solved, and others the reverse.
pub(crate) fn problem_or_instance(source: &Source) -> Result<Problem, Failure> {
    read_instance(source).map(|instance| instance.problem().clone()).or_else(|_| problem(source))
}

fn tour_note(problem: &Problem, tour: &[usize]) -> Result<String, Failure> {
    let itinerary = Itinerary::new(problem, tour, true).filter(|_| tour.len() == problem.nodes());
    let wrong_size = || format!("The tour has {} cities, but the instance has {}.", tour.len(), problem.nodes());
    let length = itinerary.ok_or_else(wrong_size)?.length();
    Ok(if length.is_finite() { format!("The tour is {length} long.") } else { "The tour uses a missing edge.".into() })
}

fn accepted(noun: &str, verdict: &Verdict) -> Result<String, Failure> {
    match verdict.faults.first() {
        Some(fault) => Err(format!("The {noun} is not valid: {fault}.").into()),
        None => Ok(format!("The {noun} is valid: {}", verdict.sentences())),
    }
}

fn check_result(batch: &mut Batch, source: &Source, file: Source) -> Result<Option<Opening>, Failure> {
    let result = ResultFile::read(&file.name, &file.bytes)?;
    Ok(match result.ok_or_else(|| format!("{} is not a result of Domino's.", file.name))? {
        ResultFile::Bound(bound) => {
            batch.notes.push(accepted("certificate", &check_proved_bound(&read_instance(source)?, &bound))?);
            None
        }
        ResultFile::Proof(proof) => {
            batch.notes.push(accepted("proof", &check_proof(Arc::new(problem(source)?), &proof))?);
            let start = Some(Start::Proof(file.bytes.into()));
            Some(Opening { plan: Some(Plan::of(proof.route)), start, claim: None })
        }
        ResultFile::Solution(solution) => {
            let problem = Arc::new(problem(source)?);
            batch.notes.push(accepted("solution", &check_solution(problem.clone(), &solution))?);
            Some(opening(&problem, Plan::of(solution.route), solution.tour.unwrap_or_default(), solution.optimal))
        }
    })
}

fn opening(problem: &Problem, plan: Plan, tour: Vec<usize>, claims_optimal: bool) -> Opening {
    let length = Itinerary::new(problem, &tour, !plan.is_open).map(|itinerary| itinerary.length());
    Opening { plan: Some(plan), claim: length.filter(|_| claims_optimal), start: length.map(|_| Start::Tour(tour)) }
}
