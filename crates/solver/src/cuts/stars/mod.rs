//! Star inequalities, grown from recent combs and stars by giving them more handles.
//!
//! A comb pays in full for each tooth whose boundary exceeds 2. Handles that split a tooth in different places share
//! that cost, so a star can be violated where no comb is. Such points are common where cities lie in long rows.

mod relief;

use super::{CutSource, Found, Query, neighbours};
use domino_proof::Inequality;
use rayon::prelude::*;
use relief::{MOST_HANDLES, Relief, Shape};
use std::sync::Arc;

/// For each handle.
const LEAST_VIOLATION: f64 = 1e-3;
/// A further handle must raise the violation per handle by this much.
const LEAST_GAIN: f64 = 1e-3;
/// A comb whose teeth have less slack than this has nothing to gain.
const LEAST_SLACK: f64 = 0.05;
/// Each round tries a random sample of the recent cuts.
const NODES_PER_SEED: usize = 25;
const FEWEST_SEEDS: usize = 40;

pub(crate) struct Stars;

impl CutSource for Stars {
    fn find(&self, query: Query) -> Vec<Found> {
        let around = neighbours(query.point);
        let mut seeds: Vec<Shape> = query.recent.iter().filter_map(|cut| Shape::of(cut)).collect();
        let mut rng = fastrand::Rng::with_seed(query.seed);
        seeds.sort_by_cached_key(|_| rng.u32(..));
        seeds.truncate(FEWEST_SEEDS.max(query.point.nodes() / NODES_PER_SEED));
        let grow =
            |relief: &mut Relief, seed: &Shape| if query.monitor.should_stop() { None } else { grow(relief, seed) };
        let grown: Vec<_> = seeds.par_iter().map_init(|| Relief::new(&around), grow).collect();
        grown.into_iter().flatten().collect()
    }
}

fn grow(relief: &mut Relief, seed: &Shape) -> Option<Found> {
    relief.load(seed);
    if seed.handles == 1 && relief.tooth_slack() < LEAST_SLACK {
        return None;
    }
    if seed.handles > 1 {
        relief.improve();
    }
    let (mut best, mut best_violation) = (relief.shape(), relief.violation());
    while best.handles < MOST_HANDLES {
        let mut try_doubling = |handle: usize| {
            relief.load(&best.with_doubled(handle));
            relief.improve();
            (relief.violation() > best_violation + LEAST_GAIN).then(|| (relief.shape(), relief.violation()))
        };
        let outermost = try_doubling(1);
        let Some(better) = outermost.or_else(|| if best.handles > 1 { try_doubling(best.handles) } else { None })
        else {
            break;
        };
        (best, best_violation) = better;
    }
    if best.handles == 1 || best_violation < LEAST_VIOLATION {
        return None;
    }
    let star = best.star(relief.nodes())?;
    Some(Found { cut: Arc::new(Inequality::Star(star)), kind: None, violation: best_violation })
}
