use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_domino-mpi");

pub fn in_checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

pub struct Run {
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    pub fn text(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.errors);
        self.output
    }

    pub fn json(self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }
}

impl From<std::process::Output> for Run {
    fn from(done: std::process::Output) -> Self {
        let [output, errors] = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: done.status.code(), output, errors }
    }
}

/// Where commands run. Their words are split at spaces.
pub struct Folder(tempfile::TempDir);

impl Folder {
    /// It holds `branching.tsp`, which takes a few subproblems.
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        std::fs::copy(in_checkout("crates/cli/tests/branching.tsp"), folder.path("branching.tsp")).unwrap();
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<Path>, words: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(words.split_whitespace()).current_dir(&self.0);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn domino(&self, words: &str) -> Run {
        let program = std::env::var("DOMINO").expect("`cargo xtask test mpi` sets DOMINO to the command's path");
        Run::of(&mut self.command(program, words))
    }

    /// A job that hangs is ended.
    pub fn mpirun(&self, ranks: usize, words: &str) -> Command {
        let mut command =
            self.command("mpirun", &format!("--allow-run-as-root --oversubscribe --timeout 600 -n {ranks}"));
        command.arg(PROGRAM).args(words.split_whitespace());
        command
    }

    pub fn on_ranks(&self, ranks: usize, words: &str) -> Run {
        Run::of(&mut self.mpirun(ranks, words))
    }

    /// Writes `cities.tsp`, and its point `cities.x` if asked.
    pub fn scatter(&self, cities: usize, has_point: bool) {
        self.write("cities.tsp", &scattered(cities));
        if has_point {
            self.domino("bound cities.tsp --subtour-only --write-point cities.x").text();
        }
    }
}

pub fn scattered(cities: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(cities as u64);
    let rows: String =
        (1..=cities).map(|city| format!("{city} {} {}\n", rng.u32(..1_000_000), rng.u32(..1_000_000))).collect();
    format!("TYPE: TSP\nDIMENSION: {cities}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{rows}EOF\n")
}
