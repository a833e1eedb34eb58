//! Work that comes in independent parts, so that threads or other machines can share it.
//!
//! A part's answer follows from the job and the part's number alone. So it cannot matter who gives it.
#![allow(missing_docs)]

use crate::Monitor;
use crate::parallel::{Pieces, map_with_scratch};

pub type ShouldStop<'a> = &'a (dyn Fn() -> bool + Sync);

pub trait Job: Portable + Sync {
    /// Tells another machine which job a description is of.
    #[cfg_attr(not(feature = "internals"), allow(dead_code))]
    const NAME: &'static str;
    /// What every machine has already.
    type Setting: Sync;
    type Answer: Portable + Send;

    fn parts(&self) -> usize;

    /// Answers one part after another, on one thread.
    fn runner(&self, setting: &Self::Setting) -> impl FnMut(usize, ShouldStop) -> Self::Answer;
}

/// The answers of all parts, in order.
pub fn run_job<J: Job>(job: &J, setting: &J::Setting, monitor: &dyn Monitor) -> Vec<J::Answer> {
    let should_stop = &|| monitor.should_stop();
    #[cfg(feature = "remote")]
    if let Some(helpers) = monitor.helpers().filter(|_| job.parts() > 1) {
        return crate::driver::packing::run_with(helpers, job, setting, should_stop);
    }
    let parts = (0..job.parts()).collect();
    map_with_scratch(parts, Pieces::OnDemand, || job.runner(setting), |run, part| run(part, should_stop))
}

#[cfg(feature = "remote")]
pub trait Portable: serde::Serialize + serde::de::DeserializeOwned {}
#[cfg(feature = "remote")]
impl<T: serde::Serialize + serde::de::DeserializeOwned> Portable for T {}

#[cfg(not(feature = "remote"))]
pub trait Portable {}
#[cfg(not(feature = "remote"))]
impl<T> Portable for T {}

/// Other machines, as a job's owner sees them.
#[cfg(feature = "internals")]
pub trait Helpers: Sync {
    /// The answers of all parts, in order, wherever they were found.
    fn share(&self, job: &dyn PackedJob, should_stop: ShouldStop) -> Vec<Vec<u8>>;
}

/// A job that speaks in bytes.
#[cfg(feature = "internals")]
pub trait PackedJob: Sync {
    fn name(&self) -> &'static str;
    fn description(&self) -> Vec<u8>;
    fn parts(&self) -> usize;
    fn runner(&self) -> PackedRunner<'_>;
}

#[cfg(feature = "internals")]
pub type PackedRunner<'a> = Box<dyn FnMut(usize, ShouldStop) -> Vec<u8> + 'a>;
