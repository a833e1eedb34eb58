//! What the user asks of an instance, as the one problem that the solver takes and that a proof is about.

use crate::walks::Walks;
use anyhow::{Result, bail, ensure};
use domino_formats::{Problem, check_matrix_size, city_label};
use domino_model::distances::Distances;
use domino_model::{Graph, Route};
use domino_proof::Aim;
use std::sync::Arc;

/// From one city to another, which may be either way where the direction does not matter.
pub type Leg = [usize; 2];

pub fn aim_of(maximises: bool, revisits: bool) -> Result<Aim> {
    Ok(match (maximises, revisits) {
        (true, true) => bail!("there is no longest walk, since one that may pass a city again can go on for ever"),
        (true, false) => Aim::Longest,
        (false, true) => Aim::Walk,
        (false, false) => Aim::Shortest,
    })
}

#[derive(Clone, Default)]
pub struct Variant {
    pub is_path: bool,
    /// The first city and the last. A round trip is listed from its first.
    pub ends: [Option<usize>; 2],
    pub required: Vec<Leg>,
    pub forbidden: Vec<Leg>,
    pub aim: Aim,
}

impl Variant {
    /// Whether it leaves the instance as it is. A proof names its route itself.
    pub fn is_plain(&self) -> bool {
        self.required.is_empty() && self.forbidden.is_empty() && self.aim == Aim::Shortest
    }

    /// A round trip is the same whichever city it starts at.
    pub fn route(&self) -> Route {
        let [start, end] = self.ends;
        if self.is_path { Route::Path { start, end } } else { Route::RoundTrip }
    }
}

pub struct Posed {
    pub variant: Variant,
    /// The user's cities and distances, with the required legs and without the forbidden ones.
    pub given: Arc<Problem>,
    pub solved: Arc<Problem>,
    pub(crate) walks: Option<Walks>,
}

impl Posed {
    pub fn new(mut problem: Problem, variant: Variant) -> Result<Self> {
        restrict(&mut problem, &variant)?;
        let given = Arc::new(problem);
        let (solved, walks) = match variant.aim {
            Aim::Shortest => (given.clone(), None),
            Aim::Longest => (Arc::new(negated(&given)?), None),
            Aim::Walk => Walks::new(given.clone()).map(|(solved, walks)| (solved, Some(walks)))?,
        };
        Ok(Self { variant, given, solved, walks })
    }

    pub fn graph(&self) -> Result<Graph> {
        Ok(Graph::new(self.solved.clone(), self.variant.route())?)
    }
}

fn restrict(problem: &mut Problem, variant: &Variant) -> Result<()> {
    let is_directed = problem.is_directed();
    let ordered = |&[from, to]: &Leg| if is_directed { [from, to] } else { [from.min(to), from.max(to)] };
    let [mut required, mut forbidden] =
        [&variant.required, &variant.forbidden].map(|legs| legs.iter().map(ordered).collect::<Vec<_>>());
    // The order of the flags must not change the problem, since a proof is about its numbering.
    for legs in [&mut required, &mut forbidden] {
        legs.sort_unstable();
        legs.dedup();
    }
    let name = |city: usize| city_label(problem, city);
    for &[from, to] in required.iter().chain(&forbidden) {
        ensure!(from != to, "a leg needs two cities, but one has {} at both ends", name(from));
    }
    let mut fixed: Vec<Leg> = problem.required_edges().iter().map(ordered).collect();
    fixed.sort_unstable();
    if let Some(&[from, to]) = required.iter().chain(&fixed).find(|leg| forbidden.binary_search(leg).is_ok()) {
        bail!("the leg from {} to {} is both required and forbidden", name(from), name(to));
    }
    problem.required_edges.extend(required.into_iter().filter(|leg| fixed.binary_search(leg).is_err()));
    if !forbidden.is_empty() {
        problem.remove_edges(&forbidden);
    }
    Ok(())
}

/// The longest tour is the shortest one with every distance negated.
fn negated(given: &Problem) -> Result<Problem> {
    let cities = given.nodes();
    let minus = |length: f64| if length == f64::INFINITY { length } else { Aim::Longest.signed(length) };
    let row = |from: usize| (0..cities).map(|to| minus(given.distance(from, to))).collect();
    let distances = match given.distances() {
        Distances::Sparse { arcs, is_directed } => {
            let list = |arcs: &Vec<(usize, f64)>| arcs.iter().map(|&(to, length)| (to, minus(length))).collect();
            Distances::Sparse { arcs: arcs.iter().map(list).collect(), is_directed: *is_directed }
        }
        Distances::Square(_) => Distances::Square((0..cities).map(row).collect()),
        _ => {
            check_matrix_size(cities, false, "the longest tour")?;
            Distances::triangle(cities, |from, to| minus(given.distance(from, to)))
        }
    };
    let mut problem = Problem::new(cities, given.numbering().clone(), distances);
    problem.name.clone_from(&given.name);
    problem.city_names.clone_from(&given.city_names);
    problem.required_edges.clone_from(&given.required_edges);
    Ok(problem)
}
