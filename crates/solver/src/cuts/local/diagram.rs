//! All closed walks of a chunk as the paths of one acyclic graph, so that each search for the shortest is a single sweep.

use super::chunk::Chunk;
use domino_proof::{Frontier, LinkStep};
use foldhash::{HashMap, HashMapExt};

const DEAD: u32 = 0;
const DONE: u32 = 1;
/// Values this near to 1 or 2 count as that.
const NEAR: f64 = 1e-7;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Walks {
    All,
    /// Only those that can be part of the point: they pass each tight atom once, and use the 1-edges between such atoms.
    Tight,
}

pub(super) struct Diagram {
    /// For each state, what follows 0, 1 and 2 uses of its link. The links' states come from the last link to the first.
    successors: Vec<[u32; 3]>,
    /// By link, where its states end.
    ends: Vec<usize>,
    root: u32,
    /// By state, the length of the shortest way on.
    lengths: Vec<f64>,
    /// How many there were before any were merged, and how many all sweeps have passed.
    pub states: usize,
    pub swept: usize,
}

/// A frontier, and a bit for each seat whose atom may be passed no more.
type State = (Frontier, u16);

struct Rule {
    step: LinkStep,
    is_tight: [bool; 2],
    is_required: bool,
}

impl Rule {
    fn after(&self, (frontier, mut full): State, uses: usize) -> Option<State> {
        if self.is_required && uses != 1 {
            return None;
        }
        for end in 0..2 {
            let seat = self.step.seats[end];
            let degree = 2 * usize::from(full >> seat & 1) + usize::from(frontier.is_odd(seat)) + uses;
            if self.is_tight[end] && degree > 2 {
                return None;
            }
            full &= !(1 << seat);
            full |= u16::from(self.is_tight[end] && degree == 2 && !self.step.closes[end]) << seat;
        }
        Some((frontier.after(self.step, uses)?, full))
    }
}

impl Diagram {
    /// `None` if it takes more than so many states.
    pub fn new(chunk: &Chunk, walks: Walks, most_states: usize) -> Option<Self> {
        let mut states: Vec<State> = vec![(Frontier::empty(), 0)];
        let mut layers = Vec::new();
        let mut count = 0;
        let mut indices: HashMap<State, u32> = HashMap::new();
        for ((step, ends), value) in LinkStep::for_links(&chunk.links)?.into_iter().zip(&chunk.links).zip(&chunk.values)
        {
            let is_tight = ends.map(|atom| walks == Walks::Tight && (chunk.degrees[atom] - 2.0).abs() < NEAR);
            let rule = Rule { step, is_tight, is_required: is_tight == [true; 2] && (value - 1.0).abs() < NEAR };
            let mut next_states = Vec::with_capacity(2 * states.len());
            let mut index_of = |state: State| {
                *indices.entry(state).or_insert_with(|| {
                    next_states.push(state);
                    next_states.len() as u32
                })
            };
            let follow = |&state: &State| [0, 1, 2].map(|uses| rule.after(state, uses).map_or(DEAD, &mut index_of));
            layers.push(states.iter().map(follow).collect());
            count += states.len();
            if count > most_states {
                return None;
            }
            indices.clear();
            states = next_states;
        }
        Some(Self::reduced(layers, states.len()))
    }

    /// Drops the states that lead nowhere, and merges those with the same successors. Each layer counts from 1.
    fn reduced(layers: Vec<Vec<[u32; 3]>>, last_states: usize) -> Self {
        let states = layers.iter().map(Vec::len).sum();
        let mut successors = vec![[DEAD; 3]; 2];
        let mut ends = vec![0; layers.len()];
        let mut names = vec![DONE; last_states + 1];
        names[0] = DEAD;
        let mut known: HashMap<[u32; 3], u32> = HashMap::new();
        for (link, layer) in layers.into_iter().enumerate().rev() {
            known.clear();
            known.insert([DEAD; 3], DEAD);
            let name = |next: [u32; 3]| {
                *known.entry(next.map(|index| names[index as usize])).or_insert_with_key(|&next| {
                    successors.push(next);
                    successors.len() as u32 - 1
                })
            };
            names = std::iter::once(DEAD).chain(layer.into_iter().map(name)).collect();
            ends[link] = successors.len();
        }
        let mut lengths = vec![f64::INFINITY; successors.len()];
        lengths[DONE as usize] = 0.0;
        Self { successors, ends, root: names[1], lengths, states, swept: 0 }
    }

    /// Writes how often the shortest walk uses each link, and returns its length. It is infinite if there is no walk.
    pub fn shortest(&mut self, link_lengths: &[f64], uses: &mut [u8]) -> f64 {
        self.swept += self.lengths.len();
        let mut start = DONE as usize + 1;
        for (&end, &length) in self.ends.iter().zip(link_lengths).rev() {
            let (later, own) = self.lengths.split_at_mut(start);
            for (own, next) in own.iter_mut().zip(&self.successors[start..end]) {
                let [never, once, twice] = next.map(|state| later[state as usize]);
                *own = lesser(never, lesser(once, twice + length) + length);
            }
            start = end;
        }
        let mut state = self.root as usize;
        for (uses, &length) in uses.iter_mut().zip(link_lengths) {
            let next = self.successors[state];
            let [never, once, twice] = next.map(|state| self.lengths[state as usize]);
            *uses = if never <= self.lengths[state] { 0 } else { 1 + u8::from(twice + length < once) };
            state = next[usize::from(*uses)] as usize;
        }
        self.lengths[self.root as usize]
    }
}

/// Faster than `min`, which looks out for NaN.
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
