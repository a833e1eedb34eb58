//! What strong branching has learnt of each set, anywhere in the tree.
//!
//! A split changes the point only near its set, so a set that gains much in one subproblem mostly does so in the others.

use domino_proof::Inequality;
use std::sync::Arc;

/// Each split weighs them all, and the oldest have mostly been branched on or become whole.
const CAPACITY: usize = 500;
/// A boundary that had less far to go says little about the gain for each unit.
const LEAST_MOVE: f64 = 0.05;

/// What the two sides of a split gain, for each unit that they move the weight of the set's boundary.
#[derive(Clone)]
pub(super) struct Trial {
    pub set: Arc<Inequality>,
    pub unit_gains: [f64; 2],
}

impl Trial {
    /// `gains` are those of the tight side and the other, where the boundary had this weight.
    pub fn new(set: Arc<Inequality>, weight: f64, gains: [f64; 2]) -> Self {
        let moves = moves(weight);
        Self { set, unit_gains: [0, 1].map(|side| gains[side] / moves[side].max(LEAST_MOVE)) }
    }

    /// `None` if a side would stay about as it is.
    pub fn gains_at(&self, weight: f64) -> Option<[f64; 2]> {
        let moves = moves(weight);
        moves
            .iter()
            .all(|&distance| distance >= LEAST_MOVE)
            .then(|| [0, 1].map(|side| self.unit_gains[side] * moves[side]))
    }
}

/// How far the tight side and the other move a boundary of this weight.
pub(super) fn moves(weight: f64) -> [f64; 2] {
    [weight - 2.0, 4.0 - weight]
}

/// The geometric mean of the two sides' gains, since the tree is small only if both gain.
pub(super) fn score([a, b]: [f64; 2]) -> f64 {
    /// So much of the larger gain is added to the smaller, to tell apart sets with one side that does not rise.
    const TIE_BREAK: f64 = 1e-6;
    (a.min(b) + TIE_BREAK * a.max(b)).sqrt() * a.max(b).sqrt()
}

/// One trial for each set, the latest last.
#[derive(Default)]
pub(super) struct Pseudocosts(Vec<Trial>);

impl Pseudocosts {
    pub fn trials(&self) -> &[Trial] {
        &self.0
    }

    /// A new trial counts as much as all earlier ones of its set.
    pub fn learn(&mut self, trials: Vec<Trial>) {
        for mut trial in trials {
            if let Some(index) = self.0.iter().position(|known| known.set == trial.set) {
                let known = self.0.remove(index);
                trial.unit_gains = [0, 1].map(|side| known.unit_gains[side].midpoint(trial.unit_gains[side]));
            }
            self.0.push(trial);
        }
        self.0.drain(..self.0.len().saturating_sub(CAPACITY));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use domino_separator::Cut;

    fn trial(node: usize, weight: f64, gains: [f64; 2]) -> Trial {
        Trial::new(Arc::new(Inequality::Parity(Cut { handle: vec![0, node], dominoes: Vec::new() })), weight, gains)
    }

    #[test]
    fn gains_follow_the_distance_to_each_side_and_the_latest_trials() {
        let mut pseudocosts = Pseudocosts::default();
        pseudocosts.learn(vec![trial(1, 2.5, [1.0, 6.0]), trial(2, 3.0, [1.0, 1.0]), trial(1, 3.0, [4.0, 8.0])]);
        let [_, twice_tried] = pseudocosts.trials() else { panic!("each set stands once") };
        assert_eq!(twice_tried.gains_at(3.5), Some([4.5, 3.0]));
        assert_eq!(twice_tried.gains_at(4.0), None);

        pseudocosts.learn((3..CAPACITY + 2).map(|node| trial(node, 3.0, [0.0; 2])).collect());
        assert_eq!(pseudocosts.trials().len(), CAPACITY);
        assert_eq!(pseudocosts.trials()[0].gains_at(3.0), Some([3.0, 6.0]));
    }
}
