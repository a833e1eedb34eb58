//! Lists and maps, as JSON, Python and numpy print them. Most become tables, and are read as such.

mod route_matrix;
mod routing;
mod rows;
mod source_code;
mod syntax;

pub(crate) use source_code::read as read_source_code;
pub(crate) use syntax::parse;

use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::solution::{Families, is_edge_variable};
use crate::{Found, Held, Hint, Layout, condensed, foreign, number, table, text, tour};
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
    let is_call = value.split_once('(').is_some_and(|(name, rest)| {
        is_name(name) && !name.contains(' ') && (rest.starts_with(['[', '{']) || rest.starts_with("c("))
    });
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
    let untouched = context.clone();
    let error = match syntax::parse(text).and_then(|item| read_whole(&item, context)) {
        // What does not begin as a list may be a program with one in it.
        Err(error) if error.choices.is_empty() && !text.trim_start().starts_with(['[', '{']) => error,
        outcome => return outcome,
    };
    let mut again = untouched;
    let Some(outcome) = source_code::read(text, &mut again) else { return Err(error) };
    *context = again;
    outcome
}

fn read_whole(item: &Item, context: &mut Context) -> Result<Found> {
    let has = |key: &str| item.get(key).is_some();
    if has("vehicles") && (has("jobs") || has("shipments")) && context.parts.is_empty() {
        return Err(Error::at(item.line, foreign::VROOM));
    }
    routing::own_error(item).map_or_else(|| read_item(item, context), Err)
}

fn read_item(item: &Item, context: &mut Context) -> Result<Found> {
    match item.items() {
        [] if !item.pairs().is_empty() => read_map(item, context),
        [] => Err(Error::at(item.line, "there is no list of places, distances or edges here")),
        items if route_matrix::recognises(items) => route_matrix::read(items, context),
        [only] if only.children().count() > 2 || only.children().any(|child| !child.is_atom()) => {
            read_item(only, context)
        }
        items if items.iter().all(Item::is_atom) => read_flat(items, context),
        items => Rows::of_list(items).read(context),
    }
}

fn read_flat(items: &[Item], context: &mut Context) -> Result<Found> {
    // MATLAB and Julia end a row with its line.
    let rows = || items.chunk_by(|before, after| before.line == after.line);
    let value = |item: &Item| context.number(&item.atom()?);
    let values: Vec<f64> = items.iter().map(value).collect::<Option<_>>().unwrap_or_default();
    let side = values.len().isqrt();
    let is_square = side >= 3 && side * side == values.len() && rows().all(|row| row.len() == side);
    if is_square && (0..side).all(|row| values[row * (side + 1)] == values[0]) {
        return Rows::of_lines(rows()).read(context);
    }
    if matches!(context.layout, Some(Layout::UpperTriangle | Layout::LowerTriangle))
        || (context.layout.is_none() && condensed::recognises(&values, context))
    {
        return condensed::read(&values, context);
    }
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
    let keys: Vec<String> = candidates.iter().map(|pair| key_of(pair)).collect();
    let wanted =
        context.chosen_part(&keys).or_else(|| keys.iter().position(|key| usual.is_some_and(|(_, data)| key == data)));
    let chosen = match (wanted.map(|index| &candidates[index]), &candidates[..]) {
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
