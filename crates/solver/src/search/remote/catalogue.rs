//! Numbers for the cuts that all machines know, so that a cut travels once, and stands once in each memory.

use domino_proof::Inequality;
use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

type Cut = Arc<Inequality>;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) enum Mention {
    Known(u64),
    /// An index of the cuts that come with the same report.
    Enclosed(usize),
}

/// How the search's catalogue has changed.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Amendment {
    added: Vec<(u64, Cut)>,
    dropped: Vec<u64>,
}

#[derive(Default)]
pub(super) struct Catalogue {
    cuts: HashMap<u64, Cut>,
    numbers: HashMap<Cut, u64>,
    /// Most cuts come again as the catalogue's own allocation, which saves hashing their sets.
    by_address: HashMap<usize, u64>,
    next_number: u64,
    unannounced: Amendment,
}

impl Catalogue {
    pub fn number_of(&self, cut: &Cut) -> Option<u64> {
        self.by_address.get(&Arc::as_ptr(cut).addr()).or_else(|| self.numbers.get(cut)).copied()
    }

    pub fn cut(&self, mention: Mention, enclosed: &[Cut]) -> Option<Cut> {
        match mention {
            Mention::Known(number) => self.cuts.get(&number).cloned(),
            Mention::Enclosed(index) => enclosed.get(index).cloned(),
        }
    }

    /// Only the search gives out numbers.
    pub fn enter(&mut self, cut: &Cut) -> Mention {
        Mention::Known(self.number_of(cut).unwrap_or_else(|| {
            let number = self.next_number;
            self.next_number += 1;
            self.insert(number, cut.clone());
            self.unannounced.added.push((number, cut.clone()));
            number
        }))
    }

    /// Drops the cuts that the search no longer holds anywhere else.
    pub fn sweep(&mut self) {
        const OWN_REFERENCES: usize = 2;
        let unused = self.cuts.iter().filter(|(_, cut)| Arc::strong_count(cut) == OWN_REFERENCES);
        for number in unused.map(|(&number, _)| number).collect::<Vec<_>>() {
            self.remove(number);
            self.unannounced.dropped.push(number);
        }
    }

    pub fn take_amendment(&mut self) -> Amendment {
        std::mem::take(&mut self.unannounced)
    }

    pub fn amend(&mut self, amendment: Amendment) {
        for number in amendment.dropped {
            self.remove(number);
        }
        for (number, cut) in amendment.added {
            self.insert(number, cut);
        }
    }

    fn insert(&mut self, number: u64, cut: Cut) {
        self.by_address.insert(Arc::as_ptr(&cut).addr(), number);
        self.numbers.insert(cut.clone(), number);
        self.cuts.insert(number, cut);
    }

    fn remove(&mut self, number: u64) {
        if let Some(cut) = self.cuts.remove(&number) {
            self.by_address.remove(&Arc::as_ptr(&cut).addr());
            self.numbers.remove(&cut);
        }
    }
}

/// The cuts of one report that the catalogue lacks, each once.
#[derive(Default)]
pub(super) struct Enclosure {
    pub cuts: Vec<Cut>,
    indices: HashMap<Cut, usize>,
}

impl Enclosure {
    pub fn mention(&mut self, cut: &Cut, catalogue: &Catalogue) -> Mention {
        if let Some(number) = catalogue.number_of(cut) {
            return Mention::Known(number);
        }
        Mention::Enclosed(*self.indices.entry(cut.clone()).or_insert_with(|| {
            self.cuts.push(cut.clone());
            self.cuts.len() - 1
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn subtour(handle: &[usize]) -> Cut {
        Arc::new(Inequality::Parity(domino_separator::Cut { handle: handle.to_vec(), dominoes: Vec::new() }))
    }

    /// The copy shares no allocation, as on another machine.
    fn sent(amendment: Amendment) -> Amendment {
        serde_json::from_value(serde_json::to_value(amendment).unwrap()).unwrap()
    }

    #[test]
    fn a_cut_is_known_everywhere_until_the_search_lets_go_of_it() {
        let (mut own, mut other) = (Catalogue::default(), Catalogue::default());
        let kept = subtour(&[0, 1]);
        let [kept_mention, lost_mention] = [own.enter(&kept), own.enter(&subtour(&[2, 3]))];
        own.enter(&subtour(&[0, 1]));
        other.amend(sent(own.take_amendment()));
        assert_eq!(other.cuts.len(), 2);

        own.sweep();
        other.amend(sent(own.take_amendment()));
        assert_eq!(other.cut(kept_mention, &[]), Some(kept));
        assert_eq!(other.cut(lost_mention, &[]), None);
        assert!(matches!(Enclosure::default().mention(&subtour(&[2, 3]), &other), Mention::Enclosed(0)));
    }
}
