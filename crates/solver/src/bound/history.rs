//! What each round has gained, and which kinds of cut earned it.

use crate::cuts::Found;
use crate::relaxation::Relaxation;
use domino_model::{Kind, Round};

/// The loop has stalled when so many rounds close less than `STALL_SHARE` of the remaining gap.
const STALL_ROUNDS: usize = 100;
const STALL_SHARE: f64 = 1e-3;

#[derive(Default)]
pub(super) struct History {
    pub rounds: Vec<Round>,
    /// Dual times violation, by kind, of the cuts added since the bound last rose.
    credit: [f64; 4],
}

impl History {
    /// `added` are the relaxation's last cuts.
    pub fn record(&mut self, bound: f64, added: &[Found], relaxation: &Relaxation) {
        let (rows, columns) = relaxation.size();
        let mut counts = [0; 4];
        for (found, (_, dual)) in added.iter().zip(relaxation.cuts().skip(rows - added.len())) {
            let kind = found.kind.unwrap_or(Kind::DominoParity) as usize;
            counts[kind] += 1;
            self.credit[kind] += dual * found.violation;
        }
        let gain = self.share_gain(bound);
        self.rounds.push(Round { bound, added: counts, gain, rows, columns });
    }

    fn share_gain(&mut self, bound: f64) -> [f64; 4] {
        let Some(last) = self.rounds.last() else { return [0.0; 4] };
        let rise = bound - last.bound;
        if rise <= 0.0 {
            return last.gain;
        }
        // A rise that only new edges brought was held back from earlier cuts, and goes to them.
        let credit = std::mem::take(&mut self.credit);
        let weights = if credit.iter().sum::<f64>() > 0.0 { credit } else { last.gain };
        let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        std::array::from_fn(|kind| last.gain[kind] + rise * (weights[kind] / total))
    }

    pub fn has_stalled(&self, tour_length: f64) -> bool {
        let (Some(last), Some(earlier)) = (self.rounds.last(), self.rounds.iter().rev().nth(STALL_ROUNDS)) else {
            return false;
        };
        last.bound - earlier.bound <= STALL_SHARE * (tour_length - earlier.bound)
    }
}
