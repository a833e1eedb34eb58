//! The Python checker, on the same proofs as the others.

use crate::claims::{heavy_local_cuts, malformed_proofs};
use crate::common::{Scratch, domino, python};
use crate::proofs::{BRANCHING, Case, OBLONG, damaged_cases, proof_of, sound_bounds, sound_cases};

/// For each instance and proof, the exit status. One process checks them all, since starting Python takes longest.
fn statuses(pairs: &[(String, String)]) -> Vec<i32> {
    const DRIVER: &str = "\
import contextlib, io, sys
sys.path.insert(0, 'checker')
import check_proof
for index in range(int(sys.argv[2])):
    with contextlib.redirect_stdout(io.StringIO()):
        status = check_proof.main([f'{sys.argv[1]}/{index}.{kind}' for kind in ('instance', 'proof')])
    print(status)
";
    let (folder, driver) = (tempfile::tempdir().unwrap(), Scratch::new(DRIVER));
    for (index, (instance, proof)) in pairs.iter().enumerate() {
        std::fs::write(folder.path().join(format!("{index}.instance")), instance).unwrap();
        std::fs::write(folder.path().join(format!("{index}.proof")), proof).unwrap();
    }
    let run = python(&format!("{driver} {} {}", folder.path().display(), pairs.len()));
    assert_eq!(run.status, 0, "{}", run.errors);
    run.output.lines().map(|line| line.parse().unwrap()).collect()
}

fn status(instance: &str, proof: impl ToString) -> i32 {
    let [instance, proof] = [instance, &proof.to_string()].map(Scratch::new);
    python(&format!("checker/check_proof.py {instance} {proof}")).status
}

#[test]
fn it_accepts_sound_proofs() {
    for Case { name, instance, proof } in sound_cases().into_iter().chain(sound_bounds()) {
        assert_eq!(status(&instance, proof), 0, "{name}");
    }
}

#[test]
fn it_rejects_damaged_proofs() {
    for Case { name, instance, proof } in damaged_cases() {
        assert_eq!(status(&instance, proof), 1, "{name}");
    }
}

#[test]
fn it_draws_the_same_line_as_the_rust_checkers() {
    let rounds = std::env::var("DOMINO_ROUNDS").map_or(2000, |rounds| rounds.parse().unwrap());
    let mut cases: Vec<_> = (0..rounds).flat_map(crate::generated::cases).collect();
    // It wants the DIMENSION of a matrix, as TSPLIB does.
    let text = |case: &crate::generated::Generated| format!("DIMENSION: {}\n{}", case.proof.cities, case.instance);
    let pairs: Vec<_> = cases.iter().map(|case| (text(case), serde_json::to_string(&case.proof).unwrap())).collect();
    for ((case, (instance, proof)), status) in cases.drain(..).zip(&pairs).zip(statuses(&pairs)) {
        let fast = case.by_fast();
        assert_eq!(status, i32::from(fast.is_err()), "{fast:?}\n{instance}\n{proof}");
    }
}

#[test]
fn it_refuses_the_same_malformed_proofs() {
    for (name, text) in malformed_proofs() {
        assert_eq!(status(OBLONG, text), 2, "{name}");
    }
}

#[test]
fn it_reads_an_instance_as_domino_does_or_not_at_all() {
    let read = [
        "id,x,y\n3,0,0\n1,9,1\n4,8,7\n2,1,6\n5,4,12\n".to_owned(),
        "name,x,y\nHarbour,0,0\nMill,9,1\nFarm,8,7\nChurch,1,6\n".into(),
        format!("{OBLONG}FIXED_EDGES_SECTION: 1 3 -1\n"),
        OBLONG.replace("SECTION\n", "SECTION "),
    ];
    let refused = [
        "no,x,y\n3,0,0\n1,9,1\n4,8,7\n2,1,6\n5,4,12\n".to_owned(),
        "0,7,2,8\n0,0,6,3\n0,0,0,9\n0,0,0,0\n".into(),
        "1,1,2\n5,0,3\n9,4,7\n".into(),
        format!("{OBLONG}fixed_edges_section\n1 3\n-1\n"),
        format!("SCALE: 10\n{OBLONG}"),
    ];
    for (instances, wanted) in [(&read[..], 0), (&refused, 2)] {
        for instance in instances {
            let flags = if instance.starts_with("1,") { " --as xyz" } else { "" };
            assert_eq!(status(instance, proof_of(instance, flags)), wanted, "{instance}");
        }
    }
    assert_eq!(status(&read[2], proof_of(OBLONG, "")), 1);
}

#[test]
fn it_gives_up_on_a_proof_beyond_its_budget() {
    assert_eq!(status(BRANCHING, heavy_local_cuts(3)), 2);
    let instance = Scratch::new(BRANCHING);
    assert_eq!(domino(&format!("verify {instance} -"), &heavy_local_cuts(3).to_string()).status, 0);
}
