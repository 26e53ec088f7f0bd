//! Random programs through the real macro and the real rustc, judged by an interpreter.

mod alternatives;
mod batch;
mod interpreter;
mod print;
mod program;
mod random_guards;
mod random_matches;
mod random_types;

use crate::seeds::seeds;
use batch::{Case, Judge};

const BATCH: usize = 200;

#[test]
fn programs_do_what_the_interpreter_says() {
    let seeds = seeds(100);
    let mut judge = Judge::new();
    for batch in seeds.chunks(BATCH) {
        judge.try_all(&batch.iter().map(|seed| Case::new(*seed)).collect::<Vec<_>>());
    }
    println!("{:?}", judge.tally);
    assert!(judge.faults.is_empty(), "{} faults:\n\n{}", judge.faults.len(), judge.faults.join("\n"));
    if seeds.len() >= BATCH {
        let tally = judge.tally;
        let counts = [tally.refused, tally.ran, tally.redundant_arms, tally.inaccessible_arms];
        assert!(!counts.contains(&0), "some kind of program is no longer generated");
    }
}
