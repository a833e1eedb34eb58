//! The LP over a sparse set of edges: degree equations first, then one row for each cut.

use crate::memberships::Memberships;
use crate::{Lp, LpError, Solution, Sparse, Status};
use domino_formats::{Certificate, DualCut};
use domino_separator::{Cut, Kind, Point, ScoredCut};
use std::collections::{BTreeMap, HashSet};

/// Smaller values and duals are the solver's noise.
const NOISE: f64 = 1e-9;
/// The largest discount that breaks ties, where a typical edge costs some hundreds. It must well exceed the solver's own
/// perturbation, which changes from solve to solve.
const TIE_BREAK: f64 = 0.1;

struct Column {
    ends: [usize; 2],
    cost: f64,
    /// Solves since it last had a positive value, or `None` for the edges of a tour, which keep the LP feasible.
    idle: Option<usize>,
}

pub(crate) struct CutRow {
    pub cut: Cut,
    pub kind: Kind,
    /// When it was added.
    pub violation: f64,
    pub dual: f64,
    /// Multiples of degree equations that were subtracted to thin the row.
    multipliers: Vec<(usize, i32)>,
    idle: usize,
}

pub(crate) struct Model {
    lp: Box<dyn Lp>,
    nodes: usize,
    /// LP costs are lengths times this power of two, so that the solver's tolerances suit any unit.
    scale: f64,
    breaks_ties: bool,
    columns: Vec<Column>,
    in_lp: HashSet<[usize; 2]>,
    pub rows: Vec<CutRow>,
    solution: Solution,
}

impl Model {
    pub fn new(mut lp: Box<dyn Lp>, nodes: usize, scale: f64) -> Result<Self, LpError> {
        lp.add_rows(&vec![2.0; nodes], &vec![2.0; nodes], &Sparse::new(vec![[]; nodes]))?;
        Ok(Self {
            lp,
            nodes,
            scale,
            breaks_ties: false,
            columns: Vec::new(),
            in_lp: HashSet::new(),
            rows: Vec::new(),
            solution: Solution::default(),
        })
    }

    pub fn columns(&self) -> usize {
        self.columns.len()
    }

    pub fn breaks_ties(&self) -> bool {
        self.breaks_ties
    }

    /// Gives each edge a small discount of its own, or takes the discounts away.
    ///
    /// Where many tours are equally long, the LP escapes each round's cuts to another optimum, and never settles. With
    /// fixed discounts it stays put. Lower costs keep the duals feasible, so certificates lose only the discounts.
    pub fn set_breaks_ties(&mut self, breaks_ties: bool) -> Result<(), LpError> {
        self.breaks_ties = breaks_ties;
        self.lp.set_costs(&self.costs(&self.columns))
    }

    fn costs(&self, columns: &[Column]) -> Vec<f64> {
        let discount = |[u, v]: [usize; 2]| TIE_BREAK * fastrand::Rng::with_seed((u as u64) << 32 | v as u64).f64();
        columns.iter().map(|column| column.cost - if self.breaks_ties { discount(column.ends) } else { 0.0 }).collect()
    }

    /// Whether an edge with this reduced cost would change the LP's solution.
    pub fn wants(&self, reduced_cost: f64, ends: &[usize; 2]) -> bool {
        reduced_cost * self.scale < -2e-7 && !self.in_lp.contains(ends)
    }

    /// Adds those of the edges, each with its length, that are new.
    pub fn add_edges(
        &mut self,
        edges: impl Iterator<Item = ([usize; 2], f64)>,
        permanent: bool,
    ) -> Result<(), LpError> {
        let ordered = edges.map(|([u, v], length)| Column {
            ends: [u.min(v), u.max(v)],
            cost: length * self.scale,
            idle: (!permanent).then_some(0),
        });
        let edges: Vec<Column> = ordered.filter(|column| self.in_lp.insert(column.ends)).collect();
        if edges.is_empty() {
            return Ok(());
        }
        let memberships = memberships(self.nodes, self.rows.iter().map(|row| &row.cut));
        let mut multipliers_at = vec![Vec::new(); self.nodes];
        for (index, row) in self.rows.iter().enumerate() {
            row.multipliers.iter().for_each(|&(node, times)| multipliers_at[node].push((index, times)));
        }
        let column = |&Column { ends: [u, v], .. }: &Column| {
            let mut entries: BTreeMap<usize, i32> = BTreeMap::new();
            memberships.for_each_coefficient(u, v, |row, coefficient| *entries.entry(row).or_default() += coefficient);
            multipliers_at[u]
                .iter()
                .chain(&multipliers_at[v])
                .for_each(|&(row, times)| *entries.entry(row).or_default() -= times);
            let in_cuts =
                entries.into_iter().filter(|entry| entry.1 != 0).map(|(row, value)| (self.nodes + row, value));
            [(u, 1), (v, 1)].into_iter().chain(in_cuts)
        };
        let matrix = Sparse::new(edges.iter().map(column));
        self.lp.add_columns(&self.costs(&edges), &matrix)?;
        self.columns.extend(edges);
        Ok(())
    }

    pub fn add_cuts(&mut self, cuts: Vec<ScoredCut>) -> Result<(), LpError> {
        if cuts.is_empty() {
            return Ok(());
        }
        let memberships = memberships(self.nodes, cuts.iter().map(|found| &found.cut));
        let mut entries = vec![Vec::new(); cuts.len()];
        let mut columns_at = vec![Vec::new(); self.nodes];
        for (index, &Column { ends: [u, v], .. }) in self.columns.iter().enumerate() {
            memberships.for_each_coefficient(u, v, |row, coefficient| entries[row].push((index, coefficient)));
            [u, v].into_iter().for_each(|node| columns_at[node].push(index));
        }
        let mut dense = vec![0; self.columns.len()];
        let mut lower = Vec::new();
        for (ScoredCut { cut, kind, violation, .. }, entries) in cuts.into_iter().zip(&mut entries) {
            let multipliers = self.thin(entries, &columns_at, &mut dense);
            lower.push(
                cut.right_hand_side() as f64 - multipliers.iter().map(|&(_, times)| f64::from(2 * times)).sum::<f64>(),
            );
            self.rows.push(CutRow { cut, kind, violation, dual: 0.0, multipliers, idle: 0 });
        }
        self.lp.add_rows(&lower, &vec![f64::INFINITY; lower.len()], &Sparse::new(entries))
    }

    /// Subtracts a node's degree equation wherever that leaves fewer non-zeros. `dense` is all zero before and after.
    fn thin(&self, entries: &mut Vec<(usize, i32)>, columns_at: &[Vec<usize>], dense: &mut [i32]) -> Vec<(usize, i32)> {
        entries.iter().for_each(|&(column, value)| dense[column] = value);
        let mut pending: Vec<usize> = entries.iter().flat_map(|&(column, _)| self.columns[column].ends).collect();
        pending.sort_unstable();
        pending.dedup();
        let mut multipliers: BTreeMap<usize, i32> = BTreeMap::new();
        while let Some(node) = pending.pop() {
            let values = || columns_at[node].iter().map(|&column| dense[column]);
            let count = |value: i32| values().filter(|&other| other == value).count();
            let commonest = values().filter(|&value| value != 0).take(8).max_by_key(|&value| count(value));
            let Some(times) = commonest.filter(|&value| count(value) > count(0)) else { continue };
            *multipliers.entry(node).or_default() += times;
            for &column in &columns_at[node] {
                dense[column] -= times;
                entries.push((column, 0));
                pending.extend(self.columns[column].ends.into_iter().filter(|&end| end != node));
            }
        }
        entries.retain_mut(|(column, value)| {
            *value = std::mem::take(&mut dense[*column]);
            *value != 0
        });
        multipliers.into_iter().filter(|&(_, times)| times != 0).collect()
    }

    /// False if it was stopped before the optimum; the duals are worth pricing even so.
    pub fn solve(&mut self, should_stop: &dyn Fn() -> bool) -> Result<bool, LpError> {
        let status = self.lp.run(should_stop)?;
        let solution = self.lp.solution()?;
        let sizes = [
            solution.values.len(),
            solution.reduced_costs.len(),
            solution.row_duals.len(),
            solution.row_is_basic.len(),
        ];
        if sizes[..2] != [self.columns.len(); 2] || sizes[2..] != [self.nodes + self.rows.len(); 2] {
            return Err(LpError("its solution has the wrong size".into()));
        }
        for (index, row) in (self.nodes..).zip(&mut self.rows) {
            row.dual = Some(solution.row_duals[index]).filter(|&dual| dual > NOISE).unwrap_or(0.0) / self.scale;
            row.idle = if solution.row_is_basic[index] { row.idle + 1 } else { 0 };
        }
        for (column, &value) in self.columns.iter_mut().zip(&solution.values) {
            column.idle = column.idle.map(|idle| if value > NOISE { 0 } else { idle + 1 });
        }
        self.solution = solution;
        Ok(status == Status::Optimal)
    }

    /// Of the last solve, which must be the last change too.
    pub fn point(&self) -> Result<Point, LpError> {
        // Snapping to a grid turns 0.49999999999 into a half, and hides the solver's last digits from the separator.
        let values = self.solution.values.iter().map(|x| (x.clamp(0.0, 1.0) * 1e10).round() / 1e10);
        let edges = self
            .columns
            .iter()
            .zip(values)
            .filter(|&(_, x)| x.is_nan() || x > NOISE)
            .map(|(column, x)| (column.ends[0], column.ends[1], x));
        Point::new(self.nodes, edges).map_err(|error| LpError(error.to_string()))
    }

    /// Likewise.
    pub fn certificate(&self) -> Certificate {
        let mut node_duals: Vec<f64> =
            self.solution.row_duals[..self.nodes].iter().map(|dual| dual / self.scale).collect();
        let mut cuts = Vec::new();
        for row in self.rows.iter().filter(|row| row.dual > 0.0) {
            row.multipliers.iter().for_each(|&(node, times)| node_duals[node] -= f64::from(times) * row.dual);
            cuts.push(DualCut { dual: row.dual, handle: row.cut.handle.clone(), dominoes: row.cut.dominoes.clone() });
        }
        Certificate { node_duals, cuts }
    }

    /// Removes and returns the cuts whose rows have been slack for so many solves. The basis stays optimal.
    pub fn retire_rows(&mut self, age: usize) -> Result<Vec<Cut>, LpError> {
        let old: Vec<i32> =
            (self.nodes as i32..).zip(&self.rows).filter(|(_, row)| row.idle >= age).map(|(index, _)| index).collect();
        if !old.is_empty() {
            self.lp.delete_rows(&old)?;
        }
        Ok(self.rows.extract_if(.., |row| row.idle >= age).map(|row| row.cut).collect())
    }

    /// Removes idle columns, those with the largest reduced costs first, until `kept` are left. Pricing brings back any
    /// that are missed.
    pub fn retire_columns(&mut self, age: usize, kept: usize) -> Result<(), LpError> {
        let cost = |index: usize| self.solution.reduced_costs[index];
        let is_old = |&index: &usize| self.columns[index].idle.is_some_and(|idle| idle >= age) && cost(index) > 1e-3;
        let mut old: Vec<usize> = (0..self.columns.len().min(self.solution.values.len())).filter(is_old).collect();
        old.sort_by(|&a, &b| cost(b).total_cmp(&cost(a)));
        old.truncate(self.columns.len().saturating_sub(kept));
        old.sort_unstable();
        if !old.is_empty() {
            self.lp.delete_columns(&old.iter().map(|&index| index as i32).collect::<Vec<_>>())?;
            old.iter().for_each(|&index| _ = self.in_lp.remove(&self.columns[index].ends));
            self.columns.retain(|column| self.in_lp.contains(&column.ends));
        }
        Ok(())
    }
}

fn memberships<'a>(nodes: usize, cuts: impl Iterator<Item = &'a Cut>) -> Memberships<'a> {
    Memberships::new(nodes, cuts.map(|cut| (&cut.handle[..], &cut.dominoes[..])))
}
