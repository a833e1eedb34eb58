//! An edge list as the distances of a problem.

use crate::context::Context;
use crate::edge_list::{EdgeList, Entry};
use crate::error::{Error, Result};
use crate::listed::{NoWay, are_alike, checked_distance, not_symmetric};
use crate::problem::{ONLY_FOR_SOLVING, new_problem};
use crate::{Hint, Problem, Question};
use domino_model::distances::Distances;

impl EdgeList {
    pub fn into_problem(mut self, context: &mut Context) -> Result<Problem> {
        self.entries.retain(|entry| entry.ends[0] != entry.ends[1]);
        let no_way = NoWay::new(self.entries.iter().map(|entry| (entry.line, entry.value)), context);
        for entry in &mut self.entries {
            entry.value = no_way.length(entry.value);
            checked_distance(|| entry.line, entry.value, context)?;
        }
        self.entries.sort_by_key(pair);
        let is_directed = self.is_directed(context).unwrap_or_else(|question| {
            // A bound for both directions holds whatever the answer is.
            context.caveats.not_solvable = Some(question);
            false
        });
        context.questions.push(Question::about_direction(is_directed));
        context.observed.may_be_one_way = context.one_way.is_none() && !is_directed && self.may_be_one_way();
        let missing_pair = self.first_missing_pair();
        let triangle = |edges: Vec<([usize; 2], f64)>| Distances::Triangle(edges.iter().map(|edge| edge.1).collect());
        let distances = if is_directed {
            match self.distinct_edges(false) {
                Ok(edges) => context.caveats.plain_distances = missing_pair.is_none().then(|| triangle(edges)),
                Err(error) => context.caveats.is_not_plain(|| error),
            }
            self.entries.sort_by_key(|entry| entry.ends);
            self.sparse(true)?
        } else if missing_pair.is_some() {
            self.sparse(false)?
        } else {
            triangle(self.distinct_edges(false)?)
        };
        if let Some([u, v]) = missing_pair.map(|pair| pair.map(|city| self.label(city))) {
            let cause = format!("there is no distance between cities {u} and {v}. {ONLY_FOR_SOLVING}");
            context.caveats.is_not_plain(|| Error::new(cause));
        }
        self.warn_of_a_lost_id(context);
        let mut problem = new_problem(self.nodes, self.numbering(), distances)?;
        problem.city_names = self.names;
        Ok(problem)
    }

    /// The entries must be sorted by their pairs.
    fn by_pair(&self) -> impl Iterator<Item = &[Entry]> {
        self.entries.chunk_by(|a, b| pair(a) == pair(b))
    }

    /// Rows lead one way if some pair has another length on the way back.
    fn is_directed(&self, context: &Context) -> Result<bool> {
        if let Some(one_way) = context.one_way {
            return Ok(one_way);
        }
        let way_back = |rows: &[Entry]| rows.iter().find(|row| row.ends != rows[0].ends).copied();
        if self.by_pair().any(|rows| way_back(rows).is_some_and(|back| !are_alike(rows[0].value, back.value))) {
            return Ok(true);
        }
        match self.by_pair().find(|rows| way_back(rows).is_none()) {
            Some(rows) if self.by_pair().any(|rows| way_back(rows).is_some()) => {
                let cause = "this edge is listed in one direction only, while others are listed in both";
                Err(Error::at(rows[0].line, cause).with_choices([Hint::OneWay(true), Hint::OneWay(false)]))
            }
            _ => Ok(false),
        }
    }

    /// Whether each pair is listed once, and yet each city has a way in and a way out. Half a matrix has not.
    fn may_be_one_way(&self) -> bool {
        let mut has_ways = vec![[false; 2]; self.nodes];
        for &Entry { ends: [from, to], .. } in &self.entries {
            has_ways[from][0] = true;
            has_ways[to][1] = true;
        }
        self.nodes > 3 && self.by_pair().all(|rows| rows.len() == 1) && has_ways.iter().all(|ways| *ways == [true; 2])
    }

    fn sparse(&self, is_directed: bool) -> Result<Distances> {
        let edges = self.distinct_edges(is_directed)?;
        self.check_all_are_named()?;
        Ok(Distances::sparse(self.nodes, edges.into_iter(), is_directed))
    }

    /// The entries must be sorted by their ends if they are directed, and else by their pairs.
    fn distinct_edges(&self, is_directed: bool) -> Result<Vec<([usize; 2], f64)>> {
        let mut edges = Vec::new();
        for rows in self.entries.chunk_by(|a, b| a.ends == b.ends || (!is_directed && pair(a) == pair(b))) {
            let first = rows[0];
            if let Some(other) = rows.iter().find(|other| !are_alike(other.value, first.value)) {
                let [u, v] = other.ends.map(|node| self.label(node));
                return Err(if other.ends == first.ends {
                    Error::at(
                        other.line,
                        format!("the edge from city {u} to {v} has another length on line {}", first.line),
                    )
                } else {
                    not_symmetric(other.line, [u, v], other.value, first.value)
                });
            }
            edges.push((first.ends, rows.iter().map(|row| row.value).fold(f64::INFINITY, f64::min)));
        }
        Ok(edges)
    }

    /// It looks at no more pairs than were read.
    fn first_missing_pair(&self) -> Option<[usize; 2]> {
        let mut listed = self.by_pair().map(|rows| pair(&rows[0]));
        let mut all = (1..self.nodes).flat_map(|v| (0..v).map(move |u| [u, v]));
        all.find(|&[u, v]| listed.next() != Some([v, u]))
    }

    /// Ids that count from 0 or 1 with hardly a gap may have lost a city, rather than be the user's own.
    fn warn_of_a_lost_id(&self, context: &mut Context) {
        let [first, .., last] = self.own_numbers[..] else { return };
        let is_nearly_whole = last - first < self.nodes + 2 + self.nodes / 10;
        if let Some(gap) = self.own_numbers.windows(2).find(|pair| pair[1] - pair[0] > 1).filter(|_| is_nearly_whole) {
            context.warn(format!("no edge names city {}, so it is not in the instance", gap[0] + 1));
        }
    }

    /// A gap in the numbers must not become a city that no tour can reach.
    fn check_all_are_named(&self) -> Result<()> {
        let mut is_named = vec![self.is_counted; self.nodes];
        for end in self.entries.iter().flat_map(|entry| entry.ends) {
            is_named[end] = true;
        }
        match is_named.iter().position(|is_named| !is_named) {
            Some(city) if self.names.is_empty() => {
                Err(Error::new(format!("no edge names city {}; number the cities without gaps", city + self.first)))
            }
            _ => Ok(()),
        }
    }
}

/// The later end first, so that pairs sort as a lower triangle does.
fn pair(&Entry { ends: [u, v], .. }: &Entry) -> [usize; 2] {
    [u.max(v), u.min(v)]
}
