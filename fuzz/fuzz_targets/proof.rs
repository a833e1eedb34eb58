//! Proofs, against an instance whose optimum is known: none that is accepted may claim more.
#![no_main]

use domino_proof::{check_proof, check_solution};
use domino_tasks::ResultFile;

const INSTANCE: &[u8] = include_bytes!("../../crates/cli/tests/branching.tsp");
const OPTIMUM: f64 = 15941.0;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(Some(file)) = ResultFile::of_solver("fuzz", bytes) else { return };
    let problem = domino_formats::read_problem("", INSTANCE, &[]).unwrap().problem.into();
    let proof = match file {
        ResultFile::Proof(proof) => *proof,
        ResultFile::ProvedBound(file) => file.certificate,
        ResultFile::Solution(solution) => return drop(check_solution(problem, &solution)),
        ResultFile::Cuts(_) | ResultFile::Certificate(_) => return,
    };
    if check_proof(problem, &proof).is_valid() {
        assert!(proof.bound.is_some_and(|bound| bound <= OPTIMUM));
    }
});
