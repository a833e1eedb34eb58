//! Points and cuts as text for other programs.

use crate::Numbering;
use crate::error::excerpt;
use domino_separator::{Cut, Point, ScoredCut, Separation};
use std::collections::BTreeMap;
use std::fmt::Write;

/// A point in Concorde's format. Reading it back gives the same values.
pub fn point_text(point: &Point) -> String {
    let edges: String = point.edges().iter().map(|edge| format!("{} {} {}\n", edge.u, edge.v, edge.x)).collect();
    format!("{} {}\n{edges}", point.nodes(), point.edges().len())
}

/// One inequality and its sets, for a LaTeX document with `amsmath`.
pub fn latex(name: &str, scored: &ScoredCut, numbering: &Numbering) -> String {
    let set = |nodes: &[usize]| {
        let numbers: Vec<String> = nodes.iter().map(|&node| numbering.of(node).to_string()).collect();
        format!("\\{{{}\\}}", numbers.join(",\\allowbreak "))
    };
    let escape = |character: char| match character {
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        other => other.to_string(),
    };
    let Cut { handle, dominoes } = &scored.cut;
    let (name, right): (String, _) = (excerpt(name).chars().map(escape).collect(), scored.cut.right_hand_side());
    let mut text = format!("The point \\emph{{{name}}} violates the {} inequality\n\\[\n", scored.kind.name());
    if scored.violation <= 0.0 {
        text = text.replacen("} violates the", "} satisfies the", 1);
    }
    let left = format!("Its left side is ${:.6}$.", right as f64 - scored.violation);
    if dominoes.is_empty() {
        return format!("{text}  x(\\delta(S)) \\ge 2\n\\]\nwith $S = {}$.\n{left}\n", set(handle));
    }
    let count = dominoes.len();
    let _ = writeln!(
        text,
        "  \\sum_{{j=1}}^{{{count}}} \\bigl( x(E(A_j : B_j)) + x(\\delta(A_j \\cup B_j)) \\bigr) + x(F) \\ge {right},\n\\]"
    );
    let _ = writeln!(
        text,
        "where $F$ holds the edges that lie in an odd number of the sets $\\delta(H)$ and $E(A_j : B_j)$, and"
    );
    let _ = write!(text, "$H = {}$", set(handle));
    for (j, domino) in (1..).zip(dominoes) {
        let _ = write!(text, ",\n$A_{{{j}}} = {}$, $B_{{{j}}} = {}$", set(&domino.a), set(&domino.b));
    }
    format!("{text}.\n{left}\n")
}

/// Rows in CPLEX LP format, over variables `x_u_v` with u < v, for a model that has the degree equations.
///
/// The ≥ form has a term for nearly every edge at each node of a cut. Subtracting degree equations leaves a ≤ row on
/// the edges inside its sets, which also stays valid in a model that lacks some of them. Cuts that would take the text
/// beyond five million terms are left out, and a comment says so.
pub fn lp_rows(name: &str, cuts: &[ScoredCut], numbering: &Numbering) -> String {
    let mut budget: u64 = 5_000_000;
    let mut text =
        format!("\\ Cuts for {}\n\\ They assume that the edges at each node add up to 2.\nSubject To\n", excerpt(name));
    for (index, ScoredCut { cut, kind, .. }) in (1..).zip(cuts) {
        let teeth = cut.dominoes.iter().map(|domino| [&domino.a[..], &domino.b[..]].concat());
        let sets: Vec<Vec<usize>> = [cut.handle.clone()].into_iter().chain(teeth).collect();
        let Some(left) = budget.checked_sub(sets.iter().map(|set| (set.len() as u64).pow(2) / 2).sum()) else {
            let _ = writeln!(text, "\\ Cut {index} is left out: it has too many terms.");
            continue;
        };
        budget = left;
        let mut multiplier: BTreeMap<usize, usize> = BTreeMap::new();
        for &node in sets.iter().flatten() {
            *multiplier.entry(node).or_default() += 1;
        }
        let inside = sets
            .iter()
            .flat_map(|set| set.iter().flat_map(move |&u| set.iter().filter(move |&&v| u < v).map(move |&v| (u, v))));
        let mut pairs: Vec<(usize, usize)> = inside.collect();
        pairs.sort_unstable();
        pairs.dedup();
        let terms = pairs
            .iter()
            .zip(cut.coefficients(pairs.iter().copied()))
            .map(|(&(u, v), own)| (u, v, multiplier[&u] + multiplier[&v] - own));
        // Every term is even, since it counts both ends.
        let terms: Vec<String> = (terms.filter(|term| term.2 > 0))
            .map(|(u, v, twice)| {
                let (u, v) = (numbering.of(u), numbering.of(v));
                let factor = if twice == 2 { String::new() } else { format!("{} ", twice as f64 / 2.0) };
                format!("{factor}x_{}_{}", u.min(v), u.max(v))
            })
            .collect();
        if terms.is_empty() {
            let _ = writeln!(text, "\\ Cut {index} is a degree equation.");
            continue;
        }
        let right = multiplier.values().sum::<usize>() as f64 - cut.right_hand_side() as f64 / 2.0;
        let lines: Vec<String> = terms.chunks(8).map(|line| line.join(" + ")).collect();
        let _ = writeln!(text, " {}_{index}: {} <= {right}", kind.name().replace('-', "_"), lines.join("\n   + "));
    }
    text + "End\n"
}

/// Text as a cell. A leading apostrophe keeps spreadsheets from running it as a formula.
pub(crate) fn csv_text(text: &str) -> String {
    let text = excerpt(text);
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

/// One CSV row for each cut and one for each stage.
pub fn statistics_csv(name: &str, separation: &Separation) -> String {
    let name = csv_text(name);
    let mut text =
        "point,record,name,violation,dominoes,handle_nodes,cut_nodes,stage_nodes,stage_edges,seconds\r\n".to_owned();
    for ScoredCut { kind, violation, cut, .. } in &separation.cuts {
        let _ = write!(
            text,
            "{name},cut,{},{violation},{},{},{},,,\r\n",
            kind.name(),
            cut.dominoes.len(),
            cut.handle.len(),
            cut.size()
        );
    }
    for report in &separation.stages {
        let _ = write!(
            text,
            "{name},stage,{},,,,,{},{},{:.6}\r\n",
            report.stage.name(),
            report.nodes,
            report.edges,
            report.seconds
        );
    }
    text
}
