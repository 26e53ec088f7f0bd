//! Random control flow around a match, judged by running it. Nothing here knows what the macro can prove.
//!
//! Each program is first compiled with a fallback arm and run on all inputs, which shows the arms that can be
//! taken. Without the fallback it may compile only if that was never taken, and must if it was called redundant.

mod vocabulary;
mod writer;

use crate::rustc::{Diagnostic, Project, Walk};
use crate::seeds::seeds;
use writer::LAST_ARM;

/// In a file of its own, so that an error inside one of its macros points at the program that calls it.
const PRELUDE: &str = concat!(
    "#![allow(unused, irrefutable_let_patterns, non_contiguous_range_endpoints, overlapping_range_endpoints)]\n",
    "#![warn(unreachable_patterns)] include!(r\"",
    env!("CARGO_MANIFEST_DIR"),
    "/tests/compiler/flow/prelude.txt\");\n",
);
const BATCH: usize = 400;

#[derive(Clone)]
struct Program {
    seed: u64,
    source: String,
}

impl Program {
    fn without_fallback(&self) -> Program {
        Program { seed: self.seed, source: self.source.replace(LAST_ARM, "") }
    }
}

#[derive(Debug, Default)]
struct Tally {
    ran: usize,
    /// Programs whose fallback was taken, and that failed to compile without it, with either walk.
    gaps_refused: usize,
    /// Programs whose fallback was never taken, and that compiled without it.
    proved: usize,
    unproved: usize,
    redundant_arms: usize,
}

struct Judge {
    project: Project,
    tally: Tally,
    faults: Vec<String>,
}

impl Judge {
    fn fault(&mut self, program: &Program, what: &str) {
        self.faults.push(format!("seed {}: {what}\n{}", program.seed, program.source));
    }

    /// Gives each program's diagnostics, with lines counted from its start.
    fn compile(&self, programs: &[Program], flags: &[&str]) -> Vec<Vec<Diagnostic>> {
        let mut file = String::from(PRELUDE);
        let (mut starts, mut lines) = (Vec::new(), file.lines().count());
        for program in programs {
            starts.push(lines);
            lines += program.source.lines().count();
            file += &program.source;
        }
        let calls: String =
            programs.iter().map(|program| format!("seed{}::main(); ", program.seed)).collect();
        let mut sorted: Vec<_> = programs.iter().map(|_| Vec::new()).collect();
        for mut said in
            self.project.compile("flow", &format!("{file}fn main() {{ {calls} }}"), flags).diagnostics
        {
            // rustc may start a span that ends in a `$p` at the first `$p`.
            said.line = said.line.max(
                file.get(..said.bytes.end).filter(|_| !said.is_error).map_or(0, |text| text.lines().count()),
            );
            let owner = starts.iter().rposition(|start| *start < said.line);
            let owner = owner.unwrap_or_else(|| panic!("no program owns this:\n{}", said.rendered));
            said.line -= starts[owner] + 1;
            sorted[owner].push(said);
        }
        sorted
    }

    /// Those that compile, with their warnings. One error can hide another, so it goes on until none is left.
    fn sift(
        &self,
        mut programs: Vec<Program>,
        flags: &[&str],
        mut refused: impl FnMut(Program, &Diagnostic),
    ) -> Vec<(Program, Vec<Diagnostic>)> {
        loop {
            let (count, said) = (programs.len(), self.compile(&programs, flags));
            let mut left = Vec::new();
            for (program, said) in programs.into_iter().zip(said) {
                match said.iter().find(|each| each.is_error) {
                    Some(error) => refused(program, error),
                    None => left.push((program, said)),
                }
            }
            if left.is_empty() || left.len() == count {
                return left;
            }
            programs = left.into_iter().map(|(program, _)| program).collect();
        }
    }

    fn try_all(&mut self, programs: Vec<Program>) {
        let mut invalid = Vec::new();
        let valid =
            self.sift(programs, &[], |program, error| invalid.push((program, error.rendered.clone())));
        for (program, error) in invalid {
            self.fault(&program, &format!("valid Rust is refused:\n{error}"));
        }
        let output = if valid.is_empty() { String::new() } else { self.project.run("flow", "") };
        assert_eq!(output.lines().count(), valid.len());
        let (mut gaps, mut complete, mut promised) = (Vec::new(), Vec::new(), Vec::new());
        for ((program, warnings), taken) in valid.iter().zip(output.lines()) {
            let taken: u64 = taken.parse().unwrap();
            if self.weigh(program, warnings, taken) & 1 == 1 {
                promised.push(program.seed);
            }
            if taken & 1 == 1 { &mut gaps } else { &mut complete }.push(program.without_fallback());
            self.tally.ran += 1;
        }
        self.refuse(gaps);
        self.accept(complete, &promised);
    }

    /// No arm that has a warning is taken. Gives a bit for each such arm.
    fn weigh(&mut self, program: &Program, warnings: &[Diagnostic], taken: u64) -> u64 {
        let mut redundant = 0;
        for warning in warnings {
            let line = program.source.lines().nth(warning.line).unwrap_or_default();
            let arm =
                line.split_once("hit(").and_then(|(_, rest)| rest.split_once(')')?.0.parse::<u8>().ok());
            let pattern = line.split(" =>").next().unwrap_or_default();
            match arm.filter(|_| warning.code == "unreachable_patterns") {
                None => self.fault(program, &format!("has a stray warning:\n{}", warning.rendered)),
                // It is about one alternative of the arm.
                Some(_) if pattern.contains('|') && warning.bytes.len() < pattern.len() => {}
                Some(arm) if taken >> arm & 1 == 1 => {
                    self.fault(program, &format!("has a false alarm:\n{}", warning.rendered))
                }
                Some(arm) => redundant |= 1u64 << arm,
            }
        }
        self.tally.redundant_arms += redundant.count_ones() as usize;
        redundant
    }

    fn refuse(&mut self, gaps: Vec<Program>) {
        for walk in [Walk::Blind, Walk::Sighted] {
            self.project.walk = walk;
            for (program, _) in self.sift(gaps.clone(), &["--emit=metadata"], |_, _| {}) {
                self.fault(&program, &format!("compiles and falls through, with the walk {walk:?}"));
            }
        }
        self.tally.gaps_refused += gaps.len();
    }

    fn accept(&mut self, complete: Vec<Program>, promised: &[u64]) {
        let mut refused = Vec::new();
        let note = |program, error: &Diagnostic| refused.push((program, error.rendered.clone()));
        self.tally.proved += self.sift(complete, &["--emit=metadata"], note).len();
        self.tally.unproved += refused.len();
        for (program, error) in refused.iter().filter(|(program, _)| promised.contains(&program.seed)) {
            self.fault(program, &format!("needs an arm that was called redundant:\n{error}"));
        }
    }
}

#[test]
fn no_control_flow_lets_a_match_fall_through() {
    let seeds = seeds(200);
    let mut judge = Judge { project: Project::new("flow"), tally: Tally::default(), faults: Vec::new() };
    for batch in seeds.chunks(BATCH) {
        judge.try_all(batch.iter().map(|&seed| Program { seed, source: writer::program(seed) }).collect());
    }
    println!("{:?}", judge.tally);
    assert!(judge.faults.is_empty(), "{} faults:\n\n{}", judge.faults.len(), judge.faults.join("\n"));
    let Tally { gaps_refused, proved, redundant_arms, .. } = judge.tally;
    let is_varied = ![gaps_refused, proved, redundant_arms].contains(&0);
    assert!(is_varied || seeds.len() < BATCH, "some kind of program is no longer generated");
}
