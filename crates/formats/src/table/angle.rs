//! Latitudes and longitudes as people write them: with minutes and seconds, and with a letter for the hemisphere.

use super::headings::Role;

const DEGREE_MARKS: [char; 3] = ['°', 'º', '˚'];
const MINUTE_AND_SECOND_MARKS: [char; 8] = ['\'', '′', '’', '´', '"', '″', '”', '“'];
const LONGEST: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Angle {
    pub degrees: f64,
    /// Latitude or longitude, if a letter says.
    pub axis: Option<Role>,
}

/// The axis and the sign for a letter or a word such as `W` or `West`.
pub(super) fn hemisphere(text: &str) -> Option<(Role, f64)> {
    let sides = [
        ("north", Role::Latitude, 1.0),
        ("south", Role::Latitude, -1.0),
        ("east", Role::Longitude, 1.0),
        ("west", Role::Longitude, -1.0),
    ];
    let is_named = |word: &str| text.eq_ignore_ascii_case(word) || text.eq_ignore_ascii_case(&word[..1]);
    sides.into_iter().find(|side| is_named(side.0)).map(|(_, axis, sign)| (axis, sign))
}

/// Whether a word belongs to the angle before it, as in `48° 30′ N`.
pub(super) fn continues(previous: &str, word: &str) -> bool {
    let is_finer = word.starts_with(|c: char| c.is_ascii_digit())
        && word.contains(MINUTE_AND_SECOND_MARKS)
        && !word.contains(DEGREE_MARKS);
    previous.len() < LONGEST
        && previous.contains(DEGREE_MARKS)
        && !previous.contains(char::is_alphabetic)
        && (is_finer || (word.len() == 1 && hemisphere(word).is_some()))
}

/// Without a letter or a degree sign, `48:30` could be a time; it is an angle only if one `is_expected`.
pub(super) fn parse(text: &str, is_expected: bool) -> Option<Angle> {
    if text.len() > LONGEST {
        return None;
    }
    let has_mark = text.contains(DEGREE_MARKS);
    let (side, digits) = split_hemisphere(text.trim(), is_expected || has_mark);
    let unsigned = digits.trim_start_matches(['-', '−', '+']);
    let is_negative = digits.starts_with(['-', '−']);
    if !(has_mark || side.is_some() || is_expected) || (is_negative && side.is_some_and(|(_, sign)| sign > 0.0)) {
        return None;
    }
    let is_spelt = unsigned.contains('d') && (is_expected || side.is_some());
    let is_mark = |c: char| {
        DEGREE_MARKS.contains(&c)
            || MINUTE_AND_SECOND_MARKS.contains(&c)
            || c == ':'
            || c.is_whitespace()
            || (is_spelt && "degms".contains(c))
    };
    let parts: Vec<&str> = unsigned.split(is_mark).filter(|part| !part.is_empty()).collect();
    let is_plain = |part: &&str| part.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ',');
    let numbers = parts.iter().map(|part| part.replace(',', ".").parse::<f64>().ok().filter(|_| is_plain(part)));
    let size = sexagesimal(&numbers.collect::<Option<Vec<f64>>>()?)?;
    let sign = if is_negative { -1.0 } else { side.map_or(1.0, |(_, sign)| sign) };
    Some(Angle { degrees: sign * size, axis: side.map(|(axis, _)| axis) })
}

/// Degrees, and perhaps minutes and seconds, none of them negative. Only the last may have a fraction.
pub(super) fn sexagesimal(parts: &[f64]) -> Option<f64> {
    let (_, leading) = parts.split_last()?;
    let is_proper = parts.len() <= 3
        && leading.iter().all(|part| part.fract() == 0.0)
        && parts[1..].iter().all(|part| (0.0..=60.0).contains(part));
    is_proper.then(|| parts.iter().zip([1.0, 60.0, 3600.0]).map(|(part, in_a_degree)| part / in_a_degree).sum())
}

fn split_hemisphere(text: &str, is_surely_angle: bool) -> (Option<(Role, f64)>, &str) {
    let is_letter = |c: char| c.is_ascii_uppercase() || (is_surely_angle && "nesw".contains(c) && !text.contains('d'));
    let after = text.trim_start_matches(is_letter);
    let before = text.trim_end_matches(is_letter);
    // "N1" and "S2" are more often names than angles.
    let may_lead = is_surely_angle || after.contains(['.', ',', ' ']);
    match (hemisphere(&text[..text.len() - after.len()]), hemisphere(&text[before.len()..])) {
        (Some(side), None) if may_lead => (Some(side), after.trim()),
        (None, Some(side)) => (Some(side), before.trim()),
        _ => (None, text),
    }
}

/// The two halves of a cell such as `48.5, 11.25`, `(12, 7)`, `48°30′N 11°15′E` or `POINT (11.25 48.5)`.
pub(super) fn parse_pair(text: &str) -> Option<[Angle; 2]> {
    if text.len() > 2 * LONGEST {
        return None;
    }
    let inner =
        without_point(text).unwrap_or(text).trim().trim_start_matches(['(', '[']).trim_end_matches([')', ']']).trim();
    let half = |text: &str| {
        let text = text.trim().trim_matches(',');
        let plain = text.replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite());
        plain.map(|degrees| Angle { degrees, axis: None }).or_else(|| parse(text, false))
    };
    let is_letter = |c: char| "NSEW".contains(c);
    let at_letter =
        if inner.starts_with(is_letter) { inner.rfind(is_letter) } else { inner.find(is_letter).map(|at| at + 1) };
    let at_letter = at_letter.map(|at| inner.split_at(at));
    let splits =
        [inner.split_once(';'), inner.split_once(", "), at_letter, inner.split_once(' '), inner.split_once(',')];
    splits.into_iter().flatten().find_map(|(first, second)| Some([half(first)?, half(second)?]))
}

/// What follows the word in the notation of GIS programs, which has east before north.
pub(super) fn without_point(text: &str) -> Option<&str> {
    text.get(..5).filter(|word| word.eq_ignore_ascii_case("point")).map(|_| &text[5..])
}
