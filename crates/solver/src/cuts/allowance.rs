//! What the dear sources may spend: the share of the work that they have lately had of the gain.
//!
//! Stars and local cuts decide some instances and only slow others down, and size does not tell which. A source that
//! gains more for its work than the others is soon asked in every round, and any other only now and then. Work is
//! counted, never timed, so the search stays the same on any machine.

use crate::Activity;
use serde::{Deserialize, Serialize};

const RATIONED: [Activity; 2] = [Activity::Stars, Activity::LocalCuts];
/// The weight of the last round among all.
const RECENCY: f64 = 0.25;
/// So that it can show when it pays again.
const LEAST_SHARE: f64 = 0.03;

/// The sides of a split inherit it.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Allowance([Purse; RATIONED.len()]);

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Purse {
    /// Means over the last rounds.
    own_gain: f64,
    total_gain: f64,
    /// Work that it has done and not yet earned.
    debt: f64,
}

impl Allowance {
    pub fn admits(&self, source: Activity) -> bool {
        RATIONED.iter().zip(&self.0).all(|(&own, purse)| own != source || purse.debt <= 0.0)
    }

    pub fn spend(&mut self, source: Activity, work: usize) {
        for (_, purse) in RATIONED.iter().zip(&mut self.0).filter(|(own, _)| **own == source) {
            purse.debt += work as f64;
        }
    }

    /// After a round that took so much work and raised the bound so far. `share_of` tells each source's part in that.
    pub fn earn(&mut self, work: usize, gain: f64, share_of: impl Fn(Activity) -> f64) {
        let gain = if gain.is_finite() { gain.max(0.0) } else { 0.0 };
        for (&source, purse) in RATIONED.iter().zip(&mut self.0) {
            // Without debt it was not needed in this round, which says nothing about it.
            if purse.debt > 0.0 {
                purse.own_gain += RECENCY * (share_of(source) * gain - purse.own_gain);
                purse.total_gain += RECENCY * (gain - purse.total_gain);
                let share = purse.own_gain / purse.total_gain.max(f64::MIN_POSITIVE);
                purse.debt = (purse.debt - share.max(LEAST_SHARE) * work as f64).max(0.0);
            }
        }
    }
}
