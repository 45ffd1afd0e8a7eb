//! The cost of one call in a process of its own.
//!
//! Within one process, a small input would reuse the pages of its last run while a large one got fresh pages from the
//! system, and linear work would look worse than linear.

use crate::Result;
use crate::timing::timed;
use std::process::{Command, Stdio};

/// A shorter time says nothing.
pub const NOISE_SECONDS: f64 = 0.0005;

const MAX_ROUNDS: usize = 5;
const MIN_ROUNDS: usize = 2;
/// No further round starts once the calls have taken this many seconds.
const ENOUGH_SECONDS: f64 = 0.5;
/// Short calls are averaged up to this long. A single one could fall in a quiet moment that no long call gets.
const SAMPLE_SECONDS: f64 = 0.03;
const MAX_CALLS_IN_SAMPLE: u32 = 10;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// How far the call raised the peak of resident memory.
    pub bytes: usize,
}

/// In the child: makes the call, and prints its cost for [`least_costs`].
pub fn report<T>(call: impl FnOnce() -> T) -> Result<T> {
    let before = peak_memory()?;
    let (seconds, result) = timed(call);
    println!("{seconds} {}", peak_memory()?.saturating_sub(before));
    Ok(result)
}

/// Runs this program with `arguments` and then each size, in turns.
pub fn least_costs<const N: usize>(arguments: &[&str], sizes: [usize; N]) -> Result<[Cost; N]> {
    let (mut least, mut spent) = ([Cost { seconds: f64::MAX, bytes: usize::MAX }; N], 0.0);
    for round in 0..MAX_ROUNDS {
        if round >= MIN_ROUNDS && spent > ENOUGH_SECONDS {
            break;
        }
        for (least, size) in least.iter_mut().zip(sizes) {
            let cost = sample(arguments, size)?;
            *least = Cost { seconds: least.seconds.min(cost.seconds), bytes: least.bytes.min(cost.bytes) };
            spent += cost.seconds;
        }
    }
    Ok(least)
}

fn sample(arguments: &[&str], size: usize) -> Result<Cost> {
    let (mut total, mut calls) = (cost(arguments, size)?, 1);
    while total.seconds < SAMPLE_SECONDS && calls < MAX_CALLS_IN_SAMPLE && total.seconds > NOISE_SECONDS {
        total.seconds += cost(arguments, size)?.seconds;
        calls += 1;
    }
    Ok(Cost { seconds: total.seconds / f64::from(calls), ..total })
}

fn cost(arguments: &[&str], size: usize) -> Result<Cost> {
    let mut command = Command::new(std::env::current_exe()?);
    let output = command.args(arguments).arg(size.to_string()).stderr(Stdio::inherit()).output()?;
    match str::from_utf8(&output.stdout)?.trim().split_once(' ') {
        Some((seconds, bytes)) if output.status.success() => {
            Ok(Cost { seconds: seconds.parse()?, bytes: bytes.parse()? })
        }
        _ => Err(format!("{arguments:?} at size {size} failed: {}", output.status).into()),
    }
}

fn peak_memory() -> Result<usize> {
    let status = std::fs::read_to_string("/proc/self/status").map_err(|_| "measuring memory needs Linux's /proc")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    Ok(peak.ok_or("/proc/self/status has no VmHWM")?.trim().parse::<usize>()? * 1024)
}

/// `start`, then `unit` as often as fits in `size` bytes, then `end`. It is allocated once, to leave no earlier peak.
pub fn repeated([start, unit, end]: [&str; 3], size: usize) -> String {
    let mut text = String::with_capacity(start.len() + size + end.len());
    text.push_str(start);
    text.extend(std::iter::repeat_n(unit, size / unit.len()));
    text + end
}
