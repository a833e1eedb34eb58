//! Lists and maps as the rows of a table.

use super::syntax::{Item, Kind, MOST_ITEMS};
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::table::{self, Cells};
use crate::{Found, number};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

const MOST_KEYS: usize = 200;
/// What stands in a cell for a list that is empty, or too long to be one value.
const NO_VALUE: &str = "n/a";

/// Each row is made of some items, of which a map adds its values under its keys.
pub(super) struct Rows<'r, 'a> {
    /// The headings of the values that have no keys.
    header: Vec<Cow<'a, str>>,
    rows: Vec<(usize, Vec<Part<'r, 'a>>)>,
}

#[derive(Clone)]
enum Part<'r, 'a> {
    Item(&'r Item<'a>),
    /// An item that takes one cell, whatever it holds.
    Cell(Option<&'r Item<'a>>),
    Text(Cow<'a, str>),
}

#[derive(Default)]
struct Record<'a> {
    plain: Vec<Cow<'a, str>>,
    keyed: Vec<(String, Cow<'a, str>)>,
    has_map: bool,
}

fn ends<'a>() -> Vec<Cow<'a, str>> {
    vec!["from".into(), "to".into()]
}

/// A key such as `(0, 5)`, also within quotes.
fn pair_in<'a>(key: &Item<'a>) -> Option<[Cow<'a, str>; 2]> {
    if let [u, v] = key.items() {
        return Some([u.atom()?, v.atom()?]);
    }
    let Kind::Atom(text) = key.kind else { return None };
    let (u, v) = text.trim_matches(['(', ')']).split_once(',')?;
    let is_pair = text.starts_with('(') || (number::is_number(u) && number::is_number(v.trim()));
    is_pair.then(|| [u, v].map(|end| end.trim_matches([' ', '\'']).into()))
}

impl<'r, 'a> Rows<'r, 'a> {
    pub fn of_list(items: &'r [Item<'a>]) -> Self {
        Self { header: Vec::new(), rows: items.iter().map(|item| (item.line, vec![Part::Item(item)])).collect() }
    }

    pub fn of_lines(lines: impl Iterator<Item = &'r [Item<'a>]>) -> Self {
        Self {
            header: Vec::new(),
            rows: lines.map(|row| (row[0].line, row.iter().map(Part::Item).collect())).collect(),
        }
    }

    /// `None` if the map is no table in itself.
    pub fn of_map(map: &'r Item<'a>, context: &mut Context) -> Option<Self> {
        if let (Some(columns), Some(data)) = (map.get("columns"), map.get("data")) {
            return Some(Self::of_split_frame(columns, map.get("index"), data));
        }
        Self::of_edges(map)
            .or_else(|| Self::of_columns(map, context))
            .or_else(|| Self::of_neighbours(map))
            .or_else(|| Self::of_labelled(map))
    }

    /// What pandas writes with `orient="split"`.
    fn of_split_frame(columns: &'r Item<'a>, index: Option<&'r Item<'a>>, data: &'r Item<'a>) -> Self {
        let corner = index.map(|_| Cow::from(""));
        let row = |(position, row): (usize, &'r Item<'a>)| {
            let label = index.map(|index| Part::Cell(index.items().get(position)));
            (row.line, label.into_iter().chain(row.items().iter().map(|cell| Part::Cell(Some(cell)))).collect())
        };
        let header = corner.into_iter().chain(columns.items().iter().map(|heading| heading.atom().unwrap_or_default()));
        Self { header: header.collect(), rows: data.items().iter().enumerate().map(row).collect() }
    }

    /// `{(0, 5): 0.5}`
    fn of_edges(map: &'r Item<'a>) -> Option<Self> {
        let row = |(key, value): &'r (Item<'a>, Item<'a>)| {
            let [u, v] = pair_in(key)?;
            Some((key.line, vec![Part::Text(u), Part::Text(v), Part::Item(value)]))
        };
        Some(Self { header: ends(), rows: map.pairs().iter().map(row).collect::<Option<_>>()? })
    }

    /// `{"x": [1, 2], "y": [3, 4]}`, or with a map from the rows' labels in place of each list.
    fn of_columns(map: &'r Item<'a>, context: &mut Context) -> Option<Self> {
        let keys: Vec<_> =
            map.pairs().iter().filter(|(_, value)| !value.is_atom()).filter_map(|(key, _)| key.atom()).collect();
        let is_flat = |value: &Item| value.children().all(Item::is_atom);
        let longest = map.children().filter(|value| is_flat(value)).max_by_key(|value| value.children().count())?;
        let count = longest.children().count();
        // Cities may be called X and Y, but columns would not all have single letters.
        let has_only_letters = keys.len() > 4 && keys.iter().all(|key| key.chars().count() == 1);
        let is_labelled = keys.len() > 3
            && map.children().all(|value| value.children().count() == count)
            && (count == 2 || (count == 3 && has_only_letters));
        if !(table::are_headings(keys.iter().map(|key| &**key)) || (keys == ["0", "1"] && count > 2))
            || map.pairs().len() > MOST_KEYS
            || count == 0
            || is_labelled
        {
            return None;
        }
        let mut rows: Vec<_> = longest.children().map(|cell| (cell.line, Vec::new())).collect();
        let labels: Vec<_> = longest.pairs().iter().map(|(label, _)| label.atom()).collect();
        let mut header = Vec::new();
        for (key, column) in map.pairs() {
            let name = key.atom().unwrap_or_default();
            if column.is_atom() || 2 * column.children().count() < count {
                context
                    .warn_at(key.line, format!("\"{}\" is no column of the table, and was not used", excerpt(&name)));
                continue;
            }
            let by_label: HashMap<_, _> = column.pairs().iter().map(|(label, cell)| (label.atom(), cell)).collect();
            for (index, (_, row)) in rows.iter_mut().enumerate() {
                row.push(Part::Cell(column.items().get(index).or_else(|| by_label.get(labels.get(index)?).copied())));
            }
            header.push(name);
        }
        for (label, (_, row)) in labels.into_iter().flatten().zip(&mut rows) {
            row.extend((!number::is_number(&label)).then_some(Part::Text(label)));
        }
        Some(Self { header, rows })
    }

    /// `{"A": {"B": 3}, "B": {"A": 3}}`
    fn of_neighbours(map: &'r Item<'a>) -> Option<Self> {
        let names: HashSet<_> = map.pairs().iter().map(|(key, _)| key.atom()).collect();
        let arcs = || {
            map.pairs()
                .iter()
                .flat_map(|(from, others)| others.pairs().iter().map(move |(to, length)| (from, to, length)))
        };
        let are_maps = map.children().all(|value| matches!(value.kind, Kind::Map(_)));
        let known = arcs().filter(|(_, to, _)| names.contains(&to.atom())).count();
        let row = |(from, to, length): (&'r Item<'a>, &'r Item<'a>, _)| {
            (to.line, vec![Part::Cell(Some(from)), Part::Cell(Some(to)), Part::Item(length)])
        };
        // Rows with the columns 0 and 1 have no edges to the other rows.
        let targets = arcs().map(|(_, to, _)| to.atom()).collect::<HashSet<_>>().len();
        let has_length = |arc: &(_, _, &Item)| !arc.2.atom().is_some_and(|length| number::is_missing(&length));
        (are_maps && known > 0 && 3 * known >= arcs().count() && targets + 1 >= names.len())
            .then(|| Self { header: ends(), rows: arcs().filter(has_length).map(row).collect() })
    }

    /// `{"Ash": (12, 7), "Birch": (85, 14), …}`
    fn of_labelled(map: &'r Item<'a>) -> Option<Self> {
        let is_record = |value: &Item| {
            value.children().all(|field| {
                field.is_atom()
                    || (value.items().is_empty()
                        && field.children().count() <= 3
                        && field.children().all(Item::is_atom))
            })
        };
        let records = map.children().filter(|value| !value.is_atom()).count();
        if records < 3 || 2 * records <= map.pairs().len() || !map.children().all(is_record) {
            return None;
        }
        let has_ids = map.pairs().iter().all(|(key, _)| key.atom().is_some_and(|key| number::is_number(&key)));
        let are_pairs = map.children().all(|value| value.items().len() == 2);
        let header: &[&str] = if has_ids && are_pairs { &["id", "x", "y"] } else { &[] };
        let row = |(key, value): &'r (Item<'a>, Item<'a>)| (key.line, vec![Part::Cell(Some(key)), Part::Item(value)]);
        Some(Self {
            header: header.iter().map(|&heading| heading.into()).collect(),
            rows: map.pairs().iter().map(row).collect(),
        })
    }

    pub fn read(mut self, context: &mut Context) -> Result<Found> {
        // Where rows share a line, only their positions tell them apart.
        context.counts_entries = !self.rows.is_sorted_by(|before, after| before.0 < after.0);
        let mut keys: Vec<String> = Vec::new();
        let (mut plain_width, mut has_map) = (0, false);
        for (index, (line, parts)) in self.rows.iter_mut().enumerate() {
            if context.counts_entries {
                *line = index + 1;
            }
            let record = Record::of(parts);
            plain_width = plain_width.max(record.plain.len());
            has_map |= record.has_map;
            for (key, _) in record.keyed {
                if !keys.contains(&key) {
                    keys.push(key);
                }
                if keys.len() > MOST_KEYS {
                    return Err(Error::at(
                        *line,
                        format!("the entries have more than {MOST_KEYS} different keys. Give each place the same ones"),
                    ));
                }
            }
        }
        let has_header = has_map || !self.header.is_empty();
        if has_header
            && (plain_width > MOST_KEYS || self.rows.len().saturating_mul(plain_width + keys.len()) > MOST_ITEMS)
        {
            return Err(Error::new("the entries make too large a table. Give each the same few values"));
        }
        if has_map
            && plain_width == 2
            && self.header.is_empty()
            && !table::are_headings(keys.iter().map(String::as_str))
        {
            self.header = ends();
        }

        let mut cells = Cells::default();
        if has_header {
            self.header.resize(plain_width, "".into());
            context.header = Some(true);
            let first_line = self.rows.first().map_or(1, |row| row.0);
            cells.push_row(
                first_line,
                self.header.iter().map(|heading| &**heading).chain(keys.iter().map(String::as_str)),
                context,
            )?;
        }
        for (line, parts) in &self.rows {
            let Record { mut plain, keyed, .. } = Record::of(parts);
            if has_map {
                plain.resize(plain_width + keys.len(), "".into());
            }
            for (key, value) in keyed {
                plain[plain_width + keys.iter().position(|own| *own == key).unwrap_or(0)] = value;
            }
            if plain.iter().all(|cell| cell.is_empty()) {
                plain = vec![NO_VALUE.into()];
            }
            cells.push_row(*line, plain.iter().map(|cell| &**cell), context)?;
        }
        table::read_cells(cells, context)
    }
}

impl<'a> Record<'a> {
    fn of(parts: &[Part<'_, 'a>]) -> Self {
        let mut record = Self::default();
        for part in parts {
            match part {
                Part::Item(item) => record.add(item, None),
                Part::Cell(item) => record.plain.push(item.map_or("".into(), as_cell)),
                Part::Text(text) => record.plain.push(text.clone()),
            }
        }
        record
    }

    fn add(&mut self, item: &Item<'a>, key: Option<String>) {
        match (&item.kind, key) {
            (Kind::Map(pairs), key) => {
                self.has_map = true;
                for (own, value) in pairs {
                    let own = excerpt(&own.atom().unwrap_or_default());
                    self.add(value, Some(key.as_ref().map_or(own.clone(), |key| excerpt(&format!("{key}.{own}")))));
                }
            }
            (Kind::List(items), None) => {
                for item in items {
                    self.add(item, None);
                }
            }
            (_, Some(key)) => self.keyed.push((key, as_cell(item))),
            (_, None) => self.plain.push(as_cell(item)),
        }
    }
}

fn as_cell<'a>(item: &Item<'a>) -> Cow<'a, str> {
    let pair = || match item.items() {
        [first, second] => Some(format!("({}, {})", first.atom()?, second.atom()?).into()),
        _ => None,
    };
    item.atom().or_else(pair).unwrap_or(NO_VALUE.into())
}
