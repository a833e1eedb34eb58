//! What a proof or a solution claims about an instance.

use super::check::check_bound;
use super::{PROOF_FORMAT, Proof, Solution};
use crate::verdict::require;
use crate::{Fault, Graph, Measure, Route, Verdict, measure};
use domino_formats::Problem;
use std::sync::Arc;

pub fn check_proof(problem: Arc<Problem>, proof: &Proof) -> Verdict {
    let mut verdict = Verdict::default();
    let noun = noun(&problem, proof.route);
    match graph(problem, proof.cities, proof.route).and_then(|graph| proof.check(&graph)) {
        Ok(leaves) => verdict.set("leaves", leaves),
        Err(fault) => verdict.faults.push(fault),
    }
    verdict.summary = match (proof.bound, proof.tour_length) {
        (None, _) => format!("the proof shows that there is no {noun}."),
        (_, Some(length)) if proof.optimal => {
            format!("the proof shows that its {noun}, of length {length}, is optimal.")
        }
        (Some(bound), Some(length)) => {
            format!("no {noun} is shorter than {bound}, and the proof's own is {length} long.")
        }
        (Some(bound), None) => format!("no {noun} is shorter than {bound}."),
    };
    let is_valid = verdict.is_valid();
    verdict.set("bound", if is_valid { proof.bound } else { None });
    verdict.set("tour_length", if is_valid { proof.tour_length } else { None });
    verdict.set("optimal", is_valid && proof.optimal);
    verdict.set("infeasible", is_valid && proof.bound.is_none());
    verdict.set("route", serde_json::to_value(proof.route).unwrap_or_default());
    verdict
}

impl Proof {
    /// Checks every claim on the graph of its own route, and returns the number of leaves.
    pub fn check(&self, graph: &Graph) -> Result<usize, Fault> {
        require!(self.format == PROOF_FORMAT, "the format is not {PROOF_FORMAT}");
        require!(self.cities == graph.problem().nodes(), "it is for another number of cities");
        require!(self.route == graph.route(), "it is for another route");
        let bound = self.bound.unwrap_or(f64::INFINITY);
        let measure = check_tour(graph, self.tour.as_deref(), self.tour_length)?;
        let is_optimal = measure.is_some_and(|measure| measure.is_proved_optimal_by(bound));
        require!(is_optimal || !self.optimal, "the bound does not prove a tour optimal");
        check_bound(graph, self, bound)
    }
}

/// A solution carries no evidence for its bound, so only its tour can be checked.
pub fn check_solution(problem: Arc<Problem>, solution: &Solution) -> Verdict {
    let mut verdict = Verdict { unchecked: vec!["bound".into(), "optimal".into()], ..Verdict::default() };
    verdict.unchecked.extend(solution.other_fields.keys().map(|name| domino_formats::title(name)));
    let noun = noun(&problem, solution.route);
    let checked = graph(problem, solution.nodes, solution.route).and_then(|graph| {
        let measure = check_tour(&graph, solution.tour.as_deref(), solution.tour_length)?;
        let measure =
            measure.ok_or(Fault("it holds no tour and no proof; `domino solve --proof` writes one".into()))?;
        require!(solution.bound.is_some_and(|bound| bound <= measure.length), "the bound is above the tour's length");
        Ok(measure.length)
    });
    match checked {
        Ok(length) => {
            verdict.summary = format!(
                "the {noun} is valid and {length} long. The file holds no proof; `domino solve --proof` writes one."
            );
            verdict.set("tour_length", length);
        }
        Err(fault) => verdict.faults.push(fault),
    }
    verdict.set("bound", None::<f64>);
    verdict.set("optimal", false);
    verdict
}

fn graph(problem: Arc<Problem>, cities: usize, route: Route) -> Result<Graph, Fault> {
    require!(cities == problem.nodes(), "it is for {cities} cities, but the instance has {}", problem.nodes());
    Graph::new(problem, route).map_err(|error| Fault(error.to_string()))
}

fn check_tour(graph: &Graph, tour: Option<&[usize]>, stated: Option<f64>) -> Result<Option<Measure>, Fault> {
    match (tour, stated) {
        (None, None) => Ok(None),
        (Some(tour), Some(stated)) => {
            let measure = measure(graph, tour)?;
            measure.check_stated(stated)?;
            Ok(Some(measure))
        }
        _ => Err(Fault("it has only one of a tour and its length".into())),
    }
}

/// The route is part of the claim, so it is spelt out.
fn noun(problem: &Problem, route: Route) -> String {
    let Route::Path { start, end } = route else { return "tour".into() };
    let at = |word: &str, city: Option<usize>| {
        city.map(|city| format!(" {word} city {}", problem.numbering().of(city))).unwrap_or_default()
    };
    format!("open path{}{}", at("from", start), at("to", end))
}
