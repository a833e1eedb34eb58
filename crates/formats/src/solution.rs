//! Solution files of Gurobi, CPLEX, SCIP, HiGHS, CBC and GLPK: named variables, of which one family is the edges.

use crate::edge_list::{EdgeList, Entry};
use crate::error::{Error, Result, excerpt};
use crate::hints::Context;
use crate::number::{self, not_a_number};
use crate::{Found, Hint, limits, text};
use quick_xml::events::Event;
use std::collections::BTreeMap;

/// Variables with two indices, by the name before the indices.
#[derive(Default)]
pub(crate) struct Families {
    entries: BTreeMap<String, Vec<Entry>>,
    other_name: Option<(usize, String)>,
}

impl Families {
    const MOST: usize = 1000;

    pub fn add(&mut self, line: usize, name: &str, value: &str) -> Result<()> {
        let Some((family, ends)) = split_name(name) else {
            self.other_name.get_or_insert_with(|| (line, excerpt(name)));
            return Ok(());
        };
        let value = number::parse(value, value.contains(',')).ok_or_else(|| not_a_number(line, value))?;
        if !self.entries.contains_key(family) && self.entries.len() >= Self::MOST {
            return Err(Error::at(line, format!("there are more than {} families of variables", Self::MOST)));
        }
        self.entries.entry(family.to_owned()).or_default().push(Entry { line, ends, value });
        Ok(())
    }

    pub fn into_point(mut self, solver: &str, context: &mut Context) -> Result<Found> {
        let choices = |names: Vec<&String>| {
            names.into_iter().take(8).map(|name| Hint::Variable(excerpt(name))).collect::<Vec<_>>()
        };
        let fits = |entries: &Vec<Entry>| {
            EdgeList::new(entries.clone(), None, &mut Context { first_node: context.first_node, ..Context::default() })
                .is_ok_and(|list| list.has_degree_two() && list.largest_value() <= 1.001)
        };
        let all: Vec<&String> = self.entries.keys().collect();
        let fitting: Vec<&String> =
            self.entries.iter().filter(|(_, entries)| fits(entries)).map(|(name, _)| name).collect();
        let name = match (&context.variable, &fitting[..], &all[..]) {
            (_, _, []) => {
                let Some((line, name)) = self.other_name else {
                    return Err(Error::new("the solution lists no variables"));
                };
                let cause = format!(
                    "variable names such as \"{name}\" do not say which edge is which; name them like x[3,7], x_3_7 or x(3,7)"
                );
                return Err(Error::at(line, cause));
            }
            (Some(name), ..) if self.entries.contains_key(name) => name.clone(),
            (Some(name), ..) => {
                return Err(Error::new(format!("no variables are named {}", excerpt(name))).with_choices(choices(all)));
            }
            (None, [name], _) | (None, [], [name]) => (*name).clone(),
            (None, [], _) => {
                return Err(Error::new("no family of variables gives the nodes degree 2").with_choices(choices(all)));
            }
            (None, ..) => {
                return Err(
                    Error::new("several families of variables could be the edges").with_choices(choices(fitting))
                );
            }
        };
        let entries = self.entries.remove(&name).unwrap_or_default();
        let mut listed: Vec<_> = entries.iter().map(|entry| (entry.ends, entry.line)).collect();
        listed.sort_unstable();
        if let Some(pair) = listed.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::at(
                pair[1].1,
                format!("this variable already has a value on line {}; keep one solution in a file", pair[0].1),
            ));
        }
        let list = EdgeList::new(entries, None, context)?;
        if list.typical_degree() > 2.0 && list.typical_degree() < 4.0
            || list.has_degree_two()
            || context.variable.is_some()
        {
            return list.into_point(&format!("point from the variables {} of {solver}", excerpt(&name)), context);
        }
        let cause = format!(
            "the variables {} give a typical node degree {:.3}, not 2; the file may be cut off",
            excerpt(&name),
            list.typical_degree()
        );
        Err(Error::new(cause).with_choices([Hint::Variable(name)]))
    }
}

/// `x[3,7]`, `x_3_7`, `x(3)(7)`, `x_(3,_7)`, `x#3#7` and the like, as the family and the two indices.
fn split_name(name: &str) -> Option<(&str, [usize; 2])> {
    let is_mark = |c: char| "_[](){},#$.'- ".contains(c);
    let strip_index = |name| -> Option<(&str, usize)> {
        let name = str::trim_end_matches(name, is_mark);
        let rest = name.trim_end_matches(|c: char| c.is_ascii_digit());
        Some((rest, name[rest.len()..].parse::<u32>().ok()? as usize))
    };
    let (rest, v) = strip_index(name)?;
    let (rest, u) = strip_index(rest).filter(|_| rest.ends_with(is_mark))?;
    let family = rest.trim_end_matches(is_mark);
    let has_third_index = strip_index(family).is_some_and(|(before, _)| before.ends_with(is_mark));
    (family.starts_with(char::is_alphabetic) && !has_third_index).then_some((family, [u, v]))
}

/// Words, where brackets hold a name together and commas, `=` and quotes outside them separate.
fn tokens(line: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0_usize;
    let commas_separate =
        !line.contains([';', '\t']) && line.split_whitespace().nth(1).is_none_or(|_| line.contains(", "));
    let separates = move |c: char| {
        match c {
            '[' | '(' => depth += 1,
            ']' | ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && (c.is_whitespace() || matches!(c, '=' | ';' | '"' | ':') || (c == ',' && commas_separate))
    };
    line.split(separates).filter(|token| !token.is_empty()).take(16)
}

fn starts_with(line: &str, start: &str) -> bool {
    line.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    /// A name and its value on each line: Gurobi, SCIP, and what scripts print.
    Pairs,
    Highs,
    /// A table whose last column is the name.
    HighsTable,
    Cbc,
    Glpk,
}

pub(crate) fn dialect(text: &str) -> Option<Dialect> {
    let start: Vec<String> =
        text::lines(text).take(12).map(|(_, line)| excerpt(line).to_lowercase().replace('\u{a0}', " ")).collect();
    let any = |wanted: &str| start.iter().any(|line| line.starts_with(wanted));
    let is_pair = |line: &str| matches!(tokens(line).collect::<Vec<_>>()[..], [name, _] if split_name(name).is_some());
    if any("problem:") && any("columns:") {
        Some(Dialect::Glpk)
    } else if start.iter().any(|line| line == "columns") && any("index") {
        Some(Dialect::HighsTable)
    } else if any("model status") {
        Some(Dialect::Highs)
    } else if start
        .iter()
        .any(|line| line.split_once(" objective value").is_some_and(|(status, _)| status.ends_with(['-', '–', '—'])))
    {
        Some(Dialect::Cbc)
    } else if ["# objective value", "# solution for model", "solution status:", "objective value:"].into_iter().any(any)
        || text::lines(text)
            .take(2000)
            .filter(|(_, line)| line.starts_with(|c: char| !c.is_ascii_digit()) && is_pair(line))
            .nth(2)
            .is_some()
    {
        Some(Dialect::Pairs)
    } else {
        None
    }
}

pub(crate) fn read_text(text: &str, dialect: Dialect, context: &mut Context) -> Result<Found> {
    let is_status = |line: &str| {
        ["infeasible", "solution status", "status", "integer infeasible", "unbounded"]
            .iter()
            .any(|s| starts_with(line, s))
    };
    let failed = |line: &str| {
        ["infeasible", "unbounded", "undefined", "empty"].iter().any(|word| line.to_lowercase().contains(word))
    };
    if let Some((at, line)) = text::lines(text).take(12).find(|(_, line)| is_status(line) && failed(line)) {
        return Err(Error::at(at, format!("the solver found no solution: \"{}\"", excerpt(line))));
    }
    let mut lines = text::lines(text);
    let heading = match dialect {
        Dialect::Glpk => Some("column name"),
        Dialect::Highs => Some("# columns"),
        Dialect::HighsTable => Some("index"),
        _ => None,
    };
    if let Some(heading) = heading {
        lines
            .find(|(_, line)| excerpt(line).to_lowercase().contains(heading))
            .ok_or(Error::new("the solution lists no variables"))?;
    }
    let mut families = Families::default();
    while let Some((at, line)) = lines.next() {
        if ["# rows", "# dual", "karush", "integer feasibility"].iter().any(|end| starts_with(line, end))
            || line.eq_ignore_ascii_case("rows")
        {
            break;
        }
        let mut words: Vec<&str> = tokens(line).filter(|&word| word != "**").collect();
        let is_numbered = words.first().is_some_and(|word| word.parse::<u64>().is_ok());
        if dialect == Dialect::Glpk && is_numbered && words.len() == 2 {
            // A long name pushes its values to the next line.
            words.extend(lines.next().into_iter().flat_map(|(_, line)| tokens(line)));
        }
        if dialect == Dialect::Cbc && words.first() == Some(&"0") {
            // Rows come first if they are printed at all, and the columns count from 0 again.
            families = Families::default();
        }
        let is_value = |word: &&str| word.parse::<f64>().is_ok();
        let (name, value) = match (dialect, &words[..]) {
            (Dialect::Pairs | Dialect::Highs, [name, rest @ ..]) if !text::is_comment(line) => {
                (*name, rest.first().copied())
            }
            (Dialect::Cbc, [_, name, rest @ ..]) if is_numbered => (*name, rest.first().copied()),
            (Dialect::Glpk, [_, name, rest @ ..]) if is_numbered => (*name, rest.iter().copied().find(is_value)),
            // The lower and upper bounds come before the value.
            (Dialect::HighsTable, [_, rest @ .., name]) if is_numbered => {
                (*name, rest.iter().copied().filter(is_value).nth(2))
            }
            _ => continue,
        };
        if split_name(name).is_some() || value.is_some_and(|value| is_value(&value)) {
            families.add(at, name, value.unwrap_or_default())?;
        }
    }
    let solver = ["a solver's solution", "a HiGHS solution", "a HiGHS solution", "a CBC solution", "a GLPK solution"];
    families.into_point(solver[dialect as usize], context)
}

pub(crate) fn read_cplex_xml(text: &str, context: &mut Context) -> Result<Found> {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut families = Families::default();
    let (mut line, mut counted, mut depth, mut is_cplex) = (1, 0, 0_usize, false);
    loop {
        let event = reader.read_event();
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
        counted = position;
        let damaged = |error: &dyn std::fmt::Display| {
            Error::at(line, format!("the XML is damaged or cut off: {}", excerpt(&error.to_string())))
        };
        let event = event.map_err(|error| damaged(&error))?;
        depth = (depth + usize::from(matches!(event, Event::Start(_))))
            .saturating_sub(matches!(event, Event::End(_)).into());
        match event {
            _ if depth > limits::NESTING => {
                return Err(Error::at(line, format!("the XML nests deeper than the limit of {}", limits::NESTING)));
            }
            Event::Start(tag) if starts_with(&String::from_utf8_lossy(tag.local_name().as_ref()), "CPLEXSolution") => {
                is_cplex = true;
            }
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref().eq_ignore_ascii_case(b"variable") => {
                let [mut name, mut value] = [const { String::new() }; 2];
                for attribute in tag.attributes().with_checks(false) {
                    let attribute = attribute.map_err(|error| damaged(&error))?;
                    let target = match attribute.key.as_ref() {
                        key if key.eq_ignore_ascii_case(b"name") => &mut name,
                        key if key.eq_ignore_ascii_case(b"value") => &mut value,
                        _ => continue,
                    };
                    *target = attribute
                        .decode_and_unescape_value(reader.decoder())
                        .map_err(|error| damaged(&error))?
                        .into_owned();
                }
                families.add(line, name.trim(), value.trim())?;
            }
            // Of a pool of solutions, the first is the incumbent.
            Event::End(tag) if tag.local_name().as_ref().eq_ignore_ascii_case(b"variables") => {
                return families.into_point("a CPLEX solution", context);
            }
            Event::Eof if is_cplex => return Err(Error::at(line, "the file ends before its list of variables does")),
            Event::Eof => return Err(Error::at(1, "this is XML or HTML, but not a CPLEX solution")),
            _ => {}
        }
    }
}
