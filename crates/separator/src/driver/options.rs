/// Settings for [`separate`](crate::separate) and [`tighten`](crate::tighten). Start from `Options::default()`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Options {
    /// The most cuts to return. Default 500.
    pub max_cuts: usize,
    /// Cuts violated by less are left out. Default 0.001; values below 1e-6 count as 1e-6.
    pub min_violation: f64,
    /// Whether to apply safe shrinking. Default true.
    pub shrink: bool,
    /// Whether to return subtour cuts too. Default true.
    pub subtours: bool,
    /// The same point, options and seed give the same cuts, on any number of threads. Default 1.
    pub seed: u64,
    /// How many planarisations to try where one is not exact. The default, `None`, chooses by the size of the graph,
    /// and tries none where it is far from planar.
    pub attempts: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self { max_cuts: 500, min_violation: 0.001, shrink: true, subtours: true, seed: 1, attempts: None }
    }
}

impl Options {
    pub(crate) fn threshold(&self) -> f64 {
        self.min_violation.max(crate::tolerance::LEAST_VIOLATION)
    }
}
