//! What tours, certificates and proofs say about their instance.

use crate::batch::Batch;
use crate::reading::{InstanceFile, problem_or_instance, read_problem};
use crate::unanswered::{Unanswered, require_solver};
use domino_formats::{Itinerary, Problem};
use domino_protocol::{Failure, Opening, Plan, Source, Start};
use domino_tasks::{ResultFile, verify};

/// What the page should take from them.
#[derive(Default)]
pub(crate) struct Findings {
    pub tour: Option<Vec<usize>>,
    pub opening: Option<Opening>,
}

/// Checks each as `domino verify` does, and notes the outcome in the batch. `source` is the instance's file.
pub(crate) fn check_results(batch: &mut Batch, source: Option<&Source>) -> Result<Findings, Unanswered> {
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
        check(batch, source, &ResultFile::Certificate(Box::new(file)))?;
    }
    if let Some(file) = batch.result.take() {
        findings.opening = check_file(batch, source, file)?;
    }
    if let Some(trip) = batch.trip.take() {
        let plan = Plan { is_open: trip.is_open, start: trip.start, end: trip.end };
        findings.opening = Some(opening(&read_problem(source)?, plan, trip.tour, trip.claims_optimal));
    }
    Ok(findings)
}

fn tour_note(problem: &Problem, tour: &[usize]) -> Result<String, Failure> {
    let itinerary = Itinerary::new(problem, tour, true).filter(|_| tour.len() == problem.nodes());
    let wrong_size = || format!("The tour has {} cities, but the instance has {}.", tour.len(), problem.nodes());
    let length = itinerary.ok_or_else(wrong_size)?.length();
    Ok(if length.is_finite() { format!("The tour is {length} long.") } else { "The tour uses a missing edge.".into() })
}

/// Notes what the result establishes, and refuses it if it is not valid.
fn check(batch: &mut Batch, source: &Source, result: &ResultFile) -> Result<(), Failure> {
    let noun = match result {
        ResultFile::Proof(_) => "proof",
        ResultFile::Solution(_) => "solution",
        _ => "certificate",
    };
    let verdict = verify(&InstanceFile(source), result)?;
    if let Some(fault) = verdict.faults.first() {
        return Err(format!("The {noun} is not valid: {fault}.").into());
    }
    batch.notes.push(format!("The {noun} is valid: {}", verdict.sentences()));
    Ok(())
}

fn check_file(batch: &mut Batch, source: &Source, file: Source) -> Result<Option<Opening>, Failure> {
    let result = ResultFile::of_solver(&file.name, &file.bytes)?;
    let result = result.ok_or_else(|| format!("{} is not a result of Domino's.", file.name))?;
    check(batch, source, &result)?;
    Ok(match result {
        ResultFile::Proof(proof) => {
            let start = Some(Start::Proof(file.bytes.into()));
            Some(Opening { plan: Some(Plan::of(proof.route)), start, claim: None })
        }
        ResultFile::Solution(solution) => {
            let (plan, tour) = (Plan::of(solution.route), solution.tour.unwrap_or_default());
            Some(opening(&read_problem(source)?, plan, tour, solution.optimal))
        }
        _ => None,
    })
}

fn opening(problem: &Problem, plan: Plan, tour: Vec<usize>, claims_optimal: bool) -> Opening {
    let length = Itinerary::new(problem, &tour, !plan.is_open).map(|itinerary| itinerary.length());
    Opening { plan: Some(plan), claim: length.filter(|_| claims_optimal), start: length.map(|_| Start::Tour(tour)) }
}
