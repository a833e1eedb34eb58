//! Proofs, against an instance whose optimum is known: none that is accepted may claim more.
#![no_main]

use domino_proof::proof::Solved;

const INSTANCE: &[u8] = include_bytes!("../../crates/cli/tests/branching.tsp");
const OPTIMUM: f64 = 15941.0;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(Some(solved)) = Solved::read("fuzz", bytes) else { return };
    let problem = domino_formats::read_problem("", INSTANCE, &[]).unwrap().problem;
    if let (true, Solved::Proof(proof)) = (solved.check(problem.into()).is_valid(), solved) {
        assert!(proof.bound.is_some_and(|bound| bound <= OPTIMUM));
    }
});
