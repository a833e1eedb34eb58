//! A table of records: where the data starts, which columns hold numbers, and what the header calls them.

use super::cells::Row;
use crate::error::{Error, Result};
use crate::hints::Context;
use crate::number::as_whole;
use crate::text;
use std::collections::HashSet;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Id,
    X,
    Y,
    Z,
    Latitude,
    Longitude,
    From,
    To,
    Value,
    Length,
}

pub(super) fn role(heading: &str) -> Option<Role> {
    let heading = heading.get(..60).unwrap_or(heading).split(['(', '[']).next().unwrap_or_default().to_lowercase();
    let plain: String = heading.chars().filter(|c| c.is_alphanumeric()).collect();
    let plain =
        ["coordinate", "coord", "position", "pos", "deg"].iter().fold(plain, |name, part| name.replace(part, ""));
    Some(match plain.as_str() {
        "id" | "index" | "no" | "nr" | "number" | "node" | "nodeid" | "city" | "cityid" => Role::Id,
        "x" | "easting" => Role::X,
        "y" | "northing" => Role::Y,
        "z" => Role::Z,
        "lat" | "latitude" | "latitud" | "breite" | "breitengrad" => Role::Latitude,
        "lon" | "lng" | "long" | "longitude" | "longitud" | "längengrad" => Role::Longitude,
        "u" | "i" | "from" | "source" | "src" | "tail" | "origin" | "start" | "node1" | "city1" | "end1" => Role::From,
        "v" | "j" | "to" | "target" | "dst" | "head" | "destination" | "end" | "node2" | "city2" | "end2" => Role::To,
        "value" | "val" | "xij" | "xe" | "xstar" | "solution" => Role::Value,
        "distance" | "dist" | "length" | "cost" | "d" | "km" => Role::Length,
        _ => return None,
    })
}

pub(super) struct Records<'a> {
    pub rows: &'a [Row<'a>],
    /// Columns that hold numbers in most rows, and those that hold text.
    pub numeric: Vec<usize>,
    pub textual: Vec<usize>,
    roles: Vec<Option<Role>>,
    /// A line of one or two counts above the data: its number, and the counts.
    pub counts: Option<(usize, Vec<usize>)>,
}

impl<'a> Records<'a> {
    const MOST_COLUMNS: usize = 200;

    pub fn new(all: &'a [Row<'a>], comments: &[Row], context: &mut Context) -> Result<Self> {
        let sample: Vec<&Row> = all.iter().rev().filter(|row| row.numbers() > 0).take(1000).collect();
        let mut widths: Vec<usize> = sample.iter().map(|row| row.width()).collect();
        widths.sort_unstable();
        let Some(&width) = widths.get(widths.len() / 2) else {
            return Err(Error::at(
                all.first().map_or(1, |row| row.line),
                "there are no rows of numbers, and this is not a known format",
            ));
        };
        if width > Self::MOST_COLUMNS {
            return Err(Error::at(
                sample[0].line,
                format!("{} rows of {width} values are not a square matrix", all.len()),
            ));
        }
        let mostly = |test: &dyn Fn(&Row) -> bool| 2 * sample.iter().filter(|row| test(row)).count() >= sample.len();
        let numeric: Vec<usize> = (0..width).filter(|&column| mostly(&|row| row.is_number(column))).collect();
        let textual = (0..width)
            .filter(|column| !numeric.contains(column) && mostly(&|row| !row.text(*column).is_empty()))
            .collect();

        // A row that is partly numbers is damaged data, and must not pass for a title.
        let filled = |row: &Row| numeric.iter().filter(|&&column| row.is_number(column)).count();
        let first_whole = all.iter().position(|row| filled(row) == numeric.len()).unwrap_or(0);
        let is_heading = |row: &Row| row.numbers() == 0 && row.width() >= width;
        let below_headings = all[..first_whole].iter().rposition(is_heading).map_or(0, |index| index + 1);
        let as_counts = |row: &Row| {
            let counts = row.values.iter().map(|&value| as_whole(value)).collect::<Option<Vec<usize>>>()?;
            (counts.len() < numeric.len().min(3)).then_some((row.line, counts))
        };
        let is_data = |row: &Row| 2 * filled(row) >= numeric.len() && (row.width() == width || row.is_number(0));
        let mut start = (below_headings..first_whole)
            .find(|&index| is_data(&all[index]) || as_counts(&all[index]).is_some())
            .unwrap_or(first_whole);
        let mut roles = roles_above(&all[..start], comments, all[start].line, width);
        let mut counts =
            as_counts(&all[start]).filter(|_| roles.iter().all(Option::is_none) || all[start].width() == 1);
        if counts.is_none() {
            counts = all[..start].iter().rev().find_map(as_counts);
        } else {
            start += 1;
        }
        roles.resize(width, None);

        let rows = without_footer(&all[start..], width, context);
        if context.takes_any_problem {
            check_left_out(&all[..start], &all[start + rows.len()..], &roles, context)?;
        }
        if let Some(row) = rows
            .iter()
            .find(|row| (width..row.width()).any(|column| row.is_number(column)) && roles.iter().all(Option::is_none))
        {
            return Err(Error::at(row.line, format!("this row has {} values, but most have {width}", row.width())));
        }
        Ok(Self { rows, numeric, textual, roles, counts })
    }

    /// An error about the whole table, at its first row.
    pub fn fault(&self, cause: &str) -> Error {
        Error::at(self.rows.first().map_or(1, |row| row.line), cause)
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&own| own == Some(role))
    }

    /// The column of text that tells the most rows apart; of equals, the first.
    pub fn name_column(&self) -> Option<usize> {
        const SAMPLE_ROWS: usize = 1000;
        let distinct = |column: usize| {
            self.rows.iter().take(SAMPLE_ROWS).map(|row| row.text(column)).collect::<HashSet<_>>().len()
        };
        self.textual.iter().copied().rev().max_by_key(|&column| distinct(column))
    }

    /// Whether a column holds distinct whole numbers without gaps, in any order.
    pub fn is_ids(&self, column: usize) -> bool {
        let ids: Option<Vec<usize>> =
            self.rows.iter().map(|row| row.values.get(column).copied().and_then(as_whole)).collect();
        ids.is_some_and(|mut ids| {
            ids.sort_unstable();
            ids.windows(2).all(|pair| pair[0] + 1 == pair[1])
        })
    }
}

/// Rows without numbers, between the header and the data or below it, may be damaged data. An answer that lacks a
/// city or an edge would be proved for another problem.
fn check_left_out(above: &[Row], below: &[Row], roles: &[Option<Role>], context: &mut Context) -> Result<()> {
    const MOST_NAMED: usize = 5;
    let is_header = |row: &Row| (0..row.width()).filter_map(|column| role(row.text(column))).count() >= 2;
    let after_header = above.iter().rposition(is_header).map_or(&[][..], |header| &above[header + 1..]);
    let left_out =
        after_header.iter().chain(below).filter(|row| row.numbers() == 0 && !row.text(0).eq_ignore_ascii_case("EOF"));
    for row in left_out.take(MOST_NAMED) {
        let is_filled =
            |end| roles.iter().position(|&own| own == Some(end)).is_some_and(|column| !row.text(column).is_empty());
        if is_filled(Role::From) && is_filled(Role::To) {
            return Err(Error::at(row.line, "this edge's length is missing, or is not a number"));
        }
        context.warn(format!("line {}: this row was left out, since it has no numbers", row.line));
    }
    Ok(())
}

/// Leaves out totals and remarks below the data.
fn without_footer<'a>(mut rows: &'a [Row<'a>], width: usize, context: &mut Context) -> &'a [Row<'a>] {
    while let [before @ .., last] = rows {
        let is_total =
            ["total", "sum", "summe"].iter().any(|word| last.text(0).trim_end_matches(':').eq_ignore_ascii_case(word));
        if is_total {
            context.warn(format!("line {}: the row of totals was left out", last.line));
        } else if last.numbers() > 0
            || (last.width() >= width && width > 1 && !last.text(0).eq_ignore_ascii_case("EOF"))
        {
            break;
        }
        rows = before;
    }
    rows
}

/// The roles in whichever row or comment above the data names the most of them.
fn roles_above(above: &[Row], comments: &[Row], data_line: usize, width: usize) -> Vec<Option<Role>> {
    let in_cells = above
        .iter()
        .rev()
        .take(20)
        .map(|row| (0..row.width().min(width + 1)).map(|column| role(row.text(column))).collect());
    let in_comments = comments.iter().filter(|row| row.line < data_line).rev().take(20).map(|row| {
        let words = (0..row.width().min(width + 1))
            .flat_map(|column| row.text(column).trim_start_matches(['#', '%', '/']).split_whitespace());
        words.take(width + 1).map(role).collect::<Vec<_>>()
    });
    let headers = in_cells.chain(in_comments.filter(|roles| roles.len() == width));
    let named = |roles: &Vec<Option<Role>>| roles.iter().flatten().count();
    headers.filter(|roles| named(roles) >= 2).min_by_key(|roles| std::cmp::Reverse(named(roles))).unwrap_or_default()
}

/// Separates comments from the other rows. In a column of names, `#1` is a name.
pub(super) fn split_comments(rows: Vec<Row>) -> (Vec<Row>, Vec<Row>) {
    let starts_with_names =
        2 * rows.iter().filter(|row| row.numbers() >= 2 && !row.text(0).is_empty()).count() > rows.len();
    rows.into_iter().partition(|row| {
        row.is_number(0) || !text::is_comment(row.text(0)) || (starts_with_names && row.numbers() >= 2)
    })
}
