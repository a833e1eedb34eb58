//! Solutions as lines of text: which program wrote them, and where each line has its name and its value.

use super::names::split_name;
use super::{Families, HOW_TO_NAME, is_edge_variable, printouts};
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::labels::Label;
use crate::{Found, number, text};

/// So much of a file tells what wrote it.
const SAMPLE_BYTES: usize = 20_000;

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
    /// What Python prints for gurobipy's variables.
    GurobiObjects,
    /// The tables of `pprint` and `display`.
    PyomoTables,
    PyomoYaml,
    /// Raw files of GLPK and old versions of HiGHS, which only count the variables.
    Nameless,
}

/// Whether a line is a variable and its value. A row such as `Ash,10.25 54.5` is not.
fn is_pair(line: &str) -> bool {
    let [name, value] = tokens(line).collect::<Vec<_>>()[..] else { return false };
    let has_loose_comma = name.split(['[', '(', '{', '_', '#']).next().is_some_and(|family| family.contains(','));
    let is_indexed = name.ends_with([']', ')']) || name.ends_with(char::is_numeric);
    is_edge_variable(name) && !has_loose_comma && (is_indexed || number::is_number(value))
}

pub(crate) fn dialect(text: &str) -> Option<Dialect> {
    let start: Vec<String> =
        text::lines(text).take(12).map(|(_, line)| excerpt(line).to_lowercase().replace('\u{a0}', " ")).collect();
    let any = |wanted: &str| start.iter().any(|line| line.starts_with(wanted));
    let opening = text::start_of(text, SAMPLE_BYTES);
    if opening.contains(printouts::GUROBI_OBJECT) {
        Some(Dialect::GurobiObjects)
    } else if opening.contains("Size=") && opening.contains(", Index=") {
        Some(Dialect::PyomoTables)
    } else if opening.contains("\nSolution:") && opening.contains("\n  Variable:") {
        Some(Dialect::PyomoYaml)
    } else if ["s bas ", "s mip ", "s ipt "].into_iter().any(any)
        || start.iter().any(|line| line.contains(": number of columns and rows"))
    {
        Some(Dialect::Nameless)
    } else if any("problem:") && any("columns:") {
        Some(Dialect::Glpk)
    } else if start.iter().any(|line| line == "columns") && any("index") {
        Some(Dialect::HighsTable)
    } else if any("model status") {
        Some(Dialect::Highs)
    } else if start
        .iter()
        .any(|line| line.split_once(" objective ").is_some_and(|(status, _)| status.ends_with(['-', '–', '—'])))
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
    match dialect {
        Dialect::GurobiObjects => printouts::gurobi_objects(text)?.into_point("gurobipy", context),
        Dialect::PyomoTables => printouts::pyomo_tables(text)?.into_point("a Pyomo model", context),
        Dialect::PyomoYaml => printouts::pyomo_yaml(text)?.into_point("a Pyomo solution", context),
        Dialect::Nameless => {
            let cause = format!(
                "this solution has no names of variables, so it does not say which edge is which. Have the solver write them (in GLPK, with -o), and {HOW_TO_NAME}"
            );
            Err(Error::at(1, cause))
        }
        _ => {
            check_status(text)?;
            read_lines(text, dialect, context)
        }
    }
}

fn check_status(text: &str) -> Result<()> {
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
    Ok(())
}

fn read_lines(text: &str, dialect: Dialect, context: &mut Context) -> Result<Found> {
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
        let is_indexed = split_name(name).is_some_and(|(_, ends)| {
            name.ends_with([']', ')']) || matches!(ends, [Label::Number(_), Label::Number(_)])
        });
        if is_indexed || value.is_some_and(|value| is_value(&value)) {
            families.add(at, name, value.unwrap_or_default())?;
        }
    }
    let solver = ["a solver's solution", "a HiGHS solution", "a HiGHS solution", "a CBC solution", "a GLPK solution"];
    families.into_point(solver[dialect as usize], context)
}
