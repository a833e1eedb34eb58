//! Edges between the user's own labels, which may be numbers or names.

use crate::FileKind;
use crate::context::Context;
use crate::edge_list::{EdgeList, Entry};
use crate::error::{Result, excerpt};
use crate::hints::Layout;
use std::borrow::Cow;
use std::collections::HashMap;

pub(crate) enum Label<'a> {
    Number(usize),
    Name(Cow<'a, str>),
}

/// Until the first name, the entries' ends are the numbers as given. From then on they are indices into `names`.
#[derive(Clone, Default)]
pub(crate) struct Labelled {
    pub entries: Vec<Entry>,
    names: HashMap<String, usize>,
}

impl Labelled {
    pub fn has_names(&self) -> bool {
        !self.names.is_empty()
    }

    pub fn push(&mut self, line: usize, labels: [Label; 2], value: f64) {
        if let ([Label::Number(u), Label::Number(v)], false) = (&labels, self.has_names()) {
            return self.entries.push(Entry { line, ends: [*u, *v], value });
        }
        if !self.has_names() {
            for index in 0..self.entries.len() {
                self.entries[index].ends = self.entries[index].ends.map(|number| self.index_of(&number.to_string()));
            }
        }
        let ends = labels.map(|label| match label {
            Label::Number(number) => self.index_of(&number.to_string()),
            Label::Name(name) => self.index_of(&name),
        });
        self.entries.push(Entry { line, ends, value });
    }

    fn index_of(&mut self, name: &str) -> usize {
        let next = self.names.len();
        self.names.get(name).copied().unwrap_or_else(|| *self.names.entry(name.into()).or_insert(next))
    }

    /// Names count in the order of their first mention, and numbers from 0 or from 1. `declared` is a header's count.
    pub fn into_counted_edges(self, declared: Option<usize>, context: &Context) -> Result<EdgeList> {
        if !self.has_names() {
            return EdgeList::new(self.entries, declared, context);
        }
        let mut list = EdgeList::new(self.entries, declared, &Context::default())?;
        if self.names.len() == list.nodes {
            list.names = vec![String::new(); list.nodes];
            for (name, node) in self.names {
                list.names[node] = excerpt(&name);
            }
        }
        Ok(list)
    }

    /// Likewise, but numbers with gaps between them are the user's own ids, unless these are the edges of a point.
    pub fn into_edges(mut self, declared: Option<usize>, context: &Context) -> Result<EdgeList> {
        let expects_point = context.expect == Some(FileKind::Point) || context.layout == Some(Layout::Point);
        if self.has_names() || declared.is_some() || context.first_node.is_some() || expects_point {
            return self.into_counted_edges(declared, context);
        }
        let mut ids: Vec<usize> = self.entries.iter().flat_map(|entry| entry.ends).collect();
        ids.sort_unstable();
        ids.dedup();
        let has_gaps =
            ids.first().zip(ids.last()).is_some_and(|(&first, &last)| first > 1 || last - first >= ids.len());
        let may_be_point = context.expect != Some(FileKind::Instance)
            && context.layout.is_none()
            && self.entries.iter().all(|entry| entry.value <= 1.001);
        if !has_gaps || may_be_point {
            return self.into_counted_edges(None, context);
        }
        for entry in &mut self.entries {
            entry.ends = entry.ends.map(|id| ids.partition_point(|&other| other < id));
        }
        Ok(EdgeList { own_numbers: ids, ..EdgeList::new(self.entries, None, context)? })
    }
}
