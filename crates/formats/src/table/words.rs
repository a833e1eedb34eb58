//! Cells that only white space separates, where a name, a heading or an angle can be several words.

use super::{angle, quantity};
use crate::Context;
use crate::error::excerpt;
use crate::{limits, number, text};
use std::cell::RefCell;
use std::ops::Range;

const PAIR_MARKS: [char; 6] = ['(', ')', '[', ']', ',', ':'];
const MOST_NAMES_QUOTED: usize = 5;

pub(super) struct Words {
    /// Whether brackets and commas separate too, as in `Ash (12, 7)`.
    has_pairs: bool,
    /// Whether most rows have two letters after their numbers, as in `48.5 N 11.25 E`.
    has_hemispheres: bool,
    /// What most rows are like, if they have a name.
    shape: Option<Shape>,
    /// The cells in most rows.
    width: usize,
    names_with_numbers: RefCell<Vec<(usize, String)>>,
}

/// How many numbers stand before a row's text, and after it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    leading: usize,
    trailing: usize,
}

/// Whether a line has nothing but simple numbers, as nearly all lines of large files do.
pub(super) fn is_plain(line: &str) -> bool {
    line.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b' ' | b'\t' | b'.' | b'-' | b'+' | b'e'))
}

/// As in `Ash (12, 7)` or `Ash 48.5, 11.25`.
pub(super) fn ends_in_pair(line: &str) -> bool {
    let Some((before, second)) = line.trim_end().trim_end_matches([',', ')', ']']).split_once(',') else {
        return false;
    };
    let Some((name, first)) = before.rsplit_once([' ', '(', '[']) else { return false };
    let is_apart =
        second.starts_with(' ') || line.contains(['(', '[']) || (first.contains('.') && second.contains('.'));
    let is_plain_number = |word: &str| word.trim().parse::<f64>().is_ok();
    is_apart && !name.trim().is_empty() && is_plain_number(first) && is_plain_number(second)
}

/// R prints `[1,]` before a row of a matrix, `[,1]` above a column, and `[1]` before a row of a vector.
pub(crate) fn has_label_of_r(line: &str) -> bool {
    let Some((label, rest)) = line.trim_start().strip_prefix('[').and_then(|line| line.split_once("] ")) else {
        return false;
    };
    label.trim_matches(',').parse::<u32>().is_ok() && (label.starts_with(',') || !rest.trim_start().starts_with('['))
}

impl Words {
    pub fn new(sample: &[&str], has_pairs: bool) -> Self {
        let has_hemispheres = 2 * sample.iter().filter(|line| has_hemispheres(line)).count() > sample.len();
        let mut words =
            Self { has_pairs, has_hemispheres, shape: None, width: 0, names_with_numbers: RefCell::default() };
        let rows: Vec<(Option<Shape>, usize)> = (sample.iter().map(|line| (line, words.spans(line))))
            .filter(|(line, spans)| spans.iter().any(|span| is_value(&line[span.clone()])))
            .map(|(line, spans)| (shape_of(line, &spans), spans.len()))
            .collect();
        let Some((shape, _)) = median(&rows) else { return words };
        let widths: Vec<usize> = rows.iter().filter(|row| row.0 == shape).map(|row| row.1).collect();
        words.width = median(&widths).unwrap_or(0);
        // Rows of one width have their words in columns already.
        let are_ragged = rows.iter().any(|row| row.1 != words.width && row.0.is_some() && row.1 > 2);
        if let Some(shape) = shape.filter(|shape| shape.leading + shape.trailing >= 2)
            && 2 * widths.len() > rows.len()
            && are_ragged
        {
            words.shape = Some(shape);
            words.width = shape.leading + 1 + shape.trailing;
        }
        words
    }

    pub fn joins_names(&self) -> bool {
        self.shape.is_some()
    }

    pub fn split<'t>(&self, at: usize, line: &'t str) -> Vec<&'t str> {
        // A comment above the data may name the columns, so it stays as one cell.
        if text::is_comment(line) {
            return vec![line];
        }
        let mut spans = self.spans(line);
        match (self.shape, shape_of(line, &spans)) {
            (_, Some(Shape { leading: 0, trailing: 0 })) if spans.len() > self.width => {
                let headings: Vec<&str> =
                    line.split("  ").map(str::trim).filter(|part| !part.is_empty()).take(self.width + 1).collect();
                if headings.len() > 1 && (headings.len() == self.width || headings.len() + 1 == self.width) {
                    return headings;
                }
            }
            (Some(usual), Some(own)) if own.leading >= usual.leading && own.trailing >= usual.trailing => {
                let name = usual.leading..spans.len() - usual.trailing;
                let joined = spans[name.start].start..spans[name.end - 1].end;
                // "Pier 39" is a name, but a fraction is a value too many.
                let is_in_name = |span: &Range<usize>| {
                    let word = &line[span.clone()];
                    !is_value(word) || word.parse::<u32>().is_ok()
                };
                if own.leading + own.trailing <= usual.leading + usual.trailing + 1
                    && spans[name.clone()].iter().all(is_in_name)
                {
                    if own != usual {
                        self.note_name(at, &line[joined.clone()]);
                    }
                    spans.splice(name, [joined]);
                }
            }
            _ => {}
        }
        spans.into_iter().map(|span| &line[span]).collect()
    }

    fn note_name(&self, at: usize, name: &str) {
        let mut names = self.names_with_numbers.borrow_mut();
        if names.len() < MOST_NAMES_QUOTED && names.last().is_none_or(|last| last.0 < at) {
            names.push((at, excerpt(name)));
        }
    }

    pub fn warn_of_numbers_in_names(&self, context: &mut Context) {
        for (line, name) in self.names_with_numbers.take() {
            context.warn_at(line, format!("\"{name}\" was read as a name, with its number"));
        }
    }

    /// The words up to a comment. Quoted text is one word, and so is a number with its unit, or an angle.
    fn spans(&self, line: &str) -> Vec<Range<usize>> {
        let separates = |c: char| c.is_whitespace() || (self.has_pairs && PAIR_MARKS.contains(&c));
        let mut spans: Vec<Range<usize>> = Vec::new();
        let is_vector = has_label_of_r(line) && !line.contains(',');
        let mut position = if is_vector { line.find(']').map_or(0, |end| end + 1) } else { 0 };
        let mut has_quotes = true;
        while let Some(start) = line[position..].find(|c| !separates(c)).map(|skipped| position + skipped) {
            let rest = &line[start..];
            if spans.len() > limits::COLUMNS {
                break;
            }
            if has_quotes && let Some(quoted) = rest.strip_prefix('"') {
                if let Some(length) = quoted.find('"') {
                    spans.push(start + 1..start + 1 + length);
                    position = start + length + 2;
                    continue;
                }
                has_quotes = false;
            }
            position = start + rest.find(separates).unwrap_or(rest.len());
            let word = &line[start..position];
            let previous = spans.last().map_or("", |span| &line[span.clone()]);
            // In "Shop #3" it is part of the name.
            let is_numbering = word.strip_prefix('#').is_some_and(number::is_number) && !is_value(previous);
            if text::is_comment(word) && !is_numbering {
                break;
            }
            let continues = (quantity::is_unit(word) && number::is_number(previous))
                || angle::continues(previous, word)
                || (self.has_hemispheres && is_hemisphere(word) && number::is_number(previous));
            match spans.last_mut() {
                Some(span) if continues => span.end = position,
                _ => spans.push(start..position),
            }
        }
        spans
    }
}

fn is_value(word: &str) -> bool {
    number::is_number(quantity::without_unit(word))
        || quantity::clock(word).is_some()
        || (word.contains(['°', ' ']) && angle::parse(word, false).is_some())
}

fn is_hemisphere(word: &str) -> bool {
    ["N", "S", "E", "W"].contains(&word)
}

fn has_hemispheres(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    let is_lettered = |pair: &[&str]| number::is_number(pair[0]) && is_hemisphere(pair[1]);
    words.windows(4).any(|four| four.chunks(2).all(is_lettered))
}

/// `None` for a row without text.
fn shape_of(line: &str, spans: &[Range<usize>]) -> Option<Shape> {
    let is_text = |span: &Range<usize>| !is_value(&line[span.clone()]);
    Some(Shape { leading: spans.iter().position(is_text)?, trailing: spans.iter().rev().position(is_text)? })
}

fn median<T: Copy + Ord>(items: &[T]) -> Option<T> {
    let mut sorted = items.to_vec();
    sorted.sort();
    sorted.get(sorted.len() / 2).copied()
}
