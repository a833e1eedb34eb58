//! Lists and maps, as JSON, Python and numpy print them. Most become tables, and are read as such.

mod routing;
mod rows;
mod syntax;

use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::solution::{Families, is_edge_variable};
use crate::{Found, Held, Hint, number, table, text, tour};
use rows::Rows;
use syntax::Item;

const MOST_NAMED: usize = 8;
const KEYS_OF_NAMES: [&str; 6] = ["names", "labels", "cities", "city_names", "locations", "places"];

pub(crate) fn recognises(text: &str) -> bool {
    let is_code = |line: &str| line.starts_with("import ") || (line.starts_with("from ") && line.contains(" import "));
    let mut lines = text::lines(text).map(|(_, line)| line).filter(|line| !text::is_comment(line) && !is_code(line));
    let Some(line) = lines.next().map(|line| text::start_of(line, 200)) else { return false };
    let is_name = |name: &str| {
        name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || "_. []'\"".contains(c))
    };
    let value = line.split_once('=').filter(|(name, _)| is_name(name)).map_or(line, |(_, value)| value.trim_start());
    let is_call = value
        .split_once('(')
        .is_some_and(|(name, rest)| is_name(name) && !name.contains(' ') && rest.starts_with(['[', '{']));
    // "(5)" is a negative number, and "(km)" a heading.
    let is_tuple = value.strip_prefix('(').is_some_and(|rest| {
        rest.is_empty()
            || (rest.split(')').next().is_some_and(|inner| {
                inner.contains(", ")
                    || inner.matches(',').count() == 1 && !inner.contains('.')
                    || inner.matches('.').count() > 1
            }))
    });
    // networkx writes the two ends of an edge, and then its attributes.
    let is_two_words = |ends: &str| ends.split([' ', '\t', ',']).filter(|end| !end.is_empty()).count() == 2;
    let has_attributes = line.ends_with('}') && line.split_once('{').is_some_and(|(ends, _)| is_two_words(ends));
    (value.starts_with(['[', '{']) && !table::has_label_of_r(line)) || is_call || is_tuple || has_attributes
}

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Found> {
    context.decimal_comma.get_or_insert(false);
    read_item(&syntax::parse(text)?, context)
}

fn read_item(item: &Item, context: &mut Context) -> Result<Found> {
    match item.items() {
        [] if !item.pairs().is_empty() => read_map(item, context),
        [] => Err(Error::at(item.line, "there is no list of places, distances or edges here")),
        [only] if only.children().count() > 2 || only.children().any(|child| !child.is_atom()) => {
            read_item(only, context)
        }
        items if items.iter().all(Item::is_atom) => read_flat(items, context),
        items => Rows::of_list(items).read(context),
    }
}

fn read_flat(items: &[Item], context: &mut Context) -> Result<Found> {
    let labels: Vec<_> =
        items.iter().take(crate::limits::NODES + 2).filter_map(|item| Some((item.line, item.atom()?))).collect();
    tour::of_labels(&labels.iter().map(|(line, label)| (*line, &**label)).collect::<Vec<_>>(), context)
}

fn read_map(map: &Item, context: &mut Context) -> Result<Found> {
    if let Some(variables) =
        map.get("Solution").into_iter().flat_map(Item::items).find_map(|solution| solution.get("Variable"))
    {
        return read_variables(variables, "a Pyomo solution", context);
    }
    if let Some(found) = routing::read(map, context) {
        return found;
    }
    let mut keys = map.pairs().iter().filter_map(|(key, _)| key.atom());
    if map.children().all(Item::is_atom) && keys.any(|key| is_edge_variable(&key)) {
        return read_variables(map, "a list", context);
    }
    match Rows::of_map(map, context) {
        Some(rows) => rows.read(context),
        None => read_wrapped(map, context),
    }
}

fn read_variables(map: &Item, source: &str, context: &mut Context) -> Result<Found> {
    let mut families = Families::default();
    for (name, value) in map.pairs() {
        let value = value.get("Value").unwrap_or(value).atom().unwrap_or_default();
        families.add(name.line, &name.atom().unwrap_or_default(), &value)?;
    }
    families.into_point(source, context)
}

/// A map in which one value is the data, and the others describe it.
fn read_wrapped(map: &Item, context: &mut Context) -> Result<Found> {
    let key_of = |(key, _): &(Item, Item)| excerpt(&key.atom().unwrap_or_default());
    let is_number = |item: &Item| item.atom().is_some_and(|atom| number::is_number(&atom));
    let with = |test: &dyn Fn(&Item) -> bool| map.pairs().iter().filter(|(_, value)| test(value)).collect::<Vec<_>>();
    let mut candidates = with(&|value| value.children().any(|child| !child.is_atom()));
    if candidates.is_empty() {
        candidates = with(&|value| value.children().nth(2).is_some());
    }
    // PuLP, pandas and networkx save more than the data.
    let usual = [("constraints", "variables"), ("schema", "data"), ("directed", "edges"), ("directed", "links")];
    let usual = usual.into_iter().find(|(sign, data)| map.get(sign).is_some() && map.get(data).is_some());
    let wanted = context.part.as_deref().or(usual.map(|(_, data)| data));
    let chosen = match (candidates.iter().find(|pair| Some(key_of(pair).as_str()) == wanted), &candidates[..]) {
        (Some(chosen), _) | (None, [chosen]) => *chosen,
        (None, []) => {
            return Err(Error::at(
                map.line,
                "this is JSON or a dictionary, but it holds no places, distances, edges or result",
            ));
        }
        _ => {
            let choices = candidates.iter().take(MOST_NAMED).map(|pair| Hint::Part(key_of(pair)));
            return Err(Error::at(map.line, "the file holds several lists").with_choices(choices));
        }
    };
    if map.get("directed").and_then(Item::atom).is_some_and(|answer| answer.eq_ignore_ascii_case("true")) {
        context.one_way.get_or_insert(true);
    }
    let mut found = read_item(&chosen.1, context)?;
    let mut unused = Vec::new();
    for pair in map.pairs().iter().filter(|pair| !std::ptr::eq(*pair, chosen)) {
        let are_names =
            KEYS_OF_NAMES.contains(&key_of(pair).as_str()) && give_names(&mut found, pair.1.items().iter().map(Some));
        if !are_names && (!pair.1.is_atom() || is_number(&pair.1)) {
            unused.push(format!("\"{}\"", key_of(pair)));
        }
    }
    if !unused.is_empty() {
        let more = unused.len().saturating_sub(MOST_NAMED);
        unused.splice(unused.len() - more.., (more > 0).then(|| format!("and {more} more")));
        context.warn(format!("only \"{}\" was read, and not {}", key_of(chosen), unused.join(", ")));
    }
    Ok(found)
}

/// False unless there is one for each city, and the cities have none yet.
fn give_names<'a>(found: &mut Found, names: impl Iterator<Item = Option<&'a Item<'a>>>) -> bool {
    let Held::Problem(problem) = &mut found.held else { return false };
    let names: Option<Vec<String>> = names.map(|name| Some(excerpt(&name?.atom()?))).collect();
    let Some(names) = names.filter(|names| {
        names.len() == problem.nodes() && problem.city_names.is_empty() && problem.file_order.is_empty()
    }) else {
        return false;
    };
    problem.city_names = names;
    true
}
