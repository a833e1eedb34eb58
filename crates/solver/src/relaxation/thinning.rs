//! Making rows sparse, by subtracting a node's degree equation wherever that leaves fewer non-zeros.

use domino_model::Edge;
use std::collections::BTreeMap;

/// Only so many of a node's coefficients are tried as the multiple to subtract.
const VALUES_TRIED: usize = 8;

pub(super) struct Thinner<'a> {
    edges: &'a [Edge],
    columns_at: Vec<Vec<usize>>,
    /// By column. All zero between rows.
    dense: Vec<i32>,
}

impl<'a> Thinner<'a> {
    pub fn new(nodes: usize, edges: &'a [Edge]) -> Self {
        let mut columns_at = vec![Vec::new(); nodes];
        for (column, &[u, v]) in edges.iter().enumerate() {
            columns_at[u].push(column);
            columns_at[v].push(column);
        }
        Self { edges, columns_at, dense: vec![0; edges.len()] }
    }

    /// `entries` are columns with their coefficients. Returns the nodes whose equations were subtracted, and how often.
    pub fn thin(&mut self, entries: &mut Vec<(usize, i32)>) -> Vec<(usize, i32)> {
        for &(column, value) in entries.iter() {
            self.dense[column] = value;
        }
        let mut pending: Vec<usize> = entries.iter().flat_map(|&(column, _)| self.edges[column]).collect();
        pending.sort_unstable();
        pending.dedup();
        let mut multipliers: BTreeMap<usize, i32> = BTreeMap::new();
        while let Some(node) = pending.pop() {
            let Some(times) = self.worth_subtracting(node) else { continue };
            *multipliers.entry(node).or_default() += times;
            for &column in &self.columns_at[node] {
                self.dense[column] -= times;
                entries.push((column, 0));
                pending.extend(self.edges[column].into_iter().filter(|&end| end != node));
            }
        }
        entries.retain_mut(|(column, value)| {
            *value = std::mem::take(&mut self.dense[*column]);
            *value != 0
        });
        multipliers.into_iter().filter(|&(_, times)| times != 0).collect()
    }

    /// A coefficient that is more common than zero at this node.
    fn worth_subtracting(&self, node: usize) -> Option<i32> {
        let values = || self.columns_at[node].iter().map(|&column| self.dense[column]);
        let count = |value: i32| values().filter(|&other| other == value).count();
        let zeros = count(0);
        if 2 * zeros >= self.columns_at[node].len() {
            return None;
        }
        let commonest = values().filter(|&value| value != 0).take(VALUES_TRIED).max_by_key(|&value| count(value))?;
        (count(commonest) > zeros).then_some(commonest)
    }
}
