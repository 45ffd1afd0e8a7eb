//! A seeded generator: Steele, Lea and Flood's SplitMix64.
//!
//! A number in `SENTENTIAL_SEED` gives every property test other cases. Unset, it is 0.

use std::env::{self, VarError};

/// What `SENTENTIAL_SEED` adds to a test's own seeds. Two values of it share no seed below 2³².
pub fn seed_offset() -> u64 {
    // Each test has its own thread, and the harness shows what a test printed if it fails.
    thread_local! {
        static SEED: u32 = {
            let seed = match env::var("SENTENTIAL_SEED") {
                Err(VarError::NotPresent) => Some(0),
                text => text.ok().and_then(|text| text.parse().ok()),
            };
            let seed = seed.expect("SENTENTIAL_SEED must be a whole number below 2^32");
            eprintln!("to repeat these cases, set SENTENTIAL_SEED={seed}");
            seed
        };
    }
    SEED.with(|&seed| u64::from(seed) << 32)
}

pub struct Rng(u64);

impl Rng {
    /// The numbers depend on `seed` and on `SENTENTIAL_SEED`.
    pub fn new(seed: u64) -> Self {
        Rng(seed.wrapping_add(seed_offset()))
    }

    /// The numbers depend on `seed` alone: for a case that was drawn before the tests were built.
    #[allow(dead_code, reason = "few tests have such cases")]
    pub fn fixed(seed: u64) -> Self {
        Rng(seed)
    }

    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        (self.bits() % bound as u64) as usize
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }
}
