//! The claims of a `domino-bound/1` or `domino-bound/2` file.

use crate::evidence::{Origin, check_by_reference};
use crate::fast::budget::Budget;
use crate::fast::grid::Grid;
use crate::fast::inequality::Inequality;
use crate::fast::pricing::{Duals, Pricer, Scope};
use crate::file::{Bounds, CutSets, Proof, StoredDuals, TreeNode, runs_of};
use crate::tour::{Measure, measure};
use crate::verdict::{Fault, Verdict, require};
use domino_model::{BoundFile, Certificate, Graph, Instance};
use std::sync::Arc;

/// A certificate of version 1 as a proof of one leaf, without a tour, so that the same checkers serve for both. Its
/// bound is all that the duals give on the finest grid that holds them; it is yet to be checked.
pub fn certificate_as_proof(graph: &Graph, certificate: &Certificate) -> Result<Proof, Fault> {
    let (count, cities) = (certificate.node_duals.len(), graph.nodes());
    require!(count == cities, "the certificate has {count} node duals, but the instance has {cities} cities");
    let mut duals = Duals { nodes: certificate.node_duals.clone(), ..Duals::default() };
    for (number, cut) in (1..).zip(&certificate.cuts) {
        let inequality = Inequality::parity(cut.cut(), cities)
            .map_err(|cause| Fault(format!("cut {number} is not a valid inequality: {cause}")))?;
        require!(cut.dual >= 0.0, "cut {number} has a negative dual");
        duals.cuts.push((Arc::new(inequality), cut.dual));
    }
    let grid = Grid::for_size(duals.size(&[])?);
    let duals = duals.rounded(grid);
    let (mut sets, mut cuts) = (Vec::new(), Vec::new());
    for (cut, _) in &duals.cuts {
        let first = sets.len();
        cut.for_each_set(|nodes, _| sets.push(runs_of(nodes.to_vec())));
        cuts.push(CutSets::Parity((first..sets.len()).collect()));
    }
    let leaf = StoredDuals {
        exponent: grid.exponent(),
        ray: false,
        nodes: duals.nodes.clone(),
        cuts: duals.cuts.iter().map(|(_, dual)| *dual).enumerate().collect(),
        branches: Vec::new(),
    };
    let tree = vec![TreeNode::Leaf(leaf)];
    let mut proof = Proof { order: (0..cities).collect(), sets, cuts, tree, ..Proof::empty(graph) };
    let budget = Budget::for_proof(graph, &proof);
    let priced =
        Pricer::new(graph, grid, &duals, &[])?.price(Scope::All { order: &proof.order }, &|steps| budget.meter(steps));
    proof.bound = Some(priced.ok_or_else(|| budget.steps.fault())?.bound);
    Ok(proof)
}

/// What `optimal` means in this format: exactly if lengths are whole numbers, and else to nine digits.
pub fn proves_optimal(bound: f64, tour: &Measure) -> bool {
    const NINE_DIGITS: f64 = 1.0 - 1e-9;
    tour.allows_claim_of_optimal(bound) && (tour.is_exact() || bound >= NINE_DIGITS * tour.length)
}

pub fn check_certificate(instance: &Instance, file: &BoundFile) -> Verdict {
    let graph = Graph::of_instance(instance);
    let proved = certificate_as_proof(&graph, &file.certificate).and_then(|proof| {
        // The fast checker has just given the bound.
        let by_reference = check_by_reference(&graph, &proof, &Bounds::claimed_by(&proof), 0)?;
        Ok((proof.bound.unwrap_or(f64::NEG_INFINITY), by_reference))
    });
    check_claims(instance, &graph, file, proved)
}

/// Version 2, whose certificate is a proof.
pub fn check_proved_bound(instance: &Instance, file: &BoundFile<Proof>) -> Verdict {
    let (graph, proof) = (Graph::of_instance(instance), &file.certificate);
    let checked = proof.check(&graph, Origin::Outside);
    let proved = checked.map(|checked| (proof.bound.unwrap_or(f64::INFINITY), checked.by_reference));
    check_claims(instance, &graph, file, proved)
}

/// `proved` is the certificate's bound, and whether the reference checker has agreed.
fn check_claims<C>(
    instance: &Instance,
    graph: &Graph,
    file: &BoundFile<C>,
    proved: Result<(f64, bool), Fault>,
) -> Verdict {
    let mut verdict = Verdict {
        summary: format!("the certificate proves that every tour is at least {} long.", file.bound),
        unchecked: file.other_fields.clone(),
        ..Verdict::default()
    };
    verdict.set("bound", file.bound);
    verdict.set("proved", proved.as_ref().ok().map(|proved| proved.0));
    verdict.set("reference_checked", proved.as_ref().is_ok_and(|proved| proved.1));
    let checks = [
        proved.and_then(|(proved, _)| check_bounds(file, proved)),
        check_facts(instance, file),
        check_tour(graph, file),
    ];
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
