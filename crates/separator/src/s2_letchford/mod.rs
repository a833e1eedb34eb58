//! Section 2, Letchford's algorithm: the `dual`, then `dominoes`, then odd `cycles`. `girth` checks its premise,
//! `reuse` carries dominoes from one dual to the next, and `small` is for tiny graphs that are not planar.

pub(crate) mod cycles;
pub(crate) mod dominoes;
pub(crate) mod dual;
pub(crate) mod girth;
pub(crate) mod pairs;
pub(crate) mod reuse;
pub(crate) mod small;
