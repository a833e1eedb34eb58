//! A latitude or a longitude that is spread over columns: degrees, minutes, seconds and a hemisphere.

use super::angle::{hemisphere, sexagesimal};
use super::{cells::Row, headings::Role, records::Records};
use crate::{Context, Error, Result};

const SAMPLE_ROWS: usize = 200;

/// The columns of one coordinate.
pub(super) struct Axis {
    /// Degrees, and then any minutes and seconds.
    parts: Vec<usize>,
    /// The column of letters, and which axis they must be of.
    side: Option<(usize, Role)>,
    /// What turns the values into degrees north or east.
    factor: f64,
}

impl Axis {
    pub fn plain(column: usize) -> Self {
        Self { parts: vec![column], side: None, factor: 1.0 }
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().copied().chain(self.side.map(|(column, _)| column))
    }

    pub fn read(&self, row: &Row) -> Result<f64> {
        let mut value = row.number(self.parts[0])?;
        if self.parts.len() > 1 {
            let finer = |&column: &usize| if row.is_blank(column) { Ok(0.0) } else { row.number(column) };
            let mut parts: Vec<f64> = self.parts.iter().map(finer).collect::<Result<_>>()?;
            parts[0] = value.abs();
            while parts.len() > 1 && parts.pop_if(|last| *last == 0.0).is_some() {}
            let cause = "minutes and seconds must lie between 0 and 60, and follow whole numbers. Correct them";
            value = sexagesimal(&parts).ok_or(Error::at(row.line, cause))?.copysign(value);
        }
        let Some((column, axis)) = self.side else { return Ok(value * self.factor) };
        let letters = if axis == Role::Latitude { "N or S" } else { "E or W" };
        let cause = match hemisphere(row.text(column)).filter(|side| side.0 == axis) {
            Some((_, sign)) if sign < 0.0 || value >= 0.0 => return Ok(value.abs() * sign * self.factor),
            Some(_) => "a negative coordinate is marked as north or east. Keep the sign or the letter".into(),
            None => format!("the hemisphere is \"{}\", but must be {letters}", row.label(column)),
        };
        Err(Error::at(row.line, cause))
    }
}

/// The columns that mostly hold the letters of an axis.
fn letters_of(records: &Records, axis: Role) -> impl Iterator<Item = usize> {
    let sample = &records.rows[..records.rows.len().min(SAMPLE_ROWS)];
    let is_letter = move |text: &str| hemisphere(text).is_some_and(|(own, _)| own == axis);
    let count = move |column: usize| sample.iter().filter(|row| is_letter(row.text(column))).count();
    records.profile.textual.iter().copied().filter(move |&column| 2 * count(column) > sample.len())
}

/// For rows such as `48 30 N 11 15 E`, where only the letters tell: the degrees of latitude and of longitude.
pub(super) fn lettered(records: &Records) -> Option<[usize; 2]> {
    let letters = [letters_of(records, Role::Latitude).next()?, letters_of(records, Role::Longitude).next()?];
    let numbers = Some(letters[0].abs_diff(letters[1]) - 1).filter(|numbers| (1..=3).contains(numbers))?;
    let is_numeric = |column: usize| records.profile.numeric.contains(&column);
    let degrees = |letter: usize| letter.checked_sub(numbers).filter(|&first| (first..letter).all(is_numeric));
    Some([degrees(letters[0])?, degrees(letters[1])?])
}

/// Adds to the columns of the latitude and the longitude those that belong to them.
pub(super) fn axes(records: &Records, degrees: &[usize], context: &mut Context) -> Vec<Axis> {
    let is_lettered = lettered(records).is_some_and(|lettered| lettered[..] == *degrees);
    let mut axes = Vec::new();
    for (&own, axis) in degrees.iter().zip([Role::Latitude, Role::Longitude]) {
        if let Some(letter) = letters_of(records, axis).next().filter(|_| is_lettered) {
            axes.push(Axis { parts: (own..letter).collect(), side: Some((letter, axis)), factor: 1.0 });
            continue;
        }
        // A part names its axis, or follows the part before it.
        let part = |role, before: usize| {
            let mut all = records.profile.numeric.iter().copied().filter(|&at| records.role(at) == Some(role));
            let names_axis = |&column: &usize| records.heading(column).axes == [axis];
            let is_free = |column: usize| names_axis(&column) || records.heading(column).axes.is_empty();
            all.clone().find(|&at| at == before + 1 && !degrees.contains(&at) && is_free(at)).or(all.find(names_axis))
        };
        // After fractions of a degree, "min" is a time or a least value.
        let has_fraction = |row: &Row| row.is_number(own) && row.values[own].fract() != 0.0;
        let minutes = part(Role::Minutes, own).filter(|_| !records.rows.iter().take(SAMPLE_ROWS).any(has_fraction));
        let seconds = minutes.and_then(|minutes| part(Role::Seconds, minutes));
        let parts = [Some(own), minutes, seconds].into_iter().flatten().collect();
        let side = side_column(records, axis, context).map(|column| (column, axis));
        axes.push(Axis { parts, side, factor: factor(records, own) });
    }
    // After only one of the two, "min" is something else too.
    if axes.iter().any(|axis| axis.parts.len() == 1) {
        for axis in &mut axes {
            axis.parts.truncate(1);
        }
    }
    axes
}

/// For headings such as "lat (rad)" and "longitude west".
fn factor(records: &Records, column: usize) -> f64 {
    let heading = records.heading(column);
    let is_unsigned = || records.rows.iter().all(|row| !row.is_number(column) || row.values[column] >= 0.0);
    let size = if heading.has_word("rad radian radians") { 1_f64.to_degrees() } else { 1.0 };
    if heading.has_word("w west south") && !heading.has_word("e east north") && is_unsigned() { -size } else { size }
}

/// A column of "North" and "South" may as well be a sales region, so its heading must say that it is the hemisphere.
fn side_column(records: &Records, axis: Role, context: &mut Context) -> Option<usize> {
    let says_so = |column: usize| records.heading(column).role == Some(Role::Hemisphere);
    let is_other = |column: usize| !records.heading(column).text.is_empty() && records.heading(column).axes.is_empty();
    // Such a column with other letters, like O for Ost or Ouest, must be refused and not passed over.
    let short = if axis == Role::Latitude { "ns n" } else { "ew e" };
    let names_axis = |column: usize| records.heading(column).axes == [axis] || records.heading(column).has_word(short);
    let of_this_axis = records.profile.textual.iter().copied().find(|&column| says_so(column) && names_axis(column));
    let found = letters_of(records, axis).find(|&column| says_so(column) || !is_other(column)).or(of_this_axis);
    if let (None, Some(column)) = (found, letters_of(records, axis).next()) {
        let column = records.table.name_of(&[column]);
        context.warn(format!("{column} was not used; if it gives the hemisphere, call it \"hemisphere\""));
    }
    found
}
