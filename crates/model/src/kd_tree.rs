//! A k-d tree of places in space, for the neighbours of a city and for the pairs that pricing must look at.
//!
//! Each cell is halved by count, across its widest side. So the tree stays balanced where cities lie on a line or share
//! a place, which makes the usual spatial indices quadratic.

use std::ops::Range;

/// Scanning so many places takes about as long as going down one more level.
const PLACES_PER_LEAF: usize = 16;

pub struct KdTree {
    /// The places with their numbers. Each cell is a run of them.
    entries: Vec<([f64; 3], usize)>,
    /// The lowest and highest corner of each cell. The halves of cell c are 2c + 1 and 2c + 2.
    corners: Vec<[[f64; 3]; 2]>,
}

impl KdTree {
    pub fn new(places: Vec<[f64; 3]>) -> Self {
        let cells = 2 * places.len().div_ceil(PLACES_PER_LEAF).next_power_of_two();
        let mut tree =
            Self { entries: places.into_iter().zip(0..).collect(), corners: vec![Default::default(); cells] };
        tree.build(0, 0..tree.entries.len());
        tree
    }

    /// In the order to which the ranges of `for_each_leaf_within` refer.
    pub fn entries(&self) -> &[([f64; 3], usize)] {
        &self.entries
    }

    /// Visits runs of entries that together hold every place whose squared distance is at most `squared_radius`.
    pub fn for_each_leaf_within(&self, centre: [f64; 3], squared_radius: f64, mut visit: impl FnMut(Range<usize>)) {
        self.search(0, 0..self.entries.len(), centre, &mut { squared_radius }, &|_| true, &mut |leaf, _| visit(leaf));
    }

    /// The numbers of the places that are nearest to an entry, its own aside. Among equally near ones it prefers the
    /// entry's own cells, so that cities at one place do not all choose the same neighbours.
    pub fn nearest(&self, entry: usize, count: usize) -> Vec<usize> {
        let centre = self.entries[entry].0;
        let mut best: Vec<(f64, usize)> = Vec::with_capacity(count + 1);
        let mut consider = |others: Range<usize>, squared_radius: &mut f64| {
            for other in others {
                let square = squared_distance(centre, self.entries[other].0);
                if square <= *squared_radius {
                    best.insert(best.partition_point(|known| known.0 <= square), (square, other));
                    best.truncate(count);
                    if best.len() == count {
                        *squared_radius = best[count - 1].0.next_down();
                    }
                }
            }
        };
        let beside = entry.saturating_sub(count / 2)..self.entries.len().min(entry + 1 + count / 2);
        let mut squared_radius = f64::INFINITY;
        consider(beside.start..entry, &mut squared_radius);
        consider(entry + 1..beside.end, &mut squared_radius);
        self.search(0, 0..self.entries.len(), centre, &mut squared_radius, &|_| true, &mut |leaf, squared_radius| {
            consider(leaf.start..leaf.end.min(beside.start), squared_radius);
            consider(leaf.start.max(beside.end)..leaf.end, squared_radius);
        });
        best.into_iter().map(|(_, other)| self.entries[other].1).collect()
    }

    /// The numbers of the nearest places in each quadrant around an entry, for the two axes along which all spread most.
    pub fn nearest_in_quadrants(&self, entry: usize) -> [Option<usize>; 4] {
        let [low, high] = self.corners[0];
        let narrowest = (0..3).rev().min_by(|&a, &b| (high[a] - low[a]).total_cmp(&(high[b] - low[b]))).unwrap_or(2);
        let (centre, [x, y]) = (self.entries[entry].0, [1, 2].map(|step| (narrowest + step) % 3));
        [(x, 1.0, y, 1.0), (y, 1.0, x, -1.0), (x, -1.0, y, -1.0), (y, -1.0, x, 1.0)].map(|(ahead, way, aside, side)| {
            // Each quadrant has one of its two borders, so that a row is no one's twice.
            let reaches = |[low, high]: [[f64; 3]; 2]| {
                let furthest =
                    |axis: usize, sign: f64| sign * (if sign > 0.0 { high[axis] } else { low[axis] } - centre[axis]);
                furthest(ahead, way) > 0.0 && furthest(aside, side) >= 0.0
            };
            let mut best = None;
            self.search(
                0,
                0..self.entries.len(),
                centre,
                &mut { f64::INFINITY },
                &reaches,
                &mut |leaf, squared_radius| {
                    for &(place, number) in &self.entries[leaf] {
                        let square = squared_distance(centre, place);
                        if square < *squared_radius && reaches([place; 2]) {
                            best = Some(number);
                            *squared_radius = square.next_down();
                        }
                    }
                },
            );
            best
        })
    }

    fn build(&mut self, cell: usize, run: Range<usize>) {
        let entries = &mut self.entries[run.clone()];
        let along = |axis: usize| entries.iter().map(move |entry| entry.0[axis]);
        let low = [0, 1, 2].map(|axis| along(axis).fold(f64::INFINITY, f64::min));
        let high = [0, 1, 2].map(|axis| along(axis).fold(f64::NEG_INFINITY, f64::max));
        self.corners[cell] = [low, high];
        let Some([first, second]) = halves(&run) else {
            // What selection leaves within a half may differ between platforms.
            return entries.sort_unstable_by_key(|entry| entry.1);
        };
        let widest = (0..3).max_by(|&a, &b| (high[a] - low[a]).total_cmp(&(high[b] - low[b]))).unwrap_or(0);
        entries.select_nth_unstable_by(first.len(), |a, b| a.0[widest].total_cmp(&b.0[widest]).then(a.1.cmp(&b.1)));
        self.build(2 * cell + 1, first);
        self.build(2 * cell + 2, second);
    }

    /// Goes to the nearer half first, since `visit` may shrink the radius. `is_wanted` judges a cell by its corners.
    fn search(
        &self,
        cell: usize,
        run: Range<usize>,
        centre: [f64; 3],
        squared_radius: &mut f64,
        is_wanted: &impl Fn([[f64; 3]; 2]) -> bool,
        visit: &mut impl FnMut(Range<usize>, &mut f64),
    ) {
        let Some([first, second]) = halves(&run) else { return visit(run, squared_radius) };
        let mut both = [(2 * cell + 1, first), (2 * cell + 2, second)].map(|(half, run)| {
            let [low, high] = self.corners[half];
            let nearest = [0, 1, 2].map(|axis| centre[axis].max(low[axis]).min(high[axis]));
            (squared_distance(centre, nearest), half, run)
        });
        if both[1].0 < both[0].0 {
            both.swap(0, 1);
        }
        for (square, half, run) in both {
            if square <= *squared_radius && is_wanted(self.corners[half]) {
                self.search(half, run, centre, squared_radius, is_wanted, visit);
            }
        }
    }
}

/// `None` for a leaf.
#[inline]
fn halves(run: &Range<usize>) -> Option<[Range<usize>; 2]> {
    let middle = run.start + run.len() / 2;
    (run.len() > PLACES_PER_LEAF).then_some([run.start..middle, middle..run.end])
}

#[inline]
fn squared_distance(p: [f64; 3], q: [f64; 3]) -> f64 {
    let [dx, dy, dz] = [0, 1, 2].map(|axis| p[axis] - q[axis]);
    dx * dx + dy * dy + dz * dz
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_a_scan_on_clouds_lines_and_twins() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let sides = [(); 3].map(|()| [1, 3, 1000][rng.usize(..3)]);
            let places: Vec<_> = (0..rng.usize(1..150)).map(|_| sides.map(|side| f64::from(rng.u32(..side)))).collect();
            let tree = KdTree::new(places.clone());
            let entry = rng.usize(..places.len());
            let (centre, own) = tree.entries()[entry];
            let square = |other: usize| squared_distance(centre, places[other]);

            let mut all: Vec<f64> = (0..places.len()).filter(|&other| other != own).map(square).collect();
            all.sort_by(f64::total_cmp);
            all.truncate(9);
            assert_eq!(tree.nearest(entry, 9).into_iter().map(square).collect::<Vec<_>>(), all);

            if sides[2] == 1 {
                let quadrant = |other: usize| {
                    let [x, y] = [0, 1].map(|axis| places[other][axis] - centre[axis]);
                    [x > 0.0 && y >= 0.0, y > 0.0 && x <= 0.0, x < 0.0 && y <= 0.0, y < 0.0 && x >= 0.0]
                };
                let nearest = |index: usize| {
                    (0..places.len()).filter(|&other| quadrant(other)[index]).map(square).reduce(f64::min)
                };
                assert_eq!(tree.nearest_in_quadrants(entry).map(|found| found.map(square)), [0, 1, 2, 3].map(nearest));
            }

            let (limit, mut seen) = (square(rng.usize(..places.len())), vec![0; places.len()]);
            tree.for_each_leaf_within(centre, limit, |leaf| {
                for entry in &tree.entries()[leaf] {
                    seen[entry.1] += 1;
                }
            });
            assert!((0..places.len()).all(|other| seen[other] == 1 || (seen[other] == 0 && square(other) > limit)));
        }
    }
}
