//! Saving a search, and going on from there: `domino-checkpoint/1`.
//!
//! A checkpoint is gzipped JSON, which gives it a checksum. It holds the proof so far, and warm starts. Nothing in it
//! is trusted: every leaf is priced again and then checked as any proof from outside is, so even a forged one can
//! only waste time.

use super::elimination::Elimination;
use super::tree::{Node, Record, Subproblem, Tree};
use super::{Search, Settings};
use crate::Refusal;
use crate::evidence::{Evidence, Pricing};
use crate::incumbent::Incumbent;
use crate::relaxation::{Costs, WarmStart};
use crate::writer::Writer;
use domino_model::{Edge, Graph, Point};
use domino_proof::{
    Bounds, Branch, Budget, Fault, Leaf, Origin, Proof, Scope, StoredDuals, Tables, TreeNode, check_evidence, measure,
};
use domino_tours::NeighbourGraph;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};
use std::io::BufWriter;
use std::sync::Arc;

const FORMAT: &str = "domino-checkpoint/1";
/// The most rows, or columns, in a warm start. An LP has a few for each node.
const MOST_LINES_PER_NODE: usize = 50;
const MOST_LINES_ANYWAY: usize = 2_000;
/// People look at the top of a tree, and the records of a large one would double its checkpoint.
const MOST_RECORDS: usize = 300;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum CheckpointError {
    #[error("it is damaged, or is not a checkpoint: {0}")]
    Damaged(String),
    #[error("it has another format than {FORMAT}, and needs a later Domino")]
    LaterFormat,
    #[error("it belongs to another instance, or to other ends of a path")]
    OtherInstance,
    #[error(transparent)]
    Refused(#[from] Refusal),
}

impl From<Fault> for CheckpointError {
    fn from(fault: Fault) -> Self {
        Self::Damaged(fault.0)
    }
}

/// `crates/cli/tests/checkpoint-v1.gz` is a frozen sample. Fields may be added with defaults; none may change.
#[derive(Serialize, Deserialize)]
struct Checkpoint {
    format: String,
    fingerprint: u32,
    proof: Proof,
    starts: Vec<StoredStart>,
    /// For each leaf in order, the index of its warm start.
    start_of_leaf: Vec<Option<usize>>,
    /// Indices of the proof's cuts.
    pool: Vec<usize>,
    /// Only the page writes and shows these.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    records: Vec<StoredRecord>,
    /// Whether the search over subsets has ended it. That is run again.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_settled: bool,
}

#[derive(Serialize, Deserialize)]
struct StoredRecord {
    /// An index into the proof's tree.
    node: usize,
    bound: f64,
    cuts: Vec<usize>,
    point: Option<Vec<(usize, usize, f64)>>,
}

#[derive(Serialize, Deserialize)]
struct StoredStart {
    edges: Vec<Edge>,
    cuts: Vec<usize>,
    /// A digit 0 or 1 for each variable.
    basis: String,
}

impl Search {
    pub fn checkpoint(&self) -> Vec<u8> {
        self.checkpoint_with(0)
    }

    /// One that also keeps what [`Self::examine`] shows of the first subproblems that were split or cut by hand.
    pub fn checkpoint_for_examining(&self) -> Vec<u8> {
        self.checkpoint_with(MOST_RECORDS)
    }

    fn checkpoint_with(&self, most_records: usize) -> Vec<u8> {
        let mut writer = Writer::new(&self.incumbent.order);
        let pool = self.pool.cuts().map(|cut| writer.cut(cut)).collect();
        let (mut starts, mut start_of_leaf) = (Vec::new(), Vec::new());
        let mut known: HashMap<*const WarmStart, usize> = HashMap::new();
        for index in self.tree.preorder() {
            let start = match &self.tree.nodes[index] {
                Node::Split { .. } => continue,
                Node::Closed(_) => None,
                Node::Open(subproblem) => subproblem.start.as_ref(),
            };
            start_of_leaf.push(start.map(|start| {
                *known.entry(Arc::as_ptr(start)).or_insert_with(|| {
                    starts.push(StoredStart::new(start, &mut writer));
                    starts.len() - 1
                })
            }));
        }
        let kept: HashMap<&usize, &Record> = self.tree.records.iter().take(most_records).collect();
        let records = self.tree.preorder().into_iter().enumerate().filter_map(|(node, index)| {
            let record = kept.get(&index).filter(|record| record.bound.is_finite())?;
            Some(StoredRecord::new(node, record, &mut writer))
        });
        let records = records.collect();
        let fingerprint = fingerprint(self.neighbour_graph.graph());
        let checkpoint = Checkpoint {
            format: FORMAT.into(),
            fingerprint,
            proof: self.proof_with(writer),
            starts,
            start_of_leaf,
            pool,
            records,
            is_settled: self.settled.is_some(),
        };

        let mut bytes = Vec::new();
        let encoder = flate2::write::GzEncoder::new(&mut bytes, flate2::Compression::fast());
        // Writing plain data to memory cannot fail, and dropping the encoder finishes it.
        let _ = serde_json::to_writer(BufWriter::new(encoder), &checkpoint);
        bytes
    }

    pub fn resume(graph: Arc<Graph>, settings: Settings, bytes: &[u8]) -> Result<Self, CheckpointError> {
        let mut checkpoint = Checkpoint::read(bytes)?;
        checkpoint.proof.packed_bytes = Some(bytes.len());
        Self::restored(graph, settings, &checkpoint)
    }

    /// The search that a proof stands for. As with a checkpoint, nothing in it is trusted.
    pub fn of_proof(graph: Arc<Graph>, settings: Settings, proof: Proof) -> Result<Self, CheckpointError> {
        if proof.subsets.is_some() {
            proof.check(&graph, Origin::Outside)?;
            let mut search = Self::new(graph, settings, &())?;
            search.offer_tour(&proof.tour.unwrap_or_default());
            search.settle_by_subsets(&());
            return Ok(search);
        }
        let checkpoint = Checkpoint {
            format: FORMAT.into(),
            fingerprint: fingerprint(&graph),
            proof,
            starts: Vec::new(),
            start_of_leaf: Vec::new(),
            pool: Vec::new(),
            records: Vec::new(),
            is_settled: false,
        };
        Self::restored(graph, settings, &checkpoint)
    }

    fn restored(graph: Arc<Graph>, settings: Settings, checkpoint: &Checkpoint) -> Result<Self, CheckpointError> {
        crate::refusal::check_size(&graph)?;
        let proof = &checkpoint.proof;
        if checkpoint.fingerprint != fingerprint(&graph) || proof.route != graph.route() {
            return Err(CheckpointError::OtherInstance);
        }
        let budget = Budget::for_proof(&graph, proof);
        let tables = Tables::new(&graph, proof, &budget)?;
        let neighbour_graph = NeighbourGraph::new(graph.clone());
        let order = match &proof.tour {
            Some(tour) => measure(&graph, tour).map(|_| graph.nodes_of(tour))?,
            None => proof.order.clone(),
        };
        let incumbent = Incumbent::new(&neighbour_graph, order);

        let meter = &|steps| budget.meter(steps);
        let price = |stored: &StoredDuals, scope: Scope, branches: &[Branch]| -> Result<Arc<Evidence>, Fault> {
            let (grid, duals) = tables.duals(stored, branches)?;
            let priced =
                Pricing { graph: &graph, scope, branches, typical_length: 0.0, meter }.price_rounded(grid, duals);
            let (evidence, _) = priced.ok_or(Fault("some duals are not valid, or take too long to price".into()))?;
            Ok(Arc::new(evidence))
        };
        let all = Scope::All { order: &proof.order };
        let mut elimination = None;
        if let Some(stored) = &proof.elimination {
            let restored = elimination.insert(Elimination::new(price(&stored.duals, all, &[])?));
            restored.update(&graph, &proof.order, incumbent.length(), meter);
        }
        let scope = elimination.as_ref().and_then(|kept| kept.edges.as_deref()).map_or(all, Scope::Listed);

        let typical_length = Costs::new(&neighbour_graph, &incumbent.order).typical_length;
        let first = Arc::new(Evidence::first(&neighbour_graph, &incumbent.order, typical_length, &|| false));
        let starts: Vec<_> = checkpoint.starts.iter().map(|start| start.restored(&graph, &tables)).collect();
        let subproblem = |(index, leaf): (usize, Leaf)| {
            let own = price(leaf.duals, scope, &leaf.branches)?;
            let evidence = if own.bound >= first.bound { own } else { first.clone() };
            let start = checkpoint.start_of_leaf.get(index).and_then(|start| starts.get((*start)?)?.clone());
            Ok(Subproblem::new(leaf.branches, evidence, start))
        };
        let leaves = tables.leaves()?.into_par_iter().enumerate().map(subproblem);
        let mut tree = tree_of(&proof.tree, leaves.collect::<Result<_, Fault>>()?);
        let preorder = tree.preorder();
        let record = |stored: &StoredRecord| Some((*preorder.get(stored.node)?, stored.restored(&graph, &tables)?));
        tree.records = checkpoint.records.iter().take(MOST_RECORDS).filter_map(record).collect();

        let mut search = Self::assemble(neighbour_graph, settings, incumbent, tree)?;
        search.elimination = elimination;
        search.origin = Origin::Outside;
        search.check_each_part()?;
        if checkpoint.is_settled {
            search.settle_by_subsets(&());
        }
        search.pool_update.cuts =
            search.pool.extend(checkpoint.pool.iter().filter_map(|&index| tables.cuts.get(index).cloned()));
        Ok(search)
    }

    /// The search relies on each leaf's own bound, and not only on the least.
    fn check_each_part(&self) -> Result<(), Fault> {
        let leaves = self.tree.preorder().into_iter().filter_map(|index| self.tree.nodes[index].evidence());
        let bounds = Bounds { eliminated: self.incumbent.length(), leaves: leaves.map(|leaf| leaf.bound).collect() };
        check_evidence(self.graph(), &self.proof(), &bounds, Origin::Outside).map(drop)
    }
}

impl Checkpoint {
    fn read(bytes: &[u8]) -> Result<Self, CheckpointError> {
        #[derive(Deserialize)]
        struct Outline {
            format: String,
        }
        let damaged =
            |cause: &dyn std::fmt::Display| CheckpointError::Damaged(domino_formats::title(&cause.to_string()));
        let text = domino_formats::unpack_result(bytes).map_err(|error| damaged(&error.cause))?;
        match serde_json::from_slice::<Outline>(&text).map_err(|error| damaged(&error))?.format.as_str() {
            FORMAT => serde_json::from_slice(&text).map_err(|error| damaged(&error)),
            other if other.starts_with("domino-checkpoint") => Err(CheckpointError::LaterFormat),
            _ => Err(damaged(&"it holds something else")),
        }
    }
}

impl StoredStart {
    fn new(start: &WarmStart, writer: &mut Writer) -> Self {
        Self {
            edges: start.edges.clone(),
            cuts: start.cuts.iter().map(|cut| writer.cut(cut)).collect(),
            basis: start.is_basic.iter().map(|&is_basic| if is_basic { '1' } else { '0' }).collect(),
        }
    }

    /// `None` for one that no search would have made. Its subproblem then starts cold.
    fn restored(&self, graph: &Graph, tables: &Tables) -> Option<Arc<WarmStart>> {
        let most = MOST_LINES_PER_NODE * graph.nodes() + MOST_LINES_ANYWAY;
        let are_edges = self.edges.len() <= most && self.edges.iter().all(|&[u, v]| u < v && v < graph.nodes());
        let mut seen = HashSet::new();
        let distinct = self.cuts.iter().filter(|&&index| seen.insert(index));
        let cuts: Vec<_> = distinct.map(|&index| tables.cuts.get(index).cloned()).collect::<Option<_>>()?;
        let is_basic = self.basis.chars().map(|digit| digit == '1').collect();
        (are_edges && cuts.len() <= most)
            .then(|| Arc::new(WarmStart { edges: self.edges.clone(), cuts, is_basic, weights: Vec::new() }))
    }
}

impl StoredRecord {
    fn new(node: usize, record: &Record, writer: &mut Writer) -> Self {
        let edges = |point: &Point| point.edges().iter().map(|edge| (edge.u, edge.v, edge.x)).collect();
        let cuts = record.cuts.iter().map(|cut| writer.cut(cut)).collect();
        Self { node, bound: record.bound, cuts, point: record.point.as_ref().map(edges) }
    }

    fn restored(&self, graph: &Graph, tables: &Tables) -> Option<Record> {
        let cuts = self.cuts.iter().map(|&index| tables.cuts.get(index).cloned()).collect::<Option<_>>()?;
        let point = self.point.as_ref().map(|edges| Point::new(graph.nodes(), edges.iter().copied()));
        Some(Record { bound: self.bound, cuts, point: point.transpose().ok()? })
    }
}

/// `leaves` are those of `preorder`, which is a whole tree.
fn tree_of(preorder: &[TreeNode], leaves: Vec<Subproblem>) -> Tree {
    let placeholder = Subproblem { branches: Vec::new(), ..leaves[0].clone() };
    let mut tree = Tree::new(placeholder.clone());
    // The nodes of the tree that are still to come, each with its depth.
    let (mut leaves, mut pending) = (leaves.into_iter().peekable(), vec![(0, 0)]);
    for node in preorder {
        let (Some((index, depth)), Some(leaf_below)) = (pending.pop(), leaves.peek()) else { break };
        if let TreeNode::Branch(_) = node {
            let [tight, loose] = tree.split(index, &placeholder, leaf_below.branches[depth].set.clone(), [0.0; 2]);
            pending.extend([(loose, depth + 1), (tight, depth + 1)]);
        } else if let Some(leaf) = leaves.next() {
            tree.update(index, leaf);
        }
    }
    tree
}

/// Of the distances, or of the coordinates and enough distances to tell their rule.
fn fingerprint(graph: &Graph) -> u32 {
    let nodes = graph.nodes();
    let mut sum = flate2::Crc::new();
    let mut add = |value: f64| sum.update(&value.to_le_bytes());
    add(nodes as f64);
    for &end in graph.required().iter().chain(graph.listed_edges().unwrap_or_default()).flatten() {
        add(end as f64);
    }
    if let Some(edges) = graph.listed_edges() {
        for &[u, v] in edges {
            add(graph.length(u, v));
        }
    } else if let Some((places, _)) = graph.embedding() {
        for (node, place) in places.into_iter().enumerate() {
            for value in [place[0], place[1], place[2], graph.length(node, (node + 1) % nodes)] {
                add(value);
            }
        }
        for &end in graph.problem().distances().missing().as_flattened() {
            add(end as f64);
        }
    } else {
        for v in 0..nodes {
            for u in 0..v {
                add(graph.length(u, v));
            }
        }
    }
    sum.sum()
}
