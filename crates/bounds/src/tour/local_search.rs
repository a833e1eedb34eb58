//! Lin-Kernighan chains of 2-opt moves and Or-opt moves over candidate lists, restarted by local double bridges.

use domino_formats::Instance;
use fastrand::Rng;
use std::collections::VecDeque;

const BREADTH: [usize; 3] = [4, 3, 2];
const DEEPEST: usize = 12;
/// The tour is an array, so on huge instances longer reversals would take all the time.
const LONGEST_FLIP: usize = 4_000;
const KICK_SPAN: u32 = 60;

pub(super) fn improve(
    instance: &Instance,
    candidates: &[Vec<(usize, f64)>],
    order: Vec<usize>,
    kicks: usize,
    seed: u64,
    should_stop: &dyn Fn() -> bool,
) -> Vec<usize> {
    let mut position = vec![0; order.len()];
    order.iter().enumerate().for_each(|(index, &node)| position[node] = index);
    let mut search = Search {
        instance,
        candidates,
        least_gain: 1e-13 * instance.tour_length(&order),
        queue: order.iter().copied().collect(),
        is_queued: vec![true; order.len()],
        order,
        position,
        flips: Vec::new(),
    };
    search.descend(should_stop);
    let mut rng = Rng::with_seed(seed ^ search.least_gain.to_bits());
    for _ in (0..kicks).take_while(|_| instance.nodes() >= 8 && !should_stop()) {
        search.flips.clear();
        if search.kick(&mut rng) + search.descend(should_stop) < 0.0 {
            search.undo_to(0);
        }
    }
    search.order
}

struct Search<'a> {
    instance: &'a Instance,
    candidates: &'a [Vec<(usize, f64)>],
    least_gain: f64,
    order: Vec<usize>,
    position: Vec<usize>,
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
    /// The moves since the last kick, as `flip` got them.
    flips: Vec<[usize; 4]>,
}

impl Search<'_> {
    fn length(&self, u: usize, v: usize) -> f64 {
        self.instance.distance(u, v)
    }

    fn step(&self, node: usize, forward: bool) -> usize {
        let (index, last) = (self.position[node], self.order.len() - 1);
        self.order[match forward {
            true if index == last => 0,
            true => index + 1,
            false => index.checked_sub(1).unwrap_or(last),
        }]
    }

    fn apart(&self, u: usize, v: usize) -> usize {
        let gap = self.position[u].abs_diff(self.position[v]);
        gap.min(self.order.len() - gap)
    }

    /// Replaces the edges ab and cd, which point the same way, by ac and bd.
    fn flip(&mut self, ends: [usize; 4]) {
        self.reverse(ends);
        self.flips.push(ends);
    }

    fn reverse(&mut self, [a, b, c, d]: [usize; 4]) {
        let nodes = self.order.len();
        let ([first, last], outside) = if self.step(a, true) == b { ([b, c], [d, a]) } else { ([c, b], [a, d]) };
        let inside = (self.position[last] + nodes - self.position[first]) % nodes + 1;
        let ([first, last], count) =
            if 2 * inside <= nodes { ([first, last], inside) } else { (outside, nodes - inside) };
        let (mut left, mut right) = (self.position[first], self.position[last]);
        for _ in 0..count / 2 {
            self.order.swap(left, right);
            self.position[self.order[left]] = left;
            self.position[self.order[right]] = right;
            left = if left + 1 == nodes { 0 } else { left + 1 };
            right = right.checked_sub(1).unwrap_or(nodes - 1);
        }
    }

    fn undo_to(&mut self, kept: usize) {
        while self.flips.len() > kept {
            let Some([a, b, c, d]) = self.flips.pop() else { break };
            self.reverse([a, c, b, d]);
        }
    }

    fn wake_since(&mut self, first_flip: usize) {
        for &node in self.flips[first_flip..].iter().flatten() {
            if !std::mem::replace(&mut self.is_queued[node], true) {
                self.queue.push_back(node);
            }
        }
    }

    fn descend(&mut self, should_stop: &dyn Fn() -> bool) -> f64 {
        let mut gained = 0.0;
        while let Some(node) = self.queue.pop_front() {
            self.is_queued[node] = false;
            if self.queue.len() % 256 == 255 && should_stop() {
                break;
            }
            let before = self.flips.len();
            let gain = [true, false].into_iter().find_map(|forward| {
                let next = self.step(node, forward);
                self.chain(node, next, self.length(node, next), before).or_else(|| self.move_segment(node, forward))
            });
            gained += gain.unwrap_or(0.0);
            self.wake_since(before);
        }
        gained
    }

    /// The edge from `base` to `loose` is open, with `gain` in hand. Returns the gain of the first closing that has one.
    fn chain(&mut self, base: usize, loose: usize, gain: f64, first_flip: usize) -> Option<f64> {
        let depth = self.flips.len() - first_flip;
        let forward = self.step(base, true) == loose;
        let mut best = [(f64::MIN, 0, 0); BREADTH[0]];
        for &(joined, length) in self.candidates[loose].iter().take_while(|candidate| candidate.1 < gain) {
            let freed = self.step(joined, !forward);
            let was_added = |&[_, b, _, d]: &[usize; 4]| [b, d] == [joined, freed] || [d, b] == [joined, freed];
            if joined == base
                || freed == loose
                || self.apart(loose, freed) > LONGEST_FLIP
                || self.flips[first_flip..].iter().any(was_added)
            {
                continue;
            }
            let mut option = (gain - length + self.length(joined, freed), joined, freed);
            for slot in &mut best {
                if option.0 > slot.0 {
                    std::mem::swap(slot, &mut option);
                }
            }
        }
        for &(gain, joined, freed) in
            best.iter().take(*BREADTH.get(depth).unwrap_or(&1)).filter(|option| option.0 > f64::MIN)
        {
            let closed = gain - self.length(freed, base);
            let can_go_on =
                depth + 1 < DEEPEST && self.candidates[freed].first().is_some_and(|nearest| nearest.1 < gain);
            if closed > self.least_gain || can_go_on {
                self.flip([base, loose, freed, joined]);
                let found = Some(closed)
                    .filter(|&closed| closed > self.least_gain)
                    .or_else(|| self.chain(base, freed, gain, first_flip));
                if found.is_some() {
                    return found;
                }
                self.undo_to(first_flip + depth);
            }
        }
        None
    }

    /// Or-opt: moves up to three cities, starting at `first`, next to a candidate of `first`.
    fn move_segment(&mut self, first: usize, forward: bool) -> Option<f64> {
        let (before, mut last) = (self.step(first, !forward), first);
        for size in (1..=3).take_while(|size| size + 3 <= self.instance.nodes()) {
            let after = self.step(last, forward);
            let saved = self.length(before, first) + self.length(last, after) - self.length(before, after);
            for &(near, length) in self.candidates[first].iter().take_while(|candidate| candidate.1 < saved) {
                for keeps_direction in [true, false] {
                    let far = self.step(near, forward == keeps_direction);
                    let is_clear = |node| {
                        self.apart(node, first) + self.apart(node, last) > size + 1
                            && self.apart(node, first) <= LONGEST_FLIP
                    };
                    let gain = saved + self.length(near, far) - length - self.length(last, far);
                    if gain > self.least_gain && is_clear(near) && is_clear(far) {
                        let [left, right] = if keeps_direction { [near, far] } else { [far, near] };
                        self.flip([before, first, left, right]);
                        self.flip([before, left, after, last]);
                        if keeps_direction && size > 1 {
                            self.flip([left, last, first, right]);
                        }
                        return Some(gain);
                    }
                }
            }
            last = after;
        }
        None
    }

    /// Exchanges two short stretches that follow each other, and returns the gain.
    fn kick(&mut self, rng: &mut Rng) -> f64 {
        let nodes = self.order.len();
        let span = KICK_SPAN.min((nodes as u32 - 3) / 2);
        let start = rng.u32(..nodes as u32) as usize;
        let middle = start + rng.u32(2..=span) as usize;
        let end = middle + rng.u32(2..=span) as usize;
        let [a, b, c, d, e, f] =
            [start, start + 1, middle, middle + 1, end, end + 1].map(|index| self.order[index % nodes]);
        self.flip([a, b, e, f]);
        self.flip([a, e, d, c]);
        self.flip([e, c, b, f]);
        self.wake_since(0);
        self.length(a, b) + self.length(c, d) + self.length(e, f)
            - self.length(a, d)
            - self.length(e, b)
            - self.length(c, f)
    }
}
