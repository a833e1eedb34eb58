//! How good the cuts are.

use super::{Bench, cuts, number, stem, table, with_dominoes};
use crate::shell::{files_in, shared};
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
