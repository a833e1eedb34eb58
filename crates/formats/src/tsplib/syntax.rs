//! The keywords and sections of a TSPLIB file, before they are given a meaning.

use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::number::{self, as_whole, not_a_number};
use crate::text;
use std::collections::BTreeMap;

const KEYWORDS: [&str; 6] = ["NAME", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_DATA_FORMAT"];
const SECTIONS: [&str; 7] = [
    "NODE_COORD_SECTION",
    "EDGE_WEIGHT_SECTION",
    "DISPLAY_DATA_SECTION",
    "TOUR_SECTION",
    "FIXED_EDGES_SECTION",
    "FIXED_EDGES",
    "EDGE_DATA_SECTION",
];
/// Keywords that cannot change the problem. Any other that is not used gets a warning.
const HARMLESS: [&str; 8] =
    ["AUTHOR", "DATE", "SOURCE", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "OPTIMUM", "OPTIMAL", "BEST_KNOWN"];
const MOST_UNKNOWN_NAMED: usize = 10;

/// A line's first word and the rest, if it starts with a word.
fn keyword(line: &str) -> Option<(&str, &str)> {
    let length = line.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(line.len());
    let (word, rest) = line.split_at(length);
    let is_value = ["nan", "inf", "infinity"].iter().any(|value| word.eq_ignore_ascii_case(value));
    (line.starts_with(char::is_alphabetic) && !is_value)
        .then(|| (word, rest.trim_start().trim_start_matches([':', '=']).trim()))
}

fn known(word: &str, among: &[&'static str]) -> Option<&'static str> {
    among.iter().copied().find(|known| known.eq_ignore_ascii_case(word))
}

pub(crate) fn recognises(text: &str) -> bool {
    let mut words = text::lines(text).take(2000).filter_map(|(_, line)| keyword(line));
    words.any(|(word, value)| {
        known(word, &SECTIONS).is_some()
            || word.eq_ignore_ascii_case("EDGE_WEIGHT_TYPE")
            || (word.eq_ignore_ascii_case("TYPE") && known(value, &["TSP", "ATSP", "TOUR", "HCP"]).is_some())
    })
}

/// Numbers, and for each line its number and where its values end.
#[derive(Default)]
pub(super) struct Section {
    pub line: usize,
    pub values: Vec<f64>,
    rows: Vec<(usize, usize)>,
}

impl Section {
    pub fn rows(&self) -> impl Iterator<Item = (usize, &[f64])> {
        let starts = [0].into_iter().chain(self.rows.iter().map(|row| row.1));
        self.rows.iter().zip(starts).map(|(&(line, end), start)| (line, &self.values[start..end]))
    }

    pub fn entries(&self) -> impl Iterator<Item = (usize, f64)> {
        self.rows().flat_map(|(line, values)| values.iter().map(move |&value| (line, value)))
    }

    pub fn line_of(&self, index: usize) -> usize {
        self.rows[self.rows.partition_point(|row| row.1 <= index)].0
    }

    /// Free text may follow the data, and its lines may start with anything; `stray_text` is its first line.
    fn push_row(&mut self, at: usize, line: &str, stray_text: Option<(usize, &str)>, context: &Context) -> Result<()> {
        let start = self.values.len();
        for word in text::words(line).filter(|word| !word.eq_ignore_ascii_case("EOF")) {
            match context.number(word.trim_end_matches([',', ';'])) {
                Some(value) => self.values.push(value),
                None if stray_text.is_some() => {
                    self.values.truncate(start);
                    break;
                }
                None => return Err(not_a_number(at, word)),
            }
        }
        if self.values.len() > start {
            if let Some((at, line)) = stray_text {
                return Err(Error::at(at, format!("\"{}\" stands in the middle of the numbers", excerpt(line))));
            }
            self.rows.push((at, self.values.len()));
        }
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct File<'a> {
    pub fields: BTreeMap<&'static str, (usize, &'a str)>,
    pub sections: BTreeMap<&'static str, Section>,
    /// The first keywords and sections that are not known, with their lines.
    pub unknown: Vec<(usize, &'a str)>,
}

impl<'a> File<'a> {
    pub fn parse(text: &'a str, context: &mut Context) -> Result<Self> {
        if context.decimal_comma.is_none() && text.contains(',') {
            let numeric = text::lines(text).filter(|(_, line)| line.contains(',') && keyword(line).is_none());
            let words = numeric.flat_map(|(at, line)| text::words(line).map(move |word| (at, word)));
            context.decimal_comma = Some(number::has_decimal_comma(words, None)?);
        }
        let mut file = Self::default();
        let mut open: Option<&'static str> = None;
        let mut stray_text: Option<(usize, &str)> = None;
        for (at, line) in text::lines(text).filter(|(_, line)| !text::is_comment(line)) {
            let mut numbers = line;
            if let Some((word, rest)) = keyword(line) {
                if word.eq_ignore_ascii_case("EOF") {
                    break;
                }
                let Some(name) = known(word, &SECTIONS) else {
                    if let Some(name) = known(word, &KEYWORDS) {
                        file.set_field(name, at, rest)?;
                    } else if word.to_ascii_uppercase().ends_with("_SECTION") {
                        file.note_unknown(at, word);
                        open = None;
                    } else if !word.eq_ignore_ascii_case("COMMENT") {
                        if is_setting(word, line) {
                            file.note_unknown(at, word);
                        }
                        stray_text = stray_text.or(Some((at, line)));
                    }
                    continue;
                };
                if file.sections.insert(name, Section { line: at, ..Section::default() }).is_some() {
                    return Err(Error::at(at, format!("{name} appears twice")));
                }
                open = Some(name);
                stray_text = None;
                numbers = rest;
            }
            if let Some(section) = open.and_then(|name| file.sections.get_mut(name)) {
                section.push_row(at, numbers, stray_text, context)?;
            }
        }
        Ok(file)
    }

    fn set_field(&mut self, name: &'static str, line: usize, value: &'a str) -> Result<()> {
        match self.fields.insert(name, (line, value)) {
            Some((first, earlier)) if name != "NAME" && !earlier.eq_ignore_ascii_case(value) => {
                Err(Error::at(line, format!("{name} differs from the one on line {first}")))
            }
            _ => Ok(()),
        }
    }

    fn note_unknown(&mut self, line: usize, word: &'a str) {
        if self.unknown.len() < MOST_UNKNOWN_NAMED && known(word, &HARMLESS).is_none() {
            self.unknown.push((line, word));
        }
    }

    /// The first word of a keyword's value, in capitals.
    pub fn field(&self, name: &str) -> Option<(usize, String)> {
        let &(line, value) = self.fields.get(name)?;
        Some((
            line,
            excerpt(text::words(value).next().unwrap_or_default().trim_end_matches([',', ';'])).to_ascii_uppercase(),
        ))
    }

    /// What follows the values that decide the distances. TSPLIB's own files have remarks after their `TYPE`.
    pub fn remarks(&self) -> impl Iterator<Item = (usize, String)> {
        let fields = self.fields.iter().filter(|(name, _)| !["NAME", "TYPE"].contains(name));
        let remarks = fields.map(|(_, &(line, value))| {
            (line, excerpt(&text::words(value).skip(1).take(20).collect::<Vec<_>>().join(" ")))
        });
        remarks.filter(|(_, remark)| !remark.is_empty())
    }

    pub fn section(&self, name: &str) -> Result<&Section> {
        self.sections.get(name).ok_or_else(|| Error::new(format!("there is no {name}; the file may be cut off")))
    }

    pub fn dimension(&self) -> Result<Option<(usize, usize)>> {
        let Some((line, value)) = self.field("DIMENSION") else { return Ok(None) };
        match number::parse(&value, false).and_then(as_whole) {
            Some(dimension) => Ok(Some((line, dimension))),
            None => Err(Error::at(line, format!("DIMENSION is \"{value}\", which is not a possible number of cities"))),
        }
    }
}

/// Whether a line that starts with this word sets something, rather than being a remark.
fn is_setting(word: &str, line: &str) -> bool {
    let rest = line[word.len()..].trim_start();
    !word.is_empty()
        && (rest.starts_with([':', '=']) || !word.contains(char::is_lowercase) || rest.parse::<f64>().is_ok())
}
