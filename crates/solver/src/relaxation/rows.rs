//! Which cuts and branches the LP has.

use super::Relaxation;
use super::thinning::Thinner;
use crate::lp::{Coefficient, Lines};
use domino_model::LengthSum;
use domino_proof::{Branch, Inequality, Memberships};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Cut,
    Branch {
        is_tight: bool,
    },
    /// A set that may be branched on, without bounds so far.
    Candidate,
}

impl Role {
    pub fn is_equation(self) -> bool {
        self == Self::Branch { is_tight: true }
    }
}

pub(super) struct Row {
    pub cut: Arc<Inequality>,
    pub role: Role,
    /// Multiples of degree equations that were subtracted to thin the row.
    pub multipliers: Vec<(usize, i32)>,
    /// Solves since it was last tight.
    pub idle: usize,
    /// The part of its dual that refinement has taken out of the costs.
    pub base: LengthSum,
}

impl Row {
    pub fn bounds(&self, role: Role) -> [f64; 2] {
        let bounds = match role {
            Role::Cut => [self.cut.right_hand_side() as f64, f64::INFINITY],
            Role::Branch { is_tight: true } => [2.0, 2.0],
            Role::Branch { is_tight: false } => [4.0, f64::INFINITY],
            Role::Candidate => [f64::NEG_INFINITY, f64::INFINITY],
        };
        let subtracted: f64 = self.multipliers.iter().map(|&(_, times)| f64::from(2 * times)).sum();
        bounds.map(|bound| bound - subtracted)
    }
}

impl Relaxation {
    pub fn add_cuts(&mut self, cuts: impl IntoIterator<Item = Arc<Inequality>>) {
        self.add_rows(cuts.into_iter().map(|cut| (cut, Role::Cut)).collect());
    }

    /// In order from the root down.
    pub fn add_branches(&mut self, branches: &[Branch]) {
        let row = |branch: &Branch| (branch.set.clone(), Role::Branch { is_tight: branch.is_tight });
        self.add_rows(branches.iter().map(row).collect());
    }

    pub(super) fn add_rows(&mut self, new: Vec<(Arc<Inequality>, Role)>) {
        if new.is_empty() {
            return;
        }
        let memberships = Memberships::new(self.graph.nodes(), new.iter().map(|(cut, _)| &**cut));
        let mut entries = vec![Vec::new(); new.len()];
        for (column, &[u, v]) in self.edges.iter().enumerate() {
            memberships.for_each_coefficient(u, v, |row, coefficient| entries[row].push((column, coefficient)));
        }
        let first_new = self.rows.len();
        let mut thinner = Thinner::new(self.graph.nodes(), &self.edges);
        let mut lines = Lines::default();
        for ((cut, role), mut entries) in new.into_iter().zip(entries) {
            let multipliers = thinner.thin(&mut entries);
            lines.push(entries.into_iter().map(|(column, value)| (column as u32, value as Coefficient)));
            self.rows.push(Row { cut, role, multipliers, idle: 0, base: LengthSum::default() });
        }
        self.lp.add_rows(self.rows[first_new..].iter().map(|row| row.bounds(row.role)), &lines);
    }

    /// Removes and returns the cuts whose rows have been slack for so many solves. The basis stays optimal.
    pub fn retire_rows(&mut self, age: usize) -> Vec<Arc<Inequality>> {
        self.remove_rows(|row| row.role == Role::Cut && row.idle >= age)
    }

    pub(super) fn remove_rows(&mut self, goes: impl Fn(&Row) -> bool) -> Vec<Arc<Inequality>> {
        if self.rows.iter().any(&goes) {
            let degrees = std::iter::repeat_n(true, self.graph.nodes());
            self.lp.keep_rows(&degrees.chain(self.rows.iter().map(|row| !goes(row))).collect::<Vec<_>>());
        }
        let removed: Vec<Row> = self.rows.extract_if(.., |row| goes(row)).collect();
        if removed.iter().any(|row| row.base.total() != 0.0) {
            self.update_costs();
        }
        removed.into_iter().map(|row| row.cut).collect()
    }

    /// The cuts with positive duals.
    pub fn binding_cuts(&self) -> Vec<Arc<Inequality>> {
        self.cuts().filter(|(_, dual)| *dual > 0.0).map(|(cut, _)| cut.clone()).collect()
    }

    /// Each cut in the LP, with its dual at the last solve.
    pub fn cuts(&self) -> impl DoubleEndedIterator<Item = (&Arc<Inequality>, f64)> {
        let cuts = self.rows.iter().enumerate().filter(|(_, row)| row.role == Role::Cut);
        cuts.map(|(index, row)| (&row.cut, self.dual(index).total()))
    }
}
