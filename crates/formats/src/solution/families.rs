//! Variables with two indices, by the name before the indices. One such family is the edges.

use super::HOW_TO_NAME;
use super::names::split_name;
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::labels::{Label, Labelled};
use crate::number::{self, not_a_number};
use crate::{Found, Hint};
use std::collections::BTreeMap;

const MOST_FAMILIES: usize = 1000;

#[derive(Default)]
pub(crate) struct Families {
    entries: BTreeMap<String, Labelled>,
    other_name: Option<(usize, String)>,
}

impl Families {
    pub fn add(&mut self, line: usize, name: &str, value: &str) -> Result<()> {
        self.other_name.get_or_insert_with(|| (line, excerpt(name)));
        let Some((family, ends)) = split_name(name) else { return Ok(()) };
        self.add_to(family, line, ends, value)
    }

    pub fn add_to(&mut self, family: &str, line: usize, ends: [Label; 2], value: &str) -> Result<()> {
        let value = number::parse(value, value.contains(',')).ok_or_else(|| not_a_number(line, value))?;
        if !self.entries.contains_key(family) && self.entries.len() >= MOST_FAMILIES {
            return Err(Error::at(line, format!("there are more than {MOST_FAMILIES} families of variables")));
        }
        self.entries.entry(family.to_owned()).or_default().push(line, ends, value);
        Ok(())
    }

    /// The name of the family that is the edges.
    fn choose(&self, context: &Context) -> Result<String> {
        let choices = |names: Vec<&String>| {
            names.into_iter().take(8).map(|name| Hint::Variable(excerpt(name))).collect::<Vec<_>>()
        };
        let fits = |entries: &Labelled| {
            entries
                .clone()
                .into_counted_edges(None, &Context { first_node: context.first_node, ..Context::default() })
                .is_ok_and(|list| list.has_degree_two() && list.largest_value() <= 1.001)
        };
        // A name such as `max_total_time` has two indices only by chance.
        let is_candidate = |entries: &Labelled| !entries.has_names() || entries.entries.len() >= 3;
        let all: Vec<&String> =
            self.entries.iter().filter(|(_, entries)| is_candidate(entries)).map(|(name, _)| name).collect();
        let fitting: Vec<&String> =
            self.entries.iter().filter(|(_, entries)| fits(entries)).map(|(name, _)| name).collect();
        Ok(match (&context.variable, &fitting[..], &all[..]) {
            (_, _, []) => {
                let Some((line, name)) = &self.other_name else {
                    return Err(Error::new("the solution lists no variables"));
                };
                let cause = format!("variable names such as \"{name}\" do not say which edge is which; {HOW_TO_NAME}");
                return Err(Error::at(*line, cause));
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
        })
    }

    pub fn into_point(mut self, solver: &str, context: &mut Context) -> Result<Found> {
        let name = self.choose(context)?;
        let labelled = self.entries.remove(&name).unwrap_or_default();
        let mut listed: Vec<_> = labelled.entries.iter().map(|entry| (entry.ends, entry.line)).collect();
        listed.sort_unstable();
        if let Some(pair) = listed.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::at(
                pair[1].1,
                format!("this variable already has a value on line {}; keep one solution in a file", pair[0].1),
            ));
        }
        let list = labelled.into_counted_edges(None, context)?;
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
