//! Numbers with units, such as `73 km`, `1 hour 5 mins` or `$12`.

use crate::context::Context;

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

const UNITS: [(Unit, &[&str]); 11] = [
    (unit("km", "length", 1000.0), &["km", "kms", "kilometre", "kilometres", "kilometer", "kilometers"]),
    (unit("m", "length", 1.0), &["m", "metre", "metres", "meter", "meters"]),
    (unit("mm", "length", 0.001), &["mm"]),
    (unit("mi", "length", 1609.344), &["mi", "mile", "miles"]),
    (unit("ft", "length", 0.3048), &["ft", "feet"]),
    (unit("h", "time", 3600.0), &["h", "hr", "hrs", "hour", "hours"]),
    (unit("min", "time", 60.0), &["min", "mins", "minute", "minutes"]),
    (unit("s", "time", 1.0), &["s", "sec", "secs", "second", "seconds"]),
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

pub(super) fn parse(text: &str, context: &Context) -> Option<(f64, Unit)> {
    let (number, unit) = split(text).filter(|_| text.len() <= LONGEST)?;
    if let Some(amount) = context.number(number) {
        return Some((amount, unit));
    }
    // As in "1 h 5 min".
    let (larger, own) = number.split_at(number.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.').len());
    let (larger_amount, larger_unit) = parse(larger.trim(), context)?;
    let is_compound = larger_unit.kind == unit.kind && larger_unit.size > unit.size;
    is_compound.then_some((larger_amount * larger_unit.size / unit.size + own.parse::<f64>().ok()?, unit))
}
