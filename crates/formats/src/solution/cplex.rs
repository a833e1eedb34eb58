//! CPLEX's solutions, in XML.

use super::Families;
use crate::Found;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::xml::{self, Node};

pub(crate) fn read_cplex_xml(text: &str, context: &mut Context) -> Result<Found> {
    let mut families = Families::default();
    let mut is_complete = false;
    xml::walk(text, |line, node| {
        match node {
            Node::Open(tag) if tag.is("variable") => {
                let [name, value] = [tag.attribute("name")?, tag.attribute("value")?].map(Option::unwrap_or_default);
                families.add(line, &name, &value)?;
            }
            // Of a pool of solutions, the first is the incumbent.
            Node::Close(name) => is_complete = name.eq_ignore_ascii_case(b"variables"),
            _ => {}
        }
        Ok(!is_complete)
    })?;
    if !is_complete {
        return Err(Error::new("the solution lists no variables"));
    }
    families.into_point("a CPLEX solution", context)
}
