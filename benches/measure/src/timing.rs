//! CPU time, which other work on the machine disturbs less than it does the clock.

use cpu_time::ThreadTime;
use std::hint::black_box;

/// The seconds that `work` takes, and its result, so that dropping that is off the clock.
pub fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = ThreadTime::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64(), result)
}

pub fn megabytes(bytes: usize) -> f64 {
    bytes as f64 / 1e6
}
