//! Compiling to WebAssembly. Threads need a standard library with atomics, so it is rebuilt from source.

use crate::setup::{DEBIAN_RUST, provide};
use crate::shell::{command, output, root, run, succeeds, target};
use anyhow::Result;
use std::path::Path;
use std::process::Command;

const THREAD_FLAGS: &str = "-Ctarget-feature=+atomics,+bulk-memory,+simd128 -Clink-arg=--shared-memory -Clink-arg=--import-memory \
    -Clink-arg=--max-memory=1073741824 -Clink-arg=--export=__wasm_init_tls -Clink-arg=--export=__tls_size \
    -Clink-arg=--export=__tls_align -Clink-arg=--export=__tls_base -Clink-arg=--export=__heap_base";

/// A panic in the browser is a trap that nobody reads, so its message and its place need not be downloaded.
const SIZE_FLAGS: [&str; 2] = ["-Zunstable-options", "-Cpanic=immediate-abort"];

/// A browser optimises a hot function whole, on a core that the engine's threads want. This keeps large functions from
/// being merged into huge ones.
const INLINING_FLAGS: [&str; 1] = ["-Cllvm-args=-inline-max-stacksize=256"];

#[derive(Clone, Copy, PartialEq)]
pub enum Toolchain {
    /// The one on PATH, which has `rust-src`.
    Default,
    /// Debian's, for machines where rustup cannot download.
    Debian,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Module {
    Page,
    /// With threads, and without the solver.
    FirstEngine,
    /// With both.
    FullEngine,
    /// With the solver, and without threads.
    PlainEngine,
    /// The readers of workbooks and GeoJSON.
    Converter,
}

impl Toolchain {
    pub fn provide() -> Result<Self> {
        let sysroot = output(&mut command("rustc", "--print sysroot"))?;
        if sysroot.trim() != "/usr" && Path::new(sysroot.trim()).join("lib/rustlib/src/rust/library").exists() {
            return Ok(Self::Default);
        }
        if !DEBIAN_RUST.is_present() {
            eprintln!("Installing rust-src with rustup");
            if succeeds(&mut command("rustup", "component add rust-src")) {
                return Ok(Self::Default);
            }
            eprintln!("rustup could not add it");
            provide(&[DEBIAN_RUST])?;
        }
        Ok(Self::Debian)
    }

    fn cargo(self) -> Command {
        let mut cargo = command(if self == Self::Debian { "/usr/bin/cargo" } else { "cargo" }, "");
        if self == Self::Debian {
            cargo.env("RUSTC", "/usr/bin/rustc").env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld-22");
            cargo.env_remove("CARGO").env_remove("LD_LIBRARY_PATH");
        }
        cargo.env("RUSTC_BOOTSTRAP", "1");
        cargo
    }

    /// A compiler that does not know the flags does without, and makes a larger or slower page.
    fn if_known(self, flags: &[&str]) -> Vec<String> {
        let mut probe = command(if self == Self::Debian { "/usr/bin/rustc" } else { "rustc" }, "--print sysroot");
        let are_known = succeeds(probe.args(flags).env("RUSTC_BOOTSTRAP", "1"));
        flags.iter().filter(|_| are_known).map(|&flag| flag.into()).collect()
    }

    /// Compiles a module, and writes it with its JavaScript bindings into `folder`.
    pub fn build(self, module: Module, folder: &Path) -> Result<()> {
        let (package, name) = match module {
            Module::Page => ("domino-web", "page"),
            Module::Converter => ("domino-converter", "engine"),
            _ => ("domino-engine", "engine"),
        };
        let has_threads = matches!(module, Module::FirstEngine | Module::FullEngine);
        // Each set of flags has its own folder, or they would rebuild each other.
        let build_folder = target().join(if has_threads { "wasm-threads" } else { "wasm-plain" });
        let mut flags = self.if_known(&SIZE_FLAGS);
        if has_threads {
            flags.extend(THREAD_FLAGS.split_whitespace().map(String::from));
            flags.extend(self.if_known(&INLINING_FLAGS));
        }
        let private = std::env::home_dir().into_iter().chain([root()]);
        flags.extend(private.map(|path| format!("--remap-path-prefix={}=.", path.display())));

        let mut cargo = self.cargo();
        cargo.args(["rustc", "--locked", "--lib", "--crate-type=cdylib", "--package", package, "--profile=wasm"]);
        cargo
            .args([
                "--target=wasm32-unknown-unknown",
                "-Zbuild-std=std,panic_abort",
                "-Zbuild-std-features=optimize_for_size",
            ])
            .args(has_threads.then_some("--features=threads"))
            .args((module == Module::FirstEngine).then_some("--no-default-features"));
        run(cargo.env("CARGO_TARGET_DIR", &build_folder).env("CARGO_ENCODED_RUSTFLAGS", flags.join("\u{1f}")))?;

        let compiled = build_folder.join("wasm32-unknown-unknown/wasm").join(package.replace('-', "_") + ".wasm");
        let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
        bindgen.input_path(compiled).out_name(name).web(true)?.omit_default_module_path(false).typescript(false);
        bindgen.remove_name_section(true).remove_producers_section(true).generate(folder)
    }
}
