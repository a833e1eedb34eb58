//! Reading JSON: Domino's own results, and Gurobi's solutions.

use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::results::{BOUND_FORMAT, CUTS_FORMAT};
use crate::solution::Families;
use crate::{BoundFile, Content, CutsFile, Found, limits, number};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use std::collections::BTreeMap;

const CUTS_FIELDS: [&str; 2] = ["nodes", "cuts"];
const BOUND_FIELDS: [&str; 9] = [
    "bound",
    "certificate",
    "tour",
    "tour_length",
    "optimal",
    "nodes",
    "subtour_bound",
    "integral",
    "fixed_edges_ignored",
];

#[derive(Deserialize)]
struct Outline {
    format: Option<String>,
    cuts: Option<IgnoredAny>,
    certificate: Option<IgnoredAny>,
    #[serde(rename = "Vars")]
    variables: Option<Vec<GurobiVariable>>,
}

#[derive(Deserialize)]
struct GurobiVariable {
    #[serde(rename = "VarName", default)]
    name: String,
    #[serde(rename = "X")]
    value: f64,
}

/// Other JSON is read as a literal.
pub(crate) fn recognises(text: &str) -> bool {
    let mut lines = crate::text::lines(text).filter(|(_, line)| !line.starts_with("//"));
    let has_key =
        |key: &str| text.match_indices(key).any(|(at, _)| text[at + key.len()..].trim_start().starts_with(':'));
    lines.next().is_some_and(|(_, line)| line.starts_with('{'))
        && (text.contains("\"domino-") || ["\"cuts\"", "\"certificate\"", "\"Vars\""].into_iter().any(has_key))
}

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Found> {
    let text = tidy(text)?;
    let outline: Outline = parse(&text)?;
    let implied = outline.certificate.map(|_| BOUND_FORMAT).or(outline.cuts.map(|_| CUTS_FORMAT));
    match (outline.format.as_deref().map(str::trim).or(implied), outline.variables) {
        (Some(CUTS_FORMAT), _) => {
            let mut file: CutsFile = parse(&text)?;
            file.other_fields = other_fields(&text, &CUTS_FIELDS)?;
            let understood = format!("{} cuts in JSON", file.cuts.len());
            Ok(Found::new(Content::Cuts(file), understood))
        }
        (Some(BOUND_FORMAT), _) => {
            let file: BoundFile = bound_file(&text)?;
            let understood = format!(
                "a certificate for {} cities, with {} cuts",
                file.certificate.node_duals.len(),
                file.certificate.cuts.len()
            );
            Ok(Found::new(Content::Bound(file), understood))
        }
        (Some("domino-proof/1" | "domino-proof/2" | "domino-solution/1"), _) => {
            Err(Error::for_the_checker("this is a result of `domino solve`"))
        }
        (Some("domino-bound/2"), _) => Err(Error::for_the_checker("this bound uses stars or local cuts")),
        (Some(other), _) => {
            Err(Error::new(format!("the format \"{}\" is not {CUTS_FORMAT} or {BOUND_FORMAT}", excerpt(other))))
        }
        (None, Some(variables)) => {
            // JSON has no lines to speak of, so the place of a fault is the variable's position.
            let mut families = Families::default();
            let added =
                (1..).zip(variables).try_for_each(|(place, v)| families.add(place, &v.name, &v.value.to_string()));
            added.and_then(|()| families.into_point("a Gurobi solution", context)).map_err(|error| match error.line {
                Some(place) => Error { line: None, cause: format!("variable {place}: {}", error.cause), ..error },
                None => error,
            })
        }
        (None, None) => crate::literal::read(&text, context),
    }
}

/// The result of `domino bound`, with the certificate of any version.
#[doc(hidden)]
pub fn bound_file<C: DeserializeOwned>(text: &str) -> Result<BoundFile<C>> {
    let mut file: BoundFile<C> = parse(text)?;
    file.other_fields = other_fields(text, &BOUND_FIELDS)?;
    Ok(file)
}

fn other_fields(text: &str, read: &[&str]) -> Result<Vec<String>> {
    const MOST_NAMED: usize = 20;
    let fields: BTreeMap<String, IgnoredAny> = parse(text)?;
    let others = fields.keys().filter(|name| *name != "format" && !read.contains(&name.as_str()));
    Ok(others.take(MOST_NAMED).map(|name| excerpt(name)).collect())
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
        let fault = if error.is_eof() { "is cut off" } else { "is not as expected" };
        Error::at(error.line(), format!("the JSON {fault} near column {}: {}", error.column(), excerpt(message)))
    })
}

/// Checks the nesting, and undoes what editors and scripts do to JSON: comments, commas before a closing bracket,
/// numbers in quotes, and whole numbers written as `3.0`. Lines keep their numbers.
pub(crate) fn tidy(text: &str) -> Result<String> {
    let mut tidied = String::with_capacity(text.len());
    let (mut rest, mut depth, mut objects) = (text, 0_usize, 0);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => {
                let mut escaped = true;
                let closes = |c| {
                    let closes = !escaped && c == '"';
                    escaped = !escaped && c == '\\';
                    closes
                };
                rest.find(closes).map_or(rest.len(), |end| end + 1)
            }
            '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            '-' | '0'..='9' => {
                rest.find(|c| !matches!(c, '0'..='9' | '.' | 'e' | 'E' | '+' | '-')).unwrap_or(rest.len())
            }
            _ => first.len_utf8(),
        };
        let token;
        (token, rest) = rest.split_at(length);
        match first {
            '[' | '{' => {
                depth += 1;
                objects += usize::from(first == '{');
            }
            ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > limits::NESTING || objects > limits::LINES {
            let cause = if objects > limits::LINES {
                format!("has more than {} objects", limits::LINES)
            } else {
                format!("nests deeper than {} levels", limits::NESTING)
            };
            return Err(Error::at(
                crate::text::line_of(text, text.len() - rest.len()),
                format!("the JSON {cause}, which is the limit"),
            ));
        }
        let is_key = || rest.trim_start().starts_with(':');
        let value = match first {
            '"' if !is_key() => token.trim_matches('"').parse::<f64>().ok().filter(|value| value.is_finite()),
            '-' | '0'..='9' if token.contains(['.', 'e', 'E']) => {
                token.parse().ok().filter(|&value| number::as_whole(value).is_some())
            }
            _ => None,
        };
        match value {
            Some(value) => tidied.push_str(&number::short(value)),
            None if token.starts_with("//") || (first == ',' && rest.trim_start().starts_with([']', '}'])) => {}
            None => tidied.push_str(token),
        }
    }
    Ok(tidied)
}
