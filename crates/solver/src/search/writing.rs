//! The search as a proof.

use super::Search;
use super::tree::Node;
use crate::evidence::Evidence;
use crate::writer::Writer;
use domino_proof::{Elimination, Proof, StoredDuals, TreeNode};

impl Search {
    /// Of the bound that has been reached, however the search has ended.
    pub fn proof(&self) -> Proof {
        self.proof_with(Writer::new(&self.incumbent.order))
    }

    /// Cuts that the writer has already keep their indices.
    pub(super) fn proof_with(&self, mut writer: Writer) -> Proof {
        let mut tree = Vec::new();
        for index in self.tree.preorder() {
            tree.push(match &self.tree.nodes[index] {
                Node::Split { set, .. } => TreeNode::Branch(writer.sets_of(set)[0]),
                Node::Open(subproblem) => TreeNode::Leaf(stored(&subproblem.evidence, &mut writer)),
                Node::Closed(evidence) => TreeNode::Leaf(stored(evidence, &mut writer)),
            });
        }
        let elimination = self.elimination.as_ref().and_then(|elimination| {
            Some(Elimination {
                edges: elimination.edges.as_ref()?.to_vec(),
                duals: stored(&elimination.evidence, &mut writer),
            })
        });
        let progress = self.progress();
        Proof {
            tour: self.tour(),
            tour_length: progress.tour_length,
            optimal: self.is_over() && self.is_tour_proved(),
            elimination,
            ..writer.proof(self.neighbour_graph.graph(), progress.bound, tree)
        }
    }
}

fn stored(evidence: &Evidence, writer: &mut Writer) -> StoredDuals {
    writer.duals(evidence.grid, &evidence.duals)
}
