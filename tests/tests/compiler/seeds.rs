//! Which random programs a run tries.
//!
//! `PMATCH_MATCHES` sets how many, and `PMATCH_SEED` the seed of the first. A failure names its seed, so
//! `PMATCH_SEED=n PMATCH_MATCHES=1` repeats it alone.

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name)
        .map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

pub fn seeds(usual_count: u64) -> Vec<u64> {
    let first = setting("PMATCH_SEED", 0);
    (first..first + setting("PMATCH_MATCHES", usual_count)).collect()
}
