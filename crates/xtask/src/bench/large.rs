//! Bounds, tours and proofs on instances of thousands of cities.

use super::{Bench, Measured, number, table};
use crate::shell::{command, shared};
use anyhow::Result;
use serde_json::Value;
use std::fs;
use std::path::PathBuf;

/// Those of the paper's Table 1.
const PAPER: [&str; 5] = ["pcb3038", "fnl4461", "rl5915", "rl5934", "pla7397"];

struct Published {
    data: PathBuf,
    facts: Value,
}

impl Published {
    fn find() -> Result<Option<Self>> {
        let Some(data) = shared().map(|shared| shared.join("data")) else {
            println!("\nThe large instances were skipped, since ../shared is absent.");
            return Ok(None);
        };
        Ok(Some(Self { facts: serde_json::from_slice(&fs::read(data.join("instances.json"))?)?, data }))
    }

    fn file(&self, name: &str) -> PathBuf {
        self.data.join(format!("tsplib/{name}.tsp"))
    }

    fn optimum(&self, name: &str) -> f64 {
        number(&self.facts[name]["optimum"])
    }
}

pub(super) fn bounds(bench: &Bench, seconds: u32) -> Result<()> {
    let Some(published) = Published::find()? else { return Ok(()) };
    table(
        &format!("Bounds within {seconds} s on two threads"),
        &["instance", "cuts", "subtour bound", "bound", "optimum", "gap closed", "stopped", "rounds"],
    );
    let certificate = bench.folder.join("bound.json");
    for name in PAPER {
        for cuts in ["all", "no-domino"] {
            let arguments = format!("bound --cuts {cuts} --time-limit {seconds} --threads 2");
            let run = bench.domino(1, &arguments, &published.file(name))?;
            fs::write(&certificate, &run.output)?;
            bench.measure(1, command(&bench.domino, "verify").arg(published.file(name)).arg(&certificate))?;
            let (result, optimum) = (run.json()?, published.optimum(name));
            let [subtour, bound] = ["subtour_bound", "bound"].map(|field| number(&result[field]));
            let closed = 100.0 * (bound - subtour) / (optimum - subtour);
            let (stopped, rounds) = (ending(&run)?, &result["rounds"]);
            println!(
                "| {name} | {cuts} | {subtour:.1} | {bound:.1} | {optimum} | {closed:.1}% | {stopped} | {rounds} |"
            );
        }
    }
    Ok(())
}

pub(super) fn solves(bench: &Bench) -> Result<()> {
    let Some(published) = Published::find()? else { return Ok(()) };
    table(
        "Large solves on two threads",
        &["instance", "flags", "stopped", "tour above optimum", "proved gap", "subproblems", "memory", "its check"],
    );
    let longer = [
        ("pcb3038", "--time-limit 3600"),
        ("usa13509", "--time-limit 600 --gap 0.5%"),
        ("pla85900", "--time-limit 600 --gap 1%"),
    ];
    let proof = bench.folder.join("proof.json");
    for (name, flags) in PAPER.map(|name| (name, "--time-limit 60")).into_iter().chain(longer) {
        let mut solve = command(&bench.domino, &format!("solve --json --threads 2 {flags} --proof"));
        let run = bench.measure(1, solve.arg(&proof).arg(published.file(name)))?;
        let check = bench.measure(1, command(&bench.domino, "verify").arg(published.file(name)).arg(&proof))?;
        let result = run.json()?;
        let [tour, bound] = ["tour_length", "bound"].map(|field| number(&result[field]));
        let (excess, gap) = (100.0 * (tour / published.optimum(name) - 1.0), 100.0 * (1.0 - bound / tour));
        let (stopped, subproblems) = (ending(&run)?, &result["subproblems"]);
        println!(
            "| {name} | `{flags}` | {stopped} | {excess:.3}% | {gap:.3}% | {subproblems} | {:.0} MiB | {:.1} s |",
            run.mebibytes, check.seconds
        );
    }
    Ok(())
}

fn ending(run: &Measured) -> Result<String> {
    Ok(format!("{}, {:.0} s", run.json()?["stopped"].as_str().unwrap_or_default(), run.seconds))
}
