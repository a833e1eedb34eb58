//! A tour as an array, changed by reversals that can be taken back.

pub(crate) struct Array {
    order: Vec<u32>,
    position: Vec<u32>,
    /// The flips that can be taken back, as `flip` got them.
    pub flips: Vec<[usize; 4]>,
}

impl Array {
    pub fn new(tour: &[usize]) -> Self {
        let mut position = vec![0; tour.len()];
        for (index, &node) in tour.iter().enumerate() {
            position[node] = index as u32;
        }
        Self { order: tour.iter().map(|&node| node as u32).collect(), position, flips: Vec::new() }
    }

    pub fn to_tour(&self) -> Vec<usize> {
        self.order.iter().map(|&node| node as usize).collect()
    }

    /// Counted round and round.
    pub fn at(&self, index: usize) -> usize {
        self.order[index % self.order.len()] as usize
    }

    #[inline]
    pub fn step(&self, node: usize, forward: bool) -> usize {
        let (index, last) = (self.position[node] as usize, self.order.len() - 1);
        let next = match forward {
            true if index == last => 0,
            true => index + 1,
            false => index.checked_sub(1).unwrap_or(last),
        };
        self.order[next] as usize
    }

    /// The steps from one node to another.
    #[inline]
    pub fn steps(&self, from: usize, to: usize, forward: bool) -> usize {
        let [from, to] = if forward { [from, to] } else { [to, from] }.map(|node| self.position[node] as usize);
        if to >= from { to - from } else { to + self.order.len() - from }
    }

    /// Replaces the edges ab and cd, which point the same way, by ac and bd.
    pub fn flip(&mut self, ends: [usize; 4]) {
        self.reverse(ends);
        self.flips.push(ends);
    }

    pub fn undo_to(&mut self, kept: usize) {
        while self.flips.len() > kept {
            let Some([a, b, c, d]) = self.flips.pop() else { break };
            self.reverse([a, c, b, d]);
        }
    }

    fn reverse(&mut self, [a, b, c, d]: [usize; 4]) {
        let nodes = self.order.len();
        let (inside, outside) = if self.step(a, true) == b { ([b, c], [d, a]) } else { ([c, b], [a, d]) };
        let count = self.steps(inside[0], inside[1], true) + 1;
        let (ends, count) = if 2 * count <= nodes { (inside, count) } else { (outside, nodes - count) };
        let [mut left, mut right] = ends.map(|node| self.position[node] as usize);
        for _ in 0..count / 2 {
            self.order.swap(left, right);
            self.position[self.order[left] as usize] = left as u32;
            self.position[self.order[right] as usize] = right as u32;
            left = if left + 1 == nodes { 0 } else { left + 1 };
            right = right.checked_sub(1).unwrap_or(nodes - 1);
        }
    }
}
