//! Under MPI, timing decides which parts travel. Here all do, so a job that arrived changed would change the proof.

use crate::common::in_checkout;
use domino_jobs::{Helpers, PackedJob, ShouldStop};
use domino_model::{End, Graph, Route};
use domino_separator::Monitor;
use domino_solver::{Assignment, Cuts, RemoteExecutor, RemoteStep, RemoteWorkers, Search, Settings, Watch};
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, RwLock};

#[derive(Default)]
struct Machines {
    executors: RwLock<[RemoteExecutor; 3]>,
    jobs_seen: Mutex<BTreeSet<&'static str>>,
}

impl RemoteWorkers for Machines {
    fn work(&self, step: RemoteStep, _: ShouldStop, receive: &mut dyn FnMut(usize, &[u8]) -> bool) {
        for executor in self.executors.write().unwrap().iter_mut() {
            executor.hear(&step.news).unwrap();
        }
        for (place, (assignment, order)) in step.orders.iter().enumerate().rev() {
            let home = if let Assignment::Subproblem(index) = assignment { index % 2 } else { 0 };
            assert!(receive(place, &self.executors.read().unwrap()[home].carry_out(order, self).unwrap()));
        }
    }
}

impl Helpers for Machines {
    fn share(&self, job: &dyn PackedJob, should_stop: ShouldStop) -> Vec<Vec<u8>> {
        self.jobs_seen.lock().unwrap().insert(job.name());
        let received = self.executors.read().unwrap()[2].receive_job(job.name(), &job.description()).unwrap();
        let answers = received(0..job.parts(), should_stop);
        assert_eq!(answers[0], job.runner()(0, should_stop), "{}", job.name());
        answers
    }
}

impl Monitor for Machines {
    fn helpers(&self) -> Option<&dyn Helpers> {
        Some(self)
    }
}

impl Watch for Machines {
    fn remote_workers(&self) -> Option<&dyn RemoteWorkers> {
        Some(self)
    }
}

fn proof_of(text: &[u8], watch: &dyn Watch) -> String {
    let problem = domino_formats::read_problem("cities", text, &[]).unwrap().problem;
    let graph = Arc::new(Graph::new(Arc::new(problem), Route::RoundTrip).unwrap());
    let mut search = Search::new(graph, Settings { seed: 1, gap: 0.0, cuts: Cuts::All }, watch).unwrap();
    assert_eq!(std::iter::repeat_with(|| search.step(watch)).flatten().next(), Some(End::Optimal));
    serde_json::to_string(&search.proof()).unwrap()
}

#[test]
fn every_kind_of_job_gives_the_same_proof_on_another_machine() {
    let machines = Machines::default();
    let branching = std::fs::read(in_checkout("crates/cli/tests/branching.tsp")).unwrap();
    for text in [branching, crate::common::scattered(400).into_bytes()] {
        assert!(proof_of(&text, &machines) == proof_of(&text, &()));
    }
    let kinds = ["crossover", "dominoes", "local cuts", "new tours", "strong branching"];
    assert_eq!(*machines.jobs_seen.lock().unwrap(), kinds.into());
}
