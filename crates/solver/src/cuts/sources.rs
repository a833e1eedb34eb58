//! Which sources a round asks: the cheap ones first, and the others only if those find little.

use super::blossoms::Blossoms;
use super::local::{LocalCuts, Shifting};
use super::stars::{Stars, Stretching};
use super::{Allowance, CutSource, Dominoes, Found, MergedQuery, Pool, Query, Subtours, Tightening, select};
use crate::{Activity, Ledger};
use domino_separator::Kind;
use serde::{Deserialize, Serialize};
use std::sync::atomic::AtomicUsize;

/// The kinds of cut that a run may use, beside subtour constraints.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cuts {
    Domino,
    /// Domino-parity cuts, stars and local cuts.
    All,
    /// Combs, stars and local cuts. The domino-parity separator does not run.
    NoDomino,
}

/// After each tier of sources, the search ends if the violations add up to this much for each thousand nodes. The tiers
/// are the pool, changes to recent cuts, the separator, and two sizes of local cuts. The later a tier,
/// the dearer it is, so the less is enough to do without it.
const ENOUGH: [f64; 5] = [10.0, 10.0, 3.0, 1.0, 0.3];
/// The separator finds violated subtour constraints on its way, so their own source is asked only in its place.
const SEPARATOR_TIER: usize = 2;
/// With `asks_all`, larger chunks than the first still wait until they are needed.
const TIERS_IN_ALL: usize = 4;

#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// Even if the cheap sources find enough.
    pub asks_all: bool,
    pub dominoes: Dominoes,
    /// For local cuts, rising.
    pub chunk_sizes: &'static [usize],
}

/// What the sources have taken.
#[derive(Default)]
pub(crate) struct Books {
    pub ledger: Ledger,
    /// `None` asks every source whenever it is its turn.
    pub allowance: Option<Allowance>,
    /// As the sources count it.
    pub work: usize,
}

impl Books {
    fn ask(
        &mut self,
        activity: Activity,
        source: &dyn CutSource,
        query: Query,
        merged: Option<&MergedQuery>,
    ) -> Vec<Found> {
        if self.allowance.is_some_and(|allowance| !allowance.admits(activity)) {
            return Vec::new();
        }
        let work = AtomicUsize::new(0);
        let query = Query { work: Some(&work), ..query };
        let find = || merged.map_or_else(|| source.find(query), |merged| merged.ask(source, query));
        let found = self.ledger.timed(activity, query.monitor, find);
        let work = work.into_inner();
        self.work += work;
        if let Some(allowance) = &mut self.allowance {
            allowance.spend(activity, work);
        }
        found.into_iter().map(|found| Found { source: Some(activity), ..found }).collect()
    }
}

type Tier<'a> = Vec<(Activity, &'a dyn CutSource)>;

const SUBTOURS: (Activity, &dyn CutSource) = (Activity::Subtours, &Subtours);

fn tiers<'a>(
    query: Query,
    pool: &'a Pool,
    cuts: Cuts,
    dominoes: &'a Dominoes,
    local: &'a [LocalCuts],
) -> Vec<Tier<'a>> {
    let mut changes: Tier = vec![(Activity::Tightening, &Tightening)];
    if cuts != Cuts::Domino {
        changes.extend([(Activity::Stars, &Stars as &dyn CutSource), (Activity::Shifting, &Shifting)]);
        if query.layout.is_in_row.is_some() {
            changes.push((Activity::Stretching, &Stretching));
        }
    }
    let separator: Tier = match cuts {
        Cuts::NoDomino => vec![SUBTOURS, (Activity::Blossoms, &Blossoms)],
        Cuts::Domino | Cuts::All => vec![(Activity::Dominoes, dominoes)],
    };
    let mut tiers: Vec<Tier> = vec![vec![(Activity::Pool, pool)], changes, separator];
    tiers.extend(local.iter().map(|source| vec![(Activity::LocalCuts, source as &dyn CutSource)]));
    tiers
}

/// Cuts that tell twins apart are looked for only if there are no others.
pub(crate) fn find_cuts(query: Query, pool: &Pool, cuts: Cuts, effort: Effort, books: &mut Books) -> Vec<Found> {
    let local: Vec<LocalCuts> = effort.chunk_sizes.iter().map(|&atoms| LocalCuts { atoms }).collect();
    let tiers = tiers(query, pool, cuts, &effort.dominoes, &local);
    let mut choose_again = |mut chosen: Vec<Found>, sources: &Tier, merged: Option<&MergedQuery>| {
        chosen.extend(sources.iter().flat_map(|&(activity, source)| books.ask(activity, source, query, merged)));
        chosen.retain(|found| cuts != Cuts::NoDomino || found.kind != Some(Kind::DominoParity));
        books.ledger.timed(Activity::Selection, query.monitor, || select(query.point, query.hindsight, chosen))
    };

    let thousands = (query.point.nodes() as f64 / 1000.0).max(1.0);
    let mut ask_from = |first_tier: usize, merged: Option<&MergedQuery>| {
        let (mut chosen, mut has_separated) = (Vec::new(), false);
        for (tier, sources) in tiers.iter().enumerate().skip(first_tier) {
            // The pool knows only the point itself.
            chosen = choose_again(chosen, sources, merged.filter(|_| tier > 0));
            has_separated |= tier == SEPARATOR_TIER;
            let total: f64 = chosen.iter().map(|found| found.violation).sum();
            let must_go_on = effort.asks_all && tier + 1 < TIERS_IN_ALL;
            if !must_go_on && ENOUGH.get(tier).is_some_and(|enough| total >= enough * thousands) {
                break;
            }
        }
        // The separator passes over the slightest violations, which matter once there are no others.
        if has_separated && !chosen.is_empty() { chosen } else { choose_again(chosen, &vec![SUBTOURS], None) }
    };
    let merged = MergedQuery::new(query);
    let found = ask_from(0, merged.as_ref());
    if found.is_empty() && merged.is_some() { ask_from(1, None) } else { found }
}
