//! Lengths for people: in their unit, and with the decimals that suit the whole route.

use domino_formats::{Itinerary, Problem};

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

    /// The same, except that a few huge legs, such as those to a dummy depot, do not take the decimals of all others.
    pub fn of_route(problem: &Problem, itinerary: &Itinerary, digits: i32) -> Self {
        /// Far above the ratio of the mean leg to the lower quartile on any map.
        const MOST_MEAN_LEG: f64 = 1000.0;
        let legs = itinerary.visits().into_iter().filter_map(|visit| visit.leg).map(f64::abs);
        let mut legs: Vec<f64> = legs.filter(|&leg| leg > 0.0).collect();
        legs.sort_unstable_by(f64::total_cmp);
        let typical = legs.get(legs.len() / 4).copied().unwrap_or(0.0);
        Self::new(problem, itinerary.length().abs().min(MOST_MEAN_LEG * typical * legs.len() as f64), digits)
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
