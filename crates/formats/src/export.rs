//! Points and cuts as text for other programs.

use crate::Numbering;
use crate::error::excerpt;
use domino_separator::{Cut, Point, ScoredCut, Separation};
use std::fmt::Write;

pub use crate::lp_rows::lp_rows;
#[doc(hidden)]
pub use crate::lp_rows::numbered_lp_rows;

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

/// Without it, spreadsheets take UTF-8 for their system's old encoding.
pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';

/// Text as a cell. A leading apostrophe keeps spreadsheets from running it as a formula.
pub(crate) fn csv_text(text: &str) -> String {
    let text = excerpt(text);
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

/// One CSV row for each cut and one for each stage.
pub fn statistics_csv(name: &str, separation: &Separation) -> String {
    let name = csv_text(name);
    let mut text = format!(
        "{BYTE_ORDER_MARK}point,record,name,violation,dominoes,handle_nodes,cut_nodes,stage_nodes,stage_edges,seconds,method\r\n"
    );
    for (index, ScoredCut { kind, violation, cut, .. }) in separation.cuts.iter().enumerate() {
        let method = separation.methods.get(index).map_or("", |method| method.name());
        let _ = write!(
            text,
            "{name},cut,{},{violation},{},{},{},,,,{method}\r\n",
            kind.name(),
            cut.dominoes.len(),
            cut.handle.len(),
            cut.size()
        );
    }
    for report in &separation.stages {
        let _ = write!(
            text,
            "{name},stage,{},,,,,{},{},{:.6},\r\n",
            report.stage.name(),
            report.nodes,
            report.edges,
            report.seconds
        );
    }
    text
}
