//! Lengths for people: in their unit, and with the decimals that suit the whole route.

use domino_formats::Problem;
use domino_solver::Search;

/// Of a whole route's length, if that is fractional.
const DIGITS: i32 = 6;
/// Smaller lengths get an exponent.
const MOST_DECIMALS: i32 = 12;

pub(super) struct Lengths {
    decimals: i32,
    unit: Option<&'static str>,
}

impl Lengths {
    pub fn new(problem: &Problem, total: f64) -> Self {
        let is_whole = problem.is_integral() || total == 0.0 || !total.is_finite();
        let decimals = if is_whole { 0 } else { (DIGITS - 1 - total.abs().log10().floor() as i32).max(0) };
        Self { decimals, unit: problem.unit() }
    }

    pub fn of(search: &Search) -> Self {
        let progress = search.progress();
        Self::new(search.graph().problem(), progress.tour_length.or(progress.bound).unwrap_or(0.0))
    }

    pub fn plain(&self, length: f64) -> String {
        match self.decimals {
            _ if !length.is_finite() => "none".into(),
            decimals @ ..=MOST_DECIMALS => format!("{length:.*}", decimals as usize),
            _ => format!("{length:.*e}", DIGITS as usize - 1),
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
