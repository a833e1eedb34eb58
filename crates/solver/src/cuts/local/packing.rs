//! How much of a mix of closed walks fits under a chunk's values: max Σ λ with Σ λ·walk ≤ x, by column generation.
//!
//! A total of 1 shows that the chunk obeys every inequality on its atoms. Below that, the duals are lengths w of the
//! links with w·x < 1, while no walk is shorter than 1. They are a vertex, so this is a facet of the walks' polyhedron.

use super::chunk::Chunk;
use super::diagram::Diagram;

const TOLERANCE: f64 = 1e-9;
const LEAST_PIVOT: f64 = 1e-7;
/// Each value is raised by up to this much, so that no two rows tie and the method cannot cycle.
const PERTURBATION: f64 = 1e-7;
const MOST_PIVOTS_PER_LINK: usize = 20;
/// The duals' share of the lengths by which a walk is sought, and its growth when that walk gains nothing.
const FIRST_SHARE: f64 = 0.2;
const SHARE_GROWTH: f64 = 4.0;

/// The primal simplex method, with the inverse of the basis in full.
pub(super) struct Packing<'a> {
    chunk: &'a Chunk,
    /// By column.
    inverse: Vec<f64>,
    values: Vec<f64>,
    pub duals: Vec<f64>,
    total: f64,
}

impl<'a> Packing<'a> {
    pub fn new(chunk: &'a Chunk) -> Self {
        let links = chunk.links.len();
        let mut inverse = vec![0.0; links * links];
        for link in 0..links {
            inverse[link * links + link] = 1.0;
        }
        let mut rng = fastrand::Rng::with_seed(1);
        let values = chunk.values.iter().map(|capacity| capacity + PERTURBATION * rng.f64()).collect();
        Self { chunk, inverse, values, duals: vec![0.0; links], total: 0.0 }
    }

    /// Goes on with the diagram's walks. True if it ends at an optimum whose total is less than `enough`.
    pub fn falls_short(&mut self, diagram: &mut Diagram, enough: f64) -> bool {
        let links = self.values.len();
        let (mut uses, mut column) = (vec![0; links], vec![0.0; links]);
        let mut centre = Centre::new(self.chunk);
        for _ in 0..MOST_PIVOTS_PER_LINK * links {
            if self.total >= enough {
                return false;
            }
            let least = (0..links).min_by(|&a, &b| self.duals[a].total_cmp(&self.duals[b])).unwrap_or(0);
            let gain = if self.duals[least] < -TOLERANCE {
                uses.fill(0);
                uses[least] = 1;
                -self.duals[least]
            } else {
                self.choose_walk(diagram, &mut centre, &mut uses)
            };
            if gain <= TOLERANCE {
                return true;
            }
            column.fill(0.0);
            for (inverse, &times) in self.inverse.chunks_exact(links).zip(&uses).filter(|(_, times)| **times > 0) {
                add(&mut column, f64::from(times), inverse);
            }
            if self.enter(&mut column, gain).is_none() {
                return false;
            }
        }
        false
    }

    /// Returns its gain. The duals swing wildly, so the search keeps near the centre while that pays (Wentges 1997).
    fn choose_walk(&self, diagram: &mut Diagram, centre: &mut Centre, uses: &mut [u8]) -> f64 {
        let mut gain = 0.0;
        while gain <= TOLERANCE {
            let share = centre.share;
            let mixed = centre.lengths.iter().zip(&self.duals).map(|(own, dual)| (1.0 - share) * own + share * dual);
            let lengths: Vec<f64> = mixed.collect();
            let shortest = diagram.shortest(&lengths, uses);
            if shortest.is_infinite() {
                return 0.0;
            }
            centre.offer(lengths, shortest, &self.chunk.values);
            gain = 1.0 - uses.iter().zip(&self.duals).map(|(&times, dual)| f64::from(times) * dual).sum::<f64>();
            centre.share = if gain > TOLERANCE { FIRST_SHARE } else { (SHARE_GROWTH * share).min(1.0) };
            if share == 1.0 {
                break;
            }
        }
        gain
    }

    /// `None` if rounding has left no pivot.
    fn enter(&mut self, column: &mut [f64], gain: f64) -> Option<()> {
        let links = column.len();
        let ratios =
            (0..links).filter(|&row| column[row] > LEAST_PIVOT).map(|row| (row, self.values[row] / column[row]));
        let (leaving, step) = ratios.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let pivot = column[leaving];
        column[leaving] -= 1.0;
        add(&mut self.values, -step, column);
        self.total += step * gain;
        for (inverse, dual) in self.inverse.chunks_exact_mut(links).zip(&mut self.duals) {
            let times = inverse[leaving] / pivot;
            if times != 0.0 {
                add(inverse, -times, column);
                *dual += times * gain;
            }
        }
        Some(())
    }
}

/// The lengths with the least w·x so far, among those that leave no walk shorter than 1.
struct Centre {
    lengths: Vec<f64>,
    value: f64,
    /// That of the duals, in the next search.
    share: f64,
}

impl Centre {
    /// The mean of the degree constraints.
    fn new(chunk: &Chunk) -> Self {
        let unit = 0.5 / (chunk.degrees.len() - 1) as f64;
        let lengths = chunk.links.iter().map(|ends| if ends.contains(&0) { unit } else { 2.0 * unit }).collect();
        Self { lengths, value: 1.0, share: FIRST_SHARE }
    }

    fn offer(&mut self, mut lengths: Vec<f64>, shortest: f64, values: &[f64]) {
        let value: f64 = lengths.iter().zip(values).map(|(length, x)| length * x).sum();
        if value < self.value * shortest {
            for length in &mut lengths {
                *length /= shortest;
            }
            self.lengths = lengths;
            self.value = value / shortest;
        }
    }
}

fn add(sum: &mut [f64], times: f64, terms: &[f64]) {
    for (sum, term) in sum.iter_mut().zip(terms) {
        *sum += times * term;
    }
}
