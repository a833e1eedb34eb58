//! Fixed-point numbers. Multiplying by a power of two is exact, and every rounding here lowers a bound.

/// The multiples of 2^exponent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    exponent: i32,
}

/// A cost beyond this many units counts as this many, so that sums of costs fit in 128 bits.
pub(crate) const MOST_UNITS: i128 = 1 << 96;

impl Grid {
    /// Within these, no multiple that can occur is subnormal or infinite in floating point.
    pub const EXPONENTS: std::ops::RangeInclusive<i32> = -1000..=400;

    pub fn new(exponent: i32) -> Option<Self> {
        Self::EXPONENTS.contains(&exponent).then_some(Self { exponent })
    }

    /// The finest grid on which a size has at most 59 bits.
    pub fn for_size(size: f64) -> Self {
        Self { exponent: (exponent_of(size) - 58).clamp(*Self::EXPONENTS.start(), *Self::EXPONENTS.end()) }
    }

    pub fn exponent(self) -> i32 {
        self.exponent
    }

    pub fn unit(self) -> f64 {
        power_of_two(self.exponent)
    }

    pub fn nearest(self, value: f64) -> i64 {
        (value * power_of_two(-self.exponent)).round() as i64
    }

    /// A finite length in units, rounded down. `None` if it is too far below zero.
    #[inline]
    pub(crate) fn floor(self, length: f64) -> Option<i128> {
        const SMALL: f64 = (1_u64 << 62) as f64;
        let units = length * power_of_two(-self.exponent);
        if (0.0..SMALL).contains(&units) && length >= 0.0 {
            Some((units as i64).into())
        } else if length >= 0.0 {
            Some((units as i128).min(MOST_UNITS))
        } else {
            // A tiny length can vanish in the product.
            let units = (units.floor() as i128).min(-1);
            (units >= -MOST_UNITS).then_some(units)
        }
    }

    /// So many units as a length, rounded down.
    pub fn length(self, units: i128) -> f64 {
        float_below(units) * self.unit()
    }

    /// So many units as a length, rounded up to a whole number. It is rounded down again if no float holds that.
    pub(crate) fn whole_length(self, units: i128) -> f64 {
        if self.exponent >= 0 {
            return self.length(units);
        }
        let shift = self.exponent.unsigned_abs().min(i128::BITS - 1);
        float_below(-(units.saturating_neg() >> shift))
    }
}

fn float_below(whole: i128) -> f64 {
    let nearest = whole as f64;
    if nearest as i128 > whole { nearest.next_down() } else { nearest }
}

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const EXPONENT_BIAS: i32 = f64::MAX_EXP - 1;

fn exponent_of(value: f64) -> i32 {
    (value.abs().to_bits() >> FRACTION_BITS) as i32 - EXPONENT_BIAS
}

/// Not `powi`, whose rounding is not specified.
#[inline]
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + EXPONENT_BIAS) as u64) << FRACTION_BITS)
}
