//! The shortest tour of a few stops, by dynamic programming over subsets (Bellman 1962; Held and Karp 1962).
//!
//! A state is a set of stops and one of them: the least length of a path from the last stop of all, through that set, to
//! that one. The states of a set lie side by side, so that a step reads one short stretch of memory.

use super::grid::Grid;
use crate::file::Subsets;
use crate::verdict::{Fault, require};
use domino_model::{Graph, ShouldStop};

/// A tour's legs sum to less than 2¹⁰¹ units either way. A required leg earns far more than that, so the cheapest tour
/// has them all if any has. A missing leg costs more than all can earn.
const BEYOND_ANY_TOUR: i128 = 1 << 102;
const REWARD: i128 = 1 << 104;
const MISSING: i128 = 1 << 120;
const SETS_BETWEEN_POLLS: usize = 1 << 12;

pub struct Shortest {
    /// Rounded up to a length that a tour can have; infinite if there is none.
    pub bound: f64,
    /// The graph's nodes in order.
    pub tour: Option<Vec<usize>>,
}

/// `None` if it was stopped.
pub fn shortest_by_subsets(
    graph: &Graph,
    subsets: Subsets,
    should_stop: ShouldStop,
) -> Result<Option<Shortest>, Fault> {
    let (stops, most) = (graph.stops(), Subsets::MOST_STOPS);
    require!(stops <= most, "the search over subsets takes at most {most} stops");
    let grid = Grid::new(subsets.exponent).ok_or(Fault("an exponent is out of range".into()))?;
    let cost = |from: usize, to: usize| {
        let [u, v] = graph.edge_of_leg(from, to);
        if from == to || graph.length(u, v) == f64::INFINITY {
            return Ok(MISSING);
        }
        let units =
            grid.floor(graph.length(u, v)).ok_or(Fault("a length is too far below zero for its units".into()))?;
        Ok(units - if graph.is_required([u, v]) { REWARD } else { 0 })
    };
    let into = (0..stops).map(|to| (0..stops).map(|from| cost(from, to)).collect()).collect::<Result<_, Fault>>()?;
    let Some(paths) = Paths::new(into, should_stop)? else { return Ok(None) };

    let (cheapest, mut order) = paths.cheapest_tour();
    let required_legs = graph.required().len() - (graph.nodes() - stops);
    let total = cheapest + REWARD * required_legs as i128;
    if total >= BEYOND_ANY_TOUR {
        return Ok(Some(Shortest { bound: f64::INFINITY, tour: None }));
    }
    // The last stop comes last, and may be the extra one.
    order.truncate(graph.problem().nodes());
    let bound = if graph.problem().is_integral() { grid.whole_length(total) } else { grid.length(total) };
    Ok(Some(Shortest { bound, tour: Some(graph.nodes_of(&order)) }))
}

struct Paths {
    /// For each stop, the cost of the leg from each other.
    into: Vec<Vec<i128>>,
    /// Where each set's states begin. They follow the order of its members.
    starts: Vec<u32>,
    lengths: Vec<i128>,
}

fn members(mut set: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then_some(set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}

impl Paths {
    fn new(into: Vec<Vec<i128>>, should_stop: ShouldStop) -> Result<Option<Self>, Fault> {
        let home = into.len() - 1;
        let mut paths = Self { into, starts: Vec::with_capacity(1 << home), lengths: Vec::new() };
        let memory = paths.lengths.try_reserve_exact(home << home >> 1);
        require!(memory.is_ok(), "there is too little memory for the search over subsets");
        for set in 0..1_usize << home {
            if set.is_multiple_of(SETS_BETWEEN_POLLS) && should_stop() {
                return Ok(None);
            }
            paths.starts.push(paths.lengths.len() as u32);
            for last in members(set) {
                let shortest = paths.ways(set ^ 1 << last, last).map(|(length, _)| length).min();
                paths.lengths.push(shortest.unwrap_or(paths.into[last][home]));
            }
        }
        Ok(Some(paths))
    }

    /// The lengths of the best paths through a set and on to the next stop, each with the stop before that.
    fn ways(&self, set: usize, next: usize) -> impl Iterator<Item = (i128, usize)> {
        let (lengths, costs) = (&self.lengths[self.starts[set] as usize..], &self.into[next]);
        // No sum comes near the ends of the range, and checking each would double the time.
        members(set).zip(lengths).map(|(last, length)| (length.wrapping_add(costs[last]), last))
    }

    /// Its cost, and its stops.
    fn cheapest_tour(&self) -> (i128, Vec<usize>) {
        let home = self.into.len() - 1;
        let (mut set, mut order, mut cost) = ((1 << home) - 1, vec![home], None);
        while let Some((length, last)) = self.ways(set, order[0]).min() {
            cost = cost.or(Some(length));
            order.insert(0, last);
            set ^= 1 << last;
        }
        (cost.unwrap_or(MISSING), order)
    }
}
