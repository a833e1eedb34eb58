//! Union-find, with path halving.

use crate::Groups;

pub struct DisjointSets {
    parent: Vec<u32>,
}

impl DisjointSets {
    pub fn new(size: usize) -> Self {
        Self { parent: (0..size as u32).collect() }
    }

    #[inline]
    pub fn find(&mut self, mut item: usize) -> usize {
        while self.parent[item] as usize != item {
            self.parent[item] = self.parent[self.parent[item] as usize];
            item = self.parent[item] as usize;
        }
        item
    }

    /// The set of `kept` keeps its representative. False if the two were one set already.
    #[inline]
    pub fn join(&mut self, kept: usize, absorbed: usize) -> bool {
        let (kept, absorbed) = (self.find(kept), self.find(absorbed));
        self.parent[absorbed] = kept as u32;
        kept != absorbed
    }

    /// The number of each item's set, and the items of each set. Sets are numbered by their first items.
    pub fn into_groups(mut self) -> (Vec<usize>, Groups<usize>) {
        let mut label = vec![usize::MAX; self.parent.len()];
        let mut count = 0;
        for item in 0..label.len() {
            let root = self.find(item);
            if label[root] == usize::MAX {
                label[root] = count;
                count += 1;
            }
            label[item] = label[root];
        }
        let groups = Groups::new(count, label.iter().copied().zip(0..));
        (label, groups)
    }
}
