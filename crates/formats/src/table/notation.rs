//! Columns whose cells are more than plain numbers: angles, pairs and quantities. They become plain numbers here.

use super::angle::{self, Angle};
use super::cells::{Cells, Form, Row, Value};
use super::headings::{Heading, MOST_HEADINGS, Role};
use super::quantity::{self, METRES, MINUTES, SHORT_CLOCK, Unit};
use crate::{Context, Error, Result, limits, number, problem::check_node_limit};

/// So many rows at each end of the table decide what a column holds.
const SAMPLE_ROWS: usize = 50;
const HEADING_ROWS: usize = 10;
const MOST_COLUMNS: usize = 12_000;
const PLACES: &str = "coordinates coordinate coords coord location gps geo geolocation koordinaten";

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

/// The second marks are for a pair.
struct Column(Notation, [Marks; 2]);

/// The table with plain numbers and the marks of its columns, unless it was plain already.
pub(super) fn make_plain(cells: &Cells, context: &mut Context) -> Result<Option<(Cells, Vec<Marks>)>> {
    let rows = if cells.has_text() { cells.rows() } else { Vec::new() };
    let (top, rest) = rows.split_at(rows.len().min(SAMPLE_ROWS));
    let sample: Vec<&Row> = top.iter().chain(rest.iter().rev().take(SAMPLE_ROWS)).collect();
    let width = sample.iter().map(|row| row.width()).max().unwrap_or(0).min(MOST_COLUMNS);
    let headings = || top.iter().take(HEADING_ROWS).map(|row| row.texts().take(MOST_HEADINGS).map(Heading::new));
    let is_coordinate = |heading: &Heading| heading.is_exact && heading.role.is_some_and(Role::is_coordinate);
    let may_be_pair = !headings().any(|row| row.filter(is_coordinate).count() >= 2);
    let mut columns: Vec<Column> = (0..width).map(|at| recognise(&sample, at, may_be_pair, context)).collect();
    if !headings().flatten().any(|heading| heading.role == Some(Role::From)) {
        keep_times_of_day(&mut columns, &sample, rows.len());
    }
    if columns.iter().all(|column| column.0 == Notation::Plain) {
        return Ok(None);
    }
    let measured: Vec<usize> = (0..width).filter(|&column| columns[column].0 == Notation::Quantity).collect();
    if measured.is_empty() && rows.len() > limits::NODES + SAMPLE_ROWS {
        check_node_limit(rows.len())?;
    }
    let units = Units::new(&rows, &measured, context);
    let mut plain = Cells::with_room(cells.form, 0);
    (plain.has_joined_words, plain.set_off_lines) = (cells.has_joined_words, cells.set_off_lines.clone());
    for row in &rows {
        let mut values = Vec::new();
        for (index, column) in columns.iter_mut().enumerate().take(row.written_width) {
            column.convert(row, index, &units, &mut values)?;
        }
        plain.push_values(row.line, values.into_iter().chain((width..row.written_width).map(|at| row.value(at))))?;
    }
    if units.all.contains(&SHORT_CLOCK) {
        context.warn("times such as 1:05 were read as hours and minutes; for minutes and seconds, write 0:01:05");
    }
    let marks = columns.iter().flat_map(|Column(own, marks)| &marks[..1 + usize::from(*own == Notation::Pair)]);
    Ok(Some((plain, marks.copied().collect())))
}

/// Beside two columns that can be coordinates, `8:30` is when a shop opens. In rows of three, small numbers are nodes.
fn keep_times_of_day(columns: &mut [Column], sample: &[&Row], rows: usize) {
    let most = if columns.len() == 3 { rows + 1 } else { 0 };
    let is_no_node = |row: &Row, at: usize| row.is_number(at) && row.whole(at).is_none_or(|node| node > most);
    let coordinates = |(index, column): (usize, &Column)| match column.0 {
        Notation::Plain => usize::from(sample.iter().any(|row| is_no_node(row, index))),
        other => usize::from(other != Notation::Quantity) + usize::from(other == Notation::Pair),
    };
    let has_places = columns.iter().enumerate().map(coordinates).sum::<usize>() >= 2;
    for (index, column) in columns.iter_mut().enumerate().filter(|(_, own)| has_places && own.0 == Notation::Quantity) {
        if sample.iter().any(|row| quantity::clock(row.text(index)).is_some()) {
            column.0 = Notation::Plain;
        }
    }
}

fn recognise(sample: &[&Row], column: usize, may_be_pair: bool, context: &mut Context) -> Column {
    let texts = sample.iter().map(|row| row.text(column));
    let with_digits: Vec<&str> = texts.clone().filter(|text| text.contains(|c: char| c.is_ascii_digit())).collect();
    let numbers = sample.iter().filter(|row| row.is_number(column)).count();
    let filled = numbers + texts.clone().filter(|text| !number::is_missing(text)).count();
    // One cell may be the heading.
    let fills = |count: usize| count > 0 && 2 * (count + numbers) + 1 >= filled;
    let headings: Vec<_> = texts.take(HEADING_ROWS).filter(|_| !with_digits.is_empty()).map(Heading::new).collect();
    let is_name = headings.first().is_some_and(|heading| heading.is_exact && heading.role == Some(Role::Name));
    let is_expected = headings.iter().any(|heading| matches!(heading.role, Some(Role::Latitude | Role::Longitude)));
    let count = |test: &dyn Fn(&str) -> bool| with_digits.iter().filter(|text| !is_name && test(text)).count();
    let pairs = count(&|text| angle::parse_pair(text).is_some());
    let has_pairs = may_be_pair && !is_expected && pairs > numbers && fills(pairs);
    let marks = has_pairs.then(|| pair_marks(&with_digits, &headings, sample[0].cells.form, context)).flatten();
    let notation = match marks {
        Some(_) => Notation::Pair,
        _ if fills(count(&|text| angle::parse(text, is_expected).is_some())) => Notation::Angle { is_expected },
        _ if fills(count(&|text| quantity::parse(text, context).is_some())) => Notation::Quantity,
        _ => Notation::Plain,
    };
    Column(notation, marks.unwrap_or_default())
}

/// What the two numbers in a cell are. `None` if they may as well be a postcode or a telephone number.
fn pair_marks(texts: &[&str], headings: &[Heading], form: Form, context: &mut Context) -> Option<[Marks; 2]> {
    let pairs: Vec<[Angle; 2]> = texts.iter().filter_map(|text| angle::parse_pair(text)).collect();
    let with_roles = |roles: [Role; 2]| Some(roles.map(|role| Marks { role: Some(role), ..Marks::default() }));
    let has_word = |words| headings.iter().any(|heading| heading.has_word(words));
    let has_fractions = pairs.iter().flatten().any(|angle| angle.degrees.fract() != 0.0);
    let are_within = |axis: usize, most: f64| pairs.iter().all(|pair| pair[axis].degrees.abs() <= most);
    let fit = |north: usize| has_fractions && are_within(north, 90.0) && are_within(1 - north, 180.0);
    let is_east_first = texts.iter().any(|text| angle::without_point(text).is_some());
    if pairs.iter().any(|pair| pair[0].axis.is_some() && pair[1].axis.is_some()) {
        Some(Default::default())
    } else if let Some(heading) = headings.iter().find(|own| own.axes.len() == 2 && own.axes[0] != own.axes[1]) {
        with_roles([heading.axes[0], heading.axes[1]])
    } else if has_word("xy") || (has_word("x") && has_word("y")) {
        with_roles([Role::X, Role::Y])
    } else if is_east_first && fit(1) {
        with_roles([Role::Longitude, Role::Latitude])
    } else if has_word(PLACES) && fit(0) && !is_east_first && form != Form::Structured {
        // Maps copy a place in this order, but programs list it in either.
        let advice = "if not, call the column \"x y\" or \"lon lat\"";
        context.warn(format!("the two numbers in one cell were read as latitude, then longitude; {advice}"));
        with_roles([Role::Latitude, Role::Longitude])
    } else if !is_east_first && (fit(0) || fit(1)) {
        Some([Marks { may_be_degrees: true, ..Marks::default() }; 2])
    } else {
        let is_place = has_word(PLACES) || has_fractions || texts.iter().any(|text| text.contains(['(', '[']));
        with_roles([Role::X, Role::Y]).filter(|_| is_place)
    }
}

struct Units<'a> {
    context: &'a Context<'a>,
    /// Those in the table. The first of each kind is the one that the others are converted to.
    all: Vec<Unit>,
    /// In a column of `1h 21m` and `2h`, `21m` is no distance.
    m_is_minutes: bool,
}

impl<'a> Units<'a> {
    fn new(rows: &[Row], columns: &[usize], context: &'a Context<'a>) -> Self {
        let (mut all, mut m_is_minutes) = (Vec::new(), false);
        for &column in columns {
            let mut own = Vec::new();
            for (_, unit) in rows.iter().filter_map(|row| quantity::parse(row.text(column), context)) {
                own.extend((!own.contains(&unit)).then_some(unit));
            }
            m_is_minutes |= own.contains(&METRES) && own.iter().any(|unit| unit.kind == MINUTES.kind);
            all.extend(own.into_iter().filter(|unit| !all.contains(unit)).collect::<Vec<_>>());
        }
        for unit in all.iter_mut().filter(|unit| m_is_minutes && **unit == METRES) {
            *unit = MINUTES;
        }
        // Kilometres and miles rather than metres and feet, but minutes rather than hours.
        all.sort_by(|a, b| (*b == MINUTES).cmp(&(*a == MINUTES)).then(b.size.total_cmp(&a.size)));
        Self { context, all, m_is_minutes }
    }

    fn common(&self, unit: Unit) -> Unit {
        self.all.iter().copied().find(|common| common.kind == unit.kind).unwrap_or(unit)
    }
}

impl Column {
    fn convert<'a>(&mut self, row: &Row<'a>, index: usize, units: &Units, values: &mut Vec<Value<'a>>) -> Result<()> {
        let fault = |cause: &str| Err(Error::at(row.line, format!("\"{}\" {cause}", row.label(index))));
        let (Self(notation, marks), text, mut value) = (self, row.text(index), row.value(index));
        let angles: Vec<Angle> = match *notation {
            Notation::Pair => angle::parse_pair(text).into_iter().flatten().collect(),
            Notation::Angle { is_expected } => angle::parse(text, is_expected).into_iter().collect(),
            _ => Vec::new(),
        };
        for (angle, marks) in angles.iter().zip(&mut *marks) {
            if angle.axis.is_some_and(|axis| marks.role.replace(axis).is_some_and(|usual| usual != axis)) {
                return fault("has a latitude where other rows have a longitude, or the reverse. Keep one order");
            }
            marks.may_be_degrees |= *notation != Notation::Pair;
            values.push(Value(angle.degrees, ""));
        }
        let measure = |text: &str| quantity::parse(text, units.context).filter(|_| *notation == Notation::Quantity);
        let are_mixed = || units.all.iter().any(|&own| units.common(own) != own);
        if let Some((amount, unit)) = measure(text) {
            let unit = if units.m_is_minutes && unit == METRES { MINUTES } else { unit };
            let common = units.common(unit);
            if amount != 0.0 && marks[0].unit.replace(common).is_some_and(|usual| usual != common) {
                return fault("cannot be converted to the unit of the rows above. Use one kind of unit");
            }
            value = Value(if unit == common { amount } else { amount * unit.size / common.size }, "");
        } else if value.0.is_normal() && are_mixed() && row.texts().any(|text| measure(text).is_some()) {
            return fault("has no unit, and the table uses several. Add its unit");
        }
        if angles.is_empty() {
            values.push(value);
            values.extend((*notation == Notation::Pair).then_some(Value(f64::NAN, text)));
        }
        Ok(())
    }
}
