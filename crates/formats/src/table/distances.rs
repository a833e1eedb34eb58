//! A square or a triangle of numbers, as distances or as a point.

use super::arbiter::{Candidate, Evidence};
use super::cells::Row;
use super::grid::Table;
use super::matrix::{Matrix, Place, Triangle};
use super::{square, summary, triangle};
use crate::context::Context;
use crate::edge_list::{EdgeList, Entry};
use crate::error::{Error, Result};
use crate::listed::{NoWay, full_matrix};
use crate::number::{as_whole, not_a_number};
use crate::problem::ONLY_FOR_SOLVING;
use crate::{FileKind, Found, Hint, Layout, Numbering, Question};

const LAYOUTS: &[Layout] = &[Layout::Matrix, Layout::PointMatrix];
/// So few rows of coordinates or edges can have zeros on their diagonal by chance.
const MOST_ROWS_BY_CHANCE: usize = 4;

/// What an empty cell of a square means, where the one opposite is filled.
#[derive(Clone, Copy, PartialEq)]
enum Gaps {
    AreMissing,
    AreMirrored,
    /// One half is all zeros.
    ZerosAreMirrored,
}

pub(super) fn candidate<'a>(table: &'a Table, context: &Context) -> Candidate<'a> {
    let Some((matrix, summaries)) = find(&table.rows, context) else {
        let cause = "the rows do not form a square or a triangle. Each city needs one row and one column";
        return Candidate::refusal(
            LAYOUTS,
            Evidence::None,
            Error::at(table.rows.first().map_or(1, |row| row.line), cause),
        );
    };
    Candidate::new(LAYOUTS, matrix.evidence(), move |context| {
        summary::leave_out(summaries, context);
        matrix.read(table, context)
    })
}

/// The matrix, and the summaries below it. Rows that only have their labels are tried as cities first.
pub(super) fn find<'a>(rows: &'a [Row<'a>], context: &Context) -> Option<(Matrix<'a>, &'a [Row<'a>])> {
    let forced = context.layout.is_some_and(|layout| LAYOUTS.contains(&layout));
    let fewest_nodes = if context.expects_instance() { 2 } else { 3 };
    let end = rows.iter().rposition(|row| row.numbers() > 0)? + 1;
    let mut starts = vec![summary::start(&rows[..end]), end, summary::start_of_labels(&rows[..end])];
    starts.dedup();
    starts.into_iter().find_map(|start| {
        let data = if start < end { &rows[..start] } else { rows };
        Some((triangle::find(data, forced).or_else(|| square::find(data, forced, fewest_nodes))?, &rows[start..end]))
    })
}

impl Matrix<'_> {
    pub fn evidence(&self) -> Evidence {
        let diagonal = self.diagonal();
        let is_symmetric = || self.arcs().all(|(u, v)| self.entry(u, v).1.total_cmp(&self.entry(v, u).1).is_eq());
        if !self.is_labelled && diagonal.iter().any(|entry| entry.1 != diagonal[0].1) {
            Evidence::Pattern
        } else if self.is_labelled || self.nodes() > MOST_ROWS_BY_CHANCE || (self.nodes() > 2 && is_symmetric()) {
            Evidence::Structure
        } else {
            Evidence::Law
        }
    }

    fn read(&self, table: &Table, context: &mut Context) -> Result<Found> {
        if self.nodes() == 2 && !self.is_labelled && context.layout.is_none() {
            let cause = "two rows of two numbers could be two cities, or the distances between two";
            return Err(
                Error::at(self.rows[0].line, cause).with_choices([Layout::Xy, Layout::Matrix].map(Hint::Layout))
            );
        }
        let (mut largest, mut non_zero) = (0.0_f64, 0);
        for (u, v) in self.arcs() {
            let (row, column) = self.cell(u, v);
            if row.is_number(column) {
                largest = largest.max(row.values[column]);
                non_zero += usize::from(row.values[column] != 0.0);
            } else if !row.is_missing(column) {
                return Err(not_a_number(row.line, row.text(column)));
            }
            row.mark_used([column]);
        }
        self.account_for_the_rest(table);
        let could_be_point = context.layout.is_none() && largest <= 2.001 && !context.expects_instance();
        if (could_be_point || context.layout == Some(Layout::PointMatrix))
            && non_zero <= crate::limits::LINES
            && let Some(list) = self.as_point(context)?
        {
            return list.into_point("point as a matrix", context);
        }
        self.as_distances(table, context)
    }

    /// The labels, a count of the cities, and the diagonal.
    fn account_for_the_rest(&self, table: &Table) {
        let first_column = if let Place::Square(columns) = &self.place { columns.iter().min().copied() } else { None };
        for (row, column) in self.labels.iter().flatten() {
            row.mark_used([*column].into_iter().chain(0..first_column.filter(|&first| first == 2).unwrap_or(0)));
        }
        if let Some((header, shift)) = self.header {
            header.mark_all_used();
            let headings = (0..header.width()).map(|column| header.label(column));
            table.headings.replace(std::iter::repeat_n(String::new(), shift).chain(headings).collect());
        }
        let above = table.rows.iter().take_while(|row| row.line < self.rows[0].line);
        above.filter(|row| row.values == [self.nodes() as f64]).for_each(Row::mark_all_used);
        if !self.diagonal().is_empty() {
            (0..self.nodes()).map(|u| self.cell(u, u)).for_each(|(row, column)| row.mark_used([column]));
        }
    }

    fn as_distances(&self, table: &Table, context: &mut Context) -> Result<Found> {
        let gaps = self.gaps(context)?;
        if matches!(self.place, Place::Square(_)) && (gaps != Gaps::AreMissing || context.one_way.is_some()) {
            context.questions.push(Question::about_direction(gaps == Gaps::AreMissing));
        }
        context.observed.diagonal = self.diagonal();
        context.observed.may_mark_gaps = true;
        let no_way = NoWay::new(self.arcs().map(|(u, v)| self.entry(u, v)), context);
        let entry = |u: usize, v: usize| {
            let (line, value) = self.entry(u, v);
            let is_mirrored =
                if value.is_nan() { gaps != Gaps::AreMissing } else { value == 0.0 && gaps == Gaps::ZerosAreMirrored };
            if is_mirrored { self.entry(v, u) } else { (line, value) }
        };
        if let Some((u, v)) = self.arcs().find(|&(u, v)| entry(u, v).1.is_nan()) {
            let (line, missing) = (entry(u, v).0, self.missing(u, v));
            context.caveats.is_not_plain(|| Error::at(line, format!("{missing}. {ONLY_FOR_SOLVING}")));
            context.warn_at(line, format!("{missing}; tours will avoid this and every other such edge"));
        }
        let length = |u, v| no_way.length(entry(u, v).1);
        let mut problem = full_matrix(self.nodes(), self.numbering(), length, |u, v| entry(u, v).0, false, context)?;
        let names: Vec<String> = (0..self.nodes()).map(|city| self.name(city).unwrap_or_default()).collect();
        if names.iter().any(|name| !name.is_empty() && name.parse::<f64>().is_err()) {
            problem.city_names = names;
        }
        problem.unit = table.unit_of(0..table.marks.len())?;
        let format = match self.place {
            Place::Square(_) if gaps == Gaps::AreMissing => "distance matrix",
            Place::Square(_) => "distance matrix, each pair given once",
            Place::Triangle(Triangle { is_lower: true, .. }) => "lower triangle of distances",
            Place::Triangle(_) => "upper triangle of distances",
        };
        Ok(Found::problem(format, problem))
    }

    fn gaps(&self, context: &Context) -> Result<Gaps> {
        if matches!(self.place, Place::Triangle(_)) || context.one_way == Some(true) {
            return Ok(Gaps::AreMissing);
        }
        let value = |u, v| self.entry(u, v).1;
        let is_half = |test: fn(f64) -> bool| {
            [true, false].into_iter().any(|lower| self.arcs().all(|(u, v)| (u > v) != lower || test(value(u, v))))
        };
        if self.nodes() > 2 && is_half(|value| value == 0.0) && self.arcs().any(|(u, v)| value(u, v) != 0.0) {
            return Ok(Gaps::ZerosAreMirrored);
        }
        let is_one_sided = |&(u, v): &(usize, usize)| value(u, v).is_nan() && value(v, u).is_finite();
        let Some((u, v)) = self.arcs().find(is_one_sided) else { return Ok(Gaps::AreMissing) };
        let are_all_given_once = self.arcs().all(|(u, v)| value(u, v).is_nan() != value(v, u).is_nan());
        if context.one_way == Some(false) || is_half(f64::is_nan) || are_all_given_once {
            return Ok(Gaps::AreMirrored);
        }
        let cause =
            format!("{}, but the way back is given. Fill it in, or write inf if there is no way", self.missing(u, v));
        Err(Error::at(self.entry(u, v).0, cause).with_choices([Hint::OneWay(true), Hint::OneWay(false)]))
    }

    /// Of a number and a name before a row, the name.
    fn name(&self, city: usize) -> Option<String> {
        let (row, column) = self.labels[city]?;
        let has_two = matches!(&self.place, Place::Square(columns) if column == 0 && row.is_number(0) && columns.iter().all(|&own| own >= 2));
        Some(row.name(if has_two && !row.text(1).is_empty() { 1 } else { column }))
    }

    fn missing(&self, u: usize, v: usize) -> String {
        let [from, to] = [u, v]
            .map(|city| self.name(city).map_or_else(|| format!("city {}", city + 1), |name| format!("\"{name}\"")));
        format!("the distance from {from} to {to} is missing")
    }

    fn numbering(&self) -> Numbering {
        let number = |label: &Option<(Row, usize)>| label.and_then(|(row, column)| as_whole(*row.values.get(column)?));
        self.labels.iter().map(number).collect::<Option<Vec<usize>>>().map_or(Numbering::From(1), Numbering::of_ids)
    }

    fn as_point(&self, context: &Context) -> Result<Option<EdgeList>> {
        let nodes = self.nodes();
        let is_square = matches!(self.place, Place::Square(_));
        let mut entries = Vec::new();
        for (u, v) in self.arcs().filter(|(u, v)| is_square || u < v) {
            let (line, value) = self.entry(u, v);
            if value != 0.0 && !value.is_nan() {
                entries.push(Entry { line, ends: [u, v], value });
            }
        }
        // Three cities at distance 1 are both; a dense matrix is a point only if one is expected.
        let is_dense = entries.len() * if is_square { 1 } else { 2 } == nodes * (nodes - 1);
        let list = EdgeList::new(entries, Some(nodes), &Context { first_node: Some(0), ..Context::default() });
        if context.layout == Some(Layout::PointMatrix) {
            return list.map(Some);
        }
        Ok(list.ok().filter(|list| match context.expect {
            Some(FileKind::Point) => list.has_degree_two() || !is_dense,
            expect => list.has_degree_two() && !(is_dense && expect == Some(FileKind::Instance)),
        }))
    }
}
