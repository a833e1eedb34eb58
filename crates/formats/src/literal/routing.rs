//! The table replies of routing services: OSRM, Mapbox, openrouteservice, GraphHopper, Valhalla and Google.

use super::give_names;
use super::syntax::Item;
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::table::{self, Cells};
use crate::{Found, Held, Hint, Layout, number};

const TABLES: [&str; 4] = ["distances", "durations", "times", "weights"];
/// Where each element of a table holds several measures.
const MEASURES: [&str; 4] = ["distance", "duration", "duration_in_traffic", "time"];

/// The rows of one table, and the key of its measure within each element.
struct Offer<'r, 'a> {
    name: &'static str,
    rows: Vec<&'r [Item<'a>]>,
    is_within: bool,
}

fn offers<'r, 'a>(reply: &'r Item<'a>) -> Vec<Offer<'r, 'a>> {
    let rows = |table: &'r Item<'a>| -> Vec<_> {
        table.items().iter().map(|row| row.get("elements").unwrap_or(row).items()).collect()
    };
    if let Some(table) = reply.get("rows").or(reply.get("sources_to_targets")) {
        let rows = rows(table);
        let has = |name: &&str| rows.iter().copied().flatten().any(|element| element.get(name).is_some());
        return MEASURES
            .into_iter()
            .filter(has)
            .map(|name| Offer { name, rows: rows.clone(), is_within: true })
            .collect();
    }
    let offer = |name| Some(Offer { name, rows: rows(reply.get(name)?), is_within: false });
    let is_table = |offer: &Offer| offer.rows.first().is_some_and(|first| !first.is_empty());
    TABLES.into_iter().filter_map(offer).filter(is_table).collect()
}

/// `None` if the map is no such reply.
pub(super) fn read(reply: &Item, context: &mut Context) -> Option<Result<Found>> {
    let offers = offers(reply);
    let names: Vec<String> = offers.iter().map(|offer| offer.name.into()).collect();
    let is_reply = offers.len() > 1 || ["code", "sources", "info"].iter().any(|key| reply.get(key).is_some());
    let chosen = match (context.chosen_part(&names).map(|index| &offers[index]), &offers[..]) {
        (_, []) => return None,
        (_, [only]) if !is_reply && !only.is_within => return None,
        (Some(chosen), _) | (None, [chosen]) => chosen,
        _ => return Some(Err(ask_among(reply.line, names))),
    };
    Some(read_table(reply, chosen, context))
}

pub(super) fn ask_among(line: usize, names: Vec<String>) -> Error {
    Error::at(line, "the reply has several tables, and a tour can be shortest in only one")
        .with_choices(names.into_iter().map(Hint::Part))
}

/// What a service says in place of a table.
pub(super) fn own_error(reply: &Item) -> Option<Error> {
    let reply = reply.items().last().unwrap_or(reply);
    let report = reply.get("error").unwrap_or(reply);
    let text = |key: &str| report.get(key)?.atom();
    let has_data =
        reply.pairs().iter().any(|(key, value)| value.items().len() > 2 && key.atom().is_none_or(|key| key != "hints"));
    let is_whole_reply =
        !has_data && reply.children().filter_map(Item::atom).filter(|atom| number::is_number(atom)).count() <= 2;
    let status = text("status").or(text("code")).filter(|status| !status.eq_ignore_ascii_case("ok"));
    let has_sign =
        status.is_some() || reply.get("error").is_some() || reply.get("hints").is_some() || reply.pairs().len() == 1;
    let message = report
        .atom()
        .or(text("message"))
        .or(text("error_message"))
        .or(status.filter(|_| reply.get("rows").is_some()))?;
    (has_sign && is_whole_reply && !reply.is_atom()).then(|| refusal(reply.line, &message))
}

pub(super) fn refusal(line: usize, message: &str) -> Error {
    const LONGEST: usize = 300;
    let words: Vec<String> = crate::text::start_of(message, LONGEST).split_whitespace().map(excerpt).collect();
    Error::at(line, format!("the routing service sent an error, and no table: \"{}\"", words.join(" ")))
}

/// Each row of the cells leads from one place.
pub(super) fn read_cells(cells: Cells, name: &str, unit: Option<&'static str>, context: &mut Context) -> Result<Found> {
    context.counts_entries = true;
    context.layout = Some(Layout::Matrix);
    context.one_way = Some(true);
    // A service has words for no way, so its 0 is a length.
    context.missing.get_or_insert(None);
    context.observed.is_road = true;
    let mut found = table::read_cells(cells, context)?;
    context.questions.clear();
    let in_unit = unit.map(|unit| format!(", in {unit}")).unwrap_or_default();
    found.understood = format!("the table \"{name}\" of a routing service{in_unit}, as a {}", found.understood);
    if let Held::Problem(problem) = &mut found.held {
        problem.unit = unit;
    }
    Ok(found)
}

/// All services give seconds. Those whose distances can be in other units than metres say so.
fn unit(reply: &Item, name: &str) -> Option<&'static str> {
    let query = reply.get("metadata").and_then(|metadata| metadata.get("query"));
    let stated = reply.get("units").or(query.and_then(|query| query.get("units"))).and_then(Item::atom);
    let is_in_metres = ["code", "rows", "info"].iter().any(|key| reply.get(key).is_some());
    match name {
        "weights" => None,
        "distance" | "distances" => stated.map_or(is_in_metres.then_some("m"), |unit| table::unit_name(&unit)),
        _ => Some("s"),
    }
}

fn read_table(reply: &Item, offer: &Offer, context: &mut Context) -> Result<Found> {
    let either = |keys: &[&str]| keys.iter().find_map(|key| reply.get(key)).map(Item::items);
    let sources = either(&["sources", "origin_addresses"]);
    let targets = either(&["destinations", "targets", "destination_addresses"]);
    let differ =
        |(source, target): (&Item, &Item)| source.atom() != target.atom() || degrees(source) != degrees(target);
    if offer.rows.iter().any(|row| row.len() != offer.rows.len())
        || sources.zip(targets).is_some_and(|(sources, targets)| sources.iter().zip(targets).any(differ))
    {
        let cause = "the table's sources are not its destinations. Ask the service for all places to all places";
        return Err(Error::at(reply.line, cause));
    }
    let mut cells = Cells::default();
    for (index, row) in offer.rows.iter().enumerate() {
        let length = |element: &Item| {
            let measure = if offer.is_within { element.get(offer.name) } else { Some(element) };
            measure
                .and_then(|measure| measure.get("value").unwrap_or(measure).atom())
                .map_or("null".into(), String::from)
        };
        cells.push_row(index + 1, row.iter().map(length).collect::<Vec<_>>().iter().map(String::as_str), context)?;
    }
    let mut found = read_cells(cells, offer.name, unit(reply, offer.name), context)?;

    let sources = sources.unwrap_or_default();
    give_names(&mut found, sources.iter().map(|source| source.get("name").or(Some(source))));
    let places: Option<Vec<[f64; 2]>> = sources.iter().map(degrees).collect();
    if let (Held::Problem(problem), Some(places)) = (&mut found.held, places) {
        problem.place_on_earth(places);
    }
    Ok(found)
}

/// The latitude and the longitude.
fn degrees(place: &Item) -> Option<[f64; 2]> {
    let (north, east) = match place.get("location").map(Item::items) {
        Some([east, north]) => (north, east),
        _ => (place.get("lat")?, place.get("lon")?),
    };
    let [north, east] = [north, east].map(|angle| number::parse(&angle.atom()?, false));
    Some([north.filter(|north| north.abs() <= 90.0)?, east.filter(|east| east.abs() <= 360.0)?])
}
