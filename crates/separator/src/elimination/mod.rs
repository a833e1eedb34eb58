//! Domino-parity cuts without planarity, by Gaussian elimination over GF(2).
//!
//! A cut is an odd number of dominoes, and a set F of edges, whose edge sets E(A:B) and F sum to some δ(H) modulo 2.
//! It is violated by 1 less their weight: x(F), and for each domino half the slack of its three parts' subtour
//! constraints. Planarity only serves to find such sets as cycles. Here they are found as linear dependences:
//!
//! - `contraction` proposes light dominoes, and `columns` keeps them with those of any other cuts.
//! - `tableau` writes each edge and domino in terms of a basis of light ones, modulo cuts. Each that is not in the
//!   basis closes one circuit with it, and an odd circuit lighter than 1 is a violated cut.
//! - That takes cubic time at worst, so `regions` divides a large graph into overlapping parts of bounded size.

mod columns;
mod contraction;
pub(crate) mod forest;
mod regions;
mod tableau;

use crate::driver::variety::pick_varied;
use crate::{Cut, Domino, Monitor};
use columns::Columns;
use domino_jobs::parallel;
use domino_model::random::scatter;
use domino_model::row::Row;
use domino_model::support::Graph;
use fastrand::Rng;
use regions::Region;
use std::collections::HashSet;
use tableau::{OddSet, Tableau};

/// Work on a graph with few regions is cut into about so many parts. It must not depend on the threads.
const STREAMS: usize = 4;
/// A stream's first basis costs several of the later ones.
const FEWEST_IN_A_STREAM: usize = 6;
const STARTING_POINTS: usize = 32;

pub(crate) struct Elimination<'a> {
    regions: Vec<(Region, Columns)>,
    /// Cuts that are slack by less than this are found too.
    pub reach: f64,
    rng: Rng,
    monitor: &'a dyn Monitor,
}

impl<'a> Elimination<'a> {
    /// `limit` is one minus the least violation.
    pub fn new(graph: &Graph, limit: f64, seed: u64, monitor: &'a dyn Monitor) -> Self {
        let mut rng = Rng::with_seed(seed);
        let with_columns = |region: Region| {
            let columns = Columns::new(&region.graph, limit as f32);
            (region, columns)
        };
        let regions = parallel::map(regions::cover(graph, &mut rng), with_columns);
        Self { regions, reach: 0.0, rng, monitor }
    }

    /// For each region, the results of its streams, which share `repeats` among them.
    fn in_streams<T: Send>(
        &mut self,
        repeats: usize,
        work: impl Fn(&Region, &Columns, usize, Rng) -> T + Sync,
    ) -> Vec<Vec<T>> {
        let streams = (STREAMS / self.regions.len().max(1)).min(repeats / FEWEST_IN_A_STREAM).max(1);
        let seed = self.rng.u64(..);
        let run = |index: usize| {
            let (region, columns) = &self.regions[index / streams];
            work(region, columns, repeats / streams, Rng::with_seed(seed ^ scatter(index as u32)))
        };
        let mut results = parallel::map((0..streams * self.regions.len()).collect(), run).into_iter();
        self.regions.iter().map(|_| results.by_ref().take(streams).collect()).collect()
    }

    /// Adds the dominoes that so many contractions of each region come across.
    pub fn contract(&mut self, contractions: usize) {
        let monitor = self.monitor;
        let found = self.in_streams(contractions, |region, columns, count, mut rng| {
            let mut own = columns.without_dominoes();
            for _ in (0..count).take_while(|_| !monitor.should_stop()) {
                contraction::add_dominoes(region, &mut own, &mut rng);
            }
            own
        });
        for ((_, columns), found) in self.regions.iter_mut().zip(found) {
            for own in found {
                columns.merge(own);
            }
        }
    }

    /// Adds the dominoes of known cuts to the regions that hold them. The first few cuts are also starting points.
    pub fn learn_from(&mut self, cuts: &[&Cut]) {
        let mut seen = HashSet::new();
        let dominoes: Vec<&Domino> =
            cuts.iter().flat_map(|cut| &cut.dominoes).filter(|&own| seen.insert(own)).collect();
        parallel::map(self.regions.iter_mut().collect(), |(region, columns)| {
            let (mut row, mut side) = (Row::new(&region.graph), vec![0; region.graph.nodes]);
            for cut in cuts.iter().filter_map(|cut| region.restrict_cut(cut)).take(STARTING_POINTS) {
                columns.add_cut(&cut, &mut row, &mut side);
            }
            for domino in dominoes.iter().filter_map(|domino| region.restrict(domino)) {
                columns.add_domino(&region.graph, &domino, &mut side);
            }
        });
    }

    pub fn dominoes(&self) -> usize {
        self.regions.iter().map(|(_, columns)| columns.dominoes()).sum()
    }

    /// About `wanted` violated cuts from so many bases of each region, and how many were found.
    pub fn cuts(&mut self, bases: usize, wanted: usize) -> (Vec<Cut>, usize) {
        let (monitor, reach) = (self.monitor, self.reach as f32);
        for (_, columns) in &mut self.regions {
            columns.keep_lightest();
        }
        let found = self.in_streams(bases, |region, columns, count, mut rng| {
            let mut tableau = Tableau::new(&region.graph, columns, reach);
            for _ in (0..count).take_while(|_| !monitor.should_stop()) {
                tableau.next_basis(&mut rng);
            }
            tableau.into_sets()
        });
        let wanted = (2 * wanted).div_ceil(self.regions.len() + 1);
        let as_cuts = |((region, columns), found): (&(Region, Columns), Vec<Vec<OddSet>>)| {
            let mut seen = HashSet::new();
            let mut sets: Vec<OddSet> = found.into_iter().flatten().filter(|own| seen.insert(own.key)).collect();
            // Of weights that differ only in their last bits, the shorter set comes first.
            sets.sort_by_key(|set| (set.weight.to_bits() >> 8, set.members.len()));
            let count = sets.len();
            let sets = pick_varied(sets, wanted, columns.len(), |set| &set.members);
            let cut_of = |set: &OddSet| region.lift(columns.cut_of(&region.graph, &set.members));
            (sets.iter().map(cut_of).collect::<Vec<Cut>>(), count)
        };
        let results = parallel::map(self.regions.iter().zip(found).collect(), as_cuts);
        let count = results.iter().map(|(_, count)| count).sum();
        (results.into_iter().flat_map(|(cuts, _)| cuts).collect(), count)
    }
}
