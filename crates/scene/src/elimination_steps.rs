//! The steps of the search that needs no planarity: contraction, bits for edges, and elimination.

use crate::slide::{Slide, lines, step};
use crate::{Figure, Ink, Mark, Place, between, counted, fraction};
use domino_separator::internals::{EliminationTrace, TracedColumn};
use domino_separator::{Cut, ScoredCut};

/// A longer sum is told by its total alone.
const MOST_TERMS: usize = 9;
/// On more edges, the letters would hide the graph.
const MOST_LETTERED_EDGES: usize = 40;

pub(crate) fn elimination_steps(figure: &Figure, trace: &EliminationTrace, follows_planar_search: bool) -> Vec<Slide> {
    let occasion = if follows_planar_search {
        "An edge that is set aside may spoil the best cut, so a second search does without planarity."
    } else {
        "This graph is too far from planar for a dual to be of use, so the separator does without."
    };
    let text = format!(
        "{occasion} It merges neighbouring groups of nodes again and again, those first whose union sends out the least. \
         Any two neighbours on the way are the halves of a domino. Its weight is how far it is from tight: half of what \
         its halves and the rest send out beyond 2 each. {} came out lighter than 1.",
        trace.dominoes,
    );
    let Some(found) = &trace.cut else {
        let text = format!("{text} No odd number of them makes a violated cut in its first round.");
        return vec![step("Without planarity", text, false, Vec::new())];
    };
    let (dominoes, singles) = trace.columns.split_at(found.cut.dominoes.len());
    let text = format!("{text} Here are {} of them, which together weigh {}.", dominoes.len(), weights(dominoes));
    let is_negative = dominoes.iter().any(|domino| domino.weight < -1e-6);
    let text = text + if is_negative { " A weight below 0 comes from a violated subtour constraint." } else { "" };
    let (focus, outcome) = (figure.focus(&found.cut), elimination_text(found, dominoes, singles));
    let used =
        trace.edges.iter().filter(|edge| trace.columns.iter().any(|column| column.edges.contains(&edge.edges[0])));
    let marks =
        if has_letters(trace) { used.map(|edge| lettered(figure, edge, Ink::Warning)).collect() } else { Vec::new() };
    vec![
        Slide { focus: focus.clone(), ..step("Without planarity", text, false, halves(&found.cut)) },
        bits_step(figure, trace),
        Slide { cut: found.cut.clone(), focus, ..step("Elimination", outcome, false, marks) },
    ]
}

fn has_letters(trace: &EliminationTrace) -> bool {
    (1..=MOST_LETTERED_EDGES).contains(&trace.edges.len())
}

fn lettered(figure: &Figure, edge: &TracedColumn, ink: Ink) -> Mark {
    let [from, to] = edge.edges[0].map(|node| figure.places[node]);
    Mark::Text(between(from, to, 0.28), edge.vector.filter(|&own| own != 0).map(letters).unwrap_or_default(), ink)
}

/// Without a handle there is no F yet, so the dominoes are drawn as plain regions.
fn halves(cut: &Cut) -> Vec<Mark> {
    let regions = |(index, domino): (usize, &domino_separator::Domino)| {
        Mark::Regions(
            vec![domino.a.clone(), domino.b.clone(), [&domino.a[..], &domino.b[..]].concat()],
            Ink::Hue(index),
        )
    };
    cut.dominoes.iter().enumerate().map(regions).collect()
}

fn weights(columns: &[TracedColumn]) -> String {
    let terms: Vec<String> = columns.iter().map(|column| fraction(column.weight)).collect();
    let total = fraction(columns.iter().map(|column| column.weight).sum());
    if (2..=MOST_TERMS).contains(&terms.len()) { format!("{} = {total}", terms.join(" + ")) } else { total }
}

/// The edges outside the tree are called a, b, c and so on.
fn letters(vector: u64) -> String {
    let own: String =
        ('a'..='z').zip(0..).filter(|(_, bit)| vector >> bit & 1 == 1).map(|(letter, _)| letter).collect();
    if own.is_empty() { "nothing".into() } else { own }
}

fn bits_step(figure: &Figure, trace: &EliminationTrace) -> Slide {
    let line = |ends: &[usize; 2]| ends.map(|node| figure.places[node]).to_vec();
    let other_edges: Vec<Vec<Place>> = trace.other_edges.iter().map(line).collect();
    let mut text = format!(
        "Take a spanning tree. Each of the {} outside it (red) closes one cycle. A set of edges is the boundary of a \
         handle exactly if it meets each of those cycles an even number of times.",
        counted(other_edges.len(), "edge", "edges"),
    );
    let mut marks = vec![lines(other_edges, Ink::Warning, 3.0, false)];
    if has_letters(trace) {
        text += " Name the cycles a, b, c and so on. Each edge shows the letters of the cycles that hold it. A domino gets \
                 the sum of the edges between its halves, where a letter twice cancels.";
        let ink =
            |edge: &TracedColumn| if trace.other_edges.contains(&edge.edges[0]) { Ink::Warning } else { Ink::Hue(0) };
        marks.extend(trace.edges.iter().map(|edge| lettered(figure, edge, ink(edge))));
    } else {
        text += " So each edge gets a bit for each cycle that holds it, and a domino the sum modulo 2 of the edges \
                 between its halves.";
    }
    step("A bit for each cycle", text, false, marks)
}

fn elimination_text(found: &ScoredCut, dominoes: &[TracedColumn], singles: &[TracedColumn]) -> String {
    let columns = || dominoes.iter().chain(singles).enumerate();
    let term = |(index, column): (usize, &TracedColumn)| {
        let owner = if index < dominoes.len() { format!("domino {}", index + 1) } else { "an edge".into() };
        column.vector.map(|vector| format!("{} from {owner}", letters(vector)))
    };
    let terms: Option<Vec<String>> = columns().map(term).collect();
    let sum = terms.filter(|terms| terms.len() <= MOST_TERMS).map(|terms| format!(": {}", terms.join(", ")));
    let with_singles = match singles.len() {
        0 => String::new(),
        count => format!(" and {}, which form F", counted(count, "single edge", "single edges")),
    };
    format!(
        "Gaussian elimination, lightest first, finds sets in which everything cancels. Here it does for {}{with_singles}{}. \
         So their edges are the boundary of a handle. The number of dominoes is odd, and all together weigh {}, so the cut \
         is violated by {}.",
        counted(dominoes.len(), "domino", "dominoes"),
        sum.unwrap_or_default(),
        fraction(dominoes.iter().chain(singles).map(|column| column.weight).sum()),
        fraction(found.violation),
    )
}
