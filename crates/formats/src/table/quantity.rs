//! Numbers with units, such as `73 km`, `1h 5m`, `1:05:00` or `$12`.

use crate::Context;

const LONGEST: usize = 40;
const CURRENCIES: [char; 3] = ['$', '€', '£'];

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Unit {
    pub name: &'static str,
    /// Units of one kind convert to each other.
    pub kind: &'static str,
    pub size: f64,
}

const fn unit(name: &'static str, kind: &'static str, size: f64) -> Unit {
    Unit { name, kind, size }
}

pub(super) const METRES: Unit = unit("m", "lengths", 1.0);
pub(super) const MINUTES: Unit = unit("min", "times", 60.0);
/// For `1:05`, which beside `1:05:00` may well be minutes and seconds.
pub(super) const SHORT_CLOCK: Unit = unit("min", "times without seconds", 60.0);

const UNITS: [(Unit, &[&str]); 12] = [
    (unit("km", "lengths", 1000.0), &["km", "kms", "kilometre", "kilometres", "kilometer", "kilometers"]),
    (METRES, &["m", "metre", "metres", "meter", "meters"]),
    (unit("mm", "lengths", 0.001), &["mm"]),
    (unit("mi", "lengths", 1609.344), &["mi", "mile", "miles"]),
    (unit("ft", "lengths", 0.3048), &["ft", "feet"]),
    (unit("days", "times", 86_400.0), &["day", "days"]),
    (unit("h", "times", 3600.0), &["h", "hr", "hrs", "hour", "hours"]),
    (MINUTES, &["min", "mins", "minute", "minutes"]),
    (unit("s", "times", 1.0), &["s", "sec", "secs", "second", "seconds"]),
    (unit("$", "dollars", 1.0), &["$", "usd"]),
    (unit("€", "euros", 1.0), &["€", "eur"]),
    (unit("£", "pounds", 1.0), &["£", "gbp"]),
];

fn unit_named(word: &str) -> Option<Unit> {
    // A capital on its own is a hemisphere or a name.
    let is_named = |name: &&str| if name.len() == 1 { word == *name } else { word.eq_ignore_ascii_case(name) };
    UNITS.iter().find(|(_, names)| names.iter().any(is_named)).map(|(unit, _)| *unit)
}

/// The short name of a unit that is known.
pub(crate) fn unit_name(word: &str) -> Option<&'static str> {
    unit_named(word).map(|unit| unit.name)
}

pub(super) fn is_unit(word: &str) -> bool {
    unit_named(word).is_some()
}

fn is_in_unit(character: char) -> bool {
    character.is_alphabetic() || CURRENCIES.contains(&character)
}

/// The number and the unit that stands after it, or the currency that stands before it.
fn split(text: &str) -> Option<(&str, Unit)> {
    if let Some(number) = text.strip_prefix(CURRENCIES) {
        return Some((number.trim(), unit_named(&text[..text.len() - number.len()])?));
    }
    let text = text.trim_end_matches('.');
    let number = text.trim_end_matches(is_in_unit);
    Some((number.trim(), unit_named(&text[number.len()..])?))
}

pub(super) fn without_unit(text: &str) -> &str {
    split(text).map_or(text, |(number, _)| number)
}

/// In minutes: `1:05:00`, `1:05`, or `0 days 01:05:00` as pandas writes it.
pub(super) fn clock(text: &str) -> Option<(f64, Unit)> {
    let (days, time) =
        text.split_once(" day").map_or(("0", text), |(days, time)| (days, time.trim_start_matches(['s', ',', ' '])));
    let (hours, finer) = time.split_once(':')?;
    let (minutes, seconds) = finer.split_once(':').unwrap_or((finer, "0"));
    let [days, hours, whole_minutes] = [days, hours, minutes].map(|part| part.parse::<u32>().ok().map(f64::from));
    let seconds = seconds.parse::<f64>().ok().filter(|seconds| (0.0..60.0).contains(seconds))?;
    let total = 1440.0 * days? + 60.0 * hours? + whole_minutes.filter(|&own| own < 60.0 && minutes.len() == 2)?;
    Some((total + seconds / 60.0, if finer.contains(':') { MINUTES } else { SHORT_CLOCK }))
}

/// Falling units of one kind, as in `1 km 200 m`, `1h 21m`, `1h21` or `PT1H21M`. Times come out in minutes.
fn compound(text: &str) -> Option<(f64, Unit)> {
    let is_iso = text.starts_with('P') && text.contains('T');
    let spelt = if is_iso { text[1..].replace('D', "day").replace('T', "").to_lowercase() } else { text.into() };
    let (mut rest, mut sum, mut units) = (spelt.as_str(), 0.0, Vec::<Unit>::new());
    while !rest.is_empty() {
        let (amount, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len()));
        let (word, after) = after.split_at(after.find(|c: char| c.is_ascii_digit()).unwrap_or(after.len()));
        let is_time = is_iso || units.last().is_some_and(|last| last.kind == MINUTES.kind) || after.ends_with('s');
        let unit = match word.trim_matches([' ', ',', '.']) {
            "m" if is_time => MINUTES,
            "" if units.last()?.name == "h" => MINUTES,
            word => unit_named(if word == "d" { "day" } else { word })?,
        };
        if units.last().is_some_and(|last| last.kind != unit.kind || last.size <= unit.size) {
            return None;
        }
        sum += amount.parse::<f64>().ok()? * unit.size;
        units.push(unit);
        rest = after;
    }
    let unit = units.last().map(|&last| if last.kind == MINUTES.kind { MINUTES } else { last })?;
    (is_iso || units.len() > 1).then_some((sum / unit.size, unit))
}

pub(super) fn parse(text: &str, context: &Context) -> Option<(f64, Unit)> {
    let simple = || split(text).and_then(|(number, unit)| Some((context.number(number)?, unit)));
    (text.len() <= LONGEST).then(|| simple().or_else(|| clock(text)).or_else(|| compound(text))).flatten()
}
