//! Across a network, with the master and one worker on one host and two workers on another.

use crate::common::{Folder, PROGRAM, Run, in_checkout};
use std::io::Write;

#[test]
fn two_hosts_give_the_same_results_with_and_without_delay() {
    let folder = Folder::new();
    let namespace = format!("domino-trial-{}", std::process::id());
    let ip = |verb: &str| folder.command("ip", &format!("netns {verb} {namespace}")).output();
    let has_namespaces = ip("add").is_ok_and(|done| done.status.success()) && ip("delete").is_ok();
    if !has_namespaces || std::fs::File::open("/dev/net/tun").is_err() {
        writeln!(std::io::stderr(), "skipped: two hosts, which need root, network namespaces and /dev/net/tun")
            .unwrap();
        return;
    }
    folder.scatter(6000, true);
    let (_, idle_bytes) = across(&folder, 0, "--version");
    for words in ["separate cities.x --json", "solve branching.tsp --json"] {
        let expected = folder.domino(words).text();
        for milliseconds in [0, 20] {
            let (output, bytes) = across(&folder, milliseconds, words);
            assert!(output == expected, "{words} with {milliseconds} ms");
            assert!(bytes > idle_bytes + idle_bytes / 2, "the far host sent {bytes} bytes, and {idle_bytes} when idle");
        }
    }
}

/// The output, and the bytes that the far host sent.
fn across(folder: &Folder, milliseconds: u32, words: &str) -> (String, usize) {
    let mut python = folder.command("python3", "-B");
    python.arg(in_checkout("crates/mpi/tests/two_hosts.py")).arg(milliseconds.to_string());
    python.args("--timeout 600 --host near:2,far:2".split(' ')).arg(PROGRAM).args(words.split(' '));
    let run = Run::of(&mut python);
    let bytes = run.errors.rsplit(" out, ").next().and_then(|rest| rest.split(' ').next()?.parse().ok());
    (run.text(), bytes.unwrap())
}
