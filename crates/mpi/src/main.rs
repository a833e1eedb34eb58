//! `domino-mpi`: rank 0 runs the `domino` command's own code, and the other ranks do the work that it hands out.
//!
//! What the work is, the separator and the solver decide, as they do for threads. This crate decides only who does it.

mod board;
mod cores;
mod dispatch;
mod master;
mod message;
mod ranks;
mod recording;
mod simulation;
mod transport;
mod worker;

use clap::{Parser, Subcommand};
use domino_cli::{Terminal, exit_status};
use domino_tasks::Diagnostics;
use mpi::traits::Communicator;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Shortest tours and domino-parity cuts across machines. Start it with mpirun or srun.
///
/// Rank 0 reads, hands out the work and writes, and the other ranks do the work. The results are those of `domino`.
#[derive(Parser)]
#[command(name = "domino-mpi", version)]
#[command(after_help = "Example:\n  mpirun -n 9 domino-mpi solve cities.tsp --checkpoint cities.checkpoint\n\n\
    Exit status: 0 done, 2 bad input or usage.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    OnRanks(Box<Request>),
    Simulate(simulation::Args),
}

#[derive(Subcommand)]
enum Request {
    /// Find the shortest tour, and prove that it is
    #[command(after_help = "Example:\n  mpirun -n 9 domino-mpi solve cities.tsp --proof cities.proof")]
    Solve {
        /// Save the times and sizes of all tasks, for `simulate`. Workers then use one thread, and get no help
        #[arg(long, value_name = "FILE", display_order = 100)]
        record: Option<PathBuf>,
        #[command(flatten)]
        args: domino_cli::solve::Args,
    },
    /// Find cuts that a point violates, most violated first
    #[command(after_help = "Example:\n  mpirun -n 9 domino-mpi separate root.x --json > cuts.json")]
    Separate(domino_cli::separate::Args),
}

fn main() -> ExitCode {
    let request = match Cli::try_parse().map(|cli| cli.command) {
        Ok(Command::Simulate(args)) => return exit_status(simulation::run(&args)).into(),
        Ok(Command::OnRanks(request)) => Ok(*request),
        Err(usage) => Err(usage),
    };
    end_on_panic();
    // Only this thread calls MPI.
    let Some((universe, _)) = mpi::initialize_with_threading(mpi::Threading::Funneled) else {
        fail("MPI could not be started")
    };
    let world = universe.world();
    cores::leave_default_binding(&world);
    if world.rank() == 0 { master::run(&world, request) } else { worker::run(&world) }.into()
}

/// Ends this rank at once, upon which MPI ends the others. A checkpoint stands.
fn fail(cause: &str) -> ! {
    Terminal.note(&format!("error: {cause}"));
    std::process::exit(2)
}

/// Otherwise the other ranks would wait for the lost thread until the job's time was up.
fn end_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        std::process::abort();
    }));
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
