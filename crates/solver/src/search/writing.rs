//! The search as a proof.

use super::tree::Node;
use super::{Progress, Search};
use crate::evidence::Evidence;
use crate::writer::Writer;
use domino_proof::{Elimination, Proof, StoredDuals, TreeNode};

impl Search {
    /// Of the bound that has been reached, however the search has ended.
    pub fn proof(&self) -> Proof {
        match self.settled {
            Some(settled) => self.with_claims(settled.proof(self.graph())),
            None => self.proof_with(Writer::new(&self.incumbent.order)),
        }
    }

    fn with_claims(&self, evidence: Proof) -> Proof {
        let Progress { tour_length, bound, .. } = self.progress();
        Proof { tour: self.tour(), tour_length, bound, optimal: self.is_over() && self.is_tour_proved(), ..evidence }
    }

    /// What the tree proves. Cuts that the writer has already keep their indices.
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
        let proof = self.with_claims(Proof { elimination, ..writer.proof(self.graph(), None, tree) });
        let bound = self.progress_at(self.tree.bound()).bound;
        Proof { bound, optimal: proof.optimal && self.settled.is_none(), ..proof }
    }
}

fn stored(evidence: &Evidence, writer: &mut Writer) -> StoredDuals {
    writer.duals(evidence.grid, &evidence.duals)
}
