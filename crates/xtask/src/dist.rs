//! The static site: `index.html`, the service worker, and folders of assets named after their content.

use crate::shell::{copy, files_in, scratch};
use crate::wasm::{Module, Toolchain};
use crate::{land, notices, setup};
use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::{Path, PathBuf};

/// The headers that every host should send, from `deploy/_headers`.
pub fn headers() -> Result<Vec<(String, String)>> {
    let text = fs::read_to_string("deploy/_headers")?;
    let for_all = text.lines().skip_while(|line| *line != "/*").skip(1).map_while(|line| line.trim().split_once(": "));
    Ok(for_all.map(|(name, value)| (name.into(), value.into())).collect())
}

/// Returns a folder with the assets.
pub fn build() -> Result<PathBuf> {
    setup::npm_packages()?;
    let toolchain = Toolchain::provide()?;
    let assets = scratch("assets")?;
    // Linking takes one core, and the two sets of flags share nothing.
    std::thread::scope(|scope| {
        let with_threads = scope.spawn(|| {
            build_with_threads(toolchain, Module::FirstEngine, &assets.join("threads"))?;
            build_with_threads(toolchain, Module::FullEngine, &assets.join("solver"))
        });
        toolchain.build(Module::Page, &assets)?;
        toolchain.build(Module::PlainEngine, &assets.join("plain"))?;
        toolchain.build(Module::Converter, &assets.join("converter"))?;
        with_threads.join().ok().context("the build with threads panicked")?
    })?;
    for name in ["boot.js", "platform.js", "storage.js", "worker.js", "thread.js", "style.css", "icon.svg"] {
        fs::copy(Path::new("www").join(name), assets.join(name))?;
    }
    fs::write(assets.join("land.bin"), land::outlines()?)?;

    if Path::new("dist").exists() {
        fs::remove_dir_all("dist")?;
    }
    let published = format!("assets/{}", publish(&assets, "domino")?);
    let policy = headers()?
        .into_iter()
        .find(|(name, _)| name == "Content-Security-Policy")
        .context("deploy/_headers has no policy")?
        .1;
    fs::write(
        "dist/index.html",
        fs::read_to_string("index.html")?.replace("{{assets}}", &published).replace("{{policy}}", &policy),
    )?;
    fs::copy("www/sw.js", "dist/sw.js")?;
    fs::copy("deploy/_headers", "dist/_headers")?;
    fs::write("dist/NOTICES.txt", notices::of_site()?)?;
    eprintln!("The site is in dist/");
    Ok(assets)
}

/// Puts `www/pool.js` in the place of wasm-bindgen-rayon's helper, under a name that the page can know.
fn build_with_threads(toolchain: Toolchain, module: Module, folder: &Path) -> Result<()> {
    toolchain.build(module, folder)?;
    let helpers = files_in(&folder.join("snippets"))?;
    ensure!(helpers.len() == 1, "expected one helper script of wasm-bindgen-rayon for www/pool.js to replace");
    let helper = helpers[0].strip_prefix(folder)?.to_string_lossy().replace('\\', "/");
    let bindings = fs::read_to_string(folder.join("engine.js"))?;
    ensure!(bindings.contains(&helper), "the bindings do not import {helper}");
    fs::write(folder.join("engine.js"), bindings.replace(&helper, "pool.js"))?;
    fs::copy("www/pool.js", folder.join("pool.js"))?;
    Ok(fs::remove_dir_all(folder.join("snippets"))?)
}

/// Copies a folder into `dist/assets`, under a name that changes whenever its content does.
fn publish(folder: &Path, stem: &str) -> Result<String> {
    let files = files_in(folder)?;
    let mut hash = Sha256::new();
    for file in &files {
        hash.update(file.strip_prefix(folder)?.to_string_lossy().as_bytes());
        hash.update(fs::read(file)?);
    }
    let name = format!("{stem}-{:.16x}", hash.finalize());
    for file in &files {
        copy(file, &Path::new("dist/assets").join(&name).join(file.strip_prefix(folder)?))?;
    }
    Ok(name)
}
