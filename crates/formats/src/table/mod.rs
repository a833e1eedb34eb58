//! Plain tables: points, coordinates, matrices, edge lists and tours, told apart by their content.
//!
//! Text is split into `cells`, whose `notation` is made plain. One reader then takes the table, and marks the cells
//! that it uses. `account` tells the user of all others.

mod account;
mod alternatives;
mod angle;
mod cells;
mod earth;
mod edges;
mod header;
mod headings;
mod matrix;
mod notation;
mod places;
mod quantity;
mod records;
mod splitting;
mod square;
mod summary;
mod tours;
mod triangle;
mod words;

pub(crate) use quantity::unit_name;

pub(crate) use cells::Cells;
pub(crate) use words::has_label_of_r;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::{Found, Layout, text};
use cells::Row;
use notation::Marks;
use records::Records;
use std::cell::{Cell, OnceCell};

struct Table<'a> {
    rows: Vec<Row<'a>>,
    /// With the lines that are only drawn.
    comments: Vec<Row<'a>>,
    /// How many empty columns stand to the left of the table.
    margin: usize,
    marks: &'a [Marks],
    /// What the reader took for each column's heading.
    headings: OnceCell<Vec<String>>,
    /// The line of a header that has no heading that we know.
    doubtful_header: Cell<Option<usize>>,
}

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Found> {
    read_cells(splitting::split(text, context)?, context)
}

/// Takes only tours and lists of edges, and so is linked without the readers of places and matrices.
pub(crate) fn read_edges(text: &str, context: &mut Context) -> Result<Found> {
    read_layouts::<false>(splitting::split(text, context)?, context)
}

pub(crate) fn read_cells(cells: Cells, context: &mut Context) -> Result<Found> {
    read_layouts::<true>(cells, context)
}

fn read_layouts<const ALL: bool>(cells: Cells, context: &mut Context) -> Result<Found> {
    let (cells, marks) = notation::make_plain(&cells, context)?.unwrap_or((cells, Vec::new()));
    let table = Table::new(&cells, &marks)?;
    let mut found = table.read::<ALL>(context)?;
    found.understood += &account::settle(&table, context);
    Ok(found)
}

/// Whether these are the headings of a table's columns, rather than the names of its rows.
pub(crate) fn are_headings<'t>(keys: impl Iterator<Item = &'t str>) -> bool {
    let roles: Vec<_> = keys.take(200).filter_map(|key| headings::Heading::new(key).role).collect();
    let has = |role| roles.contains(&role);
    use headings::Role::{From, Latitude, Longitude, To, X, Y};
    [[X, Y], [Latitude, Longitude], [From, To]].into_iter().any(|[one, other]| has(one) && has(other))
}

impl<'a> Table<'a> {
    fn new(cells: &'a Cells, marks: &'a [Marks]) -> Result<Self> {
        let mut rows = cells.rows();
        let mut comments = Vec::new();
        if cells.has_text() {
            if let Some(row) = rows.iter().find(|row| stands_for_more_rows(row)) {
                return Err(cut_short(row.line));
            }
            // In a column of names, `#1` is a name.
            let starts_with_names =
                2 * rows.iter().filter(|row| row.numbers() >= 2 && !row.text(0).is_empty()).count() > rows.len();
            let is_comment = |row: &Row| text::is_comment(row.text(0)) && !(starts_with_names && row.numbers() >= 2);
            comments = rows.extract_if(.., |row| is_comment(row) || is_decoration(row)).collect();
        }
        let indent = |row: &Row| (0..row.width()).take_while(|&column| row.is_blank(column)).count();
        let margin = rows.iter().filter(|row| row.numbers() > 0).map(indent).min().unwrap_or(0);
        // A title may stand in the margin, but not a header.
        let margin = rows.iter().filter(|row| row.width() > margin).map(indent).min().unwrap_or(0).min(margin);
        for row in rows.iter_mut().filter(|row| margin > 0 && indent(row) >= margin) {
            *row = row.from(margin);
        }
        Ok(Self {
            rows,
            comments,
            margin,
            marks: marks.get(margin..).unwrap_or_default(),
            headings: OnceCell::new(),
            doubtful_header: Cell::new(None),
        })
    }

    fn read<const ALL: bool>(&self, context: &mut Context) -> Result<Found> {
        if let Some(tour) = tours::find(&self.rows, context) {
            return tour;
        }
        let wants_matrix = matches!(context.layout, Some(Layout::Matrix | Layout::PointMatrix));
        if (wants_matrix || context.layout.is_none()) && context.columns.is_empty() {
            if let Some(matrix) = matrix::find(self, wants_matrix, context) {
                return if ALL { matrix.read(self, context) } else { Err(Error::for_other_readers()) };
            }
            if wants_matrix {
                let cause = "the rows do not form a square or a triangle. Each city needs one row and one column";
                return Err(Error::at(self.rows.first().map_or(1, |row| row.line), cause));
            }
        }
        let records = Records::new(self, context)?;
        match edges::read(&records, context)? {
            Some(found) => Ok(found),
            None if ALL => places::read(&records, context),
            None => Err(Error::for_other_readers()),
        }
    }

    /// For a message: its heading in quotes, or else its number.
    fn column_name(&self, column: usize) -> String {
        match self.headings.get().and_then(|headings| headings.get(column)).filter(|heading| !heading.is_empty()) {
            Some(heading) => format!("\"{heading}\""),
            None => (self.margin + column + 1).to_string(),
        }
    }

    /// The unit that the cells of these columns were given in, if any.
    fn unit_of(&self, columns: impl Iterator<Item = usize>) -> Result<Option<&'static str>> {
        let mut units = columns.filter_map(|column| self.marks.get(column)?.unit).map(|unit| unit.name);
        let first = units.next();
        match (first, units.find(|&other| Some(other) != first)) {
            (Some(one), Some(other)) => {
                Err(Error::new(format!("some values are in {one} and others in {other}. Use one kind of unit")))
            }
            _ => Ok(first),
        }
    }
}

pub(crate) fn cut_short(line: usize) -> Error {
    Error::at(line, "this printout leaves out part of the data. Save the whole table instead, for example as CSV")
}

/// What pandas, polars and R print in place of the rows of a long table.
fn stands_for_more_rows(row: &Row) -> bool {
    let is_dots = |text: &str| ["..", "...", "…", "⋮", "---"].contains(&text);
    let first = row.texts().next().unwrap_or_default();
    (row.numbers() == 0 && first != "---" && is_dots(first) && row.texts().all(is_dots))
        || (first.starts_with('#') && first.contains(" more row"))
        || (first == "[" && row.text(1) == "reached")
}

/// A ruled line, or the size that pandas prints below a table.
fn is_decoration(row: &Row) -> bool {
    let is_rule = |text: &str| {
        text.chars().nth(2).is_some() && text.chars().all(|c| "-=+:_~ ".contains(c) || ('─'..='╿').contains(&c))
    };
    (row.numbers() == 0 && row.texts().all(is_rule)) || (row.text(0).starts_with('[') && row.text(1) == "rows")
}
