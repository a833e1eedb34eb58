//! A latitude or a longitude that is spread over columns: degrees, minutes, seconds and a hemisphere.

use super::angle::{hemisphere, sexagesimal};
use super::cells::Row;
use super::headings::Role;
use super::records::Records;
use crate::context::Context;
use crate::error::{Error, Result};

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
            let finer =
                self.parts[1..].iter().map(|&column| if row.is_blank(column) { Ok(0.0) } else { row.number(column) });
            let mut parts = [Ok(value.abs())].into_iter().chain(finer).collect::<Result<Vec<f64>>>()?;
            while parts.len() > 1 && parts.pop_if(|last| *last == 0.0).is_some() {}
            let cause = "minutes and seconds must lie between 0 and 60, and follow whole numbers. Correct them, or give decimal degrees alone";
            value = sexagesimal(&parts).ok_or(Error::at(row.line, cause))?.copysign(value);
        }
        if let Some((column, axis)) = self.side {
            let letters = if axis == Role::Latitude { "N or S" } else { "E or W" };
            value = match hemisphere(row.text(column)) {
                Some((own, sign)) if own == axis && (sign < 0.0 || value >= 0.0) => value.abs() * sign,
                Some((own, _)) if own == axis => {
                    return Err(Error::at(
                        row.line,
                        "a negative coordinate is marked as north or east. Keep the sign or the letter",
                    ));
                }
                _ => {
                    return Err(Error::at(
                        row.line,
                        format!("the hemisphere is \"{}\", but must be {letters}", row.label(column)),
                    ));
                }
            };
        }
        Ok(value * self.factor)
    }
}

/// The axis whose letters most of a column holds.
fn letters_in(records: &Records, column: usize) -> Option<Role> {
    let sample = &records.rows[..records.rows.len().min(SAMPLE_ROWS)];
    let count =
        |axis| sample.iter().filter(|row| hemisphere(row.text(column)).is_some_and(|(own, _)| own == axis)).count();
    [Role::Latitude, Role::Longitude].into_iter().find(|&axis| 2 * count(axis) > sample.len())
}

/// For rows such as `48 30 N 11 15 E`: how many numbers stand before each letter, and the columns of the letters.
fn letter_groups(records: &Records) -> Option<(usize, [usize; 2])> {
    let find = |axis| records.profile.textual.iter().copied().find(|&column| letters_in(records, column) == Some(axis));
    let letters = [find(Role::Latitude)?, find(Role::Longitude)?];
    let numbers = letters[0].abs_diff(letters[1]) - 1;
    let follows_numbers = |&letter: &usize| {
        letter >= numbers && (letter - numbers..letter).all(|column| records.profile.numeric.contains(&column))
    };
    ((1..=3).contains(&numbers) && letters.iter().all(follows_numbers)).then_some((numbers, letters))
}

/// The degrees of latitude and of longitude, where only the letters after them tell.
pub(super) fn lettered(records: &Records) -> Option<[usize; 2]> {
    letter_groups(records).map(|(numbers, letters)| letters.map(|letter| letter - numbers))
}

/// Adds to the columns of the latitude and the longitude those that belong to them.
pub(super) fn axes(records: &Records, degrees: &[usize], context: &mut Context) -> Vec<Axis> {
    let groups = letter_groups(records).filter(|_| lettered(records).is_some_and(|lettered| lettered[..] == *degrees));
    let mut axes = Vec::new();
    for (index, axis) in [Role::Latitude, Role::Longitude].into_iter().enumerate() {
        let own = degrees[index];
        if let Some((_, letters)) = groups {
            axes.push(Axis { parts: (own..letters[index]).collect(), side: Some((letters[index], axis)), factor: 1.0 });
            continue;
        }
        // A part names its axis, or follows the part before it.
        let part = |role, before: usize| {
            let names_axis = |column: usize| records.headings.get(column).is_some_and(|heading| heading.axes == [axis]);
            let has_role =
                |&column: &usize| records.role(column) == Some(role) && records.profile.numeric.contains(&column);
            let next = Some(before + 1).filter(|&next| has_role(&next) && !degrees.contains(&next));
            let is_free = |column: usize| records.headings.get(column).is_some_and(|heading| heading.axes.is_empty());
            next.filter(|&next| names_axis(next) || is_free(next))
                .or_else(|| (0..records.profile.width).filter(has_role).find(|&column| names_axis(column)))
        };
        // After fractions of a degree, "min" is a time or a least value.
        let is_whole =
            records.rows.iter().take(SAMPLE_ROWS).all(|row| !row.is_number(own) || row.values[own].fract() == 0.0);
        let minutes = part(Role::Minutes, own).filter(|_| is_whole);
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
    let has_word = |words: &str| records.headings.get(column).is_some_and(|heading| heading.has_word(words));
    let is_unsigned = || records.rows.iter().all(|row| !row.is_number(column) || row.values[column] >= 0.0);
    let is_reversed = has_word("w west south") && !has_word("e east north") && is_unsigned();
    let size = if has_word("rad radian radians") { 1_f64.to_degrees() } else { 1.0 };
    if is_reversed { -size } else { size }
}

/// A column of "North" and "South" may as well be a sales region, so its heading must say that it is the hemisphere.
fn side_column(records: &Records, axis: Role, context: &mut Context) -> Option<usize> {
    let textual = || records.profile.textual.iter().copied();
    let lettered: Vec<usize> = textual().filter(|&column| letters_in(records, column) == Some(axis)).collect();
    let is_headed = |column: usize| {
        records.headings.get(column).is_none_or(|heading| {
            heading.text.is_empty() || heading.role == Some(Role::Hemisphere) || !heading.axes.is_empty()
        })
    };
    // Such a column with other letters, like O for Ost or Ouest, must be refused and not passed over.
    let is_this_axis = |&column: &usize| {
        let heading = records.headings.get(column);
        let short = if axis == Role::Latitude { "ns n" } else { "ew e" };
        heading.is_some_and(|heading| {
            heading.role == Some(Role::Hemisphere) && (heading.axes == [axis] || heading.has_word(short))
        })
    };
    let found = lettered.iter().copied().find(|&column| is_headed(column)).or_else(|| textual().find(is_this_axis));
    if let (None, Some(&column)) = (found, lettered.first()) {
        let name = records.table.column_name(column);
        context.warn(format!("column {name} was not used; if it gives the hemisphere, call it \"hemisphere\""));
    }
    found
}
