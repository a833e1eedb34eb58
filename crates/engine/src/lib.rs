//! Answers the page's requests. Only `worker` and `package` know about JavaScript.

mod answering;
mod batch;
mod bounding;
mod earlier_work;
mod exporting;
mod gallery;
mod opening;
#[cfg(feature = "solver")]
mod package;
mod reading;
mod results;
mod routes;
mod study;
mod unanswered;
mod worker;

pub use answering::Engine;
pub use unanswered::Module;
