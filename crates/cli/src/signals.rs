//! Signals that ask for the result so far: Ctrl-C, and what `kill`, a scheduler or a closed terminal sends.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

/// What a shell reports for a program that Ctrl-C has ended.
const STATUS_OF_CTRL_C: i32 = 130;

static FLAGS: OnceLock<Flags> = OnceLock::new();

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A second Ctrl-C ends it at once.
    Command,
    /// A rank of a job. It may get one signal twice, from its scheduler and from its launcher. It also takes SIGUSR1,
    /// which `mpirun` passes on without killing the ranks a moment later.
    Rank,
}

struct Flags {
    /// Until there is a result to ask for, a signal ends the program.
    is_fatal: Arc<AtomicBool>,
    is_signalled: Arc<AtomicBool>,
}

/// Installs the handlers, which end the program until [`catch`] is called. They cannot be installed in one step, so a
/// signal could be lost if that were left until then.
pub fn prepare(role: Role) {
    FLAGS.get_or_init(|| {
        let flags = Flags { is_fatal: Arc::new(AtomicBool::new(true)), is_signalled: Arc::default() };
        // Without its handler a signal just ends the program, which is no reason to refuse the work.
        for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
            let _ = flag::register_conditional_default(signal, flags.is_fatal.clone());
            if (signal, role) == (SIGINT, Role::Command) {
                let _ = flag::register_conditional_shutdown(signal, STATUS_OF_CTRL_C, flags.is_signalled.clone());
            }
            let _ = flag::register(signal, flags.is_signalled.clone());
        }
        #[cfg(unix)]
        if role == Role::Rank {
            let _ = flag::register(libc::SIGUSR1, flags.is_signalled.clone());
        }
        // With a handler, a limit on the size of files only fails that write, and the other results are still saved.
        #[cfg(unix)]
        let _ = flag::register(libc::SIGXFSZ, Arc::default());
        flags
    });
}

/// Only the first role counts. No other signal ends the program when it comes again, since many senders repeat theirs.
pub fn catch(role: Role) {
    prepare(role);
    if let Some(flags) = FLAGS.get() {
        flags.is_fatal.store(false, Ordering::SeqCst);
    }
}

pub fn is_signalled() -> bool {
    FLAGS.get().is_some_and(|flags| flags.is_signalled.load(Ordering::Relaxed))
}

/// `None` under `nohup`, whose user wants the run to go on.
#[cfg(unix)]
fn hang_up() -> Option<i32> {
    // SAFETY: all zeros is a valid `sigaction`, and without a new action the call only reads the present one.
    let is_ignored = unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut present) == 0 && present.sa_sigaction == libc::SIG_IGN
    };
    (!is_ignored).then_some(libc::SIGHUP)
}

#[cfg(not(unix))]
fn hang_up() -> Option<i32> {
    None
}
