//! What gurobipy and Pyomo print for their variables.

use super::Families;
use super::names::split_indices;
use crate::error::{Error, Result, excerpt};
use crate::text;

pub(super) const GUROBI_OBJECT: &str = "<gurobi.Var ";

/// `<gurobi.Var x[0,1] (value 0.5)>`, alone or in a list or a dictionary.
pub(super) fn gurobi_objects(text: &str) -> Result<Families> {
    let mut families = Families::default();
    for (at, line) in text::lines(text) {
        for object in line.split(GUROBI_OBJECT).skip(1) {
            let Some((name, value)) = object.split_once(")>").and_then(|(inner, _)| inner.split_once(" (value "))
            else {
                let name = excerpt(object.split('>').next().unwrap_or_default());
                return Err(Error::at(at, format!("the variable {name} has no value. Print it after optimize()")));
            };
            families.add(at, name, value)?;
        }
    }
    Ok(families)
}

/// A line `x : Size=66`, a header with `Key` and `Value`, and then rows such as `(1, 2) : 0 : 0.5 : 1`.
pub(super) fn pyomo_tables(text: &str) -> Result<Families> {
    let mut families = Families::default();
    let (mut family, mut value_column) = ("", None);
    for (at, line) in text::lines(text) {
        let mut cells = line.split(" : ").map(str::trim);
        let first = cells.next().unwrap_or_default();
        if line.contains(" : Size=") || cells.clone().next().is_none() {
            // A component with a description has its size on the next line.
            if !first.starts_with("Size=") {
                family = first;
            }
            value_column = None;
        } else if first == "Key" {
            value_column = cells.position(|heading| heading == "Value");
        } else if let Some((ends, value)) = split_indices(first).zip(value_column.and_then(|column| cells.nth(column)))
        {
            // A variable that no constraint uses has no value.
            families.add_to(family, at, ends, if value == "None" { "0" } else { value })?;
        } else if !first.starts_with('(') && value_column.is_none() {
            family = first;
        }
    }
    Ok(families)
}

/// Below `Variable:`, each name on one line and its `Value:` on the next.
pub(super) fn pyomo_yaml(text: &str) -> Result<Families> {
    let mut families = Families::default();
    let mut name = "";
    let lines = text::lines(text).skip_while(|(_, line)| !line.starts_with("Variable:")).skip(1);
    for (at, line) in lines.take_while(|(_, line)| !line.starts_with("Constraint:")) {
        if let Some(value) = line.strip_prefix("Value:") {
            families.add(at, name, value.trim())?;
        } else if let Some(own) = line.strip_suffix(':') {
            name = own.trim_matches('"');
        }
    }
    Ok(families)
}
