//! Local search on a star, one node at a time.
//!
//! A node's *height* is the number of handles that hold it. Here each of the t teeth reaches from height 0 to the top,
//! h, and its weight βⱼ is its widest step between heights. So the violation is
//!
//! ```text
//! h·(t + 1) − Σ x(uv)·|height(u) − height(v)| − Σ βⱼ·(x(δ(Tⱼ)) − 2).
//! ```
//!
//! As in Fiduccia and Mattheyses's method, the best move is made even if it loses, no node moves twice, and the best
//! state on the way is kept.

use super::handles_and_teeth;
use domino_proof::{Inequality, Star};
use std::collections::BTreeMap;

/// Each tooth keeps a count for each handle, in an array of fixed size.
pub(super) const MOST_HANDLES: usize = 8;
/// Moves without a new best, after which the search ends.
const PATIENCE: usize = 7;
const NO_TOOTH: usize = usize::MAX;
/// Smaller gains are rounding.
const NOISE: f64 = 1e-7;
/// Among equal moves, those that lengthen a slack tooth come first, since they make room for another height.
const GROWTH_BONUS: f64 = 1e-4;

#[derive(Clone, Copy, PartialEq)]
struct Label {
    height: usize,
    tooth: usize,
}

const OUTSIDE: Label = Label { height: 0, tooth: NO_TOOTH };

/// A star as the labels of the nodes that are not outside it.
pub(super) struct Shape {
    pub handles: usize,
    teeth: usize,
    labels: Vec<(usize, Label)>,
}

impl Shape {
    /// `None` unless it is a comb or a star whose teeth all reach from the bottom to the top.
    pub fn of(cut: &Inequality) -> Option<Self> {
        let (handles, teeth) = handles_and_teeth(cut)?;
        if handles.len() > MOST_HANDLES || teeth.iter().all(|tooth| tooth.len() == 2) {
            return None;
        }
        let mut labels: BTreeMap<usize, Label> = BTreeMap::new();
        for &node in handles.iter().copied().flatten() {
            labels.entry(node).or_insert(OUTSIDE).height += 1;
        }
        for (index, tooth) in teeth.iter().enumerate() {
            let mut heights = 0_u32;
            for &node in tooth {
                let label = labels.entry(node).or_insert(OUTSIDE);
                if std::mem::replace(&mut label.tooth, index) != NO_TOOTH {
                    return None;
                }
                heights |= 1 << label.height;
            }
            widest_step(heights, handles.len())?;
        }
        Some(Self { handles: handles.len(), teeth: teeth.len(), labels: labels.into_iter().collect() })
    }

    /// With the handle that holds this height and all above it twice.
    pub fn with_doubled(&self, height: usize) -> Self {
        let raised = |label: Label| Label { height: label.height + usize::from(label.height >= height), ..label };
        let labels = self.labels.iter().map(|&(node, label)| (node, raised(label))).collect();
        Self { handles: self.handles + 1, teeth: self.teeth, labels }
    }

    pub fn star(&self, nodes: usize) -> Option<Star> {
        let those = |test: &dyn Fn(Label) -> bool| {
            self.labels.iter().filter(|entry| test(entry.1)).map(|entry| entry.0).collect()
        };
        let handles = (1..=self.handles).rev().map(|height| those(&|label| label.height >= height)).collect();
        let teeth = (0..self.teeth).map(|tooth| those(&|label| label.tooth == tooth)).collect();
        Star::new(handles, teeth, nodes).ok()
    }
}

/// Between successive heights, given as bits. `None` unless they include 0 and the top.
fn widest_step(heights: u32, top: usize) -> Option<f64> {
    if heights & 1 == 0 || heights >> top != 1 {
        return None;
    }
    let (mut missing, mut width) = (!heights & ((1 << top) - 1), 1);
    while missing != 0 {
        missing &= missing >> 1;
        width += 1;
    }
    Some(f64::from(width))
}

#[derive(Clone, Default)]
struct Tooth {
    /// Its boundary less 2.
    slack: f64,
    counts: [u32; MOST_HANDLES + 1],
    heights: u32,
    weight: f64,
}

impl Tooth {
    /// Its heights once a node at this one has gone.
    fn heights_without(&self, height: usize) -> u32 {
        self.heights & !(u32::from(self.counts[height] == 1) << height)
    }
}

/// Scratch space that holds one star at a time.
pub(super) struct StarSearch<'a> {
    around: &'a [Vec<(usize, f64)>],
    labels: Vec<Label>,
    /// The nodes that may not be outside, with repeats.
    touched: Vec<usize>,
    teeth: Vec<Tooth>,
    top: usize,
    /// The second term of the violation.
    climb: f64,
    /// The nodes that may still move and have a neighbour with another label.
    border: Vec<usize>,
    is_listed: Vec<bool>,
}

impl<'a> StarSearch<'a> {
    pub fn new(around: &'a [Vec<(usize, f64)>]) -> Self {
        let nodes = around.len();
        let (labels, is_listed) = (vec![OUTSIDE; nodes], vec![false; nodes]);
        Self {
            around,
            labels,
            touched: Vec::new(),
            teeth: Vec::new(),
            top: 0,
            climb: 0.0,
            border: Vec::new(),
            is_listed,
        }
    }

    pub fn nodes(&self) -> usize {
        self.around.len()
    }

    pub fn load(&mut self, shape: &Shape) {
        for node in self.touched.drain(..) {
            self.labels[node] = OUTSIDE;
        }
        self.teeth = vec![Tooth { slack: -2.0, ..Tooth::default() }; shape.teeth];
        self.top = shape.handles;
        self.climb = 0.0;
        for &(node, label) in &shape.labels {
            self.relabel(node, label);
        }
    }

    pub fn shape(&self) -> Shape {
        let mut nodes = self.touched.clone();
        nodes.sort_unstable();
        nodes.dedup();
        let labels =
            nodes.into_iter().map(|node| (node, self.labels[node])).filter(|entry| entry.1 != OUTSIDE).collect();
        Shape { handles: self.top, teeth: self.teeth.len(), labels }
    }

    pub fn tooth_slack(&self) -> f64 {
        self.teeth.iter().map(|tooth| tooth.slack.max(0.0)).sum()
    }

    /// For each handle.
    pub fn violation(&self) -> f64 {
        let of_teeth: f64 = self.teeth.iter().map(|tooth| tooth.weight * tooth.slack).sum();
        (self.teeth.len() + 1) as f64 - (self.climb + of_teeth) / self.top as f64
    }

    pub fn improve(&mut self) {
        for node in self.touched.clone() {
            self.list_border_at(node);
        }
        let mut moves: Vec<(usize, Label)> = Vec::new();
        let (mut best, mut kept) = (self.violation(), 0);
        while moves.len() < kept + PATIENCE {
            let Some((place, label)) = self.best_move() else { break };
            let node = self.border.swap_remove(place);
            moves.push((node, self.labels[node]));
            self.relabel(node, label);
            self.list_border_at(node);
            if self.violation() > best + NOISE {
                best = self.violation();
                kept = moves.len();
            }
        }
        for node in self.border.drain(..).chain(moves.iter().map(|made| made.0)) {
            self.is_listed[node] = false;
        }
        for &(node, label) in moves[kept..].iter().rev() {
            self.relabel(node, label);
        }
    }

    fn list_border_at(&mut self, node: usize) {
        for &(other, _) in &self.around[node] {
            if self.labels[other] != self.labels[node] {
                for end in [node, other] {
                    if !std::mem::replace(&mut self.is_listed[end], true) {
                        self.border.push(end);
                    }
                }
            }
        }
    }

    /// A place in the border, and that node's new label.
    fn best_move(&self) -> Option<(usize, Label)> {
        let (mut best, mut least_loss) = (None, f64::INFINITY);
        for (place, &node) in self.border.iter().enumerate() {
            let old = self.labels[node];
            let neighbours = || self.around[node].iter().map(|&(other, _)| self.labels[other]);
            // Beyond its neighbours' heights a node only climbs more.
            let (lowest, highest) = neighbours()
                .fold((old.height, old.height), |(low, high), label| (low.min(label.height), high.max(label.height)));
            let mut tried = [old.tooth, NO_TOOTH, NO_TOOTH];
            if let Some(other) = neighbours().find(|label| label.tooth != old.tooth && label.tooth != NO_TOOTH) {
                tried[2] = other.tooth;
            }
            let climb_now = self.climb_at(node, old.height);
            let weight_into_old = self.weight_into(node, old.tooth);
            for (index, &tooth) in tried.iter().enumerate() {
                if tried[..index].contains(&tooth) {
                    continue;
                }
                let weight_into_new = self.weight_into(node, tooth);
                for height in lowest..=highest {
                    let new = Label { height, tooth };
                    if new == old {
                        continue;
                    }
                    let Some(of_teeth) = self.tooth_loss(old, new, [weight_into_old, weight_into_new]) else {
                        continue;
                    };
                    let loss = of_teeth + self.climb_at(node, height) - climb_now;
                    if loss < least_loss - NOISE {
                        best = Some((place, new));
                        least_loss = loss;
                    }
                }
            }
        }
        best
    }

    fn climb_at(&self, node: usize, height: usize) -> f64 {
        self.around[node].iter().map(|&(other, x)| x * self.labels[other].height.abs_diff(height) as f64).sum()
    }

    fn weight_into(&self, node: usize, tooth: usize) -> f64 {
        self.around[node].iter().filter(|&&(other, _)| self.labels[other].tooth == tooth).map(|arc| arc.1).sum()
    }

    /// What a move adds to the third term, given the node's weight into each tooth. `None` if a tooth would lose an end.
    fn tooth_loss(&self, old: Label, new: Label, [into_old, into_new]: [f64; 2]) -> Option<f64> {
        let mut loss = 0.0;
        if let Some(tooth) = self.teeth.get(old.tooth) {
            let stays = old.tooth == new.tooth;
            let heights = tooth.heights_without(old.height) | u32::from(stays) << new.height;
            let slack = if stays { tooth.slack } else { tooth.slack + 2.0 * into_old - 2.0 };
            loss += widest_step(heights, self.top)? * slack - tooth.weight * tooth.slack;
        }
        if old.tooth != new.tooth
            && let Some(tooth) = self.teeth.get(new.tooth)
        {
            let slack = tooth.slack + 2.0 - 2.0 * into_new;
            loss += widest_step(tooth.heights | 1 << new.height, self.top)? * slack - tooth.weight * tooth.slack;
            loss -= GROWTH_BONUS * tooth.slack * (tooth.weight - 1.0);
        }
        Some(loss)
    }

    /// Every node has degree 2.
    fn relabel(&mut self, node: usize, new: Label) {
        let old = self.labels[node];
        self.climb += self.climb_at(node, new.height) - self.climb_at(node, old.height);
        let [into_old, into_new] = [old, new].map(|label| self.weight_into(node, label.tooth));
        if let Some(tooth) = self.teeth.get_mut(old.tooth) {
            tooth.slack += 2.0 * into_old - 2.0;
            tooth.heights = tooth.heights_without(old.height);
            tooth.counts[old.height] -= 1;
            tooth.weight = widest_step(tooth.heights, self.top).unwrap_or(0.0);
        }
        if let Some(tooth) = self.teeth.get_mut(new.tooth) {
            tooth.slack += 2.0 - 2.0 * into_new;
            tooth.heights |= 1 << new.height;
            tooth.counts[new.height] += 1;
            tooth.weight = widest_step(tooth.heights, self.top).unwrap_or(0.0);
        }
        self.labels[node] = new;
        self.touched.push(node);
    }
}
