//! The tables of a proof, in which each set and each cut stands once.

use domino_model::Graph;
use domino_proof::{
    CutSets, Duals, Grid, Inequality, LocalSets, PROOF_FORMAT, Proof, StarSets, StoredDuals, TreeNode,
    WIDER_PROOF_FORMAT, runs_of,
};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

pub(crate) struct Writer {
    order: Vec<usize>,
    position: Vec<usize>,
    sets: Vec<Vec<usize>>,
    set_indices: HashMap<Vec<usize>, usize>,
    cuts: Vec<CutSets>,
    cut_indices: HashMap<CutSets, usize>,
    /// Most cuts come again as the same allocation, which the caller keeps alive while it is written.
    by_address: HashMap<*const Inequality, usize>,
    format: &'static str,
}

impl Writer {
    pub fn new(order: &[usize]) -> Self {
        let mut position = vec![0; order.len()];
        for (index, &node) in order.iter().enumerate() {
            position[node] = index;
        }
        Self {
            order: order.to_vec(),
            position,
            sets: Vec::new(),
            set_indices: HashMap::new(),
            cuts: Vec::new(),
            cut_indices: HashMap::new(),
            by_address: HashMap::new(),
            format: PROOF_FORMAT,
        }
    }

    fn set(&mut self, nodes: &[usize]) -> usize {
        let runs = runs_of(nodes.iter().map(|&node| self.position[node]).collect());
        *self.set_indices.entry(runs).or_insert_with_key(|runs| {
            self.sets.push(runs.clone());
            self.sets.len() - 1
        })
    }

    /// In the order of `for_each_set`.
    pub fn sets_of(&mut self, cut: &Inequality) -> Vec<usize> {
        let mut indices = Vec::new();
        cut.for_each_set(|nodes, _| indices.push(self.set(nodes)));
        indices
    }

    pub fn cut(&mut self, cut: &Arc<Inequality>) -> usize {
        if let Some(&index) = self.by_address.get(&Arc::as_ptr(cut)) {
            return index;
        }
        let mut indices = self.sets_of(cut);
        let sets = match &**cut {
            Inequality::Parity(_) => CutSets::Parity(indices),
            Inequality::Star(star) => {
                CutSets::Star(StarSets { teeth: indices.split_off(star.handles().len()), handles: indices })
            }
            Inequality::Local(local) => {
                if local.skeleton().is_large() {
                    self.format = WIDER_PROOF_FORMAT;
                }
                CutSets::Local(LocalSets { atoms: indices, links: local.skeleton().links().to_vec() })
            }
        };
        let index = *self.cut_indices.entry(sets).or_insert_with_key(|sets| {
            self.cuts.push(sets.clone());
            self.cuts.len() - 1
        });
        self.by_address.insert(Arc::as_ptr(cut), index);
        index
    }

    pub fn duals(&mut self, grid: Grid, duals: &Duals<i64>) -> StoredDuals {
        let mut cuts: BTreeMap<usize, i64> = BTreeMap::new();
        for (cut, dual) in &duals.cuts {
            *cuts.entry(self.cut(cut)).or_default() += dual;
        }
        StoredDuals {
            exponent: grid.exponent(),
            ray: duals.is_ray,
            nodes: duals.nodes.clone(),
            cuts: cuts.into_iter().collect(),
            branches: duals.branches.clone(),
        }
    }

    /// Without a tour or an elimination.
    pub fn proof(self, graph: &Graph, bound: Option<f64>, tree: Vec<TreeNode>) -> Proof {
        Proof {
            format: self.format.into(),
            bound,
            order: self.order,
            sets: self.sets,
            cuts: self.cuts,
            tree,
            ..Proof::empty(graph)
        }
    }
}
