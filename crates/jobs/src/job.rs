//! Work that comes in independent parts, so that threads or other machines can share it.
//!
//! A part's answer follows from the job and the part's number alone. So it cannot matter who gives it.

pub type ShouldStop<'a> = &'a (dyn Fn() -> bool + Sync);

pub trait Job: Portable + Sync {
    /// Tells another machine which job a description is of.
    const NAME: &'static str;
    /// What every machine has already.
    type Setting: Sync;
    type Answer: Portable + Send;

    fn parts(&self) -> usize;

    /// Answers one part after another, on one thread.
    fn runner(&self, setting: &Self::Setting) -> impl FnMut(usize, ShouldStop) -> Self::Answer;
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
pub trait Helpers: Sync {
    /// The answers of all parts, in order, wherever they were found.
    fn share(&self, job: &dyn PackedJob, should_stop: ShouldStop) -> Vec<Vec<u8>>;
}

/// A job that speaks in bytes.
pub trait PackedJob: Sync {
    fn name(&self) -> &'static str;
    fn description(&self) -> Vec<u8>;
    fn parts(&self) -> usize;
    fn runner(&self) -> PackedRunner<'_>;
}

pub type PackedRunner<'a> = Box<dyn FnMut(usize, ShouldStop) -> Vec<u8> + 'a>;
