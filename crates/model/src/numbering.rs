//! The numbers by which people know the nodes.

use serde::{Deserialize, Serialize};

/// The numbers by which people know the nodes. Node indices always run from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Numbering {
    /// Consecutive numbers from this one.
    From(usize),
    /// A number for each node.
    Listed(Vec<usize>),
}

impl Default for Numbering {
    fn default() -> Self {
        Self::From(0)
    }
}

impl Numbering {
    /// The number of the node with this index.
    pub fn of(&self, node: usize) -> usize {
        match self {
            Self::From(first) => first.saturating_add(node),
            Self::Listed(numbers) => numbers.get(node).copied().unwrap_or(node),
        }
    }

    /// For one id or more.
    #[doc(hidden)]
    pub fn of_ids(ids: Vec<usize>) -> Self {
        if ids.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1])) {
            Self::From(ids[0])
        } else {
            Self::Listed(ids)
        }
    }

    #[doc(hidden)]
    pub fn describe(&self, nodes: usize) -> String {
        match self {
            Self::From(first) => format!("numbered {first} to {}", self.of(nodes.saturating_sub(1))),
            Self::Listed(_) => "with their own numbers".into(),
        }
    }
}
