//! The shortest closed walk through all atoms of a small sparse graph, by dynamic programming over its links.
//!
//! A closed walk is a number of uses for each link, such that all degrees are even and the used links join all atoms.
//! Two uses can be dropped from three or more, so 0, 1 and 2 suffice. An atom is *open* from its first link to its last.
//! The links to come see only the [`Frontier`]: which open atoms are joined so far, and which have an odd degree.

use crate::verdict::{Fault, require};
use foldhash::HashMap;

/// Open atoms sit in so many seats.
const SEATS: usize = 16;
/// Over all links. It limits the time and memory of a check.
const MOST_FRONTIERS: usize = 4_000_000;

/// What one link does to the seats.
#[derive(Clone, Copy)]
pub struct LinkStep {
    pub seats: [usize; 2],
    /// Whether it is the last link of that end.
    pub closes: [bool; 2],
    is_last: bool,
}

impl LinkStep {
    /// For links between two different atoms each. `None` if too many atoms are open at once.
    pub fn for_links(links: &[[usize; 2]]) -> Option<Vec<Self>> {
        let mut seated = [None; SEATS];
        let mut steps = Vec::new();
        for (index, ends) in links.iter().enumerate() {
            let later = &links[index + 1..];
            let mut seats = [0; 2];
            for (seat, &atom) in seats.iter_mut().zip(ends) {
                let seat_of = |sitter| seated.iter().position(|&other| other == sitter);
                *seat = seat_of(Some(atom)).or_else(|| seat_of(None))?;
                seated[*seat] = Some(atom);
            }
            let closes = ends.map(|atom| !later.as_flattened().contains(&atom));
            for (seat, closes) in seats.into_iter().zip(closes) {
                if closes {
                    seated[seat] = None;
                }
            }
            steps.push(Self { seats, closes, is_last: later.is_empty() });
        }
        Some(steps)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Frontier {
    /// By seat, the first seat that it is joined to. An empty seat is joined only to itself.
    leaders: [u8; SEATS],
    /// A bit for each seat.
    odd: u16,
}

impl Frontier {
    pub fn empty() -> Self {
        Self { leaders: std::array::from_fn(|seat| seat as u8), odd: 0 }
    }

    pub fn is_odd(&self, seat: usize) -> bool {
        self.odd >> seat & 1 == 1
    }

    /// `None` if no walk uses the link so often.
    #[inline]
    pub fn after(mut self, LinkStep { seats: [u, v], closes, is_last }: LinkStep, uses: usize) -> Option<Self> {
        if uses > 0 {
            let (a, b) = (self.leaders[u], self.leaders[v]);
            self.replace_leader(a.max(b), a.min(b));
        }
        if uses == 1 {
            self.odd ^= 1 << u | 1 << v;
        }
        if (closes[0] && self.is_odd(u)) || (closes[1] && self.is_odd(v)) {
            return None;
        }
        if closes[0] {
            self.close(u)?;
        }
        if closes[1] && !is_last {
            self.close(v)?;
        }
        Some(self)
    }

    /// Each atom but the very last must be joined to one that stays open. So all are joined to the last.
    fn close(&mut self, seat: usize) -> Option<()> {
        let leader = std::mem::replace(&mut self.leaders[seat], u8::MAX);
        let next_leader = self.leaders.iter().position(|&other| other == leader)?;
        self.replace_leader(leader, next_leader as u8);
        self.leaders[seat] = seat as u8;
        Some(())
    }

    fn replace_leader(&mut self, old: u8, new: u8) {
        self.leaders = self.leaders.map(|leader| if leader == old { new } else { leader });
    }
}

/// Through all atoms that have a link. Each link is two different atoms and a length. Also returns the number of
/// states that it took.
pub(super) fn shortest_walk(links: &[[usize; 3]]) -> Result<(usize, usize), Fault> {
    let ends: Vec<[usize; 2]> = links.iter().map(|&[a, b, _]| [a, b]).collect();
    let steps = LinkStep::for_links(&ends).ok_or_else(|| Fault(format!("more than {SEATS} atoms are open at once")))?;
    let mut shortest: HashMap<Frontier, usize> = [(Frontier::empty(), 0)].into_iter().collect();
    let mut count = 0;
    for (step, &[_, _, length]) in steps.into_iter().zip(links) {
        for (frontier, before) in std::mem::take(&mut shortest) {
            for uses in 0..=2 {
                if let Some(next) = frontier.after(step, uses) {
                    let least = shortest.entry(next).or_insert(usize::MAX);
                    *least = (*least).min(before + uses * length);
                }
            }
        }
        count += shortest.len();
        require!(count <= MOST_FRONTIERS, "its walks take more than the limit of {MOST_FRONTIERS} states");
    }
    let length = shortest.into_values().min().ok_or_else(|| Fault("the links do not join all atoms".into()))?;
    Ok((length, count))
}
