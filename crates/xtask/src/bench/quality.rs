//! How good the cuts are.

use super::{Bench, cuts, number, stem, table, with_dominoes};
use crate::shell::{files_in, shared};
use anyhow::Result;
use serde_json::Value;
use std::fs;

pub(super) fn strength(bench: &Bench) -> Result<()> {
    let mut points = Vec::new();
    for (folder, answers) in [("nonplanar", "points.json"), ("far-from-planar", "far-from-planar.json")] {
        let Some(data) = shared().map(|shared| shared.join("data")) else { break };
        let known: Value = serde_json::from_slice(&fs::read(data.join(answers))?)?;
        for point in files_in(&data.join(folder))? {
            let name = format!("{}.x", stem(&point));
            let own = known.get(&name).unwrap_or(&known[format!("{folder}/{name}")]);
            points.push((number(&own["best_known"]), point));
        }
    }
    if points.is_empty() {
        points.push((f64::NAN, bench.generate(2_000, "--time-limit 10")?[1].clone()));
    }
    table("Non-planar points", &["point", "best known", "first cut", "cuts", "found by", "time"]);
    for (best_known, point) in points {
        let run = bench.domino(1, "separate --stats", &point)?;
        let (result, name) = (run.json()?, stem(&point));
        let methods = run.errors.lines().find_map(|line| line.strip_prefix("cuts found by: ")).unwrap_or_default();
        let methods = methods.split(", ").filter(|share| !share.ends_with(" 0")).collect::<Vec<_>>().join(", ");
        let first = cuts(&result)?.first().map_or(0.0, |cut| number(&cut["violation"]));
        let count = with_dominoes(&result)?;
        println!("| {name} | {best_known:.4} | {first:.4} | {count} | {methods} | {:.2} s |", run.seconds);
    }
    Ok(())
}
