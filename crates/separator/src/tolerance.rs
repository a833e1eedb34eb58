//! Every tolerance of the separator, with its reason.

/// Smaller values are an LP solver's zeros, and stay out of the support graph.
pub(crate) const ZERO: f64 = 1e-7;

pub(crate) use domino_model::UNIT_TOLERANCE as UNIT;

/// A shrunk node sums many rounded values, so its degree is further from 2.
pub(crate) const DEGREE: f64 = 1e-4;

/// Published points miss subtour constraints by up to a thousandth of the right-hand side, through rounding and the
/// tolerances of the codes that made them. So little does not cost exactness.
pub(crate) const ROUNDING: f64 = 2e-3;

/// Violations below this cannot be told from the error of six printed digits.
pub(crate) const LEAST_VIOLATION: f64 = 1e-6;

/// Changes of violation within this count as zero-valued moves.
pub(crate) const PLATEAU: f64 = 4e-6;

/// Path lengths are fixed-point numbers, so that sums are exact and the same on every platform.
pub(crate) type Weight = i32;

/// The weight of a 1-edge. Sums of up to 32 fit, and one unit is 1.5e-8.
pub(crate) const ONE: Weight = 1 << 26;

/// Nothing heavier than 4 is part of a domino, so larger values are clipped.
pub(crate) fn to_weight(x: f64) -> Weight {
    (x.min(4.0) * f64::from(ONE)).round() as Weight
}
