//! Where cuts come from: one source a file, behind one trait.

mod dominoes;
mod pool;
mod selection;
mod stars;
mod subtours;
mod tightening;

pub(crate) use dominoes::Dominoes;
pub(crate) use pool::Pool;
pub(crate) use selection::select;
pub(crate) use stars::Stars;
pub(crate) use subtours::Subtours;
pub(crate) use tightening::Tightening;

use domino_proof::Inequality;
use domino_separator::{Kind, Monitor, Options, Point, ScoredCut};
use std::sync::Arc;

/// What a source may look at.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub point: &'a Point,
    /// Cuts that were of use lately, from which a source may make new ones.
    pub recent: &'a [Arc<Inequality>],
    pub seed: u64,
    pub monitor: &'a dyn Monitor,
}

impl Query<'_> {
    fn options(&self) -> Options {
        const NODES_PER_CUT: usize = 6;
        let mut options = Options::default();
        options.seed = self.seed;
        options.max_cuts = (self.point.nodes() / NODES_PER_CUT).clamp(100, 2_000);
        options
    }
}

pub(crate) trait CutSource: Sync {
    /// Valid inequalities that the point probably violates; `select` measures them again.
    fn find(&self, query: Query) -> Vec<Found>;
}

#[derive(Clone)]
pub(crate) struct Found {
    pub cut: Arc<Inequality>,
    /// If the separator has said.
    pub kind: Option<Kind>,
    /// For each handle, since a star is a sum of so many combs.
    pub violation: f64,
}

impl Found {
    fn handles(&self) -> usize {
        match &*self.cut {
            Inequality::Parity(_) => 1,
            Inequality::Star(star) => star.handles().len(),
        }
    }
}

impl From<ScoredCut> for Found {
    fn from(ScoredCut { kind, violation, cut, .. }: ScoredCut) -> Self {
        Self { cut: Arc::new(Inequality::Parity(cut)), kind: Some(kind), violation }
    }
}
