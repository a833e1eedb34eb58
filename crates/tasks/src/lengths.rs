//! Lengths for people: in their unit, and with the decimals that suit the whole route.

use domino_formats::Problem;

/// Smaller lengths get an exponent.
const MOST_DECIMALS: i32 = 15;

pub struct Lengths {
    digits: i32,
    decimals: i32,
    unit: Option<&'static str>,
}

impl Lengths {
    /// A fractional `total`, the whole route's length, gets so many digits.
    pub fn new(problem: &Problem, total: f64, digits: i32) -> Self {
        let is_whole = problem.is_integral() || total == 0.0 || !total.is_finite();
        let decimals = if is_whole { 0 } else { (digits - 1 - total.abs().log10().floor() as i32).max(0) };
        Self { digits, decimals, unit: problem.unit() }
    }

    pub fn plain(&self, length: f64) -> String {
        match self.decimals {
            _ if !length.is_finite() => "none".into(),
            decimals @ ..=MOST_DECIMALS => format!("{length:.*}", decimals as usize),
            _ => format!("{length:.*e}", self.digits as usize - 1),
        }
    }

    pub fn with_unit(&self, length: f64) -> String {
        self.plain(length) + &self.unit.map(|unit| format!("\u{a0}{unit}")).unwrap_or_default()
    }

    /// Rounded down, so that it stays true.
    pub fn bound(&self, bound: f64) -> String {
        let scale = 10_f64.powi(self.decimals);
        self.with_unit((bound * scale).floor() / scale)
    }
}
