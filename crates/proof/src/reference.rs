//! The reference checker: the evidence of a proof, checked as `docs/proofs.md` words it and in the same order.
//!
//! It is serial, looks at every pair of nodes and every set, and skips nothing. Keep it so: it is here to catch what a
//! shortcut of the fast checker lets through, so it must not borrow one.

use crate::file::{Bounds, CutSets, LocalSets, Proof, StarSets, StoredDuals, TreeNode};
use crate::verdict::{Fault, require};
use domino_model::{Edge, Graph};
use std::collections::{BTreeMap, BTreeSet};

/// For each node, whether it is a member.
type Set = Vec<bool>;

/// An inequality: the sum of its coefficients over a tour's edges is at least its right side.
struct Row<'a> {
    coefficient: Box<dyn Fn(Edge) -> usize + 'a>,
    right_side: usize,
}

/// The most units that a length counts for, either way.
const MOST_UNITS: i128 = 1 << 96;

pub fn check(graph: &Graph, proof: &Proof, bounds: &Bounds) -> Result<(), Fault> {
    if let Some(subsets) = proof.subsets {
        require!(!proof.has_tables(), "there is other evidence beside the search over subsets");
        return check_subsets(graph, subsets.exponent, bounds.eliminated);
    }
    let nodes = graph.nodes();
    let listed: BTreeSet<usize> = proof.order.iter().copied().collect();
    require!(proof.order.len() == nodes && listed.into_iter().eq(0..nodes), "the order does not list each node once");
    let sets = proof.sets.iter().map(|runs| set_of(runs, &proof.order)).collect::<Result<Vec<_>, _>>()?;
    let cuts = proof.cuts.iter().map(|cut| row_of(cut, &sets, nodes)).collect::<Result<Vec<_>, _>>()?;

    let all_pairs = || (0..nodes).flat_map(move |u| (u + 1..nodes).map(move |v| [u, v]));
    if let Some(elimination) = &proof.elimination {
        let kept = &elimination.edges;
        require!(kept.is_sorted_by(|a, b| a < b), "the kept edges do not rise");
        require!(kept.iter().all(|&[u, v]| u < v && v < nodes), "a kept edge is not two rising nodes");
        require!(!elimination.duals.ray, "the elimination is a ray");
        let duals = Duals::new(graph, &elimination.duals, &cuts, &[])?;
        let total = duals.total(all_pairs());
        for edge in all_pairs().filter(|&edge| kept.binary_search(&edge).is_err() && !graph.is_required(edge)) {
            let Some(cost) = duals.reduced_cost(edge) else { continue };
            let with_edge = total.map(|total| total.saturating_add(cost.max(0)));
            require!(duals.reaches(with_edge, bounds.eliminated), "the edge {edge:?} is not ruled out");
        }
    }

    // The branches above each node of the tree that is still to come, the next one last.
    let mut waiting: Vec<Vec<(usize, bool)>> = vec![Vec::new()];
    let mut leaf_bounds = bounds.leaves.iter().enumerate();
    for node in &proof.tree {
        let above = waiting.pop().ok_or(Fault("the tree goes on after its last leaf".into()))?;
        match node {
            &TreeNode::Branch(set) => {
                waiting.extend([false, true].map(|is_tight| [&above[..], &[(set, is_tight)]].concat()));
            }
            TreeNode::Leaf(stored) => {
                let branch =
                    |&(set, is_tight)| Ok((boundary(item(&sets, set)?, if is_tight { 2 } else { 4 })?, is_tight));
                let branches = above.iter().map(branch).collect::<Result<Vec<_>, Fault>>()?;
                let duals = Duals::new(graph, stored, &cuts, &branches)?;
                let total = match &proof.elimination {
                    Some(elimination) => duals.total(elimination.edges.iter().copied()),
                    None => duals.total(all_pairs()),
                };
                let (number, &bound) = leaf_bounds.next().ok_or(Fault("a leaf has no bound".into()))?;
                require!(duals.reaches(total, bound), "leaf {number} does not reach the bound");
            }
        }
    }
    require!(waiting.is_empty(), "a leaf of the tree is missing");
    Ok(())
}

fn item<T>(items: &[T], index: usize) -> Result<&T, Fault> {
    items.get(index).ok_or_else(|| Fault(format!("there is no entry {index}")))
}

// Sets and cuts.

fn set_of(runs: &[usize], order: &[usize]) -> Result<Set, Fault> {
    require!(runs.len().is_multiple_of(2), "a set has an odd number of runs");
    let (mut set, mut rest) = (vec![false; order.len()], order.iter());
    for (index, &run) in runs.iter().enumerate() {
        for _ in 0..run {
            let node = rest.next().ok_or(Fault("a set runs beyond the order".into()))?;
            set[*node] = index % 2 == 1;
        }
    }
    Ok(set)
}

fn size(set: &Set) -> usize {
    set.iter().filter(|&&is_member| is_member).count()
}

fn common(a: &Set, b: &Set) -> usize {
    a.iter().zip(b).filter(|(a, b)| **a && **b).count()
}

fn leaves(set: &Set, [u, v]: Edge) -> bool {
    set[u] != set[v]
}

/// Whether the sets are disjoint and not empty, and leave a node out.
fn are_parts(sets: &[&Set], nodes: usize) -> bool {
    let holders: Vec<usize> = (0..nodes).map(|node| sets.iter().filter(|set| set[node]).count()).collect();
    sets.iter().all(|set| size(set) > 0) && holders.iter().all(|&count| count <= 1) && holders.contains(&0)
}

fn row_of<'a>(cut: &CutSets, sets: &'a [Set], nodes: usize) -> Result<Row<'a>, Fault> {
    let chosen = |indices: &[usize]| indices.iter().map(|&index| item(sets, index)).collect::<Result<Vec<_>, _>>();
    match cut {
        CutSets::Parity(indices) if indices.len() == 1 => boundary(item(sets, indices[0])?, 2),
        CutSets::Parity(indices) => domino_parity(chosen(indices)?, nodes),
        CutSets::Star(StarSets { handles, teeth }) => star(chosen(handles)?, chosen(teeth)?, nodes),
        CutSets::Local(LocalSets { atoms, links }) => local(chosen(atoms)?, links, nodes),
    }
}

fn boundary(set: &Set, right_side: usize) -> Result<Row<'_>, Fault> {
    require!(are_parts(&[set], set.len()), "a set is empty or holds every node");
    Ok(Row { coefficient: Box::new(|edge| leaves(set, edge).into()), right_side })
}

fn domino_parity(sets: Vec<&Set>, nodes: usize) -> Result<Row<'_>, Fault> {
    require!(sets.len() % 4 == 3, "the number of dominoes is not odd");
    require!(size(sets[0]) < nodes, "a handle holds every node");
    require!(sets[1..].chunks(2).all(|halves| are_parts(halves, nodes)), "a domino is not one");
    let right_side = 3 * (sets.len() / 2) + 1;
    let coefficient = move |edge: Edge| {
        let (mut crossings, mut is_in_f) = (0, leaves(sets[0], edge));
        for halves in sets[1..].chunks(2) {
            let (leaves_a, leaves_b) = (leaves(halves[0], edge), leaves(halves[1], edge));
            crossings += usize::from(leaves_a || leaves_b);
            is_in_f ^= leaves_a && leaves_b;
        }
        crossings + usize::from(is_in_f)
    };
    Ok(Row { coefficient: Box::new(coefficient), right_side })
}

fn star<'a>(handles: Vec<&'a Set>, teeth: Vec<&'a Set>, nodes: usize) -> Result<Row<'a>, Fault> {
    require!((1..=1000).contains(&handles.len()), "a star has 1 to 1000 handles");
    require!(handles.windows(2).all(|pair| common(pair[0], pair[1]) == size(pair[0])), "the handles are not nested");
    require!((0..nodes).all(|node| teeth.iter().filter(|tooth| tooth[node]).count() <= 1), "the teeth overlap");
    // Nested handles split a tooth alike if they hold equally many of its nodes.
    let split = |handle: &Set, tooth: &Set| Some(common(handle, tooth)).filter(|&held| 0 < held && held < size(tooth));
    let (mut weighted, mut right_side) = (Vec::new(), 0);
    for &handle in &handles {
        let split_teeth = teeth.iter().filter_map(|tooth| split(handle, tooth)).count();
        require!(split_teeth % 2 == 1, "a handle splits an even number of teeth");
        weighted.push((handle, 1));
        right_side += split_teeth + 1;
    }
    for &tooth in &teeth {
        let splits: Vec<usize> = handles.iter().filter_map(|handle| split(handle, tooth)).collect();
        let weight = splits.chunk_by(|a, b| a == b).map(<[usize]>::len).max().unwrap_or(0);
        require!(weight > 0 && size(tooth) < nodes, "a tooth is not split, or holds every node");
        weighted.push((tooth, weight));
        right_side += 2 * weight;
    }
    let coefficient = move |edge| weighted.iter().map(|(set, weight)| weight * usize::from(leaves(set, edge))).sum();
    Ok(Row { coefficient: Box::new(coefficient), right_side })
}

fn local<'a>(atoms: Vec<&Set>, links: &[[usize; 3]], nodes: usize) -> Result<Row<'a>, Fault> {
    let count = atoms.len() + 1;
    require!((2..=256).contains(&count) && links.len() <= 1024, "a local cut has 2 to 256 atoms, and up to 1024 links");
    require!(are_parts(&atoms, nodes), "the atoms overlap, or one is empty");
    let mut distances: Vec<Vec<usize>> =
        (0..count).map(|a| (0..count).map(|b| if a == b { 0 } else { usize::MAX }).collect()).collect();
    for &[a, b, length] in links {
        require!(a != b && a < count && b < count && length <= 1000, "a link is not two atoms and a length");
        distances[a][b] = distances[a][b].min(length);
        distances[b][a] = distances[a][b];
    }
    for via in 0..count {
        for a in 0..count {
            for b in 0..count {
                distances[a][b] = distances[a][b].min(distances[a][via].saturating_add(distances[via][b]));
            }
        }
    }
    require!(!distances[0].contains(&usize::MAX), "the links do not join all atoms");
    let right_side = shortest_walk(links).ok_or(Fault("there is no closed walk".into()))?;
    let atom_of: Vec<usize> =
        (0..nodes).map(|node| atoms.iter().position(|atom| atom[node]).map_or(0, |index| index + 1)).collect();
    Ok(Row { coefficient: Box::new(move |[u, v]| distances[atom_of[u]][atom_of[v]]), right_side })
}

/// A state is the groups of open atoms that are joined so far, and the atoms of odd degree, with a bit for each open atom.
fn shortest_walk(links: &[[usize; 3]]) -> Option<usize> {
    let mut bits: BTreeMap<usize, u64> = BTreeMap::new();
    let mut shortest: BTreeMap<(Vec<u64>, u64), usize> = [((Vec::new(), 0), 0)].into();
    for (index, &[a, b, length]) in links.iter().enumerate() {
        for atom in [a, b] {
            let free = 1_u64.checked_shl(bits.values().sum::<u64>().trailing_ones())?;
            bits.entry(atom).or_insert(free);
        }
        let (a, b) = (bits[&a], bits[&b]);
        bits.retain(|atom, _| links[index + 1..].iter().any(|later| later[..2].contains(atom)));
        let closing = (a | b) & !bits.values().sum::<u64>();
        for ((groups, odd), before) in std::mem::take(&mut shortest) {
            let group_of = |bit: u64| groups.iter().copied().find(|group| group & bit != 0).unwrap_or(bit);
            let (of_a, of_b) = (group_of(a), group_of(b));
            for uses in 0..=2 {
                let mut next: Vec<u64> = groups.iter().copied().filter(|group| group & (a | b) == 0).collect();
                next.extend(if uses > 0 || of_a == of_b { vec![of_a | of_b] } else { vec![of_a, of_b] });
                let mut next: Vec<u64> = next.into_iter().map(|group| group & !closing).collect();
                next.sort_unstable();
                let odd = if uses == 1 { odd ^ (a | b) } else { odd };
                let stays_joined = if index + 1 == links.len() { next.len() == 1 } else { !next.contains(&0) };
                if stays_joined && odd & closing == 0 {
                    let least = shortest.entry((next, odd)).or_insert(usize::MAX);
                    *least = (*least).min(before + uses * length);
                }
            }
        }
    }
    shortest.into_values().min()
}

// Duals. All values are whole numbers of units, and a unit is 2^exponent.

struct Duals<'a> {
    graph: &'a Graph,
    stored: &'a StoredDuals,
    unit: f64,
    rows: Vec<(&'a Row<'a>, i128)>,
}

impl<'a> Duals<'a> {
    fn new(
        graph: &'a Graph,
        stored: &'a StoredDuals,
        cuts: &'a [Row],
        branches: &'a [(Row, bool)],
    ) -> Result<Self, Fault> {
        require!((-1000..=400).contains(&stored.exponent), "an exponent is out of range");
        require!(stored.nodes.len() == graph.nodes(), "the node duals do not fit the graph");
        require!(stored.cuts.is_sorted_by(|a, b| a.0 < b.0), "the indices of the cuts do not rise");
        let mut rows = Vec::new();
        for &(index, dual) in &stored.cuts {
            require!(dual >= 0, "a cut has a negative dual");
            rows.push((item(cuts, index)?, dual.into()));
        }
        for (depth, &dual) in stored.branches.iter().enumerate() {
            let (row, is_tight) = item(branches, depth)?;
            require!(dual >= 0 || *is_tight, "a branch's inequality has a negative dual");
            rows.push((row, dual.into()));
        }
        let unit = (0..stored.exponent.abs()).fold(1.0, |unit, _| unit * if stored.exponent < 0 { 0.5 } else { 2.0 });
        Ok(Self { graph, stored, unit, rows })
    }

    /// The length rounded down. `None` if the edge does not exist.
    fn cost(&self, [u, v]: Edge) -> Option<i128> {
        let length = Some(self.graph.length(u, v)).filter(|length| length.is_finite())?;
        let length = if self.stored.ray { 0.0 } else { length };
        // Dividing by a power of two is exact, except that a tiny negative length can come out as 0.
        let units = (length / self.unit).floor() as i128;
        Some(units.clamp(-2 * MOST_UNITS, if length < 0.0 { -1 } else { MOST_UNITS }))
    }

    fn reduced_cost(&self, edge @ [u, v]: Edge) -> Option<i128> {
        let cost = self.cost(edge)?;
        let of_rows: i128 = self.rows.iter().map(|(row, dual)| dual * (row.coefficient)(edge) as i128).sum();
        Some(cost - i128::from(self.stored.nodes[u]) - i128::from(self.stored.nodes[v]) - of_rows)
    }

    /// `None` if a length is too far below zero for these units.
    fn total(&self, edges: impl Iterator<Item = Edge>) -> Option<i128> {
        let mut total: i128 = self.stored.nodes.iter().map(|&dual| 2 * i128::from(dual)).sum();
        total += self.rows.iter().map(|(row, dual)| dual * row.right_side as i128).sum::<i128>();
        let others = edges.filter(|&edge| !self.graph.is_required(edge));
        for edge in self.graph.required().iter().copied().chain(others) {
            let Some(reduced) = self.reduced_cost(edge) else { continue };
            if self.cost(edge) < Some(-MOST_UNITS) {
                return None;
            }
            total = total.checked_add(if self.graph.is_required(edge) { reduced } else { reduced.min(0) })?;
        }
        Some(total)
    }

    fn reaches(&self, total: Option<i128>, bound: f64) -> bool {
        let total = match total {
            _ if self.graph.lacks_required_edge() => return true,
            Some(total) if self.stored.ray => return total > 0,
            Some(total) => total,
            None => return false,
        };
        if self.graph.problem().is_integral() && self.unit < 1.0 {
            let rounded_up = -(-total >> (-self.stored.exponent).min(127));
            return rounded_up >= bound.ceil() as i128;
        }
        // A tiny positive bound, too, can come out as 0.
        let needed = (bound / self.unit).ceil() as i128;
        total >= if bound > 0.0 { needed.max(1) } else { needed }
    }
}

// The search over subsets.

fn check_subsets(graph: &Graph, exponent: i32, bound: f64) -> Result<(), Fault> {
    let stops = graph.stops();
    require!(stops <= 21, "there are more than 21 stops");
    let zeros = StoredDuals { exponent, ray: false, nodes: vec![0; graph.nodes()], cuts: vec![], branches: vec![] };
    let lengths = Duals::new(graph, &zeros, &[], &[])?;
    // A leg, and then a path, is how many required legs it has and how long it is.
    let leg = |from: usize, to: usize| {
        let edge = Some(graph.edge_of_leg(from, to)).filter(|_| from != to)?;
        Some((usize::from(graph.is_required(edge)), lengths.cost(edge)?))
    };
    let legs: Vec<Vec<_>> = (0..stops).map(|from| (0..stops).map(|to| leg(from, to)).collect()).collect();
    require!(legs.iter().flatten().flatten().all(|leg| leg.1 >= -MOST_UNITS), "a length is too far below zero");

    // For each set of visited stops and the last one, the best path that leaves stop 0. A tour visits that last.
    let mut best: Vec<Option<(usize, i128)>> = vec![None; stops << stops];
    best[0] = Some((0, 0));
    for (set, last) in (0..1 << stops).step_by(2).flat_map(|set| (0..stops).map(move |last| (set, last))) {
        let Some((required, length)) = best[set * stops + last] else { continue };
        for next in (0..stops).filter(|next| set >> next & 1 == 0) {
            let Some(leg) = legs[last][next] else { continue };
            let (known, path) = (&mut best[(set | 1 << next) * stops + next], (required + leg.0, length + leg.1));
            if known.is_none_or(|known| path.0 > known.0 || (path.0 == known.0 && path.1 < known.1)) {
                *known = Some(path);
            }
        }
    }
    let entries_to_exits = graph.nodes() - stops;
    let shortest = best[((1 << stops) - 1) * stops].filter(|tour| tour.0 + entries_to_exits == graph.required().len());
    require!(shortest.is_none_or(|tour| lengths.reaches(Some(tour.1), bound)), "a tour is below the bound");
    Ok(())
}
