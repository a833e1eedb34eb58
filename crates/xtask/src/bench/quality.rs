//! How good the cuts and the bounds are.

use super::{Bench, cuts, number, stem, table, with_dominoes};
use crate::shell::{command, files_in, shared};
use anyhow::Result;
use serde_json::Value;
use std::fs;

pub(super) fn strength(bench: &Bench) -> Result<()> {
    let (points, known) = match shared().map(|shared| shared.join("data")) {
        Some(data) => {
            (files_in(&data.join("nonplanar"))?, serde_json::from_slice(&fs::read(data.join("points.json"))?)?)
        }
        None => (vec![bench.generate(2_000, "--time-limit 10")?[1].clone()], Value::Null),
    };
    table("Non-planar points", &["point", "best known", "first cut", "cuts", "from the random walk alone", "time"]);
    for point in points {
        let run = bench.domino(1, "separate --stats", &point)?;
        let (result, name) = (run.json()?, stem(&point));
        let from_walk = run.errors.lines().last().and_then(|line| line.split(' ').next()).unwrap_or_default();
        let (best_known, first) = (
            number(&known[format!("nonplanar/{name}.x")]["best_known"]),
            cuts(&result)?.first().map_or(0.0, |cut| number(&cut["violation"])),
        );
        println!(
            "| {name} | {best_known:.4} | {first:.4} | {} | {from_walk} | {:.2} s |",
            with_dominoes(&result)?,
            run.seconds
        );
    }
    Ok(())
}

pub(super) fn bounds(bench: &Bench) -> Result<()> {
    let Some(data) = shared().map(|shared| shared.join("data")) else {
        println!("\nThe bounds were skipped, since ../shared is absent.");
        return Ok(());
    };
    let known: Value = serde_json::from_slice(&fs::read(data.join("instances.json"))?)?;
    table(
        "Bounds within 300 s on two threads",
        &["instance", "subtour bound", "bound", "optimum", "gap closed", "stopped", "rounds", "tour above optimum"],
    );
    for name in ["pcb3038", "fnl4461", "rl5915", "rl5934", "pla7397"] {
        let (instance, certificate) =
            (data.join(format!("tsplib/{name}.tsp")), bench.folder.join(format!("{name}.json")));
        let run = bench.domino(1, "bound --time-limit 300 --threads 2", &instance)?;
        fs::write(&certificate, &run.output)?;
        bench.measure(1, command(&bench.domino, "verify").args([instance, certificate]))?;
        let result = run.json()?;
        let [subtour, bound, tour] = ["subtour_bound", "bound", "tour_length"].map(|field| number(&result[field]));
        let optimum = number(&known[name]["optimum"]);
        let (closed, excess) = (100.0 * (bound - subtour) / (optimum - subtour), 100.0 * (tour / optimum - 1.0));
        let stopped = result["stopped"].as_str().unwrap_or_default();
        println!(
            "| {name} | {subtour:.1} | {bound:.1} | {optimum} | {closed:.1}% | {stopped}, {:.0} s | {} | {excess:.2}% |",
            run.seconds, result["rounds"]
        );
    }
    Ok(())
}
