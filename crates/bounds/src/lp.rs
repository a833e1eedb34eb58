//! What the loop needs from an LP solver.

/// Settings for HiGHS, the same natively and in the browser.
pub const HIGHS_OPTIONS: [(&str, &str); 5] = [
    ("output_flag", "false"),
    ("presolve", "off"),
    ("solver", "simplex"),
    // Steepest edge throughout: its pivots cost more than Devex's, and gain more.
    ("simplex_dual_edge_weight_strategy", "2"),
    // Coefficients are small whole numbers already.
    ("simplex_scale_strategy", "0"),
];

#[derive(Clone, Debug, thiserror::Error)]
#[error("the LP solver failed: {0}")]
pub struct LpError(pub String);

/// Rows or columns, one after another.
#[derive(Debug, Default)]
pub struct Sparse {
    /// Where each begins, and last where they all end.
    pub starts: Vec<i32>,
    pub indices: Vec<i32>,
    pub values: Vec<f64>,
}

impl Sparse {
    pub(crate) fn new<L: IntoIterator<Item = (usize, i32)>>(lines: impl IntoIterator<Item = L>) -> Self {
        let mut sparse = Self { starts: vec![0], ..Self::default() };
        for line in lines {
            for (index, value) in line {
                sparse.indices.push(index as i32);
                sparse.values.push(value.into());
            }
            sparse.starts.push(sparse.indices.len() as i32);
        }
        sparse
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Optimal,
    Interrupted,
}

impl Status {
    /// From a model status of HiGHS.
    pub fn from_highs(code: i32) -> Result<Self, LpError> {
        match code {
            7 => Ok(Self::Optimal),
            17 => Ok(Self::Interrupted),
            18 => Err(LpError("HiGHS ran out of memory".into())),
            _ => Err(LpError(format!("HiGHS ended with model status {code}"))),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Solution {
    pub values: Vec<f64>,
    pub reduced_costs: Vec<f64>,
    pub row_duals: Vec<f64>,
    pub row_is_basic: Vec<bool>,
}

/// A minimisation LP with variables between 0 and 1, which keeps its basis between changes.
pub trait Lp {
    fn add_columns(&mut self, costs: &[f64], columns: &Sparse) -> Result<(), LpError>;
    fn add_rows(&mut self, lower: &[f64], upper: &[f64], rows: &Sparse) -> Result<(), LpError>;
    /// The indices rise, and the remaining columns keep their order.
    fn delete_columns(&mut self, indices: &[i32]) -> Result<(), LpError>;
    /// Likewise.
    fn delete_rows(&mut self, indices: &[i32]) -> Result<(), LpError>;
    /// One for each column.
    fn set_costs(&mut self, costs: &[f64]) -> Result<(), LpError>;
    fn run(&mut self, should_stop: &dyn Fn() -> bool) -> Result<Status, LpError>;
    fn solution(&mut self) -> Result<Solution, LpError>;
}
