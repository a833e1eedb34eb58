//! Every tolerance of the simplex method. Coefficients are small whole numbers, and a typical cost is some hundreds.

/// Smaller entries of a factor or a solve are what cancellation leaves behind.
pub(super) const DROPPED: f64 = 1e-13;

/// A pivot of the factorisation is at least this share of its column's largest entry, which limits error growth.
pub(super) const PIVOT_THRESHOLD: f64 = 0.1;

/// A column without a larger entry counts as dependent, and leaves the basis.
pub(super) const LEAST_FACTOR_PIVOT: f64 = 1e-9;

/// Smaller entries of the pivot row may be noise, and cannot enter.
pub(super) const LEAST_PIVOT: f64 = 1e-7;

/// The pivot is computed from its row and from its column. A larger relative difference calls for new factors.
pub(super) const PIVOT_MISMATCH: f64 = 1e-7;

/// How far a value may lie outside its bounds.
pub(super) const PRIMAL: f64 = 1e-8;

/// How far a reduced cost may have the wrong sign.
pub(crate) const DUAL: f64 = 1e-8;

/// A row's dual with the wrong sign is moved to zero up to so many tolerances, since its other bound is far away.
pub(super) const SHIFTED_TOLERANCES: f64 = 100.0;

/// Updates can round a steepest-edge weight to nothing, which would make its row win every time.
pub(super) const LEAST_WEIGHT: f64 = 1e-4;
