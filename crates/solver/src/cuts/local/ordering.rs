//! An order of the links in which few atoms are open at once. The work on walks grows fourfold with each.

/// A sweep is cheap beside the walk that it speeds up, but neighbouring starts give much the same order.
const STARTS_TRIED: usize = 4;

/// Indices of the links, which join at most 64 atoms. Atom 0 has the most links, and is open from the start.
pub(super) fn narrow_order(atoms: usize, links: &[[usize; 2]]) -> Vec<usize> {
    let mut around = vec![0_u64; atoms];
    for &[a, b] in links {
        around[a] |= 1 << b;
        around[b] |= 1 << a;
    }
    let starts = members(around[0]).step_by((around[0].count_ones() as usize / STARTS_TRIED).max(1));
    let (_, places) = starts.map(|start| sweep(&around, start)).min().unwrap_or((0, (0..atoms).collect()));

    // Of an atom's links to earlier ones, those that close an atom come first.
    let last_place = |atom: usize| members(around[atom]).map(|other| places[other]).max();
    let key = |&link: &usize| {
        let [a, b] = links[link];
        let (earlier, later) = if places[a] < places[b] { (a, b) } else { (b, a) };
        (places[later], last_place(earlier))
    };
    let mut order: Vec<usize> = (0..links.len()).collect();
    order.sort_by_cached_key(key);
    order
}

/// Always takes the atom that leaves the fewest open. Returns an estimate of the work, and each atom's place.
fn sweep(around: &[u64], start: usize) -> (u64, Vec<usize>) {
    let mut places = vec![0; around.len()];
    let (mut taken, mut open, mut work, mut next) = (1_u64, 1_u64, 0_u64, start);
    for place in 1..around.len() {
        let still_open = |atom: usize, taken: u64, open: u64| {
            let touched = (open & around[atom]) | 1 << atom;
            let closed = members(touched).filter(|&other| around[other] & !(taken | 1 << atom) == 0);
            closed.fold(open | 1 << atom, |open, other| open & !(1 << other))
        };
        places[next] = place;
        open = still_open(next, taken, open);
        taken |= 1 << next;
        work = work.saturating_add(4_u64.saturating_pow(open.count_ones()));

        let neighbours = |set: u64| members(set).fold(0, |all, atom| all | around[atom]) & !taken;
        let near = neighbours(open & !1);
        let merit = |&atom: &usize| {
            let oldest = members(around[atom] & open & !1).map(|other| places[other]).min();
            (still_open(atom, taken, open).count_ones(), (around[atom] & !taken).count_ones(), oldest)
        };
        next = members(if near == 0 { neighbours(open) } else { near }).min_by_key(merit).unwrap_or(0);
    }
    (work, places)
}

fn members(set: u64) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}
