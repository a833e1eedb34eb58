//! Subtour and domino-parity inequalities, as sets of nodes.

use crate::canonical;
use crate::row::Row;
use crate::{Error, Point};

/// Two disjoint, non-empty node sets that leave at least one node out.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct Domino {
    /// One half. In a comb, the half inside the handle.
    pub a: Vec<usize>,
    /// The other half.
    pub b: Vec<usize>,
}

/// An inequality that holds for all tours.
///
/// With an odd number p of dominoes it is Σ (x(Aⱼ:Bⱼ) + x(δ(Aⱼ ∪ Bⱼ))) + x(F) ≥ 3p + 1, where F holds the edges that
/// lie in an odd number of δ(H), E(A₁:B₁), …, E(Aₚ:Bₚ). With none it is the subtour constraint x(δ(H)) ≥ 2.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct Cut {
    /// The node set H.
    pub handle: Vec<usize>,
    /// An odd number of dominoes, or none.
    pub dominoes: Vec<Domino>,
}

/// The narrowest family that a cut belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// No dominoes.
    Subtour,
    /// A comb whose teeth are single edges.
    Blossom,
    /// Three or more disjoint dominoes, each with one half inside the handle and one outside.
    Comb,
    /// Any other.
    DominoParity,
}

impl Kind {
    /// From the narrowest to the widest.
    pub const ALL: [Self; 4] = [Self::Subtour, Self::Blossom, Self::Comb, Self::DominoParity];

    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        ["subtour", "blossom", "comb", "domino-parity"][self as usize]
    }
}

/// A cut, measured against a point.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct ScoredCut {
    /// Its family.
    pub kind: Kind,
    /// The right-hand side minus the left-hand side: positive if the point violates the cut.
    pub violation: f64,
    /// The inequality.
    pub cut: Cut,
}

impl ScoredCut {
    #[doc(hidden)]
    pub fn new(kind: Kind, violation: f64, cut: Cut) -> Self {
        Self { kind, violation, cut }
    }
}

impl Cut {
    /// 3p + 1 for p dominoes, and 2 for a subtour constraint.
    pub fn right_hand_side(&self) -> usize {
        if self.dominoes.is_empty() { 2 } else { 3 * self.dominoes.len() + 1 }
    }

    /// Checks that the sets describe a valid inequality on so many nodes.
    ///
    /// # Errors
    /// The first rule that the sets break.
    pub fn validate(&self, nodes: usize) -> Result<(), Error> {
        let is_proper = |parts: [&[usize]; 2]| {
            let mut set = parts.concat();
            set.sort_unstable();
            if let Some(&node) = set.last().filter(|&&node| node >= nodes) {
                return Err(Error::UnknownNode { node, nodes });
            }
            match set.windows(2).find(|pair| pair[0] == pair[1]) {
                Some(pair) => Err(Error::RepeatedNode { node: pair[0] }),
                None => Ok(set.len() < nodes),
            }
        };
        for (index, Domino { a, b }) in self.dominoes.iter().enumerate() {
            if a.is_empty() || b.is_empty() {
                return Err(Error::EmptyHalf { index });
            }
            if !is_proper([a, b])? {
                return Err(Error::FullDomino { index });
            }
        }
        match self.dominoes.len() {
            0 if self.handle.is_empty() => Err(Error::EmptyCut),
            count if count > 0 && count % 2 == 0 => Err(Error::EvenDominoes { count }),
            _ if !is_proper([&self.handle, &[]])? => Err(Error::FullHandle),
            _ => Ok(()),
        }
    }

    /// The cut's coefficient on each of the given edges, for building an LP row.
    pub fn coefficients(&self, edges: impl IntoIterator<Item = (usize, usize)>) -> Vec<usize> {
        // (node, set): set 0 is the handle, sets 2j + 2 and 2j + 3 are the halves of domino j.
        let mut memberships: Vec<(usize, usize)> = self.handle.iter().map(|&node| (node, 0)).collect();
        for (index, Domino { a, b }) in self.dominoes.iter().enumerate() {
            memberships.extend(a.iter().map(|&node| (node, 2 * index + 2)));
            memberships.extend(b.iter().map(|&node| (node, 2 * index + 3)));
        }
        memberships.sort_unstable();
        let sets_of = |node: usize| {
            let first = memberships.partition_point(|&(other, _)| other < node);
            memberships[first..].iter().take_while(move |&&(other, _)| other == node).map(|&(_, set)| set)
        };
        let coefficient = |(u, v): (usize, usize)| {
            let (mut crossed, mut in_f) = (0, false);
            for (near, far) in [(u, v), (v, u)] {
                for set in sets_of(near) {
                    match sets_of(far).find(|other| other / 2 == set / 2) {
                        None if set == 0 => in_f ^= true,
                        None => crossed += 1,
                        Some(other) if other > set => {
                            crossed += 1;
                            in_f = !in_f;
                        }
                        Some(_) => {}
                    }
                }
            }
            crossed + usize::from(in_f)
        };
        edges.into_iter().map(coefficient).collect()
    }

    /// Classifies the cut and computes its violation. The sets stay as they are.
    ///
    /// # Errors
    /// If the cut is not valid on the point's nodes.
    pub fn score(self, point: &Point) -> Result<ScoredCut, Error> {
        self.validate(point.nodes())?;
        let violation = Row::new(point.support()).load(&self).violation;
        let kind = canonical::canonical(self.clone(), point.nodes()).1;
        Ok(ScoredCut { kind, violation, cut: self })
    }

    /// How many nodes the sets hold, counting repeats.
    pub fn size(&self) -> usize {
        self.handle.len() + self.dominoes.iter().map(|d| d.a.len() + d.b.len()).sum::<usize>()
    }

    #[doc(hidden)]
    pub fn map_sets(&self, map: impl Fn(&[usize]) -> Vec<usize>) -> Self {
        let dominoes = self.dominoes.iter().map(|d| Domino { a: map(&d.a), b: map(&d.b) }).collect();
        Self { handle: map(&self.handle), dominoes }
    }
}
