//! Saving a search, and going on from there: `domino-checkpoint/1`.
//!
//! A checkpoint is gzipped JSON, which gives it a checksum. It holds the proof so far, and warm starts. Nothing in it
//! is trusted: every leaf is priced again, so even a forged one can only waste time.

use super::elimination::Elimination;
use super::evidence::{Evidence, Place};
use super::incumbent::Incumbent;
use super::tree::{Node, Subproblem, Tree};
use super::{Search, Settings};
use crate::Refusal;
use crate::relaxation::WarmStart;
use crate::writer::Writer;
use domino_proof::proof::{Leaf, Proof, StoredDuals, Tables, TreeNode, leaves_of};
use domino_proof::{Branch, Edge, Fault, Graph, Scope, measure};
use domino_tours::Terrain;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::io::{BufWriter, Read};
use std::sync::Arc;

const FORMAT: &str = "domino-checkpoint/1";
const MOST_BYTES: u64 = 2 << 30;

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
        let fingerprint = fingerprint(self.terrain.graph());
        let checkpoint = Checkpoint {
            format: FORMAT.into(),
            fingerprint,
            proof: self.proof_with(writer),
            starts,
            start_of_leaf,
            pool,
        };

        let mut bytes = Vec::new();
        let encoder = flate2::write::GzEncoder::new(&mut bytes, flate2::Compression::fast());
        // Writing plain data to memory cannot fail, and dropping the encoder finishes it.
        let _ = serde_json::to_writer(BufWriter::new(encoder), &checkpoint);
        bytes
    }

    pub fn resume(graph: Arc<Graph>, settings: Settings, bytes: &[u8]) -> Result<Self, CheckpointError> {
        Self::restored(graph, settings, &Checkpoint::read(bytes)?)
    }

    /// The search that a proof stands for. As with a checkpoint, nothing in it is trusted.
    pub fn of_proof(graph: Arc<Graph>, settings: Settings, proof: Proof) -> Result<Self, CheckpointError> {
        let checkpoint = Checkpoint {
            format: FORMAT.into(),
            fingerprint: fingerprint(&graph),
            proof,
            starts: Vec::new(),
            start_of_leaf: Vec::new(),
            pool: Vec::new(),
        };
        Self::restored(graph, settings, &checkpoint)
    }

    fn restored(graph: Arc<Graph>, settings: Settings, checkpoint: &Checkpoint) -> Result<Self, CheckpointError> {
        crate::check_size(&graph)?;
        let proof = &checkpoint.proof;
        if checkpoint.fingerprint != fingerprint(&graph) || proof.route != graph.route() {
            return Err(CheckpointError::OtherInstance);
        }
        let tables = Tables::new(&graph, proof)?;
        let terrain = Terrain::new(graph.clone());
        let order = match &proof.tour {
            Some(tour) => measure(&graph, tour).map(|_| graph.nodes_of(tour))?,
            None => proof.order.clone(),
        };
        let incumbent = Incumbent::new(&terrain, order);

        let price = |stored: &StoredDuals, scope: Scope, branches: &[Branch]| -> Result<Arc<Evidence>, Fault> {
            let (grid, duals) = tables.duals(stored)?;
            let place = Place { graph: &graph, scope, branches, typical_length: 0.0, should_stop: &|| false };
            let (evidence, _) = place.price_rounded(grid, duals).ok_or(Fault("some duals are not valid".into()))?;
            Ok(Arc::new(evidence))
        };
        let all = Scope::All { order: &proof.order };
        let mut elimination = None;
        if let Some(stored) = &proof.elimination {
            let restored = elimination.insert(Elimination::new(price(&stored.duals, all, &[])?));
            restored.update(&graph, &proof.order, incumbent.length(), &|| false);
        }
        let scope = elimination.as_ref().and_then(|kept| kept.edges.as_deref()).map_or(all, Scope::Listed);

        let starts =
            checkpoint.starts.iter().map(|start| start.restored(&graph, &tables)).collect::<Result<Vec<_>, _>>()?;
        let subproblem = |(index, leaf): (usize, Leaf)| {
            let evidence = price(leaf.duals, scope, &leaf.branches)?;
            let start = checkpoint.start_of_leaf.get(index).and_then(|start| starts.get((*start)?)).cloned();
            Ok(Subproblem { estimate: evidence.bound, evidence, branches: leaf.branches, start })
        };
        let leaves = leaves_of(&proof.tree, &tables)?.into_par_iter().enumerate().map(subproblem);
        let tree = tree_of(&proof.tree, leaves.collect::<Result<_, Fault>>()?, &tables)?;

        let mut search = Self::assemble(terrain, settings, incumbent, tree)?;
        search.elimination = elimination;
        search.findings.cuts =
            search.pool.extend(checkpoint.pool.iter().filter_map(|&index| tables.cuts.get(index).cloned()));
        Ok(search)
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
        let mut text = Vec::new();
        flate2::read::MultiGzDecoder::new(bytes)
            .take(MOST_BYTES)
            .read_to_end(&mut text)
            .map_err(|error| damaged(&error))?;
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

    fn restored(&self, graph: &Graph, tables: &Tables) -> Result<Arc<WarmStart>, Fault> {
        let cuts: Option<Vec<_>> = self.cuts.iter().map(|&index| tables.cuts.get(index).cloned()).collect();
        let are_edges = self.edges.iter().all(|&[u, v]| u < v && v < graph.nodes());
        match cuts {
            Some(cuts) if are_edges => {
                let is_basic = self.basis.chars().map(|digit| digit == '1').collect();
                Ok(Arc::new(WarmStart { edges: self.edges.clone(), cuts, is_basic }))
            }
            _ => Err(Fault("a warm start names an edge or a cut that does not exist".into())),
        }
    }
}

/// `leaves` are those of `preorder`, which is a whole tree.
fn tree_of(preorder: &[TreeNode], leaves: Vec<Subproblem>, tables: &Tables) -> Result<Tree, Fault> {
    let placeholder = leaves[0].clone();
    let mut tree = Tree::new(placeholder.clone());
    let (mut leaves, mut pending) = (leaves.into_iter(), vec![0]);
    for node in preorder {
        let Some(index) = pending.pop() else { break };
        if let TreeNode::Branch(set) = node {
            let [tight, loose] = tree.split(index, &placeholder, tables.branching_set(*set)?, [0.0; 2]);
            if let Node::Split { evidence, .. } = &mut tree.nodes[index] {
                *evidence = None;
            }
            pending.extend([loose, tight]);
        } else if let Some(leaf) = leaves.next() {
            tree.update(index, leaf);
        }
    }
    Ok(tree)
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
    } else {
        for v in 0..nodes {
            for u in 0..v {
                add(graph.length(u, v));
            }
        }
    }
    sum.sum()
}
