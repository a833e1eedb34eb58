//! Numbers as people and spreadsheets spell them.

use crate::error::{Error, Result, excerpt};
use crate::{Hint, limits};

/// A finite number, or `None`. The other of point and comma may separate thousands.
pub(crate) fn parse(text: &str, decimal_comma: bool) -> Option<f64> {
    // Most numbers in a large file are those of nodes, and these parse several times faster as integers.
    if let Ok(whole) = text.parse::<u32>() {
        return Some(whole.into());
    }
    if !(decimal_comma && text.contains('.'))
        && let Ok(value) = text.parse::<f64>()
    {
        return value.is_finite().then_some(value);
    }
    if decimal_comma
        && !text.contains('.')
        && let Ok(value) = text.replacen(',', ".", 1).parse::<f64>()
    {
        return value.is_finite().then_some(value);
    }
    if text.len() > 100 || !text.chars().any(char::is_numeric) {
        return None;
    }
    let plain: String = text.trim().chars().map(plain_character).collect();
    let bracketed = plain.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
    let (sign, digits) = match bracketed.or(plain.strip_suffix('-')).or(plain.strip_prefix('-')) {
        Some(digits) => ("-", digits),
        None => ("", plain.as_str()),
    };
    let (decimal, thousands) = if decimal_comma { (',', '.') } else { ('.', ',') };
    let (whole, fraction) = digits.split_once(decimal).map_or((digits, None), |(whole, rest)| (whole, Some(rest)));
    let marks = [thousands, '_'];
    if whole.contains(marks) && !is_grouped(whole, &marks) {
        return None;
    }
    let fraction = fraction.map(|digits| format!(".{digits}")).unwrap_or_default();
    format!("{sign}{}{fraction}", whole.replace(marks, "")).parse().ok().filter(|value: &f64| value.is_finite())
}

/// With either decimal mark.
pub(crate) fn is_number(text: &str) -> bool {
    parse(text, false).or_else(|| parse(text, true)).is_some()
}

/// Whether a cell says that it has no value. Only where a number cannot be infinite is `inf` such a word.
pub(crate) fn is_missing(text: &str) -> bool {
    const WORDS: [&str; 19] = [
        "", "-", "--", "–", "—", "?", ".", "x", "na", "n/a", "#n/a", "<na>", "nan", "np.nan", "null", "none", "inf",
        "infinity", "∞",
    ];
    WORDS.iter().any(|word| text.eq_ignore_ascii_case(word))
}

fn plain_character(character: char) -> char {
    match character {
        '−' | '–' => '-',
        '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’' => '_',
        // Fortran's exponent.
        'D' | 'd' => 'e',
        '＋'..='９' => char::from_u32(character as u32 - 0xfee0).unwrap_or(character),
        '_' => '?',
        other => other,
    }
}

fn is_grouped(whole: &str, marks: &[char]) -> bool {
    let mut groups = whole.split(marks);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// Whether the comma is the decimal mark. `if_unclear` settles files whose commas all look like `1,234`.
pub(crate) fn has_decimal_comma<'a>(
    cells: impl Iterator<Item = (usize, &'a str)>,
    if_unclear: Option<bool>,
) -> Result<bool> {
    let (mut unclear, mut has_decimal_point) = (None, false);
    for (line, cell) in cells.filter(|(_, cell)| cell.contains([',', '.'])) {
        match (parse(cell, false), parse(cell, true)) {
            (None, Some(_)) => return Ok(true),
            (Some(_), None) => has_decimal_point = true,
            (Some(_), Some(_)) if cell.contains(',') => unclear = unclear.or(Some((line, cell))),
            _ => {}
        }
    }
    match unclear {
        Some((line, cell)) if !has_decimal_point => if_unclear.ok_or_else(|| {
            Error::at(line, format!("the comma in \"{}\" could be a decimal mark or separate thousands", excerpt(cell)))
                .with_choices([Hint::DecimalComma(true), Hint::DecimalComma(false)])
        }),
        _ => Ok(false),
    }
}

/// The first number with a point, if all those could be written with a point between thousands.
pub(crate) fn like_thousands<'a>(cells: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut with_point = cells.map(str::trim).filter(|cell| cell.contains('.') && parse(cell, false).is_some());
    let is_like = |cell: &str| parse(cell, true).is_some();
    with_point.next().filter(|first| is_like(first) && with_point.all(is_like)).map(str::to_owned)
}

pub(crate) fn not_a_number(line: usize, text: &str) -> Error {
    match text.trim() {
        "" => Error::at(line, "a value is missing. Fill it in, or delete the row"),
        text => Error::at(line, format!("\"{}\" is not a finite number. Correct it, or delete the row", excerpt(text))),
    }
}

pub(crate) fn as_whole(value: f64) -> Option<usize> {
    // The same range on 32-bit and 64-bit targets.
    (value >= 0.0 && value <= f64::from(u32::MAX) && value.fract() == 0.0).then_some(value as usize)
}

pub(crate) fn node_number(line: usize, value: f64) -> Result<usize> {
    as_whole(value).ok_or_else(|| Error::at(line, format!("{} is not the number of a node", short(value))))
}

pub(crate) fn within_magnitude(line: usize, value: f64) -> Result<f64> {
    if value.abs() <= limits::MAGNITUDE {
        return Ok(value);
    }
    Err(Error::at(line, format!("{} is larger than the limit of {:e}", short(value), limits::MAGNITUDE)))
}

/// A number for a message, without hundreds of zeros.
pub(crate) fn short(value: f64) -> String {
    if value == 0.0 || (1e-6..1e16).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}
