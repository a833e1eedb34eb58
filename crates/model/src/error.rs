/// Why a point or a cut was refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Error {
    #[error("{nodes} nodes are more than the limit of {limit}")]
    TooManyNodes { nodes: usize, limit: usize },
    #[error("node {node} does not exist: there are {nodes} nodes, counted from 0")]
    UnknownNode { node: usize, nodes: usize },
    #[error("the edge {u}-{v} has the value {value}, but a value lies between 0 and 1000000")]
    BadValue { u: usize, v: usize, value: f64 },
    #[error("node {node} is listed twice in the handle, or twice in one domino")]
    RepeatedNode { node: usize },
    #[error("domino {} has an empty half", .index + 1)]
    EmptyHalf { index: usize },
    #[error("domino {} holds every node, but must leave one out", .index + 1)]
    FullDomino { index: usize },
    #[error("there are {count} dominoes, but their number must be odd")]
    EvenDominoes { count: usize },
    #[error("the handle holds every node")]
    FullHandle,
    #[error("the cut has neither a handle nor dominoes")]
    EmptyCut,
}
