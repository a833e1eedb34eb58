//! Section 3: safe shrinking, the subtour constraints that it assumes, and making a graph planar.

pub(crate) mod contraction;
pub(crate) mod planarise;
pub(crate) mod planarity;
pub(crate) mod repair;
pub(crate) mod shrink;
pub(crate) mod subtour;
