//! The second checker, on the same proofs as the first.

use crate::common::{Scratch, python};
use crate::proofs::{Case, damaged_cases, sound_bounds, sound_cases};

fn status(Case { instance, proof, .. }: &Case) -> i32 {
    let [instance, proof] = [instance, &proof.to_string()].map(|text| Scratch::new(text));
    python(&format!("checker/check_proof.py {instance} {proof}")).status
}

#[test]
fn it_accepts_sound_proofs() {
    for case in sound_cases().into_iter().chain(sound_bounds()) {
        assert_eq!(status(&case), 0, "{}", case.name);
    }
}

#[test]
fn it_rejects_damaged_proofs() {
    for case in damaged_cases() {
        assert_eq!(status(&case), 1, "{}", case.name);
    }
}
