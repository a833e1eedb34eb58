//! `domino-mpi` on this machine, and its simulation of larger ones.

use super::{Bench, Measured, number, table};
use crate::checks::build_mpi;
use crate::shell::{command, output};
use anyhow::{Result, ensure};
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};

/// Uniform cities, and flags with which they take a hundred subproblems or more.
const MEASURED: [(usize, &str); 2] = [(900, "--cuts no-domino --seed 3"), (1700, "--cuts all")];
/// A wide tree, which is only recorded.
const WIDE: (usize, &str) = (800, "--cuts no-domino");

struct Case<'a> {
    bench: &'a Bench,
    program: &'a Path,
    name: String,
    flags: &'static str,
    instance: PathBuf,
    recording: PathBuf,
}

impl<'a> Case<'a> {
    fn new(bench: &'a Bench, program: &'a Path, (cities, flags): (usize, &'static str)) -> Result<Self> {
        let [instance, recording] = ["tsp", "recording"].map(|end| bench.folder.join(format!("uniform{cities}.{end}")));
        fs::write(&instance, super::random_instance(cities))?;
        Ok(Self { bench, program, name: format!("uniform{cities} `{flags}`"), flags, instance, recording })
    }

    fn solve(&self, workers: usize, is_recorded: bool) -> Result<Measured> {
        let mut mpirun = command("mpirun", &format!("--allow-run-as-root --oversubscribe -n {}", workers + 1));
        mpirun.arg(self.program).args("solve --json --threads 1 --width 512".split(' '));
        mpirun.args(self.flags.split(' ')).arg(&self.instance);
        if is_recorded {
            mpirun.arg("--record").arg(&self.recording);
        }
        self.bench.measure(1, &mut mpirun)
    }

    fn simulate(&self, workers: &str) -> Result<Vec<Value>> {
        let mut simulate = command(self.program, &format!("simulate --json --workers {workers}"));
        Ok(serde_json::from_str(&output(simulate.arg(&self.recording))?)?)
    }
}

pub(super) fn speed_ups(bench: &Bench) -> Result<()> {
    let program = build_mpi()?;
    let mut recorded = Vec::new();
    for case in MEASURED.into_iter().chain([WIDE]) {
        let case = Case::new(bench, &program, case)?;
        let subproblems = number(&case.solve(1, true)?.json()?["subproblems"]);
        recorded.push((case, subproblems));
    }

    table("One-thread workers", &["search", "subproblems", "one", "two", "faster by", "simulated"]);
    for (case, subproblems) in &recorded[..MEASURED.len()] {
        let (one, two) = (case.solve(1, false)?, case.solve(2, false)?);
        ensure!(one.output == two.output, "{} differs", case.name);
        ensure!(one.json()?["optimal"] == true, "{} was not proved", case.name);
        let (one, two, simulated) = (one.seconds, two.seconds, number(&case.simulate("2")?[0]["speed_up"]));
        println!("| {} | {subproblems} | {one:.1} s | {two:.1} s | {:.2} | {simulated:.2} |", case.name, one / two);
    }

    let shares = ["working", "narrow_steps", "slowest_tasks", "master", "messages"];
    table("A simulation", &[&["search", "subproblems", "workers", "speed-up"][..], &shares].concat());
    for (case, subproblems) in &recorded {
        for row in case.simulate("16,64,256")? {
            let shares = shares.map(|name| format!("{:.0}%", 100.0 * number(&row[name]).max(0.0))).join(" | ");
            let (workers, speed_up) = (&row["workers"], number(&row["speed_up"]));
            println!("| {} | {subproblems} | {workers} | {speed_up:.1} | {shares} |", case.name);
        }
    }
    Ok(())
}
