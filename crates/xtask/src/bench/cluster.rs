//! `domino-mpi` on this machine, and its simulation of larger ones.

use super::{Bench, Measured, number, stem, table};
use crate::checks::build_mpi;
use crate::shell::{command, output};
use anyhow::{Result, ensure};
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};

const MPIRUN: &str = "--allow-run-as-root --oversubscribe";
/// Of uniform instances whose trees have a hundred subproblems or more.
const CITIES: [usize; 2] = [1100, 1300];
const SIMULATED_WORKERS: &str = "16,64,256";
const WIDTH: usize = 512;

pub(super) fn speed_ups(bench: &Bench) -> Result<()> {
    let program = build_mpi()?;
    let solve = |workers: usize, flags: &str, instance: &Path| -> Result<Measured> {
        let mut mpirun = command("mpirun", &format!("{MPIRUN} -n {}", workers + 1));
        mpirun.arg(&program).args(format!("solve --json --threads 1 --width {WIDTH}").split(' ')).arg(instance);
        if !flags.is_empty() {
            mpirun.arg(flags).arg(recording_of(bench, instance));
        }
        bench.measure(1, &mut mpirun)
    };
    let simulate = |workers: &str, instance: &Path| -> Result<Vec<Value>> {
        let mut simulate = command(&program, &format!("simulate --json --workers {workers}"));
        Ok(serde_json::from_str(&output(simulate.arg(recording_of(bench, instance)))?)?)
    };

    let instances = instances(bench)?;
    table("One-thread workers", &["instance", "subproblems", "one", "two", "faster by", "simulated"]);
    for instance in &instances {
        let (one, two) = (solve(1, "", instance)?, solve(2, "", instance)?);
        ensure!(one.output == two.output && one.json()?["optimal"] == true, "{} differs", instance.display());
        solve(1, "--record", instance)?;
        let (subproblems, predicted) = (number(&one.json()?["subproblems"]), simulate("2", instance)?);
        println!(
            "| {} | {subproblems} | {:.1} s | {:.1} s | {:.2} | {:.2} |",
            stem(instance),
            one.seconds,
            two.seconds,
            one.seconds / two.seconds,
            number(&predicted[0]["speed_up"])
        );
    }

    let columns = ["instance", "workers", "speed-up", "working", "narrow steps", "slowest tasks", "master", "messages"];
    table("A simulation, with the shares of all workers' time", &columns);
    for instance in &instances {
        for row in simulate(SIMULATED_WORKERS, instance)? {
            let shares = ["working", "narrow_steps", "slowest_tasks", "master", "messages"];
            let shares = shares.map(|name| format!("{:.0}%", 100.0 * number(&row[name]).max(0.0))).join(" | ");
            println!("| {} | {} | {:.1} | {shares} |", stem(instance), row["workers"], number(&row["speed_up"]));
        }
    }
    Ok(())
}

fn recording_of(bench: &Bench, instance: &Path) -> PathBuf {
    bench.folder.join(format!("{}.recording", stem(instance)))
}

fn instances(bench: &Bench) -> Result<Vec<PathBuf>> {
    let mut instances = Vec::new();
    for cities in CITIES {
        let path = bench.folder.join(format!("uniform{cities}.tsp"));
        fs::write(&path, super::random_instance(cities))?;
        instances.push(path);
    }
    Ok(instances)
}
