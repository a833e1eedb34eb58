//! One job, shared by the rules of the board among the helpers that its owner has when it begins.

use super::Network;
use crate::board::{RUNS_AT_HAND, most_helpers, run_length};
use crate::recording::Job;
use std::collections::BTreeSet;

pub fn time_alone(job: &Job) -> f64 {
    job.parts.iter().map(|&(time, _)| time as f64).sum()
}

pub fn time_of(job: &Job, helpers: usize, network: Network) -> f64 {
    let helpers = helpers.min(most_helpers(job.description_bytes)).min(job.parts.len());
    if helpers == 0 {
        return time_alone(job);
    }
    // The owner goes through the parts from the front, and drops each once its answer has come.
    let mut now = job.describing as f64;
    for (&(time, _), answered) in job.parts.iter().zip(answer_times(job, helpers, network)) {
        now = (now + time as f64).min(answered.max(now));
    }
    now
}

/// When each part's answer would reach an owner that only waited.
fn answer_times(job: &Job, helpers: usize, network: Network) -> Vec<f64> {
    let described = job.describing as f64;
    // Reading a description is taken to cost what writing it does.
    let briefed =
        |count: usize| 2.0 * described + count as f64 * network.sending(job.description_bytes) + network.latency;
    let mut is_free: Vec<f64> = (1..=helpers).map(briefed).collect();
    // When the owner hands out a run, a number that breaks ties, and the helper.
    let first_runs = (0..RUNS_AT_HAND * helpers).map(|run| (described.to_bits(), run, run % helpers));
    let mut handouts: BTreeSet<(u64, usize, usize)> = first_runs.collect();

    let mut answered = vec![0.0; job.parts.len()];
    let mut back = job.parts.len();
    while back > 0
        && let Some((sent, run, helper)) = handouts.pop_first()
    {
        let first = back - run_length(back, 1, helpers + 1);
        let parts = &job.parts[first..back];
        let begins = is_free[helper].max(f64::from_bits(sent) + network.latency);
        is_free[helper] = begins + parts.iter().map(|&(time, _)| time as f64).sum::<f64>();
        let arrives =
            is_free[helper] + parts.iter().map(|&(_, bytes)| network.sending(bytes)).sum::<f64>() + network.latency;
        answered[first..back].fill(arrives);
        handouts.insert((arrives.to_bits(), run, helper));
        back = first;
    }
    answered
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn helpers_divide_the_time_and_a_slow_link_costs_nothing() {
        let job = Job { before: 0, describing: 0, description_bytes: 100, parts: vec![(10, 1); 400] };
        assert_eq!(time_of(&job, 0, Network::FREE), 4000.0);
        assert!((1000.0..1050.0).contains(&time_of(&job, 3, Network::FREE)));
        assert_eq!(time_of(&job, 1000, Network::FREE), 10.0);
        assert_eq!(time_of(&job, 3, Network { latency: 1e6, ..Network::FREE }), 4000.0);
    }
}
