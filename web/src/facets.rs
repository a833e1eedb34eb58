//! The ways in which the statistics sort cuts into bins. Choosing a bin filters the list.

use domino_protocol::Document;
use domino_scene::{Figure, Place};
use domino_separator::{Kind, Method, ScoredCut};
use serde::{Deserialize, Serialize};

/// The map has so many cells along each side.
pub const MAP_CELLS: usize = 7;

#[derive(Clone, Copy, PartialEq)]
pub enum Facet {
    Violation,
    Kind,
    Dominoes,
    Size,
    Place,
    Method,
}

impl Facet {
    pub const ALL: [Self; 6] = [Self::Violation, Self::Kind, Self::Method, Self::Dominoes, Self::Size, Self::Place];

    pub fn title(self) -> &'static str {
        ["Violation", "Kind", "Dominoes in a cut", "Nodes in a cut", "Where the cuts lie", "Found by"][self as usize]
    }

    pub fn labels(self) -> Vec<String> {
        let owned = |labels: &[&str]| labels.iter().map(|&label| label.into()).collect();
        match self {
            Self::Violation => {
                (1..=10).map(|tenths| format!("≤{}", f64::from(tenths) / 10.0)).chain([">1".into()]).collect()
            }
            Self::Kind => owned(&Kind::ALL.map(Kind::name)),
            Self::Method => Method::ALL.iter().map(|method| method.name().into()).collect(),
            Self::Dominoes => owned(&["0", "3", "5", "7", "9", "11", "13+"]),
            Self::Size => owned(&["≤10", "≤30", "≤100", "≤300", "≤1000", ">1000"]),
            Self::Place => (0..MAP_CELLS * MAP_CELLS)
                .map(|cell| format!("row {}, column {}", cell / MAP_CELLS + 1, cell % MAP_CELLS + 1))
                .collect(),
        }
    }

    /// Of the cut at this index.
    pub fn bin(self, index: usize, Document { separation, figure, .. }: &Document) -> usize {
        let found = &separation.cuts[index];
        match self {
            Self::Method => separation.methods.get(index).map_or(0, |&method| method as usize),
            Self::Violation => ((10.0 * found.violation - 1e-4) as usize).min(10),
            Self::Kind => found.kind as usize,
            Self::Dominoes => (found.cut.dominoes.len() / 2).max(usize::from(!found.cut.dominoes.is_empty())).min(6),
            Self::Size => [10, 30, 100, 300, 1000].partition_point(|&most| most < found.cut.size()),
            Self::Place => {
                let [column, row] = centre(found, figure).map(|c| ((c * MAP_CELLS as f64) as usize).min(MAP_CELLS - 1));
                row * MAP_CELLS + column
            }
        }
    }
}

/// The centre of the cut's smallest sets, which say more about its place than a large handle does.
pub fn centre(found: &ScoredCut, figure: &Figure) -> Place {
    let smallest =
        found.cut.dominoes.iter().map(|domino| if domino.a.len() < domino.b.len() { &domino.a } else { &domino.b });
    let subtour = found.cut.dominoes.is_empty().then_some(&found.cut.handle);
    figure.centre(smallest.chain(subtour).flat_map(|set| set.iter().step_by(1 + set.len() / 16)).copied())
}

/// For each facet, the chosen bin if any.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<Option<usize>>", into = "Vec<Option<usize>>")]
pub struct Filter(pub [Option<usize>; Facet::ALL.len()]);

impl Filter {
    pub fn toggled(mut self, facet: Facet, bin: usize) -> Self {
        let chosen = &mut self.0[facet as usize];
        *chosen = if *chosen == Some(bin) { None } else { Some(bin) };
        self
    }

    pub fn without(mut self, facet: Facet) -> Self {
        self.0[facet as usize] = None;
        self
    }

    pub fn admits(&self, index: usize, document: &Document) -> bool {
        Facet::ALL.iter().all(|&facet| self.0[facet as usize].is_none_or(|bin| bin == facet.bin(index, document)))
    }
}

/// Browsers store a filter as a list, which is shorter if it was stored before the last facets were added.
impl From<Vec<Option<usize>>> for Filter {
    fn from(stored: Vec<Option<usize>>) -> Self {
        Self(std::array::from_fn(|facet| stored.get(facet).copied().flatten()))
    }
}

impl From<Filter> for Vec<Option<usize>> {
    fn from(filter: Filter) -> Self {
        filter.0.into()
    }
}
