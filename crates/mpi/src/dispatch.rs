//! Who gets which order, and whom the idle help. It has no clock and no I/O, so the simulation uses it too.

use domino_solver::Assignment;
use std::collections::{BTreeMap, HashMap, VecDeque};

/// Workers count from 0 here, and orders by their place in the step.
#[derive(Debug, PartialEq)]
pub enum Move {
    Give { order: usize, worker: usize },
    Lend { helpers: Vec<usize>, owner: usize },
}

struct Place {
    threads: usize,
    /// Orders that it has not reported on.
    load: usize,
    helpers: Vec<usize>,
    is_lent: bool,
}

pub struct Dispatcher {
    places: Vec<Place>,
    /// Who has had each assignment of this step.
    homes: HashMap<Assignment, usize>,
    waiting: VecDeque<(usize, Assignment)>,
}

impl Dispatcher {
    /// With the threads of each worker. There is at least one.
    pub fn new(threads: impl IntoIterator<Item = usize>) -> Self {
        let place = |threads| Place { threads, load: 0, helpers: Vec::new(), is_lent: false };
        Self { places: threads.into_iter().map(place).collect(), homes: HashMap::new(), waiting: VecDeque::new() }
    }

    pub fn begin_step(&mut self, assignments: impl IntoIterator<Item = Assignment>) -> Vec<Move> {
        for place in &mut self.places {
            place.helpers.clear();
            place.is_lent = false;
        }
        let earlier = std::mem::take(&mut self.homes);
        let mut moves = Vec::new();
        for (order, assignment) in assignments.into_iter().enumerate() {
            match earlier.get(&assignment) {
                Some(&worker) => moves.push(self.give(order, assignment, worker)),
                None => self.waiting.push_back((order, assignment)),
            }
        }
        self.employ(moves)
    }

    pub fn hear_report(&mut self, worker: usize) -> Vec<Move> {
        let place = &mut self.places[worker];
        place.load -= 1;
        if place.load == 0 {
            for helper in std::mem::take(&mut place.helpers) {
                self.places[helper].is_lent = false;
            }
        }
        self.employ(Vec::new())
    }

    fn employ(&mut self, mut moves: Vec<Move>) -> Vec<Move> {
        while let Some(worker) = self.taker()
            && let Some((order, assignment)) = self.waiting.pop_front()
        {
            moves.push(self.give(order, assignment, worker));
        }
        moves.extend(self.lend_the_idle());
        moves
    }

    /// While plenty of orders wait, a worker gets one in advance, so that it never waits for the next.
    fn taker(&self) -> Option<usize> {
        let in_advance = usize::from(self.waiting.len() > 2 * self.places.len());
        let free = self.places.iter().enumerate().filter(|(_, place)| place.load < place.threads + in_advance);
        free.min_by(|(_, a), (_, b)| (a.load * b.threads).cmp(&(b.load * a.threads))).map(|(worker, _)| worker)
    }

    fn give(&mut self, order: usize, assignment: Assignment, worker: usize) -> Move {
        self.places[worker].load += 1;
        self.homes.insert(assignment, worker);
        Move::Give { order, worker }
    }

    /// Each goes to the worker with the fewest helpers for its load.
    fn lend_the_idle(&mut self) -> Vec<Move> {
        let mut loans: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for helper in 0..self.places.len() {
            if self.places[helper].load > 0 || self.places[helper].is_lent {
                continue;
            }
            let busy = self.places.iter().enumerate().filter(|(_, place)| place.load > 0);
            let hands = |place: &Place| 1 + place.helpers.len();
            let Some((owner, _)) = busy.min_by(|(_, a), (_, b)| (hands(a) * b.load).cmp(&(hands(b) * a.load))) else {
                break;
            };
            self.places[helper].is_lent = true;
            self.places[owner].helpers.push(helper);
            loans.entry(owner).or_default().push(helper);
        }
        loans.into_iter().map(|(owner, helpers)| Move::Lend { helpers, owner }).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_idle_help_the_busy_and_move_on() {
        let mut dispatcher = Dispatcher::new([1; 3]);
        let moves = dispatcher.begin_step([Assignment::Tours, Assignment::Subproblem(0)]);
        let [first, second] = [0, 1].map(|order| Move::Give { order, worker: order });
        assert_eq!(moves, [first, second, Move::Lend { helpers: vec![2], owner: 0 }]);
        assert_eq!(dispatcher.hear_report(0), [Move::Lend { helpers: vec![0, 2], owner: 1 }]);
        assert_eq!(dispatcher.hear_report(1), []);
    }

    #[test]
    fn each_order_is_given_once_and_to_its_home() {
        let mut rng = fastrand::Rng::with_seed(1);
        for workers in 1..12 {
            let mut dispatcher = Dispatcher::new((0..workers).map(|_| rng.usize(1..4)).collect::<Vec<_>>());
            let mut earlier: HashMap<Assignment, usize> = HashMap::new();
            for _ in 0..20 {
                let step: Vec<_> = (0..rng.usize(1..80)).filter(|_| rng.bool()).map(Assignment::Subproblem).collect();
                let (mut homes, mut busy) = (HashMap::new(), Vec::new());
                let mut moves = dispatcher.begin_step(step.iter().copied());
                loop {
                    for given in moves {
                        let Move::Give { order, worker } = given else { continue };
                        assert_eq!(homes.insert(step[order], worker), None);
                        assert_eq!(earlier.get(&step[order]).unwrap_or(&worker), &worker);
                        busy.push(worker);
                    }
                    if busy.is_empty() {
                        break;
                    }
                    moves = dispatcher.hear_report(busy.swap_remove(rng.usize(..busy.len())));
                }
                assert_eq!(homes.len(), step.len());
                earlier = homes;
            }
        }
    }
}
