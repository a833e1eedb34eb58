//! The licences of everything that the site or a package bundles.

use crate::shell::{command, output};
use anyhow::{Context, Result};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Arguments of `cargo tree`.
pub const ENGINES: &str =
    "-p domino-engine -p domino-converter --features domino-engine/threads --target wasm32-unknown-unknown";

pub fn of_site() -> Result<String> {
    let credit = "ISC; Michael Bostock; made with Natural Earth, which is in the public domain";
    of_crates(&format!("-p domino-web {ENGINES}"), &[["world-atlas", credit, crate::land::PACKAGE]])
}

/// Each of the `others` is a name, a licence and a folder.
pub fn of_crates(packages: &str, others: &[[&str; 3]]) -> Result<String> {
    let tree = format!("tree --locked {packages} -e normal,no-proc-macro --prefix none");
    let tree = output(&mut command("cargo", &tree))?;
    let bundled: BTreeSet<String> =
        tree.lines().map(|line| line.split(' ').take(2).collect::<Vec<_>>().join(" ")).collect();
    let metadata: Value =
        serde_json::from_str(&output(&mut command("cargo", "metadata --locked --format-version 1"))?)?;

    let mut list = String::new();
    let mut users_of: BTreeMap<String, Vec<String>> = BTreeMap::new();
    let mut add = |name: &str, licence: &str, folder: &Path| -> Result<()> {
        list += &format!("  {name}: {licence}\n");
        for entry in fs::read_dir(folder)?.flatten().filter(|entry| entry.path().is_file()) {
            let file = entry.file_name().to_string_lossy().to_uppercase();
            if ["LICEN", "COPYING", "COPYRIGHT", "NOTICE", "THIRD_PARTY"].iter().any(|start| file.starts_with(start)) {
                users_of
                    .entry(String::from_utf8_lossy(&fs::read(entry.path())?).trim().into())
                    .or_default()
                    .push(name.into());
            }
        }
        Ok(())
    };
    add("Domino", "MIT OR Apache-2.0", Path::new("."))?;
    for [name, licence, folder] in others {
        add(name, licence, Path::new(folder))?;
    }
    for package in metadata["packages"].as_array().context("cargo metadata lists no packages")? {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let (name, folder) =
            (format!("{} v{}", field("name"), field("version")), Path::new(field("manifest_path")).with_file_name(""));
        if bundled.contains(&name) && !package["source"].is_null() {
            let authors: Vec<&str> =
                package["authors"].as_array().into_iter().flatten().filter_map(Value::as_str).collect();
            add(&name, &[field("license")].into_iter().chain(authors).collect::<Vec<_>>().join("; "), &folder)?;
        }
    }
    let texts: String = users_of
        .iter()
        .map(|(text, users)| format!("\n{}\n{}\n\n{text}\n", "=".repeat(80), users.join(", ")))
        .collect();
    Ok(format!(
        "Domino contains the following software. The licence texts follow the list.\n\n{list}  \
         The Rust standard library, with dlmalloc: MIT OR Apache-2.0; The Rust Project Developers\n{texts}"
    ))
}
