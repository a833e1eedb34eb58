//! Rows of two nodes and a value, as a point or as the distances of an instance.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::number::short;
use crate::problem::check_node_limit;
use crate::{Content, Found, Hint, Numbering};
use domino_separator::Point;

/// No point has a typical degree above this, and few edge lists of distances have one below.
pub(crate) const LARGEST_TYPICAL_DEGREE: f64 = 8.0;
/// Degrees of a published point are this close to whole numbers, even with two printed digits.
const DEGREE_NOISE: f64 = 0.05;
/// What the separator accepts: solvers keep bounds only to within a tolerance.
const POINT_VALUES: std::ops::RangeInclusive<f64> = -1e-5..=1e6;

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub line: usize,
    pub ends: [usize; 2],
    pub value: f64,
}

pub(crate) struct EdgeList {
    pub entries: Vec<Entry>,
    pub nodes: usize,
    pub first: usize,
    /// Whether a header gives the number of nodes.
    pub is_counted: bool,
    /// One for each node, or none.
    pub names: Vec<String>,
    /// Likewise, where the ids have gaps.
    pub own_numbers: Vec<usize>,
}

impl EdgeList {
    /// Settles the numbering. `declared` is the number of nodes in a header.
    pub fn new(mut entries: Vec<Entry>, declared: Option<usize>, context: &Context) -> Result<Self> {
        let numbers = || entries.iter().flat_map(|entry| entry.ends);
        let (Some(lowest), Some(highest)) = (numbers().min(), numbers().max()) else {
            return Err(Error::new("there are no edges"));
        };
        let first = match (context.first_node, declared) {
            (Some(first), _) => first,
            _ if lowest == 0 => 0,
            (_, Some(nodes)) if highest >= nodes => 1,
            (_, None) if lowest == 1 => 1,
            _ => {
                let cause =
                    format!("the nodes used run from {lowest} to {highest}, so they could be counted from 0 or from 1");
                return Err(Error::new(cause).with_choices([Hint::FirstNode(0), Hint::FirstNode(1)]));
            }
        };
        let nodes = declared.unwrap_or(highest.saturating_add(1).saturating_sub(first));
        for entry in &mut entries {
            for end in &mut entry.ends {
                *end = end.checked_sub(first).filter(|&node| node < nodes).ok_or_else(|| {
                    Error::at(
                        entry.line,
                        format!("node {end} does not exist: there are {nodes} nodes, counted from {first}"),
                    )
                })?;
            }
        }
        // Memory follows what was read, so a header or one stray number cannot claim millions of nodes.
        if nodes > 2 * entries.len() + 100 {
            let line = entries
                .iter()
                .find(|entry| declared.is_none() && entry.ends.contains(&(nodes - 1)))
                .map(|entry| entry.line);
            return Err(Error {
                line: line.or(Some(1)),
                ..Error::new(format!("{} edges cannot reach {nodes} nodes", entries.len()))
            });
        }
        check_node_limit(nodes)?;
        Ok(Self { entries, nodes, first, is_counted: declared.is_some(), names: Vec::new(), own_numbers: Vec::new() })
    }

    pub fn numbering(&self) -> Numbering {
        if self.own_numbers.is_empty() {
            Numbering::From(self.first)
        } else {
            Numbering::of_ids(self.own_numbers.clone())
        }
    }

    /// A node as the file calls it.
    pub fn label(&self, node: usize) -> String {
        let number = self.own_numbers.get(node).copied().unwrap_or(node + self.first);
        self.names.get(node).map_or_else(|| number.to_string(), |name| format!("\"{name}\""))
    }

    /// Numbers named nodes as the instance does. False if they keep the order of their first mention.
    fn match_names(&mut self, context: &mut Context) -> Result<bool> {
        let Some(roster) = context.roster.as_ref().filter(|roster| roster.problem.nodes() == self.nodes) else {
            return Ok(false);
        };
        if !roster.has_names() {
            context.warn("the nodes have names, but the instance's cities have none; they are matched in the order of their first mention");
            return Ok(false);
        }
        let mut cities: Vec<Option<usize>> = vec![None; self.nodes];
        let mut names = vec![String::new(); self.nodes];
        for entry in &mut self.entries {
            for end in &mut entry.ends {
                if cities[*end].is_none() {
                    let city = roster.find(entry.line, &self.names[*end])?;
                    if !names[city].is_empty() {
                        return Err(Error::at(
                            entry.line,
                            format!("\"{}\" and \"{}\" are the same city", names[city], self.names[*end]),
                        ));
                    }
                    names[city] = self.names[*end].clone();
                    cities[*end] = Some(city);
                }
                *end = cities[*end].unwrap_or(*end);
            }
        }
        self.names = names;
        Ok(true)
    }

    fn degrees(&self) -> Vec<f64> {
        let mut degrees = vec![0.0; self.nodes];
        for entry in self.entries.iter().filter(|entry| entry.ends[0] != entry.ends[1]) {
            for &node in &entry.ends {
                degrees[node] += entry.value;
            }
        }
        degrees
    }

    /// The median sum of values at a node, with every entry counted.
    pub fn typical_degree(&self) -> f64 {
        let mut degrees = self.degrees();
        // Not `select_nth`: in the small standard library of the page, that takes quadratic time on equal values.
        degrees.sort_unstable_by(f64::total_cmp);
        degrees[self.nodes / 2]
    }

    fn is_mirrored(&self) -> bool {
        let sorted = |forward: bool| {
            let chosen = self
                .entries
                .iter()
                .filter(|e| e.value > 1e-6 && e.ends[0] != e.ends[1] && (e.ends[0] < e.ends[1]) == forward);
            let mut edges: Vec<_> =
                chosen.map(|e| (e.ends[0].min(e.ends[1]), e.ends[0].max(e.ends[1]), e.value)).collect();
            edges.sort_by_key(|&(u, v, _)| (u, v));
            edges
        };
        let (there, back) = (sorted(true), sorted(false));
        let same =
            |(a, b): (&(usize, usize, f64), &(usize, usize, f64))| (a.0, a.1) == (b.0, b.1) && (a.2 - b.2).abs() < 1e-5;
        !there.is_empty() && there.len() == back.len() && there.iter().zip(&back).all(same)
    }

    fn lists_copies(&self) -> bool {
        (self.typical_degree() - 4.0).abs() <= 2.0 * DEGREE_NOISE && self.is_mirrored()
    }

    /// Whether most nodes have degree 2, as in a solution of a TSP relaxation.
    pub fn has_degree_two(&self) -> bool {
        (self.typical_degree() - 2.0).abs() <= DEGREE_NOISE
            || (self.largest_value() <= 1.0 + DEGREE_NOISE && self.lists_copies())
    }

    pub fn largest_value(&self) -> f64 {
        self.entries.iter().map(|entry| entry.value).fold(0.0, f64::max)
    }

    /// Whether there are enough entries for a distance between every pair.
    pub fn could_be_complete(&self) -> bool {
        self.entries.len() as u64 >= self.nodes as u64 * (self.nodes as u64 - 1) / 2
    }

    /// The nodes in order, if the edges are listed along one closed tour, as Concorde's `linkern` writes them.
    pub fn as_tour(&self) -> Option<Vec<(usize, f64)>> {
        let next = self.entries.iter().cycle().skip(1);
        let is_chain =
            self.entries.len() == self.nodes && self.entries.iter().zip(next).all(|(a, b)| a.ends[1] == b.ends[0]);
        let numbering = self.numbering();
        (is_chain && self.names.is_empty())
            .then(|| self.entries.iter().map(|entry| (entry.line, numbering.of(entry.ends[0]) as f64)).collect())
    }

    pub fn into_point(mut self, format: &str, context: &mut Context) -> Result<Found> {
        if let Some(entry) = self.entries.iter().find(|entry| !POINT_VALUES.contains(&entry.value)) {
            let fault = if entry.value < 0.0 { "is negative" } else { "is too large for an edge of a point" };
            return Err(Error::at(entry.line, format!("the value {} {fault}", short(entry.value))));
        }
        let is_matched = !self.names.is_empty() && self.match_names(context)?;
        let mut directions = "";
        if self.lists_copies() {
            self.entries.retain(|entry| entry.ends[0] < entry.ends[1]);
            directions = "; each edge is listed twice, and counts once";
        } else if !self.has_degree_two() && self.is_mirrored() {
            context.warn(
                "each edge is listed in both directions, and the degrees do not say why; the two values were added",
            );
        }
        let degrees = self.degrees();
        if let Some(node) = (0..self.nodes).find(|&node| degrees[node] < 2.0 - DEGREE_NOISE) {
            let (number, degree) = (self.label(node), degrees[node]);
            context.warn(format!("node {number} has degree {degree:.3}, less than 2; edges may be missing"));
        }
        let listed = self.entries.iter().filter(|entry| entry.value != 0.0 && entry.ends[0] != entry.ends[1]).count();
        let edges = self.entries.iter().map(|entry| (entry.ends[0], entry.ends[1], entry.value));
        let point = Point::new(self.nodes, edges).map_err(|error| Error::new(error.to_string()))?;
        if let Some(edge) = point.edges().iter().find(|edge| !POINT_VALUES.contains(&edge.x)) {
            let (u, v) = (self.label(edge.u), self.label(edge.v));
            return Err(Error::new(format!(
                "the values of the edge {u}-{v} add up to {}, which is out of range",
                short(edge.x)
            )));
        }
        if point.edges().len() < listed {
            directions = "; values for the same pair of nodes are added";
        }
        let numbering = match self.names.first() {
            Some(_) if is_matched => "named as the instance's cities".into(),
            Some(name) => format!("numbered as they first appear, from 0 for \"{name}\""),
            None if !self.own_numbers.is_empty() => "numbered from 0 in the order of their ids".into(),
            None => self.numbering().describe(self.nodes),
        };
        let understood =
            format!("{format}: {} nodes {numbering}, {} edges{directions}", self.nodes, point.edges().len());
        let is_concordes = self.is_counted && self.first == 0 && format == "point";
        Ok(Found {
            is_concordes: is_concordes && self.names.is_empty(),
            awaits_names: !self.names.is_empty() && !is_matched,
            ..Found::new(Content::Point(point), understood)
        })
    }
}
