//! Columns whose cells are more than plain numbers: angles, pairs and quantities. They become plain numbers here.

use super::angle::{self, Angle};
use super::cells::{Cells, Form, Row, Value};
use super::headings::{Heading, MOST_HEADINGS, Role};
use super::quantity::{self, METRES, MINUTES, Unit};
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::limits;
use crate::number::as_whole;
use crate::problem::check_node_limit;

/// So many rows at each end of the table decide what a column holds.
const SAMPLE_ROWS: usize = 50;
const HEADING_ROWS: usize = 10;
const MOST_COLUMNS: usize = 10_000;

/// What the cells of a column said besides their numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    pub role: Option<Role>,
    /// They may be degrees, but do not say along which axis.
    pub may_be_degrees: bool,
    pub unit: Option<Unit>,
}

#[derive(Clone, Copy, PartialEq)]
enum Notation {
    Plain,
    Angle { is_expected: bool },
    Pair,
    Quantity,
}

/// A cell's amount and its unit.
type Measure<'a> = dyn Fn(&str) -> Option<(f64, Unit)> + 'a;

struct Column {
    notation: Notation,
    /// The second is for a pair.
    marks: [Marks; 2],
}

/// The table with plain numbers and the marks of its columns, unless it was plain already.
pub(super) fn make_plain(cells: &Cells, context: &mut Context) -> Result<Option<(Cells, Vec<Marks>)>> {
    if !cells.has_text() {
        return Ok(None);
    }
    let rows = cells.rows();
    let (top, rest) = rows.split_at(rows.len().min(SAMPLE_ROWS));
    let sample: Vec<&Row> = top.iter().chain(rest.iter().rev().take(SAMPLE_ROWS)).collect();
    let width = sample.iter().map(|row| row.width()).max().unwrap_or(0).min(MOST_COLUMNS);
    let is_coordinate = |text: &&str| {
        let heading = Heading::new(text);
        heading.is_exact && heading.role.is_some_and(Role::is_coordinate)
    };
    let names_coordinates =
        top.iter().take(HEADING_ROWS).any(|row| row.texts().take(MOST_HEADINGS).filter(is_coordinate).count() >= 2);
    let mut columns: Vec<Column> =
        (0..width).map(|column| recognise(&sample, column, !names_coordinates, context)).collect();
    keep_times_of_day(&mut columns, &sample, rows.len());
    if columns.iter().all(|column| column.notation == Notation::Plain) {
        return Ok(None);
    }

    if columns.iter().all(|column| column.notation != Notation::Quantity) && rows.len() > limits::NODES + SAMPLE_ROWS {
        check_node_limit(rows.len())?;
    }

    // In a column of `1h 21m` and `2h`, `21m` is no distance.
    let has = |column: usize, test: fn(Unit) -> bool| {
        sample.iter().any(|row| quantity::parse(row.text(column), context).is_some_and(|own| test(own.1)))
    };
    let m_is_minutes =
        (0..width).any(|column| has(column, |unit| unit == METRES) && has(column, |unit| unit.kind == MINUTES.kind));
    let measure = |text: &str| {
        let (amount, unit) = quantity::parse(text, context)?;
        Some((amount, if m_is_minutes && unit == METRES { MINUTES } else { unit }))
    };
    let units = units_in(&rows, &columns, &measure);
    let mut plain = Cells::with_room(cells.form, 0);
    plain.has_joined_words = cells.has_joined_words;
    plain.set_off_lines = cells.set_off_lines.clone();
    for row in &rows {
        let mut values = Vec::new();
        for index in 0..row.written_width() {
            match columns.get_mut(index) {
                Some(column) => column.convert(row, index, &units, &mut values, &measure)?,
                None => values.push(row.value(index)),
            }
        }
        plain.push_values(row.line, values.into_iter())?;
    }
    if units.iter().any(|entry| entry.0 == quantity::SHORT_CLOCK) {
        context
            .warn("times such as 1:05 were read as hours and minutes; if they are minutes and seconds, write 0:01:05");
    }
    let marks = columns.iter().flat_map(|column| &column.marks[..1 + usize::from(column.notation == Notation::Pair)]);
    Ok(Some((plain, marks.copied().collect())))
}

/// Beside two columns that can be coordinates, `8:30` is when a shop opens, unless a heading says otherwise.
fn keep_times_of_day(columns: &mut [Column], sample: &[&Row], rows: usize) {
    let is_no_node = |row: &&Row, column: usize| {
        row.is_number(column) && as_whole(row.values[column]).is_none_or(|node| node > rows + 1)
    };
    let is_coordinate = |column: usize| match columns[column].notation {
        Notation::Plain => usize::from(sample.iter().any(|row| is_no_node(row, column))),
        Notation::Angle { .. } => 1,
        Notation::Pair => 2,
        Notation::Quantity => 0,
    };
    let top = || sample.iter().take(HEADING_ROWS).flat_map(|row| row.texts().take(MOST_HEADINGS));
    if (0..columns.len()).map(is_coordinate).sum::<usize>() >= 2
        && !top().any(|text| Heading::new(text).role == Some(Role::From))
    {
        for (index, column) in columns.iter_mut().enumerate().filter(|(_, own)| own.notation == Notation::Quantity) {
            if sample.iter().any(|row| quantity::clock(row.text(index)).is_some()) {
                column.notation = Notation::Plain;
            }
        }
    }
}

fn recognise(sample: &[&Row], column: usize, may_be_pair: bool, context: &mut Context) -> Column {
    let plain = |notation| Column { notation, marks: Default::default() };
    let texts = sample.iter().map(|row| row.text(column));
    let with_digits: Vec<&str> = texts.clone().filter(|text| text.contains(|c: char| c.is_ascii_digit())).collect();
    if with_digits.is_empty() {
        return plain(Notation::Plain);
    }
    let numbers = sample.iter().filter(|row| row.is_number(column)).count();
    let filled = numbers + texts.clone().filter(|text| !crate::number::is_missing(text)).count();
    // One cell may be the heading.
    let fills_column = |count: usize| count > 0 && 2 * (count + numbers) + 1 >= filled;
    let headings: Vec<Heading> = texts.take(HEADING_ROWS).map(Heading::new).collect();
    if headings.first().is_some_and(|heading| heading.is_exact && heading.role == Some(Role::Name)) {
        return plain(Notation::Plain);
    }
    let is_expected = headings.iter().any(|heading| matches!(heading.role, Some(Role::Latitude | Role::Longitude)));

    let pairs: Vec<[Angle; 2]> = with_digits.iter().filter_map(|text| angle::parse_pair(text)).collect();
    if may_be_pair
        && !is_expected
        && pairs.len() > numbers
        && fills_column(pairs.len())
        && let Some(marks) = pair_marks(&pairs, &with_digits, &headings, sample[0].form(), context)
    {
        return Column { notation: Notation::Pair, marks };
    }
    if fills_column(with_digits.iter().filter_map(|text| angle::parse(text, is_expected)).count()) {
        return plain(Notation::Angle { is_expected });
    }
    if fills_column(with_digits.iter().filter_map(|text| quantity::parse(text, context)).count()) {
        return plain(Notation::Quantity);
    }
    plain(Notation::Plain)
}

/// What the two numbers in a cell are. `None` if they may as well be a postcode or a telephone number.
fn pair_marks(
    pairs: &[[Angle; 2]],
    texts: &[&str],
    headings: &[Heading],
    form: Form,
    context: &mut Context,
) -> Option<[Marks; 2]> {
    let with_roles = |roles: [Role; 2]| Some(roles.map(|role| Marks { role: Some(role), ..Marks::default() }));
    if pairs.iter().any(|pair| pair[0].axis.is_some() && pair[1].axis.is_some()) {
        return Some(Default::default());
    }
    if let Some(heading) = headings.iter().find(|heading| heading.axes.len() == 2 && heading.axes[0] != heading.axes[1])
    {
        return with_roles([heading.axes[0], heading.axes[1]]);
    }
    let has_word = |words: &str| headings.iter().any(|heading| heading.has_word(words));
    let is_place = has_word("coordinates coordinate coords coord location gps geo geolocation koordinaten");
    let has_fractions = pairs.iter().flatten().any(|angle| angle.degrees.fract() != 0.0);
    let fit = |north: usize| {
        has_fractions
            && pairs.iter().all(|pair| pair[north].degrees.abs() <= 90.0 && pair[1 - north].degrees.abs() <= 180.0)
    };
    let is_east_first = texts.iter().any(|text| angle::without_point(text).is_some());
    if has_word("xy") || (has_word("x") && has_word("y")) {
        with_roles([Role::X, Role::Y])
    } else if is_east_first && fit(1) {
        with_roles([Role::Longitude, Role::Latitude])
    } else if is_place && fit(0) && !is_east_first && form != Form::Structured {
        // Maps copy a place in this order, but programs list it in either.
        context.warn("the two numbers in one cell were read as latitude, then longitude; if not, call the column \"x y\" or \"lon lat\"");
        with_roles([Role::Latitude, Role::Longitude])
    } else if !is_east_first && (fit(0) || fit(1)) {
        Some([Marks { may_be_degrees: true, ..Marks::default() }; 2])
    } else if is_place || has_fractions || texts.iter().any(|text| text.contains(['(', '['])) {
        with_roles([Role::X, Role::Y])
    } else {
        None
    }
}

/// For each kind of quantity, the unit that all are converted to, and whether the table has others.
fn units_in(rows: &[Row], columns: &[Column], measure: &Measure) -> Vec<(Unit, bool)> {
    let mut units: Vec<(Unit, bool)> = Vec::new();
    // Kilometres and miles rather than metres and feet, but minutes rather than hours.
    let rank = |unit: Unit| if unit.name == "min" { f64::MAX } else { unit.size };
    for row in rows {
        let indices =
            (0..row.width().min(columns.len())).filter(|&index| columns[index].notation == Notation::Quantity);
        for (_, unit) in indices.filter_map(|index| measure(row.text(index))) {
            match units.iter_mut().find(|(chosen, _)| chosen.kind == unit.kind) {
                Some((chosen, is_mixed)) if *chosen != unit => {
                    *is_mixed = true;
                    if rank(unit) > rank(*chosen) {
                        *chosen = unit;
                    }
                }
                Some(_) => {}
                None => units.push((unit, false)),
            }
        }
    }
    units
}

impl Column {
    fn convert<'a>(
        &mut self,
        row: &Row<'a>,
        index: usize,
        units: &[(Unit, bool)],
        values: &mut Vec<Value<'a>>,
        measure: &Measure,
    ) -> Result<()> {
        let text = row.text(index);
        let fault = |cause: &str| Error::at(row.line, format!("\"{}\" {cause}", excerpt(&row.label(index))));
        let angles: Vec<Angle> = match self.notation {
            Notation::Pair => angle::parse_pair(text).into_iter().flatten().collect(),
            Notation::Angle { is_expected } => angle::parse(text, is_expected).into_iter().collect(),
            _ => Vec::new(),
        };
        for (angle, marks) in angles.iter().zip(&mut self.marks) {
            if angle.axis.is_some_and(|axis| marks.role.replace(axis).is_some_and(|usual| usual != axis)) {
                return Err(fault("has a latitude where other rows have a longitude, or the reverse. Keep one order"));
            }
            marks.may_be_degrees |= self.notation != Notation::Pair;
            values.push(Value::Number(angle.degrees));
        }
        if !angles.is_empty() {
            return Ok(());
        }
        match (self.notation, row.value(index)) {
            (Notation::Pair, Value::Text(text)) => values.extend([Value::Text(text), Value::Text(text)]),
            (Notation::Pair, number) => values.extend([number, Value::Text("")]),
            (Notation::Quantity, Value::Text(_)) if measure(text).is_some() => {
                let Some((amount, unit)) = measure(text) else { return Ok(()) };
                let common = units.iter().map(|entry| entry.0).find(|common| common.kind == unit.kind).unwrap_or(unit);
                if amount != 0.0 && self.marks[0].unit.replace(common).is_some_and(|usual| usual != common) {
                    return Err(fault("cannot be converted to the unit of the rows above. Use one kind of unit"));
                }
                values.push(Value::Number(if unit == common { amount } else { amount * unit.size / common.size }));
            }
            (Notation::Quantity, Value::Spelt(number, _))
                if number != 0.0
                    && number.is_finite()
                    && units.iter().any(|entry| entry.1)
                    && row.texts().any(|text| measure(text).is_some()) =>
            {
                return Err(fault("has no unit, and the table uses several. Add its unit"));
            }
            (_, value) => values.push(value),
        }
        Ok(())
    }
}
