//! Where cuts come from: one source a file, behind one trait.

mod allowance;
mod blossoms;
mod dominoes;
mod layout;
mod local;
mod pool;
mod selection;
mod sources;
mod stars;
mod subtours;
mod tightening;
mod toolbox;
mod trail;
mod twins;

pub(crate) use allowance::Allowance;
pub(crate) use dominoes::Dominoes;
pub(crate) use layout::Layout;
#[cfg(feature = "remote")]
pub(crate) use local::Chunks;
pub(crate) use local::Network;
pub(crate) use pool::Pool;
pub(crate) use selection::select;
pub use sources::Cuts;
pub(crate) use sources::{Books, Effort, find_cuts};
pub(crate) use subtours::Subtours;
pub(crate) use tightening::Tightening;
pub(crate) use trail::{Hindsight, Trail};
pub(crate) use twins::Merged;
use twins::MergedQuery;

use crate::Activity;
use domino_proof::Inequality;
use domino_separator::{Kind, Monitor, Options, Point, ScoredCut};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// What a source may look at.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub point: &'a Point,
    /// Cuts that were of use lately, from which a source may make new ones.
    pub recent: &'a [Arc<Inequality>],
    pub hindsight: &'a Hindsight,
    pub layout: &'a Layout,
    pub seed: u64,
    pub monitor: &'a dyn Monitor,
    /// Where the asker keeps books, the dear sources add what they take beyond the work of every round.
    pub work: Option<&'a AtomicUsize>,
}

impl<'a> Query<'a> {
    /// Without recent cuts, hindsight or books.
    pub fn new(point: &'a Point, layout: &'a Layout, seed: u64, monitor: &'a dyn Monitor) -> Self {
        Self { point, recent: &[], hindsight: Hindsight::NONE, layout, seed, monitor, work: None }
    }

    /// In the units of [`crate::relaxation::Relaxation::work_of`].
    fn count_work(&self, work: usize) {
        if let Some(total) = self.work {
            total.fetch_add(work, Ordering::Relaxed);
        }
    }

    fn options(&self) -> Options {
        const FEWEST_CUTS: usize = 100;
        self.options_for(FEWEST_CUTS)
    }

    fn options_for(&self, fewest_cuts: usize) -> Options {
        /// Cuts that are far apart do not compete, so a round can use more of them on a larger point.
        const NODES_PER_CUT: usize = 6;
        let mut options = Options::default();
        options.seed = self.seed;
        options.max_cuts = (self.point.nodes() / NODES_PER_CUT).clamp(fewest_cuts, 2_000);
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
    /// Divided by `scale`.
    pub violation: f64,
    /// Where a search has asked for it.
    pub source: Option<Activity>,
}

impl Found {
    fn new(cut: Inequality) -> Self {
        Self { cut: Arc::new(cut), kind: None, violation: 0.0, source: None }
    }

    /// How many times larger than a comb's its coefficients are.
    pub fn scale(&self) -> f64 {
        match &*self.cut {
            Inequality::Parity(_) => 1.0,
            Inequality::Star(star) => star.handles().len() as f64,
            Inequality::Local(local) => {
                const MEAN_IN_COMB: f64 = 1.5;
                let links = local.skeleton().links();
                let mean = links.iter().map(|link| link[2]).sum::<usize>() as f64 / links.len() as f64;
                (mean / MEAN_IN_COMB).max(1.0)
            }
        }
    }
}

/// By node, its neighbours in the point with their values.
fn neighbours(point: &Point) -> Vec<Vec<(usize, f64)>> {
    let mut around = vec![Vec::new(); point.nodes()];
    for edge in point.edges() {
        around[edge.u].push((edge.v, edge.x));
        around[edge.v].push((edge.u, edge.x));
    }
    around
}

impl From<ScoredCut> for Found {
    fn from(ScoredCut { kind, violation, cut, .. }: ScoredCut) -> Self {
        Self { cut: Arc::new(Inequality::Parity(cut)), kind: Some(kind), violation, source: None }
    }
}
