//! Section 1, and the definitions of section 2: a point and its graph, a cut, its row, and its one spelling.

pub(crate) mod canonical;
pub(crate) mod cut;
pub(crate) mod graph;
pub(crate) mod point;
pub(crate) mod row;
