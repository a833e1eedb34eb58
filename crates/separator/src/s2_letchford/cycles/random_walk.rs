//! The paper's random walk: it prefers light links, and offers each odd loop that it closes.

use super::{Cycle, ParityArc, ParityGraph};
use domino_jobs::parallel;
use fastrand::Rng;

const STEPS_PER_FACE: usize = 24;
const FACES_PER_TASK: usize = 256;

pub(crate) fn random_cycles(graph: &ParityGraph, seed: u64, should_stop: &(dyn Fn() -> bool + Sync)) -> Vec<Cycle> {
    let faces = graph.arcs.len();
    let tasks = (0..faces.div_ceil(FACES_PER_TASK)).collect();
    let run = |input: usize| {
        if should_stop() {
            return Vec::new();
        }
        let mut rng = Rng::with_seed(seed.wrapping_add(input as u64));
        let mut position = vec![usize::MAX; faces];
        let mut cycles = Vec::new();
        for start in (0..faces).skip(input * FACES_PER_TASK).take(FACES_PER_TASK) {
            walk(graph, start, &mut rng, &mut position, &mut cycles);
        }
        cycles
    };
    parallel::map(tasks, run).into_iter().flatten().collect()
}

/// `position` is each face's place on the trail, from which closed loops are erased.
fn walk(graph: &ParityGraph, start: usize, rng: &mut Rng, position: &mut [usize], cycles: &mut Vec<Cycle>) {
    let mut trail = Vec::with_capacity(STEPS_PER_FACE + 1);
    trail.push(ParityArc { to: start as u32, link: u32::MAX, ..ParityArc::default() });
    position[start] = 0;
    for _ in 0..STEPS_PER_FACE {
        let last = trail[trail.len() - 1];
        let arcs = graph.arcs.of(last.to as usize);
        // Arcs are sorted by weight, so the least of several draws is a light one.
        let draw = (0..3).map(|_| rng.u32(..arcs.len().max(1) as u32) as usize).min().unwrap_or(0);
        let Some(&arc) = arcs.iter().skip(draw).find(|arc| arc.link != last.link) else { break };
        let earlier = position[arc.to as usize];
        if earlier == usize::MAX {
            position[arc.to as usize] = trail.len();
            trail.push(arc);
            continue;
        }
        let closed = || trail[earlier + 1..].iter().chain([&arc]);
        let weight: i64 = closed().map(|arc| i64::from(arc.weight)).sum();
        if weight < graph.limit.into() && closed().filter(|arc| arc.odd).count() % 2 == 1 {
            cycles.extend(graph.cycle(closed().map(|arc| arc.link).collect(), true));
        }
        for arc in trail.drain(earlier + 1..) {
            position[arc.to as usize] = usize::MAX;
        }
    }
    for arc in &trail {
        position[arc.to as usize] = usize::MAX;
    }
}
