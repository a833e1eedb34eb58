//! The entry points that Concorde calls when it is built with `CCtsp_USE_DOMINO_CUTS`.
#![allow(non_snake_case)]

use crate::boundary::{Allocations, Fallible, edges, guarded, on_threads, point};
use domino_separator::internals::{kuratowski_edges, with_proper_handle};
use domino_separator::{Cut, Domino, Options, separate};
use std::ffi::{c_char, c_int};
use std::ptr::null_mut;

/// Finds up to 500 violated cuts with dominoes, on all cores. Cut i has `(*domino_counts)[i]` dominoes; domino j has
/// the halves `(*a_sets)[i][j]` and `(*b_sets)[i][j]`, of sizes `(*a_sizes)[i][j]` and `(*b_sizes)[i][j]`. The handle
/// `(*handles)[i]` has `(*handle_sizes)[i]` nodes, and is neither empty nor everything. `boss_name` is ignored.
///
/// Returns 0, with or without cuts, or 1 for bad arguments. Without cuts the pointers are null.
///
/// # Safety
/// `ends` has two nodes and `x` one value for each edge. The caller frees every array, at every level, with `free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DPseparator(
    nodes: c_int,
    edge_count: c_int,
    ends: *mut c_int,
    x: *mut f64,
    cut_count: *mut c_int,
    domino_counts: *mut *mut c_int,
    a_sizes: *mut *mut *mut c_int,
    b_sizes: *mut *mut *mut c_int,
    handle_sizes: *mut *mut c_int,
    a_sets: *mut *mut *mut *mut c_int,
    b_sets: *mut *mut *mut *mut c_int,
    handles: *mut *mut *mut c_int,
    boss_name: *const c_char,
) -> c_int {
    let _ = boss_name;
    // SAFETY: the caller's promise, for the whole block; each output is checked for null before it is written.
    let done = guarded(|| unsafe {
        let cleared = [
            set(cut_count, 0),
            set(domino_counts, null_mut()),
            set(a_sizes, null_mut()),
            set(b_sizes, null_mut()),
            set(handle_sizes, null_mut()),
            set(a_sets, null_mut()),
            set(b_sets, null_mut()),
            set(handles, null_mut()),
        ];
        if cleared.contains(&false) {
            return Err("an output pointer is null".into());
        }
        let point = point(nodes, edge_count, ends, x)?;
        let mut options = Options::default();
        options.subtours = false;
        let found = on_threads(0, || separate(&point, &options, &()))?.cuts;
        let cuts: Vec<Cut> = found.into_iter().map(|found| with_proper_handle(found.cut, point.nodes())).collect();

        let mut memory = Allocations::default();
        let a = halves(&mut memory, &cuts, |domino| &domino.a)?;
        let b = halves(&mut memory, &cuts, |domino| &domino.b)?;
        let counts = memory.each(&cuts, |_, cut| Ok(cut.dominoes.len() as c_int))?;
        let sizes = memory.each(&cuts, |_, cut| Ok(cut.handle.len() as c_int))?;
        *handles = memory.each(&cuts, |memory, cut| memory.nodes(&cut.handle))?;
        memory.hand_over();
        ((*a_sizes, *a_sets), (*b_sizes, *b_sets)) = (a, b);
        *cut_count = cuts.len() as c_int;
        *domino_counts = counts;
        *handle_sizes = sizes;
        Ok(())
    });
    done.is_none().into()
}

/// The index of the first edge whose addition breaks planarity, `edge_count` if none does, or -1 for bad arguments.
/// The edges come heaviest first, so `x` is not read.
///
/// # Safety
/// `ends` has two nodes for each edge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DPfindBadEdge(nodes: c_int, edge_count: c_int, ends: *mut c_int, x: *mut f64) -> c_int {
    let _ = x;
    // SAFETY: the caller's promise. The first candidate is the first edge that breaks planarity.
    unsafe { DPfindBadEdgeK(nodes, edge_count, ends, 1) }
}

/// The index of an edge on a Kuratowski subgraph, `edge_count` if the graph is planar, or -1 for bad arguments.
/// Of the subgraph's last `k` edges it is the one whose ends have the fewest neighbours, so that repeated contraction
/// does not make one node swallow the rest.
///
/// # Safety
/// `ends` has two nodes for each edge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DPfindBadEdgeK(nodes: c_int, edge_count: c_int, ends: *mut c_int, k: c_int) -> c_int {
    let found = guarded(|| {
        // SAFETY: the caller's promise.
        let mut edges = unsafe { edges(nodes, edge_count, ends) }?;
        let candidates = usize::try_from(k).map_err(|_| format!("k is {k}, but must not be negative"))?.max(1);
        // Numbering only the nodes in use keeps memory in step with the edges, whatever `nodes` claims.
        let mut all_ends = edges.concat();
        all_ends.sort_unstable();
        for end in edges.iter_mut().flatten() {
            *end = all_ends.partition_point(|other| other < end);
        }
        let degree = |end: usize| all_ends[end..].partition_point(|&other| other == all_ends[end]);
        let best = kuratowski_edges(all_ends.len(), &edges, candidates)
            .into_iter()
            .min_by_key(|&edge| edges[edge].map(degree).iter().sum::<usize>());
        Ok(best.map_or(edge_count, |edge| edge as c_int))
    });
    found.unwrap_or(-1)
}

/// False if the pointer is null.
unsafe fn set<T>(output: *mut T, value: T) -> bool {
    if !output.is_null() {
        // SAFETY: it is valid for writing.
        unsafe { output.write(value) };
    }
    !output.is_null()
}

/// The sizes and the sets of one half of every domino.
fn halves(
    memory: &mut Allocations,
    cuts: &[Cut],
    half: fn(&Domino) -> &Vec<usize>,
) -> Fallible<(*mut *mut c_int, *mut *mut *mut c_int)> {
    let sizes =
        memory.each(cuts, |memory, cut| memory.each(&cut.dominoes, |_, domino| Ok(half(domino).len() as c_int)))?;
    Ok((
        sizes,
        memory.each(cuts, |memory, cut| memory.each(&cut.dominoes, |memory, domino| memory.nodes(half(domino))))?,
    ))
}
