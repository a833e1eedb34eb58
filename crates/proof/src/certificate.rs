//! The claims of a `domino-bound/1` or `domino-bound/2` file.

use crate::proof::Proof;
use crate::verdict::require;
use crate::{Duals, Fault, Graph, Inequality, Measure, Pricer, Scope, Verdict, measure};
use domino_formats::{BoundFile, Certificate, Instance};
use std::sync::Arc;

/// The lower bound on all tours that a certificate proves.
pub fn proved_bound(graph: &Graph, certificate: &Certificate) -> Result<f64, Fault> {
    let (count, cities) = (certificate.node_duals.len(), graph.nodes());
    require!(count == cities, "the certificate has {count} node duals, but the instance has {cities} cities");
    let mut duals = Duals { nodes: certificate.node_duals.clone(), ..Duals::default() };
    for (number, cut) in (1..).zip(&certificate.cuts) {
        let inequality = Inequality::parity(cut.cut(), cities)
            .map_err(|cause| Fault(format!("cut {number} is not a valid inequality: {cause}")))?;
        require!(cut.dual >= 0.0, "cut {number} has a negative dual");
        duals.cuts.push((Arc::new(inequality), cut.dual));
    }
    let grid = duals.finest_grid(&[], 0.0)?;
    let rounded = duals.rounded(grid);
    let order: Vec<usize> = (0..cities).collect();
    let priced = Pricer::new(graph, grid, &rounded, &[])?.price(Scope::All { order: &order }, &|| false);
    Ok(priced.map_or(f64::NEG_INFINITY, |priced| priced.bound))
}

/// What `optimal` means in this format: exactly if lengths are whole numbers, and else to nine digits.
pub fn proves_optimal(bound: f64, tour: &Measure) -> bool {
    const NINE_DIGITS: f64 = 1.0 - 1e-9;
    tour.is_proved_optimal_by(bound) && (tour.is_exact() || bound >= NINE_DIGITS * tour.length)
}

pub fn check_certificate(instance: &Instance, file: &BoundFile) -> Verdict {
    let graph = Graph::of_instance(instance);
    check_claims(instance, &graph, file, proved_bound(&graph, &file.certificate))
}

/// Version 2, whose certificate is a proof.
pub fn check_proved_bound(instance: &Instance, file: &BoundFile<Proof>) -> Verdict {
    let graph = Graph::of_instance(instance);
    let proved = file.certificate.check(&graph).map(|_| file.certificate.bound.unwrap_or(f64::INFINITY));
    check_claims(instance, &graph, file, proved)
}

fn check_claims<C>(instance: &Instance, graph: &Graph, file: &BoundFile<C>, proved: Result<f64, Fault>) -> Verdict {
    let mut verdict = Verdict {
        summary: format!("the certificate proves that every tour is at least {} long.", file.bound),
        unchecked: file.other_fields.clone(),
        ..Verdict::default()
    };
    verdict.set("bound", file.bound);
    verdict.set("proved", proved.as_ref().ok().copied());
    let checks =
        [proved.and_then(|proved| check_bounds(file, proved)), check_facts(instance, file), check_tour(graph, file)];
    verdict.faults.extend(checks.into_iter().filter_map(Result::err));
    verdict.set("optimal", verdict.is_valid() && file.optimal == Some(true));
    verdict
}

/// The subtour bound is checked as a bound; that it is the optimum of its LP is the claim `subtour_bound_reached`.
fn check_bounds<C>(file: &BoundFile<C>, proved: f64) -> Result<(), Fault> {
    require!(proved >= file.bound, "the certificate proves {proved}, less than the stated bound {}", file.bound);
    if let Some(subtour_bound) = file.subtour_bound {
        require!(subtour_bound <= file.bound, "the subtour bound {subtour_bound} is above the bound {}", file.bound);
    }
    Ok(())
}

fn check_facts<C>(instance: &Instance, file: &BoundFile<C>) -> Result<(), Fault> {
    if let Some(nodes) = file.nodes {
        require!(nodes == instance.nodes(), "it is for {nodes} cities, but the instance has {}", instance.nodes());
    }
    if let Some(integral) = file.integral {
        require!(integral == instance.is_integral(), "integral is {integral}, but the distances say otherwise");
    }
    if let Some(ignored) = file.fixed_edges_ignored {
        let fixed = instance.fixed_edges();
        require!(ignored == fixed, "it ignores {ignored} fixed edges, but the instance has {fixed}");
    }
    Ok(())
}

fn check_tour<C>(graph: &Graph, file: &BoundFile<C>) -> Result<(), Fault> {
    let Some(tour) = &file.tour else {
        require!(file.optimal != Some(true), "there is no tour to be optimal");
        require!(file.tour_length.is_none(), "there is a tour's length, but no tour");
        return Ok(());
    };
    let measure = measure(graph, tour)?;
    if let Some(stated) = file.tour_length {
        measure.check_stated(stated)?;
    }
    require!(
        file.optimal != Some(true) || proves_optimal(file.bound, &measure),
        "the bound does not prove the tour optimal"
    );
    Ok(())
}
