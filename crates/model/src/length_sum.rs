//! Adding up lengths, to about twice the digits of a float.

/// Neumaier's summation. Short legs do not vanish beside a huge one, and their order hardly ever changes the total.
#[derive(Clone, Copy, Default)]
pub struct LengthSum {
    sum: f64,
    /// What rounding has left out of the sum.
    lost: f64,
}

impl LengthSum {
    pub fn of(legs: impl IntoIterator<Item = f64>) -> f64 {
        let mut sum = Self::default();
        legs.into_iter().fold(0.0, |_, leg| sum.add(leg))
    }

    /// The total, and what rounding has left out of that.
    pub fn parts(self) -> [f64; 2] {
        let mut both = Self { sum: self.sum, lost: 0.0 };
        both.add(self.lost);
        [both.sum, both.lost]
    }

    pub fn total(self) -> f64 {
        self.sum + self.lost
    }

    /// Without rounding the product, if `times` is a whole number below 2²⁶.
    pub fn add_multiple(&mut self, times: f64, other: Self) {
        const LOW_BITS: u64 = (1 << 27) - 1;
        let high = f64::from_bits(other.sum.to_bits() & !LOW_BITS);
        for part in [high, other.sum - high, other.lost] {
            self.add(times * part);
        }
    }

    /// Returns the total so far.
    #[inline]
    pub fn add(&mut self, leg: f64) -> f64 {
        let next = self.sum + leg;
        if next.is_finite() {
            self.lost += if self.sum.abs() >= leg.abs() { (self.sum - next) + leg } else { (leg - next) + self.sum };
        }
        self.sum = next;
        self.total()
    }
}

impl From<f64> for LengthSum {
    fn from(sum: f64) -> Self {
        Self { sum, lost: 0.0 }
    }
}
