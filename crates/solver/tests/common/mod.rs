#[allow(dead_code)]
pub mod searches;
#[allow(dead_code)]
pub mod variants;

use fastrand::Rng;
#[allow(unused_imports)]
pub use variants::{euclidean, optimum};

pub fn random(nodes: usize, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    euclidean((0..nodes).map(|_| (1000.0 * rng.f64(), 1000.0 * rng.f64())))
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}
