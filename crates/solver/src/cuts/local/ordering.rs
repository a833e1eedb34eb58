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

    links_by_places(links, &places)
}

/// Of an atom's links to earlier ones, those that close an atom come first.
fn links_by_places(links: &[[usize; 2]], places: &[usize]) -> Vec<usize> {
    let mut last_places = vec![0; places.len()];
    find_last_places(links, places, &mut last_places);
    let key = |&link: &usize| {
        let [a, b] = links[link];
        let (earlier, later) = if places[a] < places[b] { (a, b) } else { (b, a) };
        (places[later], last_places[earlier])
    };
    let mut order: Vec<usize> = (0..links.len()).collect();
    order.sort_by_cached_key(key);
    order
}

/// By atom, the place of its last neighbour.
fn find_last_places(links: &[[usize; 2]], places: &[usize], last_places: &mut [usize]) {
    last_places.fill(0);
    for &[a, b] in links {
        last_places[a] = last_places[a].max(places[b]);
        last_places[b] = last_places[b].max(places[a]);
    }
}

pub(super) struct NarrowOrder {
    /// Indices of the links.
    pub links: Vec<usize>,
    /// An estimate of those that a search for the shortest walk goes through.
    pub states: f64,
}

/// For any number of atoms, and a search that may take seconds. It goes breadth first from each of some atoms, and then
/// moves single atoms to other places, keeping each move that costs little.
pub(super) fn thorough_order(atoms: usize, links: &[[usize; 2]]) -> NarrowOrder {
    const STARTS: usize = 8;
    const MOVES: usize = 10_000;
    /// At first a move may make the work so much larger, and at last not at all.
    const FIRST_LENIENCE: f64 = 0.1;
    const STATES_PER_OPEN_ATOM: f64 = 5.0;
    const MOST_OPEN: usize = 100;
    let growth = std::iter::successors(Some(1.0), |states| Some(states * STATES_PER_OPEN_ATOM));
    let states_by_open: Vec<f64> = growth.take(MOST_OPEN + 1).collect();
    let (mut places, mut last_places, mut closing) = (vec![0; atoms], vec![0; atoms], vec![0; atoms]);
    let mut states_of = |order: &[usize]| {
        for (place, &atom) in order.iter().enumerate() {
            places[atom] = place;
        }
        find_last_places(links, &places, &mut last_places);
        closing.fill(0);
        for (&own, &last) in places.iter().zip(&last_places) {
            closing[own.max(last)] += 1;
        }
        let mut open = 0;
        let states_after = |closed: &usize| {
            open = open + 1 - closed;
            states_by_open[open.min(MOST_OPEN)]
        };
        closing.iter().map(states_after).sum::<f64>()
    };

    let mut rng = fastrand::Rng::with_seed(1);
    let mut best = (f64::INFINITY, Vec::new());
    for start in 0..STARTS {
        let mut order = breadth_first(atoms, links, start * atoms / STARTS);
        let mut states = states_of(&order);
        for left in (0..MOVES).rev() {
            let [from, to] = [(); 2].map(|()| rng.u32(..atoms as u32) as usize);
            let atom = order.remove(from);
            order.insert(to, atom);
            let new = states_of(&order);
            if new <= states * (1.0 + FIRST_LENIENCE * left as f64 / MOVES as f64) {
                states = new;
            } else {
                order.remove(to);
                order.insert(from, atom);
            }
        }
        if states < best.0 {
            best = (states, order);
        }
    }
    let mut places = vec![0; atoms];
    for (place, &atom) in best.1.iter().enumerate() {
        places[atom] = place;
    }
    NarrowOrder { links: links_by_places(links, &places), states: best.0 }
}

/// Atoms that it does not reach come last.
fn breadth_first(atoms: usize, links: &[[usize; 2]], start: usize) -> Vec<usize> {
    let mut order = vec![start];
    for next in 0..atoms {
        let Some(&atom) = order.get(next) else { break };
        for &[a, b] in links.iter().filter(|ends| ends.contains(&atom)) {
            order.extend(Some(a + b - atom).filter(|other| !order.contains(other)));
        }
    }
    order.extend((0..atoms).filter(|atom| !order.contains(atom)).collect::<Vec<_>>());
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
