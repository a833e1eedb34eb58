//! How time and memory grow with the size of the input.

use super::{Bench, random_instance, stem, table};
use crate::shell::shared;
use anyhow::Result;
use std::path::PathBuf;

pub(super) fn separation(bench: &Bench) -> Result<()> {
    let names = ["planar/pr1002", "planar/pcb3038", "planar/pla7397", "hard/d18512", "large/pla85900"];
    let points: Vec<PathBuf> = match shared() {
        Some(shared) => names.iter().map(|name| shared.join(format!("data/{name}-subtour.x"))).collect(),
        None => [1_000, 3_000, 10_000]
            .into_iter()
            .map(|cities| Ok(bench.generate(cities, "--subtour-only")?[1].clone()))
            .collect::<Result<_>>()?,
    };
    table("Subtour optima on one thread", &["point", "`--max-cuts 1`", "memory", "default", "memory"]);
    for point in points {
        let (best, all) = (
            bench.domino(5, "separate --threads 1 --max-cuts 1", &point)?,
            bench.domino(5, "separate --threads 1", &point)?,
        );
        println!(
            "| {} | {:.3} s | {:.0} MiB | {:.3} s | {:.0} MiB |",
            stem(&point),
            best.seconds,
            best.mebibytes,
            all.seconds,
            all.mebibytes
        );
    }
    Ok(())
}

pub(super) fn reading(bench: &Bench) -> Result<()> {
    fn rows(count: usize, row: impl Fn(usize) -> String) -> String {
        (0..count).map(row).collect()
    }
    fn matrix(size: usize) -> String {
        let cities = (10 * size).isqrt();
        rows(cities, |u| rows(cities, |v| format!("{};", 7 * u.abs_diff(v))) + "\n")
    }
    type Writer = fn(usize) -> String;
    let formats: [(&str, Writer); 5] = [
        ("TSPLIB", random_instance),
        ("x*", |n| format!("{n} {n}\n{}", rows(n, |u| format!("{u} {} 1.000000\n", (u + 1) % n)))),
        ("CSV with names", |n| {
            format!("name,x,y\n{}", rows(n, |u| format!("town {u},{}.5,{}\n", u * 7 % 1000, u % 997)))
        }),
        ("solver solution", |n| rows(n, |u| format!("x[{u},{}] 1\n", (u + 1) % n))),
        ("matrix, 10 entries for each row", matrix),
    ];
    table("Reading", &["format", "85,900 rows", "memory", "859,000 rows", "memory"]);
    for (name, write) in formats {
        let mut row = format!("| {name} |");
        for size in [85_900, 859_000] {
            let file = bench.folder.join("input");
            std::fs::write(&file, write(size))?;
            let run = bench.domino(3, "info", &file)?;
            row += &format!(" {:.3} s | {:.0} MiB |", run.seconds, run.mebibytes);
        }
        println!("{row}");
    }
    Ok(())
}
