//! Running a job, on this machine's threads or with other machines.

use crate::parallel::{Pieces, map_with_scratch};
use crate::{Helpers, Job, ShouldStop};

/// Who may help with a job, and when to give it up.
#[derive(Clone, Copy)]
pub struct Sharing<'a> {
    pub helpers: Option<&'a dyn Helpers>,
    pub should_stop: ShouldStop<'a>,
}

impl Sharing<'_> {
    /// The answers of all parts, in order.
    pub fn run<J: Job>(self, job: &J, setting: &J::Setting) -> Vec<J::Answer> {
        #[cfg(feature = "remote")]
        if let Some(helpers) = self.helpers.filter(|_| job.parts() > 1) {
            return crate::remote::run_with(helpers, job, setting, self.should_stop);
        }
        let parts = (0..job.parts()).collect();
        map_with_scratch(parts, Pieces::OnDemand, || job.runner(setting), |run, part| run(part, self.should_stop))
    }
}
