//! Solutions of solvers and modelling tools: named variables, of which one family is the edges.

mod cplex;
mod families;
mod listing;
mod names;
mod printouts;

pub(crate) use cplex::read_cplex_xml;
pub(crate) use families::Families;
pub(crate) use listing::{Dialect, dialect, read_text};
pub(crate) use names::is_edge_variable;

const HOW_TO_NAME: &str = "name them like x[3,7], x_3_7 or x(3,7)";
