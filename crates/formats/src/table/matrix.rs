//! A square or a triangle of numbers, as distances or as a point.

use super::cells::Row;
use super::triangle::{self, Triangle};
use super::{Table, square, summary};
use crate::context::Context;
use crate::edge_list::{EdgeList, Entry};
use crate::error::{Error, Result};
use crate::listed::full_matrix;
use crate::number::{as_whole, not_a_number};
use crate::problem::ONLY_FOR_SOLVING;
use crate::{FileKind, Found, Hint, Layout, Numbering, Question};

pub(super) struct Matrix<'a> {
    pub rows: &'a [Row<'a>],
    pub place: Place,
    /// For each city, the row and the column of its label.
    pub labels: Vec<Option<(Row<'a>, usize)>>,
    /// With the column that its first cell stands above.
    pub header: Option<(Row<'a>, usize)>,
    /// Whether the header repeats the rows' labels.
    pub is_labelled: bool,
}

pub(super) enum Place {
    /// The column that belongs to each row's city.
    Square(Vec<usize>),
    Triangle(Triangle),
}

/// What an empty cell of a square means, where the one opposite is filled.
#[derive(Clone, Copy, PartialEq)]
enum Gaps {
    AreMissing,
    AreMirrored,
    /// One half is all zeros.
    ZerosAreMirrored,
}

pub(super) fn is_title(row: &Row) -> bool {
    row.numbers() < 2 || 2 * row.numbers() < row.width()
}

pub(super) fn find<'a>(table: &'a Table<'a>, forced: bool, context: &mut Context) -> Option<Matrix<'a>> {
    let fewest_nodes = if context.expects_instance() { 2 } else { 3 };
    let end = table.rows.iter().rposition(|row| row.numbers() > 0)? + 1;
    let data = summary::before_summaries(&table.rows[..end]);
    let rows = if data.len() < end { data } else { &table.rows };
    let matrix = triangle::find(rows, forced).or_else(|| square::find(rows, forced, fewest_nodes))?;
    summary::without_summaries(&table.rows[..end], context);
    Some(matrix)
}

impl Matrix<'_> {
    fn nodes(&self) -> usize {
        match &self.place {
            Place::Square(columns) => columns.len(),
            Place::Triangle(triangle) => triangle.nodes(),
        }
    }

    fn cell(&self, u: usize, v: usize) -> (&Row<'_>, usize) {
        let (row, column) = match &self.place {
            Place::Square(columns) => (u, columns[v]),
            Place::Triangle(triangle) => triangle.cell(u, v),
        };
        (&self.rows[row], column)
    }

    /// The line, and the value or NaN.
    fn entry(&self, u: usize, v: usize) -> (usize, f64) {
        let (row, column) = self.cell(u, v);
        (row.line, row.values.get(column).copied().unwrap_or(f64::NAN))
    }

    /// Each pair of different cities, in both directions.
    fn arcs(&self) -> impl Iterator<Item = (usize, usize)> + Clone + use<> {
        let nodes = self.nodes();
        (0..nodes).flat_map(move |u| (0..nodes).filter(move |&v| v != u).map(move |v| (u, v)))
    }

    pub fn read(&self, table: &Table, context: &mut Context) -> Result<Found> {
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
        self.account_for_the_rest(table, context);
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
    fn account_for_the_rest(&self, table: &Table, context: &mut Context) {
        for (row, column) in self.labels.iter().flatten() {
            row.mark_used([*column]);
        }
        if let Some((header, shift)) = self.header {
            header.mark_all_used();
            let headings = (0..header.width()).map(|column| header.label(column));
            table.headings.get_or_init(|| std::iter::repeat_n(String::new(), shift).chain(headings).collect());
        }
        let above = table.rows.iter().take_while(|row| row.line < self.rows[0].line);
        for row in above.filter(|row| row.values == [self.nodes() as f64]) {
            row.mark_all_used();
        }
        if matches!(&self.place, Place::Triangle(triangle) if !triangle.has_diagonal) {
            return;
        }
        let diagonal = (0..self.nodes()).map(|u| self.cell(u, u));
        for (row, column) in diagonal.clone() {
            row.mark_used([column]);
        }
        let mut numbers =
            diagonal.filter(|(row, column)| row.is_number(*column)).map(|(row, column)| (row.line, row.values[column]));
        let first = numbers.next().map(|(_, value)| value);
        if let Some((line, _)) = numbers.find(|&(_, value)| Some(value) != first) {
            context
                .warn_at(line, "the numbers on the diagonal differ, and were not used. Is this a table of distances?");
        }
    }

    fn as_distances(&self, table: &Table, context: &mut Context) -> Result<Found> {
        let gaps = self.gaps(context)?;
        if matches!(self.place, Place::Square(_)) && (gaps != Gaps::AreMissing || context.one_way.is_some()) {
            context.questions.push(Question::about_direction(gaps == Gaps::AreMissing));
        }
        let entry = |u: usize, v: usize| {
            let (line, value) = self.entry(u, v);
            let is_mirrored =
                if value.is_nan() { gaps != Gaps::AreMissing } else { value == 0.0 && gaps == Gaps::ZerosAreMirrored };
            let (line, value) = if is_mirrored { self.entry(v, u) } else { (line, value) };
            (line, if value.is_nan() { f64::INFINITY } else { value })
        };
        self.check_odd_entries(&entry, context)?;
        let mut problem =
            full_matrix(self.nodes(), self.numbering(), |u, v| entry(u, v).1, |u, v| entry(u, v).0, false, context)?;
        if self.labels.iter().flatten().any(|(row, column)| !row.is_number(*column)) {
            problem.city_names = self
                .labels
                .iter()
                .map(|label| label.map(|(row, column)| row.label(column)).unwrap_or_default())
                .collect();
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
        let [from, to] = [u, v].map(|city| self.name(city));
        let cause = format!(
            "the distance from {from} to {to} is missing, but the way back is given. Fill it in, or write inf if there is no way"
        );
        Err(Error::at(self.entry(u, v).0, cause).with_choices([Hint::OneWay(true), Hint::OneWay(false)]))
    }

    /// Empty cells are missing edges. Some write 0 or -1 for those, but these are lengths too.
    fn check_odd_entries(&self, entry: &impl Fn(usize, usize) -> (usize, f64), context: &mut Context) -> Result<()> {
        let mut first: [Option<(usize, usize)>; 3] = [None; 3];
        let mut has_other_negatives = false;
        for (u, v) in self.arcs() {
            let value = entry(u, v).1;
            let is_gap = value == f64::INFINITY && self.entry(u, v).1.is_nan();
            for (first, is_such) in first.iter_mut().zip([is_gap, value == 0.0, value == -1.0]) {
                *first = first.or(is_such.then_some((u, v)));
            }
            has_other_negatives |= value < 0.0 && value != -1.0;
        }
        let describe =
            |(u, v): (usize, usize)| (entry(u, v).0, format!("the distance from {} to {}", self.name(u), self.name(v)));
        let [gap, zero, minus_one] = first.map(|pair| pair.map(describe));
        if let Some((line, distance)) = gap {
            context.caveats.is_not_plain(|| Error::at(line, format!("{distance} is missing. {ONLY_FOR_SOLVING}")));
            context.warn_at(line, format!("{distance} is missing; tours will avoid this and every other such edge"));
        }
        for (found, value) in [(zero, 0), (minus_one.filter(|_| !has_other_negatives), -1)] {
            if let Some((line, distance)) = found {
                context.warn_at(
                    line,
                    format!("{distance} is {value}, and counts as that; where there is no way, write inf"),
                );
            }
        }
        Ok(())
    }

    fn name(&self, city: usize) -> String {
        self.labels[city]
            .map_or_else(|| format!("city {}", city + 1), |(row, column)| format!("\"{}\"", row.label(column)))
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
