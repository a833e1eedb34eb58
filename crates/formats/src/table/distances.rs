//! A square or a triangle of numbers, as distances or as a point.

use super::arbiter::{Candidate, Evidence};
use super::matrix::{Matrix, Place, Triangle};
use super::{cells::Row, grid::Table, square, summary, triangle};
use crate::edge_list::{EdgeList, Entry};
use crate::listed::{NoWay, full_matrix, has_one_triangle_of_zeros};
use crate::{
    Context, Error, FileKind, Found, Hint, Layout, Numbering, Question, Result, limits, problem::ONLY_FOR_SOLVING,
};

const LAYOUTS: &[Layout] = &[Layout::Matrix, Layout::PointMatrix];
/// So few rows of coordinates or edges can have zeros on their diagonal by chance.
const MOST_ROWS_BY_CHANCE: usize = 4;

pub(super) fn candidate<'a>(table: &'a Table, context: &Context) -> Candidate<'a> {
    let found = find(&table.rows, context);
    let evidence = found.as_ref().map_or(Evidence::None, |(matrix, _)| matrix.evidence());
    let read = move |context: &mut Context| {
        let cause = "the rows do not form a square or a triangle. Each city needs one row and one column";
        let (matrix, summaries) = found.ok_or(Error::at(table.rows.first().map_or(1, |row| row.line), cause))?;
        summary::leave_out(summaries, context);
        matrix.read(table, context)
    };
    Candidate { layouts: (LAYOUTS, 1), evidence, read: Box::new(read) }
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
        let is_symmetric = || self.arcs().all(|(u, v)| self.value(u, v).total_cmp(&self.value(v, u)).is_eq());
        match self.nodes() {
            _ if self.is_labelled => Evidence::Structure,
            _ if self.diagonal().windows(2).any(|pair| pair[0].1 != pair[1].1) => Evidence::Pattern,
            nodes if nodes > MOST_ROWS_BY_CHANCE || (nodes > 2 && is_symmetric()) => Evidence::Structure,
            _ => Evidence::Law,
        }
    }

    fn read(&self, table: &Table, context: &mut Context) -> Result<Found> {
        if self.nodes() == 2 && !self.is_labelled && context.layout.is_none() {
            let cause = "two rows of two numbers could be two cities, or the distances between two";
            return Err(Error::at(self.rows[0].line, cause).with_layouts(&[Layout::Xy, Layout::Matrix]));
        }
        for (row, column) in self.arcs().map(|(u, v)| self.cell(u, v)).filter(|(row, at)| !row.is_missing(*at)) {
            row.number(column)?;
            row.mark_used([column]);
        }
        self.account_for_the_rest(table);
        match self.as_point(context)? {
            Some(list) => list.into_point("point as a matrix", context),
            None => self.as_distances(table, context),
        }
    }

    /// The labels, a count of the cities, and the diagonal.
    fn account_for_the_rest(&self, table: &Table) {
        let has_two = self.has_two_labels();
        for (row, at) in self.labels.iter().flatten() {
            row.mark_used(if has_two { [0, 1] } else { [*at; 2] });
        }
        if let Some((header, shift)) = self.header {
            header.mark_all_used();
            let headings = (0..header.width()).map(|column| header.label(column));
            table.headings.replace(std::iter::repeat_n(String::new(), shift).chain(headings).collect());
        }
        let above = table.rows.iter().take_while(|row| row.line < self.rows[0].line);
        for row in above.filter(|row| row.values == [self.nodes() as f64]) {
            row.mark_all_used();
        }
        for (row, column) in self.diagonal_cells() {
            row.mark_used([column]);
        }
    }

    fn as_distances(&self, table: &Table, context: &mut Context) -> Result<Found> {
        let mirrored = self.mirrored_value(context)?;
        if matches!(self.place, Place::Square(_)) && (mirrored.is_some() || context.one_way.is_some()) {
            context.questions.push(Question::about_direction(mirrored.is_none()));
        }
        (context.observed.diagonal, context.observed.may_mark_gaps) = (self.diagonal(), true);
        let no_way = NoWay::new(self.arcs().map(|(u, v)| (self.line(u, v), self.value(u, v))), context);
        let is_mirrored = |value: f64| mirrored.is_some_and(|mirrored| value.is_nan() || value == mirrored);
        let length = |u, v| if is_mirrored(self.value(u, v)) { self.value(v, u) } else { self.value(u, v) };
        if let Some((u, v)) = self.arcs().find(|&(u, v)| length(u, v).is_nan()) {
            let (line, missing) = (self.line(u, v), self.missing(u, v));
            context.caveats.is_not_plain(|| Error::at(line, format!("{missing}. {ONLY_FOR_SOLVING}")));
            context.warn_at(line, format!("{missing}; tours will avoid this and every other such edge"));
        }
        let ids = self.labels.iter().map(|label| label.and_then(|(row, column)| row.whole(column)));
        let numbering = ids.collect::<Option<Vec<usize>>>().map_or(Numbering::From(1), Numbering::of_ids);
        let entry = |u, v| no_way.length(length(u, v));
        let mut problem = full_matrix(self.nodes(), numbering, entry, |u, v| self.line(u, v), false, context)?;
        let names: Vec<String> = (0..self.nodes()).map(|city| self.name(city).unwrap_or_default()).collect();
        if names.iter().any(|name| !name.is_empty() && name.parse::<u32>().is_err()) {
            problem.city_names = names;
        }
        problem.unit = table.unit_of(0..table.marks.len())?;
        let format = match self.place {
            Place::Square(_) if mirrored.is_none() => "distance matrix",
            Place::Square(_) => "distance matrix, each pair given once",
            Place::Triangle(Triangle { is_lower: true, .. }) => "lower triangle of distances",
            Place::Triangle(_) => "upper triangle of distances",
        };
        Ok(Found::problem(format, problem))
    }

    /// What a square has where the distance stands in the cell opposite: 0, or NaN for nothing. `None` if it has all.
    fn mirrored_value(&self, context: &Context) -> Result<Option<f64>> {
        if matches!(self.place, Place::Triangle(_)) || context.one_way == Some(true) {
            return Ok(None);
        }
        if self.nodes() > 2 && has_one_triangle_of_zeros(self.nodes(), |u, v| self.value(u, v)) {
            return Ok(Some(0.0));
        }
        let is_one_sided = |&(u, v): &(usize, usize)| self.value(u, v).is_nan() && self.value(v, u).is_finite();
        let Some((u, v)) = self.arcs().find(is_one_sided) else { return Ok(None) };
        let are_all_given_once = self.arcs().all(|(u, v)| self.value(u, v).is_nan() != self.value(v, u).is_nan());
        let is_blank = |lower: bool| self.arcs().all(|(u, v)| (u > v) != lower || self.value(u, v).is_nan());
        if context.one_way == Some(false) || is_blank(true) || is_blank(false) || are_all_given_once {
            return Ok(Some(f64::NAN));
        }
        let cause = self.missing(u, v) + ", but the way back is given. Fill it in, or write inf if there is no way";
        Err(Error::at(self.line(u, v), cause).with_choices([true, false].map(Hint::OneWay)))
    }

    fn missing(&self, u: usize, v: usize) -> String {
        let name = |city| self.name(city).map_or_else(|| format!("city {}", city + 1), |name| format!("\"{name}\""));
        format!("the distance from {} to {} is missing", name(u), name(v))
    }

    /// `None` if its values are distances.
    fn as_point(&self, context: &Context) -> Result<Option<EdgeList>> {
        let (nodes, is_square) = (self.nodes(), matches!(self.place, Place::Square(_)));
        let is_forced = context.layout == Some(Layout::PointMatrix);
        let is_open = context.layout.is_none() && !context.expects_instance();
        if !is_forced && (!is_open || self.arcs().any(|(u, v)| self.value(u, v) > 2.001)) {
            return Ok(None);
        }
        let listed = self.arcs().filter(|&(u, v)| (is_square || u < v) && self.value(u, v).abs() > 0.0);
        let entry = |(u, v)| Entry { line: self.line(u, v), ends: [u, v], value: self.value(u, v) };
        let entries: Vec<Entry> = listed.map(entry).take(limits::LINES + 1).collect();
        // Three cities at distance 1 are both; a dense matrix is a point only if its degrees say so.
        let is_dense = entries.len() * if is_square { 1 } else { 2 } == nodes * (nodes - 1);
        let is_taken = is_forced || (context.expect == Some(FileKind::Point) && !is_dense);
        let counted = Context { first_node: Some(0), ..Context::default() };
        let list = (entries.len() <= limits::LINES).then(|| EdgeList::new(entries, Some(nodes), &counted)).transpose();
        if is_forced { list } else { Ok(list.ok().flatten().filter(|list| is_taken || list.has_degree_two())) }
    }
}
