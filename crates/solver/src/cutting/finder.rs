//! Each round's cuts, from the sources that the policy names.

use super::Surroundings;
use super::policy::Sources;
use super::schedule::Schedule;
use crate::Activity;
use crate::cuts::{
    Books, CutSource, Cuts, Dominoes, Effort, Found, Hindsight, Pool, Query, Tightening, Trail, find_cuts, select,
};
use domino_model::Toolbox;

/// Two planarisations suit two threads. Each size of chunk is asked only if the smaller ones find little.
const FULL_EFFORT: Effort =
    Effort { asks_all: false, dominoes: Dominoes::Thorough { planarisations: 2 }, chunk_sizes: &[24, 32, 40] };
/// Tightening the whole pool would take longer than the LP, so each round takes one of so many parts.
const POOL_PARTS: usize = 4;
/// On a large instance the last cuts gain next to nothing, so from this round on a toolbox gives only subtour constraints.
const MOST_TOOLBOX_ROUNDS: usize = 60;
/// A larger value is an edge that the point uses in full.
const NEARLY_ONE: f64 = 0.999;

pub(super) struct CutFinder {
    sources: Sources,
    pub schedule: Schedule,
    /// Cuts of the present point that the caller has separated. They stand in for the separator's.
    pub given: Vec<Found>,
    trail: Trail,
}

impl CutFinder {
    pub fn new(sources: Sources, nodes: usize, depth: usize) -> Self {
        Self { sources, schedule: Schedule::new(nodes, depth), given: Vec::new(), trail: Trail::default() }
    }

    /// `gap` is how far the LP's value must rise to close the subproblem. There are none once cutting no longer pays.
    pub fn find(&mut self, query: Query, around: Surroundings, gap: f64, books: &mut Books) -> Vec<Found> {
        match self.sources {
            Sources::Scheduled(cuts) => self.as_scheduled(query, around, cuts, gap, books),
            Sources::Full(cuts) => {
                let hindsight = &self.look_back(query, around, books);
                find_cuts(Query { hindsight, ..query }, around.pool, cuts, FULL_EFFORT, books)
            }
            Sources::Separator => {
                let hindsight = &self.look_back(query, around, books);
                self.separated_and_tightened(Query { hindsight, ..query }, around.pool)
            }
            Sources::Toolbox(toolbox) if self.schedule.count() < MOST_TOOLBOX_ROUNDS => toolbox.find(query),
            Sources::Toolbox(toolbox) => toolbox.min(Toolbox::Subtours).find(query),
        }
    }

    fn look_back(&mut self, query: Query, around: Surroundings, books: &mut Books) -> Hindsight {
        let tour = around.incumbent.map(|incumbent| &incumbent.order[..]);
        books.ledger.timed(Activity::Selection, query.monitor, || self.trail.step_to(query.point, tour))
    }

    fn as_scheduled(
        &mut self,
        query: Query,
        around: Surroundings,
        cuts: Cuts,
        gap: f64,
        books: &mut Books,
    ) -> Vec<Found> {
        // Whole values that are no tour leave nothing to branch on.
        let is_whole = query.point.edges().iter().all(|edge| edge.x > NEARLY_ONE);
        let begin_local_cuts = |schedule: &mut Schedule| cuts != Cuts::Domino && schedule.begin_local_cuts();
        if self.schedule.has_tailed_off(gap) && !is_whole && !begin_local_cuts(&mut self.schedule) {
            return Vec::new();
        }
        let query = Query { hindsight: &self.look_back(query, around, books), ..query };
        loop {
            let found = find_cuts(query, around.pool, cuts, self.schedule.effort(gap), books);
            if !found.is_empty() || !begin_local_cuts(&mut self.schedule) {
                return found;
            }
        }
    }

    fn separated_and_tightened(&mut self, query: Query, pool: &Pool) -> Vec<Found> {
        let separated =
            if self.given.is_empty() { FULL_EFFORT.dominoes.find(query) } else { std::mem::take(&mut self.given) };
        let mut recent = query.recent.to_vec();
        recent.extend(pool.cuts().skip(self.schedule.count() % POOL_PARTS).step_by(POOL_PARTS).cloned());
        let mut cuts = Tightening.find(Query { recent: &recent, ..query });
        cuts.extend(separated);
        select(query.point, query.hindsight, cuts)
    }
}
