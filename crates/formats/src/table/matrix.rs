//! Square tables, with or without labels.

use super::cells::Row;
use super::columns::role;
use crate::edge_list::{EdgeList, Entry};
use crate::error::{Error, Result};
use crate::hints::Context;
use crate::listed::full_matrix;
use crate::number::as_whole;
use crate::{FileKind, Found, Hint, Layout, Numbering};
use std::collections::HashMap;

pub(super) struct Matrix<'a> {
    rows: &'a [Row<'a>],
    /// The column that belongs to each row's city.
    columns: Vec<usize>,
    label_column: Option<usize>,
    /// Whether a header repeats the rows' labels.
    is_labelled: bool,
}

impl<'a> Matrix<'a> {
    /// Finds a square of numbers at the end of the table, with nothing but titles and labels above it.
    pub fn find(all: &'a [Row<'a>], forced: bool, fewest_nodes: usize) -> Option<Self> {
        let all = &all[..all.iter().rposition(|row| row.numbers() > 0)? + 1];
        // The last row is short if the diagonal is left blank, so ask the one before it too.
        let width = all[all.len().checked_sub(2)?].width().max(all[all.len() - 1].width());
        let mut offsets = (0..=1).filter(|offset| width >= offset + fewest_nodes);
        Self::by_labels(all, width, fewest_nodes)
            .or_else(|| offsets.find_map(|offset| Self::by_position(all, width, offset, forced)))
    }

    /// A header that repeats the rows' labels says which column is whose.
    fn by_labels(all: &'a [Row<'a>], width: usize, fewest_nodes: usize) -> Option<Self> {
        let label =
            |row: &Row<'a>, column: usize| (row.text(column), row.values.get(column).copied().and_then(as_whole));
        let headers = (all.len().saturating_sub(width)..all.len().saturating_sub(fewest_nodes)).take(10);
        headers.flat_map(|header| [(header, 0), (header, width - 1)]).find_map(|(index, label_column)| {
            let (header, rows) = (&all[index], &all[index + 1..]);
            let headings = (0..header.width()).filter(|&column| column != label_column);
            let mut column_of: HashMap<_, _> = headings.map(|column| (label(header, column), column)).collect();
            column_of.remove(&("", None));
            let columns: Vec<usize> =
                rows.iter().map(|row| column_of.remove(&label(row, label_column))).collect::<Option<_>>()?;
            // Without labels, the first row repeats the first column too; but then its corner is like the diagonal.
            let is_corner = !header.is_number(label_column)
                && (!rows[0].is_number(label_column)
                    || rows[0].is_number(columns[0])
                    || columns.iter().zip(1..).all(|(&c, id)| header.values[c] == f64::from(id)));
            let rest_is_text =
                column_of.into_values().all(|column| !header.is_number(column)) && width <= rows.len() + 2;
            (is_corner && rest_is_text && all[..index].iter().all(is_title)).then_some(Self {
                rows,
                columns,
                label_column: Some(label_column),
                is_labelled: true,
            })
        })
    }

    /// `offset` is 1 if each row starts with a label.
    fn by_position(all: &'a [Row<'a>], width: usize, offset: usize, forced: bool) -> Option<Self> {
        let nodes = width - offset;
        let (above, rows) = all.split_at(all.len().checked_sub(nodes)?);
        let counts_columns = |row: &Row| {
            let labels = &row.values[row.width().saturating_sub(nodes)..];
            labels[0] <= 1.0 && labels.windows(2).all(|pair| pair[0] + 1.0 == pair[1])
        };
        let only_titles =
            above.iter().rev().enumerate().all(|(up, row)| is_title(row) || (up == 0 && counts_columns(row)));
        let names_columns =
            above.last().is_some_and(|row| (0..row.width()).filter_map(|column| role(row.text(column))).count() >= 2);
        let starts_with_text = rows.iter().skip(1).all(|row| !row.is_number(0));
        // A blank diagonal tells a small matrix from as many rows of coordinates or edges.
        let is_blank = |(index, row): (usize, &Row)| {
            row.values.get(index + offset).is_none_or(|value| value.is_nan() || *value == 0.0 || value.is_infinite())
        };
        let fits = only_titles
            && (offset == 1 || !starts_with_text)
            && rows[0].width() == width
            && rows.iter().all(|row| row.numbers() + 2 >= nodes && row.width() <= width);
        let is_clear = forced || (nodes > 4 && !names_columns) || rows.iter().enumerate().all(is_blank);
        // Most tables end in two rows that could pass for so small a matrix.
        let is_other_table = nodes == 2 && !forced && !above.is_empty();
        if !fits || !is_clear || is_other_table {
            return None;
        }
        Some(Self { rows, columns: (offset..width).collect(), label_column: offset.checked_sub(1), is_labelled: false })
    }

    pub fn read(&self, context: &mut Context) -> Result<Found> {
        let nodes = self.rows.len();
        if nodes == 2 && !self.is_labelled && context.layout.is_none() {
            let cause = "two rows of two numbers could be two cities, or the distances between two";
            return Err(
                Error::at(self.rows[0].line, cause).with_choices([Layout::Xy, Layout::Matrix].map(Hint::Layout))
            );
        }
        let (mut largest, mut non_zero) = (0.0_f64, 0);
        for (u, row) in self.rows.iter().enumerate() {
            for v in (0..nodes).filter(|&v| v != u) {
                let value = row.number(self.columns[v])?;
                largest = largest.max(value);
                non_zero += usize::from(value != 0.0);
            }
        }
        let could_be_point = context.layout.is_none() && largest <= 2.001 && !context.takes_any_problem;
        if (could_be_point || context.layout == Some(Layout::PointMatrix))
            && non_zero <= crate::limits::LINES
            && let Some(list) = self.as_point(context)?
        {
            return list.into_point("point as a matrix", context);
        }
        let mut problem = full_matrix(nodes, self.numbering(), |u, v| self.entry(u, v), false, context)?;
        if let Some(column) = self.label_column.filter(|&column| self.rows.iter().any(|row| !row.is_number(column))) {
            problem.city_names = self.rows.iter().map(|row| row.label(column)).collect();
        }
        Found::problem("distance matrix", problem, context)
    }

    /// The line and the value.
    fn entry(&self, u: usize, v: usize) -> (usize, f64) {
        (self.rows[u].line, self.rows[u].values[self.columns[v]])
    }

    fn numbering(&self) -> Numbering {
        let labels: Option<Vec<usize>> =
            self.rows.iter().map(|row| as_whole(*row.values.get(self.label_column?)?)).collect();
        match labels {
            Some(labels) if labels.windows(2).all(|pair| pair[0] + 1 == pair[1]) => Numbering::From(labels[0]),
            Some(labels) => Numbering::Listed(labels),
            None => Numbering::From(1),
        }
    }

    fn as_point(&self, context: &Context) -> Result<Option<EdgeList>> {
        let nodes = self.rows.len();
        let mut entries = Vec::new();
        for u in 0..nodes {
            for v in (0..nodes).filter(|&v| v != u) {
                let (line, value) = self.entry(u, v);
                if value != 0.0 {
                    entries.push(Entry { line, ends: [u, v], value });
                }
            }
        }
        // Three cities at distance 1 are both; a dense matrix is a point only if one is expected.
        let is_dense = entries.len() == nodes * (nodes - 1);
        let list = EdgeList::new(entries, Some(nodes), &mut Context { first_node: Some(0), ..Context::default() });
        if context.layout == Some(Layout::PointMatrix) {
            return list.map(Some);
        }
        Ok(list.ok().filter(|list| match context.expect {
            Some(FileKind::Point) => list.has_degree_two() || !is_dense,
            expect => list.has_degree_two() && !(is_dense && expect == Some(FileKind::Instance)),
        }))
    }
}

fn is_title(row: &Row) -> bool {
    row.numbers() < 2 || 2 * row.numbers() < row.width()
}
