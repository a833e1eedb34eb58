//! The reply of Google's `computeRouteMatrix`: one element for each pair, in any order, without the fields that are 0.

use super::routing;
use super::syntax::Item;
use crate::Found;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::number::{as_whole, not_a_number};
use crate::table::{Cells, Value};

const MEASURES: [(&str, &str); 3] = [("distanceMeters", "m"), ("duration", "s"), ("staticDuration", "s")];
const ENDS: [&str; 2] = ["originIndex", "destinationIndex"];

/// The client libraries write `origin_index`.
fn field<'r, 'a>(element: &'r Item<'a>, name: &str) -> Option<&'r Item<'a>> {
    let is_it = |key: &Item| key.atom().is_some_and(|key| key.replace('_', "").eq_ignore_ascii_case(name));
    element.pairs().iter().find(|(key, _)| is_it(key)).map(|(_, value)| value)
}

pub(super) fn recognises(elements: &[Item]) -> bool {
    let has = |name: &str| elements.iter().take(100).any(|element| field(element, name).is_some());
    ENDS.into_iter().all(has) && MEASURES.iter().any(|(name, _)| has(name))
}

pub(super) fn read(elements: &[Item], context: &mut Context) -> Result<Found> {
    let is_given = |(name, _): &(&str, &str)| elements.iter().any(|element| field(element, name).is_some());
    let measures: Vec<_> = MEASURES.into_iter().filter(is_given).collect();
    let names: Vec<String> = measures.iter().map(|(name, _)| name.to_string()).collect();
    let chosen = context.chosen_part(&names).or((names.len() == 1).then_some(0));
    let (measure, unit) = measures[chosen.ok_or_else(|| routing::ask_among(elements[0].line, names))?];

    let places = elements.len().isqrt();
    let incomplete =
        |line| Error::at(line, "the reply does not have each pair of places once. Ask for all places to all places");
    let mut lengths = vec![None; places * places];
    for element in elements {
        if let Some(message) = field(element, "status").and_then(|status| status.get("message")?.atom()) {
            return Err(routing::refusal(element.line, &message));
        }
        let number = |name: &str| {
            let text = field(element, name).map_or(Some("0".into()), Item::atom).unwrap_or_default();
            text.trim_end_matches('s')
                .parse::<f64>()
                .ok()
                .filter(|own| own.is_finite())
                .ok_or_else(|| not_a_number(element.line, &text))
        };
        let place = |name| number(name).map(|index| as_whole(index).filter(|&place| place < places));
        let (from, to) = place(ENDS[0])?.zip(place(ENDS[1])?).ok_or_else(|| incomplete(element.line))?;
        let has_no_route =
            field(element, "condition").and_then(Item::atom).is_some_and(|own| own == "ROUTE_NOT_FOUND" || own == "2");
        if lengths[from * places + to].replace(if has_no_route { f64::NAN } else { number(measure)? }).is_some() {
            return Err(incomplete(element.line));
        }
    }
    let mut cells = Cells::default();
    for (index, row) in lengths.chunks(places).enumerate() {
        let cell = |length: &Option<f64>| {
            length.filter(|own| !own.is_nan()).map_or(Value(f64::NAN, "null"), |own| Value(own, ""))
        };
        cells.push_values(index + 1, row.iter().map(cell))?;
    }
    routing::read_cells(cells, measure, Some(unit), context)
}
