//! Jobs and their answers as bytes, for the way between machines that run the same program.

use crate::job::{Helpers, Job, PackedJob, PackedRunner, ShouldStop};
use crate::parallel::{Pieces, map_with_scratch};
use std::ops::Range;
use std::sync::Arc;

/// A job on a helper's machine. It answers a run of parts, on all threads.
pub type ReceivedJob = Arc<dyn Fn(Range<usize>, ShouldStop) -> Vec<Vec<u8>> + Send + Sync>;

pub fn pack(value: &impl serde::Serialize) -> Vec<u8> {
    // Plain data can always be written to memory.
    postcard::to_allocvec(value).unwrap_or_default()
}

pub fn unpack<T: serde::de::DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}

/// `None` if the description is of another job.
pub fn receive_job<J>(name: &str, description: &[u8], setting: &Arc<J::Setting>) -> Option<ReceivedJob>
where
    J: Job<Setting: Send> + Send + 'static,
{
    if name != J::NAME {
        return None;
    }
    let (job, setting): (J, _) = (unpack(description)?, setting.clone());
    Some(Arc::new(move |parts, should_stop| {
        let runner = || job.runner(&setting);
        map_with_scratch(parts.collect(), Pieces::OnDemand, runner, |run, part| pack(&run(part, should_stop)))
    }))
}

pub(crate) fn run_with<J: Job>(
    helpers: &dyn Helpers,
    job: &J,
    setting: &J::Setting,
    should_stop: ShouldStop,
) -> Vec<J::Answer> {
    let answers = helpers.share(&Packed { job, setting }, should_stop);
    let answer = |part: usize| {
        let given = answers.get(part).and_then(|bytes| unpack(bytes));
        given.unwrap_or_else(|| job.runner(setting)(part, should_stop))
    };
    (0..job.parts()).map(answer).collect()
}

struct Packed<'a, J: Job> {
    job: &'a J,
    setting: &'a J::Setting,
}

impl<J: Job> PackedJob for Packed<'_, J> {
    fn name(&self) -> &'static str {
        J::NAME
    }

    fn description(&self) -> Vec<u8> {
        pack(self.job)
    }

    fn parts(&self) -> usize {
        self.job.parts()
    }

    fn runner(&self) -> PackedRunner<'_> {
        let mut run = self.job.runner(self.setting);
        Box::new(move |part, should_stop| pack(&run(part, should_stop)))
    }
}
