//! Any number of ranks gives what `domino` gives.

use crate::common::{Folder, PROGRAM, Run, in_checkout};

#[test]
fn cuts_are_the_commands() {
    let folder = Folder::new();
    folder.scatter(3000, true);
    std::fs::copy(in_checkout("www/examples/non-planar.x"), folder.path("small.x")).unwrap();
    for (ranks, words) in [(1, "cities.x"), (2, "cities.x --max-cuts 1"), (4, "cities.x --seed 7"), (3, "small.x")] {
        let expected = folder.domino(&format!("separate --json {words}")).text();
        assert!(expected.contains("violation"));
        assert!(folder.on_ranks(ranks, &format!("separate --json {words}")).text() == expected, "{words}");
    }
    let mut piped = folder.mpirun(3, "separate -");
    let table = Run::of(piped.stdin(std::fs::File::open(folder.path("cities.x")).unwrap())).text();
    assert_eq!(table, folder.domino("separate cities.x").text());
}

#[test]
fn tours_and_proofs_are_the_commands() {
    let folder = Folder::new();
    let words = "solve branching.tsp --json --proof";
    let expected = folder.domino(&format!("{words} expected")).json();
    assert!(expected["optimal"] == true && expected["subproblems"].as_u64() > Some(1));
    for (ranks, threads) in [(1, 2), (2, 1), (3, 2), (6, 1)] {
        assert_eq!(folder.on_ranks(ranks, &format!("{words} proof --threads {threads}")).json(), expected);
        assert!(folder.read("proof") == folder.read("expected"), "{ranks} ranks");
    }
    assert_eq!(folder.domino("verify branching.tsp proof --json").json()["optimal"], true);
}

#[test]
fn every_variant_reaches_the_workers() {
    let folder = Folder::new();
    let mut rng = fastrand::Rng::with_seed(1);
    let row = |own| {
        (0..30).map(|to| format!("{} ", if to == own { 0.0 } else { rng.f64() - 0.2 })).collect::<String>() + "\n"
    };
    folder.write("one-way.txt", &(0..30).map(row).collect::<String>());
    folder.write("no-tour.csv", "from,to,km\na,b,1\nb,c,1\nc,a,1\nc,d,1\nd,e,1\ne,c,1\n");
    folder.write("two.csv", "x,y\n0,0\n3,4\n");
    std::fs::copy(in_checkout("www/examples/capitals.csv"), folder.path("capitals.csv")).unwrap();
    let cases = [
        ("one-way.txt", "optimal"),
        ("no-tour.csv --edges two-way", "infeasible"),
        ("two.csv", "optimal"),
        ("capitals.csv --path --start Oslo", "optimal"),
        ("branching.tsp --gap 1%", "gap"),
        ("branching.tsp --cuts no-domino --width 1 --seed 5", "optimal"),
    ];
    for (words, end) in cases {
        let found = folder.on_ranks(3, &format!("solve --json {words}")).json();
        assert_eq!(found["stopped"], end, "{words}");
        assert_eq!(found, folder.domino(&format!("solve --json {words}")).json(), "{words}");
    }
}

#[test]
fn only_the_master_has_files() {
    let (folder, elsewhere) = (Folder::new(), tempfile::tempdir().unwrap());
    let words = "solve branching.tsp --proof proof --checkpoint checkpoint -o best.tour";
    let mut mpirun = folder.mpirun(1, &format!("{words} : -n 2 --wdir"));
    Run::of(mpirun.arg(elsewhere.path()).arg(PROGRAM).args(words.split(' '))).text();
    assert!(["proof", "checkpoint", "best.tour"].iter().all(|name| folder.path(name).exists()));
    assert_eq!(elsewhere.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_worker_takes_its_machines_threads_unless_it_is_bound() {
    let folder = Folder::new();
    let cores = std::thread::available_parallelism().unwrap();
    // Without --oversubscribe, since Open MPI 5 then binds nothing.
    let mut plain = folder.command("mpirun", "--allow-run-as-root --host localhost:2 -n 2");
    let errors = Run::of(plain.args([PROGRAM, "solve", "branching.tsp", "--gap", "1"])).errors;
    assert!(errors.contains(&format!("workers: 1, threads: {cores}\n")), "{errors}");

    let mut bound =
        folder.command("mpirun", "--allow-run-as-root --oversubscribe --bind-to hwthread:overload-allowed -n 2");
    let errors = Run::of(bound.args([PROGRAM, "solve", "branching.tsp", "--gap", "1"])).errors;
    assert!(errors.contains("workers: 1, threads: 1\n"), "{errors}");
}

#[test]
fn bad_input_ends_all_ranks_with_one_message() {
    let folder = Folder::new();
    folder.write("bad.tsp", "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 x 0\n");
    let cases = [
        "solve bad.tsp",
        "solve missing.tsp",
        "solve branching.tsp --checkpoint bad.tsp",
        "solve branching.tsp --threads 0",
        "separate branching.tsp",
    ];
    for words in cases {
        let (plain, spread) = (folder.domino(words), folder.on_ranks(3, words));
        let message = plain.errors.lines().find(|line| line.starts_with("error: ")).unwrap();
        assert_eq!((spread.status, spread.errors.matches(message).count()), (Some(2), 1), "{}", spread.errors);
        assert!(!spread.output.contains("tour"));
    }
    assert_eq!(folder.on_ranks(3, "solve --help").text().matches("Usage:").count(), 1);
}
