//! Why a problem with missing edges has no tour, where one place or one road is to blame.

use crate::Problem;
use domino_model::DisjointSets;

/// A city in a sentence.
pub fn city_label(problem: &Problem, city: usize) -> String {
    problem
        .city_name(city)
        .map_or_else(|| format!("city {}", problem.numbering().of(city)), |name| format!("\"{name}\""))
}

/// A reason that no round trip exists, or with `is_path` no path between any ends. `None` does not say that one does.
pub fn obstacle(problem: &Problem, is_path: bool) -> Option<String> {
    if let Some(cause) = among_required_edges(problem) {
        return Some(cause);
    }
    if problem.nodes() < 3 || problem.distances().rule().is_some() {
        return None;
    }
    let network = Network::new(problem);
    let name = |city: usize| city_label(problem, city);
    let cities = || 0..problem.nodes();
    let search = Search::new(&network);
    if let Some(city) = cities().find(|&city| search.entered[city] == 0) {
        let lone = cities().find(|&city| network.neighbours(city).next().is_none());
        let apart = || format!("no roads join {} and {}", name(0), name(city));
        return Some(lone.map_or_else(apart, |lone| format!("{} has no road", name(lone))));
    }
    let dead_ends: Vec<usize> = cities().filter(|&city| network.neighbours(city).nth(1).is_none()).take(3).collect();
    if is_path {
        let &[first, second, third] = &dead_ends[..] else { return None };
        return Some(format!(
            "{}, {} and {} are dead ends, but a path has only two",
            name(first),
            name(second),
            name(third)
        ));
    }
    if let Some(&city) = dead_ends.first() {
        let only = name(network.neighbours(city).next()?);
        return Some(format!("{} is a dead end, whose only road leads to {only}", name(city)));
    }
    if let Some([u, v]) = search.bridge {
        return Some(format!("the road between {} and {} is the only bridge between its two sides", name(u), name(v)));
    }
    if let Some(city) = search.cut_vertex {
        return Some(format!("every way between two parts leads through {}, which would be visited twice", name(city)));
    }
    let unreached = |is_forward| problem.is_directed().then(|| network.first_unreached(is_forward)).flatten();
    let pair = unreached(true).map(|city| [0, city]).or_else(|| unreached(false).map(|city| [city, 0]));
    pair.map(|[from, to]| format!("no roads lead from {} to {}", name(from), name(to)))
}

fn among_required_edges(problem: &Problem) -> Option<String> {
    let name = |city: usize| city_label(problem, city);
    let (mut degrees, mut pieces) = (vec![[0; 2]; problem.nodes()], DisjointSets::new(problem.nodes()));
    for (count, &[from, to]) in (1..).zip(problem.required_edges()) {
        if problem.distance(from, to) == f64::INFINITY {
            return Some(format!("the leg from {} to {} is required, but there is no such edge", name(from), name(to)));
        }
        for (side, city) in [from, to].into_iter().enumerate() {
            degrees[city][side] += 1;
            if problem.is_directed() && degrees[city][side] > 1 {
                return Some(format!("two required legs {} {}", ["leave", "enter"][side], name(city)));
            } else if degrees[city][0] + degrees[city][1] > 2 {
                return Some(format!("three required legs meet at {}", name(city)));
            }
        }
        if !pieces.join(from, to) && count < problem.nodes() {
            return Some(format!("the required legs close a loop at {} that leaves cities out", name(to)));
        }
    }
    None
}

/// The edges without their directions. A matrix is its own list.
struct Network<'a> {
    problem: &'a Problem,
    listed: Option<Vec<Vec<usize>>>,
}

impl<'a> Network<'a> {
    fn new(problem: &'a Problem) -> Self {
        let both_ways = |arcs: &[Vec<(usize, f64)>]| {
            let mut lists = vec![Vec::new(); arcs.len()];
            for (from, own) in arcs.iter().enumerate() {
                for &(to, _) in own.iter().filter(|arc| from < arc.0 || problem.distance(arc.0, from).is_infinite()) {
                    lists[from].push(to);
                    lists[to].push(from);
                }
            }
            lists
        };
        Self { problem, listed: problem.listed_edges().map(both_ways) }
    }

    fn leads(&self, from: usize, to: usize) -> bool {
        from != to && self.problem.distance(from, to).is_finite()
    }

    fn neighbours(&self, city: usize) -> Box<dyn Iterator<Item = usize> + '_> {
        match &self.listed {
            Some(lists) => Box::new(lists[city].iter().copied()),
            None => Box::new(
                (0..self.problem.nodes()).filter(move |&other| self.leads(city, other) || self.leads(other, city)),
            ),
        }
    }

    /// A city that cannot be reached from the first, or that cannot reach it.
    fn first_unreached(&self, is_forward: bool) -> Option<usize> {
        let mut is_reached = vec![false; self.problem.nodes()];
        let mut stack = vec![0];
        is_reached[0] = true;
        while let Some(city) = stack.pop() {
            for other in self.neighbours(city) {
                let leads = if is_forward { self.leads(city, other) } else { self.leads(other, city) };
                if leads && !std::mem::replace(&mut is_reached[other], true) {
                    stack.push(other);
                }
            }
        }
        is_reached.iter().position(|is_reached| !is_reached)
    }
}

/// Hopcroft and Tarjan's depth-first search from the first city. Where no edge leads from a subtree to above its
/// parent, the parent separates it from the rest; where none leads even to the parent, so does the edge between them.
struct Search {
    /// Counted from 1, and 0 for a city that was not reached.
    entered: Vec<usize>,
    bridge: Option<[usize; 2]>,
    cut_vertex: Option<usize>,
}

impl Search {
    fn new(network: &Network) -> Self {
        let nodes = network.problem.nodes();
        let mut search = Self { entered: vec![0; nodes], bridge: None, cut_vertex: None };
        let mut earliest = vec![usize::MAX; nodes];
        let mut stack = vec![(0, usize::MAX, network.neighbours(0))];
        let mut count = 1;
        search.entered[0] = count;
        while let Some((city, parent, neighbours)) = stack.last_mut() {
            let (city, parent) = (*city, *parent);
            match neighbours.next() {
                Some(other) if search.entered[other] == 0 => {
                    count += 1;
                    search.entered[other] = count;
                    stack.push((other, city, network.neighbours(other)));
                }
                Some(other) if other != parent => earliest[city] = earliest[city].min(search.entered[other]),
                Some(_) => {}
                None if city == 0 => break,
                None => {
                    stack.pop();
                    earliest[parent] = earliest[parent].min(earliest[city]);
                    if earliest[city] > search.entered[parent] {
                        search.bridge = Some([parent, city]);
                    }
                    // Nothing lies above the root, so its first subtree is separate only if there is a second.
                    if earliest[city] >= search.entered[parent] && search.entered[city] > 2 {
                        search.cut_vertex = Some(parent);
                    }
                }
            }
        }
        search
    }
}
