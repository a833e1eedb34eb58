//! The parallel loop. All callers share one copy of rayon's, since each copy adds kilobytes to the page's first view.

use rayon::prelude::*;
use std::sync::Mutex;

/// How the items are cut into pieces. A piece runs on one thread, with scratch space of its own.
#[derive(Clone, Copy)]
pub enum Pieces {
    Single,
    /// Divided further whenever a thread is idle.
    OnDemand,
    /// For many quick items, whose scratch space is as large as the graph.
    Few,
}

/// Maps the items in parallel and in order.
pub fn map<T: Send, U: Send>(items: Vec<T>, map: impl Fn(T) -> U + Sync) -> Vec<U> {
    map_with_scratch(items, Pieces::Single, || (), |(), item| map(item))
}

pub fn map_with_scratch<T: Send, S, U: Send>(
    items: Vec<T>,
    pieces: Pieces,
    scratch: impl Fn() -> S + Sync,
    map: impl Fn(&mut S, T) -> U + Sync,
) -> Vec<U> {
    // Each index comes once, so no lock is ever waited for.
    let slots: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
    for_each_index(slots.len(), pieces, &|| {
        let (mut scratch, slots, map) = (scratch(), &slots, &map);
        Box::new(move |index| {
            if let Ok((item, result)) = slots[index].lock().as_deref_mut() {
                *result = item.take().map(|item| map(&mut scratch, item));
            }
        })
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().ok()?.1).collect()
}

type Runner<'a> = Box<dyn FnMut(usize) + 'a>;

#[inline(never)]
fn for_each_index<'a>(count: usize, pieces: Pieces, runner: &(dyn Fn() -> Runner<'a> + Sync)) {
    let (least, most) = match (pieces, rayon::current_num_threads()) {
        (Pieces::Single, _) => (1, 1),
        (Pieces::OnDemand, _) => (1, usize::MAX),
        (Pieces::Few, 1) => (count, usize::MAX),
        (Pieces::Few, threads) => (count / (8 * threads), usize::MAX),
    };
    let indices = (0..count).into_par_iter().with_min_len(least.max(1)).with_max_len(most);
    indices.for_each_init(runner, |run, index| run(index));
}
