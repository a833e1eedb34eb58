//! The table replies of routing services: OSRM, Mapbox, openrouteservice, GraphHopper, Valhalla and Google.

use super::give_names;
use super::syntax::Item;
use crate::context::Context;
use crate::error::{Error, Result};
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
    let is_reply = offers.len() > 1 || ["code", "sources", "info"].iter().any(|key| reply.get(key).is_some());
    let chosen = match (offers.iter().find(|offer| context.part.as_deref() == Some(offer.name)), &offers[..]) {
        (_, []) => return None,
        (_, [only]) if !is_reply && !only.is_within => return None,
        (Some(chosen), _) | (None, [chosen]) => chosen,
        _ => {
            let choices = offers.iter().map(|offer| Hint::Part(offer.name.into()));
            return Some(Err(Error::at(
                reply.line,
                "the reply has several tables, and a tour can be shortest in only one",
            )
            .with_choices(choices)));
        }
    };
    Some(read_table(reply, chosen, context))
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
    context.counts_entries = true;
    context.layout = Some(Layout::Matrix);
    context.one_way = Some(true);
    let mut found = table::read_cells(cells, context)?;
    found.understood = format!("the table \"{}\" of a routing service, as a {}", offer.name, found.understood);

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
