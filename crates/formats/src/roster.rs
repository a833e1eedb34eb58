//! An instance's cities, for tours and points that call them by their names or their own numbers.

use crate::Problem;
use crate::error::{Error, Result, excerpt};
use std::collections::HashMap;

/// `None` stands for a label that several cities have.
type Index = HashMap<String, Option<usize>>;

#[derive(Clone)]
pub(crate) struct Roster<'a> {
    pub problem: &'a Problem,
    /// By name, by number, and by the letters and digits of the name; each is built when it is first needed.
    indices: [std::cell::OnceCell<Index>; 3],
}

/// PuLP writes `Birch_Hill`, and people write `birch hill`.
fn essence(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl<'a> Roster<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, indices: Default::default() }
    }

    pub fn has_names(&self) -> bool {
        !self.problem.city_names.is_empty()
    }

    fn index(&self, which: usize) -> &Index {
        let label = |city: usize| match which {
            0 => self.problem.city_name(city).map(String::from),
            1 => Some(self.problem.numbering().of(city).to_string()),
            _ => self.problem.city_name(city).map(essence).filter(|essence| !essence.is_empty()),
        };
        self.indices[which].get_or_init(|| {
            let mut index = Index::new();
            for (city, label) in (0..self.problem.nodes()).filter_map(|city| Some((city, label(city)?))) {
                index.entry(label).and_modify(|other| *other = None).or_insert(Some(city));
            }
            index
        })
    }

    fn look_up(&self, label: &str) -> Option<Option<usize>> {
        let label = excerpt(label);
        let exact = self.index(0).get(&label).or_else(|| self.index(1).get(&label));
        exact.or_else(|| self.index(2).get(&essence(&label))).copied()
    }

    pub fn knows(&self, label: &str) -> bool {
        self.look_up(label).is_some()
    }

    pub fn find(&self, line: usize, label: &str) -> Result<usize> {
        let cause = match self.look_up(label) {
            Some(Some(city)) => return Ok(city),
            Some(None) => format!("several cities are called \"{}\". Give each its own name", excerpt(label)),
            None => format!("the instance has no city \"{}\". Spell it as it is there", excerpt(label)),
        };
        Err(Error::at(line, cause))
    }
}
