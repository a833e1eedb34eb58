//! Where a search's work went, as a table and as JSON.

use domino_proof::Aim;
use domino_solver::{Account, Search, Statistics};
use serde_json::{Map, Value, json};

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn statistics_json(search: &Search, aim: Aim, seed: u64) -> Value {
    let Statistics { ledger, root_bound, edges_left } = search.statistics();
    let root_bound = root_bound.map(|bound| aim.signed(bound));
    let work: Map<String, Value> =
        ledger.accounts().map(|(activity, own)| (activity.name().into(), json!(own))).collect();
    json!({"version": VERSION, "seed": seed, "root_bound": root_bound, "edges_left": edges_left, "work": work})
}

pub fn statistics_text(search: &Search, aim: Aim, seed: u64) -> String {
    let Statistics { ledger, root_bound, edges_left } = search.statistics();
    let mut lines = vec![format!("version  {VERSION}, seed {seed}")];
    lines.extend(root_bound.map(|bound| format!("root     a bound of {}", digits(aim.signed(bound), 10))));
    lines.extend(edges_left.map(|edges| format!("edges    {edges} are left after elimination")));
    lines.push(format!("\n{:<12}{:>9}{:>10}{:>9}{:>13}", "work", "calls", "seconds", "cuts", "gain"));
    for (activity, Account { calls, seconds, cuts, gain }) in ledger.accounts() {
        let cuts = if cuts > 0 { cuts.to_string() } else { String::new() };
        let gain = if gain > 0.0 { digits(gain, 4) } else { String::new() };
        lines.push(format!("{:<12}{calls:>9}{seconds:>10.3}{cuts:>9}{gain:>13}", activity.name()).trim_end().into());
    }
    lines.join("\n")
}

/// Rounded to so many significant digits.
fn digits(value: f64, count: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", count - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}
