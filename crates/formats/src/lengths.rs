//! Lengths as people read them.

/// A bound for people, with about ten digits. What is shown is still true: it is rounded down, unless all tours have
/// whole lengths, in which case anything up to the next whole number is a bound.
pub fn shown_length(value: f64, tour_length: f64, integral: bool) -> String {
    const DIGITS: i32 = 10;
    const FEWEST_DECIMALS: usize = 3;
    /// Smaller lengths get an exponent.
    const LEAST_PLAIN: f64 = 1e-9;
    /// Enough that rounding the last one cannot reach those that are shown.
    const SPARE_DECIMALS: usize = 30;
    let trimmed = |digits: &str| digits.trim_end_matches('0').trim_end_matches('.').to_owned();
    if integral || !value.is_finite() {
        return trimmed(&format!("{value:.FEWEST_DECIMALS$}"));
    }
    // Cutting off digits would raise a negative number.
    let size = if tour_length.is_finite() { tour_length.abs().max(value.abs()) } else { value.abs() };
    let value = if value < 0.0 { value - size * 10_f64.powi(1 - DIGITS) } else { value };
    if !value.is_finite() {
        return value.to_string();
    }
    if size > 0.0 && size < LEAST_PLAIN {
        let text = format!("{value:.*e}", DIGITS as usize + SPARE_DECIMALS);
        let (digits, exponent) = text.split_once('e').unwrap_or_default();
        return format!("{}e{exponent}", trimmed(&digits[..digits.len() - SPARE_DECIMALS]));
    }
    let decimals = (DIGITS - 1 - size.max(LEAST_PLAIN).log10() as i32).max(FEWEST_DECIMALS as i32) as usize;
    let text = format!("{value:.*}", decimals + SPARE_DECIMALS);
    trimmed(&text[..text.len() - SPARE_DECIMALS])
}
