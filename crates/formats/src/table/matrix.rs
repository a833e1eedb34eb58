//! Square tables, with or without labels.

use super::cells::Row;
use super::columns::role;
use crate::edge_list::{EdgeList, Entry};
use crate::error::{Error, Result};
use crate::hints::Context;
use crate::number::as_whole;
use crate::{FileKind, Found, Instance, Layout, Numbering};

pub(super) struct Matrix<'a> {
    rows: &'a [Row<'a>],
    /// 1 if each row starts with a label.
    offset: usize,
}

impl<'a> Matrix<'a> {
    /// Finds a square of numbers at the end of the table, with nothing but titles and labels above it.
    pub fn find(all: &'a [Row<'a>], forced: bool) -> Option<Self> {
        let all = &all[..all.iter().rposition(|row| row.numbers() > 0)? + 1];
        // The last row is short if the diagonal is left blank, so ask the one before it.
        let width = all[all.len().checked_sub(2)?].width().max(all[all.len() - 1].width());
        (0..=1).filter(|offset| width >= 3 + offset && all.len() + offset >= width).find_map(|offset| {
            let (above, rows) = all.split_at(all.len() + offset - width);
            let matrix = Self { rows, offset };
            let starts_with_text = rows.iter().skip(1).all(|row| !row.is_number(0)) || (!rows[0].is_number(0) && matrix.is_label_row(&rows[0]));
            let is_title = |row: &Row| row.numbers() < 2 || 2 * row.numbers() < row.width();
            let only_titles = match above {
                [titles @ .., last] => titles.iter().all(is_title) && (is_title(last) || matrix.is_label_row(last)),
                [] => true,
            };
            let names_columns = above.last().is_some_and(|row| (0..row.width()).filter_map(|column| role(row.text(column))).count() >= 2);
            let fits = only_titles && (offset == 1 || !starts_with_text) && rows.iter().all(|row| row.numbers() + 2 >= rows.len());
            (fits && (forced || (rows.len() > 4 && !names_columns) || matrix.has_blank_diagonal())).then_some(matrix)
        })
    }

    fn is_label_row(&self, row: &Row) -> bool {
        let labels = &row.values[row.width().saturating_sub(self.rows.len() - usize::from(row.line == self.rows[0].line))..];
        let repeats_first_column = self.offset == 1 && labels.iter().zip(self.rows).all(|(label, row)| *label == row.values[0]);
        let repeats_below = row.line == self.rows[0].line && labels.iter().zip(&self.rows[1..]).all(|(label, row)| *label == row.values[0]);
        repeats_first_column || repeats_below || (labels[0] <= 1.0 && labels.windows(2).all(|pair| pair[0] + 1.0 == pair[1]))
    }

    /// Tells a small matrix from as many rows of coordinates or edges.
    fn has_blank_diagonal(&self) -> bool {
        let is_blank = |(index, row): (usize, &Row)| row.values.get(index + self.offset).is_none_or(|value| value.is_nan() || *value == 0.0);
        self.rows.iter().enumerate().all(is_blank)
    }

    pub fn read(&self, context: &mut Context) -> Result<Found> {
        let nodes = self.rows.len();
        let entry = |u: usize, v: usize| (self.rows[u].line, self.rows[u].values[v + self.offset]);
        let (mut largest, mut non_zero) = (0.0_f64, 0);
        for (u, row) in self.rows.iter().enumerate() {
            if row.width() > nodes + self.offset {
                return Err(Error::at(row.line, format!("this row has {} values, but the matrix has {nodes} rows", row.width() - self.offset)));
            }
            for v in (0..nodes).filter(|&v| v != u) {
                let value = row.number(v + self.offset)?;
                (largest, non_zero) = (largest.max(value), non_zero + usize::from(value != 0.0));
            }
        }
        let labels: Option<Vec<usize>> = self.rows.iter().map(|row| as_whole(row.values[0]).filter(|_| self.offset == 1)).collect();
        let numbering = match labels {
            Some(labels) if labels.windows(2).all(|pair| pair[0] + 1 == pair[1]) => Numbering::From(labels[0]),
            Some(labels) => Numbering::Listed(labels),
            None => Numbering::From(1),
        };
        let forced = context.layout == Some(Layout::PointMatrix);
        if (forced || (context.layout.is_none() && largest <= 2.001)) && non_zero <= crate::limits::LINES {
            let pairs = (0..nodes).flat_map(|u| (0..nodes).map(move |v| [u, v])).filter(|&[u, v]| u != v && entry(u, v).1 != 0.0);
            let entries = pairs.map(|[u, v]| Entry { line: entry(u, v).0, ends: [u, v], value: entry(u, v).1 }).collect();
            // Three cities at distance 1 are both; a dense matrix is a point only if one is expected.
            let is_dense = non_zero == nodes * (nodes - 1);
            let wanted = |list: &EdgeList| match context.expect {
                Some(FileKind::Point) => list.has_degree_two() || !is_dense,
                expect => list.has_degree_two() && !(is_dense && expect == Some(FileKind::Instance)),
            };
            match EdgeList::new(entries, Some(nodes), &mut Context { first_node: Some(0), ..Context::default() }) {
                Ok(list) if forced || wanted(&list) => return list.into_point("point as a matrix", context),
                Err(error) if forced => return Err(error),
                _ => {}
            }
        }
        Ok(Found::instance("distance matrix", Instance::from_full_matrix(nodes, numbering, entry)?))
    }
}
