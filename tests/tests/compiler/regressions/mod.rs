//! Programs that once went wrong, each compiled alone by rustc and run if it has a `main`.

mod case;
mod layout;

use crate::rustc::{Project, Source, Walk};
use case::Case;
use fastrand::Rng;

const REJECTED: &str = include_str!("cases/rejected.cases");
const ACCEPTED: &str = include_str!("cases/accepted.cases");
const MESSAGES: &str = include_str!("cases/messages.cases");
const CONSTANTS: &str = include_str!("cases/constants.cases");
const PREDICATES: &str = include_str!("cases/predicates.cases");
const EQUATIONS: &str = include_str!("cases/equations_in_reach.cases");

#[track_caller]
fn assert_no_fault(file: &'static str, mut fault: impl FnMut(&Case) -> Option<String>) {
    let describe = |case: &Case| fault(case).map(|fault| format!("{}: {fault}", case.name));
    let faults: Vec<String> = Case::read_all(file).iter().filter_map(describe).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[track_caller]
fn assert_as_marked(name: &str, file: &'static str) {
    let mut project = Project::new(name);
    assert_no_fault(file, |case| case.fault(&mut project));
}

#[track_caller]
fn assert_all_rejected(mut project: Project, excuse: &str) {
    assert_no_fault(REJECTED, |case| {
        let compiles = case.compile(&mut project, &case.source, &[]).succeeded;
        (compiles != case.source.contains(excuse))
            .then(|| if compiles { "compiles" } else { "needs no excuse" }.into())
    });
}

#[test]
fn matches_that_can_fall_through_are_rejected() {
    assert_as_marked("rejected", REJECTED);
}

#[test]
fn sound_programs_compile_and_run() {
    assert_as_marked("accepted", ACCEPTED);
}

#[test]
fn messages_say_what_is_true() {
    assert_as_marked("messages", MESSAGES);
}

#[test]
fn constants_count_wherever_they_are_defined() {
    assert_as_marked("constants", CONSTANTS);
}

#[test]
fn derived_equality_and_ascii_tests_are_understood() {
    assert_as_marked("predicates", PREDICATES);
}

#[test]
fn no_constant_or_derive_rests_on_the_source_file() {
    let mut project = Project::new("constants_without_a_file");
    project.source = Source::StandardInput;
    for file in [CONSTANTS, PREDICATES] {
        assert_no_fault(file, |case| {
            let must_fail = case.source.contains("//~ rejected");
            (must_fail && case.compile(&mut project, &case.source, &[]).succeeded).then(|| "compiles".into())
        });
    }
}

#[test]
fn equations_count_wherever_a_proof_exists() {
    assert_as_marked("equations", EQUATIONS);
}

#[test]
fn no_equation_rests_on_the_source_file() {
    let mut project = Project::new("equations_without_a_file");
    project.source = Source::StandardInput;
    assert_no_fault(EQUATIONS, |case| {
        let must_fail = case.source.contains("//~ rejected");
        (must_fail && case.compile(&mut project, &case.source, &[]).succeeded).then(|| "compiles".into())
    });
}

#[test]
fn nothing_falls_through_without_a_source_file() {
    let mut project = Project::new("rejected_without_a_file");
    project.source = Source::StandardInput;
    assert_all_rejected(project, "//# only the file shows it");
}

#[test]
fn nothing_falls_through_when_the_walk_is_blind() {
    let mut project = Project::new("rejected_blindly");
    project.walk = Walk::Blind;
    assert_all_rejected(project, "//# only the walk sees it");
}

#[test]
fn layout_changes_no_verdict() {
    let (mut project, mut rng) = (Project::new("layouts"), Rng::with_seed(0));
    let mut turns = (crate::seeds::seeds(1)[0]..).map(|turn| turn % 3);
    for file in [REJECTED, ACCEPTED, MESSAGES] {
        assert_no_fault(file, |case| {
            // Each case is compiled twice, so a run takes a third of them, by its seed.
            turns.next().filter(|turn| *turn == 0)?;
            let scattered = layout::scatter(&case.source, &mut rng);
            let [before, after] = [&case.source, &scattered].map(|source| {
                let said = case.compile(&mut project, source, &["--emit=metadata"]).diagnostics;
                said.into_iter().map(|each| (each.is_error, each.code)).collect::<Vec<_>>()
            });
            (before != after).then(|| format!("{before:?} became {after:?}"))
        });
    }
}
