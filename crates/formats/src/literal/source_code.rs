//! A table within a program in C, C++, Java, C#, Go, Rust, Kotlin and the like: a list of lists of numbers.
//!
//! Only words and brackets count, so that declarations, types and the code around the table need not be understood.

use super::syntax::MOST_ITEMS;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::observed::MOST_PARTS;
use crate::table::{self, Cells};
use crate::{Found, Hint, text};

const FEWEST_ROWS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
}

/// Each row's line and cells.
type Table<'a> = Vec<(usize, Vec<&'a str>)>;

/// `None` if the text is no such program.
pub(crate) fn read(text: &str, context: &mut Context) -> Option<Result<Found>> {
    let start = text::start_of(text, 20_000);
    if !(start.contains(['=', ';']) || start.contains("return"))
        || start.matches(['{', '[', '(']).nth(FEWEST_ROWS).is_none()
    {
        return None;
    }
    let tokens = tokens(text);
    let mut tables: Vec<Table> = (0..tokens.len()).filter_map(|start| table_at(&tokens[start..])).collect();
    let numbers = tokens.iter().filter(|(_, token)| matches!(token, Token::Word(word) if is_number(word))).count();
    // A table of places may have a shape in each row.
    if tables.is_empty() || numbers > 40 + 2 * tables.iter().flatten().map(|(_, row)| row.len()).sum::<usize>() {
        return None;
    }
    let names: Vec<String> = (1..=tables.len()).map(|number| format!("table {number}")).collect();
    let Some(chosen) = context.chosen_part(&names).or((tables.len() == 1).then_some(0)) else {
        let lines: Vec<usize> = tables.iter().map(|table| table[0].0).collect();
        let cause = format!("the program holds several tables, which begin on {}", context.places(&lines, MOST_PARTS));
        return Some(Err(Error::new(cause).with_choices(names.into_iter().take(MOST_PARTS).map(Hint::Part))));
    };
    Some(read_table(tables.swap_remove(chosen), context))
}

fn read_table(rows: Table, context: &mut Context) -> Result<Found> {
    let first_line = rows[0].0;
    context.decimal_comma = Some(false);
    context.counts_entries = !rows.is_sorted_by(|before, after| before.0 < after.0);
    let mut cells = Cells::default();
    for (entry, (line, row)) in (1..).zip(rows) {
        let row: Vec<String> = row.into_iter().map(plain).collect();
        cells.push_row(if context.counts_entries { entry } else { line }, row.iter().map(String::as_str), context)?;
    }
    let found = table::read_cells(cells, context)?;
    Ok(Found { understood: format!("the table on line {first_line} of a program: {}", found.understood), ..found })
}

fn is_number(word: &str) -> bool {
    word.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
}

/// Without a suffix for its type, or marks between its digits.
fn plain(word: &str) -> String {
    if !is_number(word) {
        return word.into();
    }
    let bare = ["f32", "f64", "i32", "i64", "u32", "u64", "usize"].iter().find_map(|kind| word.strip_suffix(kind));
    bare.unwrap_or(word).trim_end_matches(['f', 'F', 'l', 'L', 'u', 'U', 'd', 'D']).replace(['_', '\''], "")
}

/// With their lines. Comments, empty brackets, and the words before a bracket, such as `new int`, are left out.
fn tokens(text: &str) -> Vec<(usize, Token<'_>)> {
    let is_in_word = |c: char| c.is_alphanumeric() || "._+-:'!".contains(c);
    let (mut tokens, mut rest, mut line) = (Vec::new(), text, 1);
    // Where the last comma stood, since a word before that is a value.
    let mut values_end = 0;
    while let Some(first) = rest.chars().next().filter(|_| tokens.len() < MOST_ITEMS) {
        let up_to = |skip: usize, end: &str| rest[skip..].find(end).map_or(rest.len(), |at| skip + at + end.len());
        let length = match first {
            '/' if rest.starts_with("/*") => up_to(2, "*/"),
            _ if first == '#' || rest.starts_with("//") => up_to(1, "\n"),
            '"' => up_to(1, "\""),
            _ if is_in_word(first) => rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let (own, after) = rest.split_at(length);
        match first {
            '{' | '[' | '(' => {
                while tokens.len() > values_end
                    && tokens.pop_if(|(_, last)| matches!(last, Token::Word(word) if !is_number(word))).is_some()
                {
                }
                tokens.push((line, Token::Open));
            }
            '}' | ']' | ')' if tokens.pop_if(|(_, last)| *last == Token::Open).is_some() => {}
            '}' | ']' | ')' => tokens.push((line, Token::Close)),
            ',' => values_end = tokens.len(),
            _ if first == '"' || is_in_word(first) => tokens.push((line, Token::Word(own.trim_matches('"')))),
            _ => {}
        }
        line += own.matches('\n').count();
        rest = after;
    }
    tokens
}

fn table_at<'a>(tokens: &[(usize, Token<'a>)]) -> Option<Table<'a>> {
    let mut rest = tokens.split_first().filter(|(first, _)| first.1 == Token::Open)?.1;
    let mut rows: Table = Vec::new();
    while let [(line, Token::Open), after @ ..] = rest {
        let word = |(_, token): &(usize, Token<'a>)| if let Token::Word(word) = token { Some(*word) } else { None };
        let row: Vec<&str> = after.iter().map_while(word).collect();
        rest = after[row.len()..].split_first().filter(|(next, _)| next.1 == Token::Close)?.1;
        rows.push((*line, row));
    }
    let has_numbers = rows.iter().filter(|(_, row)| row.iter().any(|word| is_number(word))).count() >= FEWEST_ROWS;
    (has_numbers && rows.iter().any(|(_, row)| row.len() > 1) && rest.first()?.1 == Token::Close).then_some(rows)
}
