//! A scheduler signals any or all ranks, perhaps more than once. None may die before the master has saved the search.

use signal_hook::consts::{SIGINT, SIGTERM};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub struct Signals(Arc<AtomicBool>);

impl Signals {
    pub fn catch() -> Self {
        let flag = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            // Without a handler the signal ends the job, and the last checkpoint stands.
            let _ = signal_hook::flag::register(signal, flag.clone());
        }
        Self(flag)
    }

    /// Whether one has come since the last call.
    pub fn take(&self) -> bool {
        self.0.swap(false, Ordering::Relaxed)
    }
}
