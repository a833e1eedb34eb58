//! Lists of items for numbered groups, kept in one allocation.

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub struct Groups<T> {
    start: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// A stable counting sort of `(group, item)` pairs.
    pub fn new(groups: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut this = Self { start: Vec::new(), items: Vec::new() };
        this.refill(groups, pairs);
        this
    }

    pub fn refill(&mut self, groups: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) {
        let Self { start, items } = self;
        start.clear();
        start.resize(groups + 2, 0);
        for (group, _) in pairs.clone() {
            start[group + 2] += 1;
        }
        for group in 2..groups + 2 {
            start[group] += start[group - 1];
        }
        items.resize(start[groups + 1] as usize, T::default());
        for (group, item) in pairs {
            items[start[group + 1] as usize] = item;
            start[group + 1] += 1;
        }
        start.pop();
    }

    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.start.len() - 1
    }

    #[inline]
    pub fn of(&self, group: usize) -> &[T] {
        &self.items[self.start[group] as usize..self.start[group + 1] as usize]
    }

    pub fn all(&self) -> &[T] {
        &self.items
    }

    pub fn sort_each_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        for range in self.start.windows(2) {
            self.items[range[0] as usize..range[1] as usize].sort_by_key(&key);
        }
    }
}
