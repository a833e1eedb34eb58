//! Nested brackets, as JSON, Python, numpy and MATLAB write them. Commas are optional, and nothing is evaluated.

use crate::error::{Error, Result};
use crate::limits;
use std::borrow::Cow;

/// Enough for a matrix of 3,000 cities, in a few hundred megabytes.
pub(super) const MOST_ITEMS: usize = 10_000_000;
const ENDS_OF_WORDS: &[u8] = b",:;=()[]{}\"";

pub(crate) struct Item<'a> {
    pub line: usize,
    pub kind: Kind<'a>,
}

pub(crate) enum Kind<'a> {
    /// A word, a number, or what stands between quotes.
    Atom(&'a str),
    List(Box<[Item<'a>]>),
    Map(Box<[(Item<'a>, Item<'a>)]>),
}

impl<'a> Item<'a> {
    pub fn atom(&self) -> Option<Cow<'a, str>> {
        let Kind::Atom(raw) = self.kind else { return None };
        let unescaped = || serde_json::from_str::<String>(&format!("\"{}\"", raw.replace("\\'", "'"))).ok();
        Some(raw.contains('\\').then(unescaped).flatten().map_or(raw.trim().into(), Cow::Owned))
    }

    pub fn is_atom(&self) -> bool {
        matches!(self.kind, Kind::Atom(_))
    }

    /// Empty unless it is a list.
    pub fn items(&self) -> &[Item<'a>] {
        if let Kind::List(items) = &self.kind { items } else { &[] }
    }

    /// Empty unless it is a map.
    pub fn pairs(&self) -> &[(Item<'a>, Item<'a>)] {
        if let Kind::Map(pairs) = &self.kind { pairs } else { &[] }
    }

    /// The items of a list, or the values of a map.
    pub fn children(&self) -> impl Iterator<Item = &Item<'a>> + Clone {
        self.items().iter().chain(self.pairs().iter().map(|(_, value)| value))
    }

    pub fn get(&self, key: &str) -> Option<&Item<'a>> {
        self.pairs().iter().find(|(own, _)| matches!(own.kind, Kind::Atom(own) if own == key)).map(|(_, value)| value)
    }
}

/// Several values outside any bracket make a list, with one item for each line; assignments make a map.
pub(crate) fn parse(text: &str) -> Result<Item<'_>> {
    let mut parser = Parser { text, position: 0, line: 1, items: 0 };
    let Contents { mut items, pairs, .. } = parser.contents(None, 0)?;
    let is_word = |item: &Item| item.atom().is_some_and(|word| !crate::number::is_number(&word));
    if !pairs.is_empty() {
        // Words such as `import` and `const` may stand around assignments.
        return match items.iter().find(|item| !is_word(item)) {
            Some(item) => Err(mixed(item.line)),
            None => Ok(Item { line: 1, kind: Kind::Map(pairs.into()) }),
        };
    }
    let mut lines: Vec<Item> = Vec::new();
    while let Some(line) = items.last().map(|last| last.line) {
        let start = items.iter().rposition(|item| item.line != line).map_or(0, |before| before + 1);
        let own = items.split_off(start);
        lines.push(only_or_list(line, own));
    }
    lines.reverse();
    Ok(only_or_list(1, lines))
}

fn only_or_list(line: usize, items: Vec<Item>) -> Item {
    match <[Item; 1]>::try_from(items) {
        Ok([only]) => only,
        Err(items) => Item { line, kind: Kind::List(items.into()) },
    }
}

fn mixed(line: usize) -> Error {
    Error::at(line, "this value has no name, but others beside it have. Check the brackets and the quotes")
}

struct Parser<'a> {
    text: &'a str,
    position: usize,
    line: usize,
    items: usize,
}

#[derive(Default)]
struct Contents<'a> {
    items: Vec<Item<'a>>,
    pairs: Vec<(Item<'a>, Item<'a>)>,
    /// What stood before each semicolon.
    rows: Vec<Item<'a>>,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// The next byte that is not white space, a comma or in a comment.
    fn next_mark(&mut self) -> Option<u8> {
        loop {
            let character = self.rest().chars().next()?;
            if character == '#' || self.rest().starts_with("//") {
                self.position += self.rest().find('\n').unwrap_or(self.rest().len());
            } else if character == ',' || character.is_whitespace() {
                self.line += usize::from(character == '\n');
                self.position += character.len_utf8();
            } else {
                return self.rest().bytes().next();
            }
        }
    }

    /// `closer` is the bracket that must end them, and the line that opened it.
    fn contents(&mut self, closer: Option<(u8, usize)>, depth: usize) -> Result<Contents<'a>> {
        if depth > limits::NESTING {
            return Err(Error::at(
                self.line,
                format!("the list nests deeper than {} levels, which is the limit", limits::NESTING),
            ));
        }
        let mut contents = Contents::default();
        let mut key = None;
        loop {
            match (self.next_mark(), closer) {
                (None, Some((_, line))) => {
                    return Err(Error::at(
                        self.line,
                        format!("the file is cut off: the bracket on line {line} is not closed"),
                    ));
                }
                (None, None) => break,
                (Some(mark), Some((wanted, _))) if mark == wanted => {
                    self.position += 1;
                    break;
                }
                (Some(mark @ (b')' | b']' | b'}')), _) => {
                    return Err(Error::at(self.line, format!("the bracket {} matches no earlier one", mark as char)));
                }
                (Some(b':' | b'='), _) => {
                    self.position += 1;
                    key = contents.items.pop().filter(|_| key.is_none());
                    if key.is_none() {
                        return Err(Error::at(self.line, "a colon or an equals sign has no name before it"));
                    }
                }
                (Some(b';'), _) => {
                    self.position += 1;
                    if closer.is_some() {
                        contents.end_row();
                    }
                }
                (Some(mark), _) => {
                    let item = self.item(mark, depth)?;
                    match key.take() {
                        Some(key) => contents.pairs.push((key, item)),
                        None => contents.items.push(item),
                    }
                }
            }
        }
        if let Some(key) = key {
            return Err(Error::at(key.line, "a name has no value after it"));
        }
        if !contents.rows.is_empty() {
            contents.end_row();
            contents.items = std::mem::take(&mut contents.rows);
        }
        Ok(contents)
    }

    fn item(&mut self, mark: u8, depth: usize) -> Result<Item<'a>> {
        self.items += 1;
        if self.items > MOST_ITEMS {
            return Err(Error::at(
                self.line,
                format!("the file has more values than the limit of {MOST_ITEMS}. Save it as CSV"),
            ));
        }
        let line = self.line;
        let kind = match mark {
            b'"' | b'\'' => Kind::Atom(self.quoted(mark)?),
            b'(' | b'[' | b'{' => match self.bracketed(mark, depth)? {
                Contents { items, pairs, .. } if pairs.is_empty() && (mark != b'{' || !items.is_empty()) => {
                    Kind::List(items.into())
                }
                Contents { items, pairs, .. } if items.is_empty() => Kind::Map(pairs.into()),
                Contents { items, .. } => return Err(mixed(items[0].line)),
            },
            _ => return self.word_or_call(depth),
        };
        Ok(Item { line, kind })
    }

    fn bracketed(&mut self, opener: u8, depth: usize) -> Result<Contents<'a>> {
        self.position += 1;
        let closer = match opener {
            b'(' => b')',
            b'[' => b']',
            _ => b'}',
        };
        self.contents(Some((closer, self.line)), depth + 1)
    }

    /// `array([1, 2], dtype=int)` stands for its argument, `Point(x=1, y=2)` for a map, and `data["key"]` for the key.
    fn word_or_call(&mut self, depth: usize) -> Result<Item<'a>> {
        let (line, rest) = (self.line, self.rest());
        let length = rest
            .find(|c: char| c.is_whitespace() || (c.is_ascii() && ENDS_OF_WORDS.contains(&(c as u8))))
            .unwrap_or(rest.len());
        let word = &rest[..length];
        self.position += length;
        if word == "..." || word == "…" {
            return Err(crate::table::cut_short(line));
        }
        match self.rest().bytes().next() {
            Some(opener @ (b'(' | b'[')) if word.starts_with(char::is_alphabetic) => {
                Ok(match self.bracketed(opener, depth)? {
                    Contents { items, pairs, .. } if items.is_empty() && !pairs.is_empty() => {
                        Item { line, kind: Kind::Map(pairs.into()) }
                    }
                    Contents { items, .. } => only_or_list(line, items),
                })
            }
            _ => Ok(Item { line, kind: Kind::Atom(word) }),
        }
    }

    fn quoted(&mut self, quote: u8) -> Result<&'a str> {
        let rest = &self.rest()[1..];
        let mut is_escaped = false;
        for (index, byte) in rest.bytes().enumerate().take_while(|&(_, byte)| byte != b'\n') {
            if byte == quote && !is_escaped {
                self.position += index + 2;
                return Ok(&rest[..index]);
            }
            is_escaped = byte == b'\\' && !is_escaped;
        }
        Err(Error::at(self.line, "a quotation mark is not closed; the file may be cut off"))
    }
}

impl Contents<'_> {
    fn end_row(&mut self) {
        if let Some(line) = self.items.first().map(|first| first.line) {
            self.rows.push(Item { line, kind: Kind::List(std::mem::take(&mut self.items).into()) });
        }
    }
}
