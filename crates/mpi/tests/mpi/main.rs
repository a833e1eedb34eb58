//! `domino-mpi` as its users run it. `cargo xtask test mpi` builds the `domino` that it is compared with.

mod common;

/// Under one name, so that the quick tests can leave them out.
mod ranks {
    mod hosts;
    mod in_process;
    mod results;
    mod simulating;
    mod stopping;
}
