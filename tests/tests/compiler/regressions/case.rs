//! One program of a `.cases` file, and what its comments say must happen.
//!
//! | marker | meaning |
//! | --- | --- |
//! | `//# case NAME` | starts a program |
//! | `//# edition 2021` | the edition, in place of 2024 |
//! | `//# downstream` | what stands above is the crate `up`, which the rest uses |
//! | `//# only the walk sees it` | rustc cannot be asked about the change, as when `unsafe` code makes it |
//! | `//# only the file shows it` | a name hides another in a way that rustc cannot be asked about |
//! | `//~ rejected: A ;; B` | one error, which says `A` and `B` |
//! | `//~ not: A` | that error does not say `A` |
//! | `//~ warning: A` | one warning on this line, which says `A` |
//!
//! A program with no `rejected` must compile with no other warning. White space is ignored in comparisons.
//! What stands before the first case is added to each.

use crate::rustc::{Build, Diagnostic, Project};

#[derive(PartialEq)]
enum Expectation {
    Error,
    NotInTheError,
    Warning,
}

struct Marker {
    line: usize,
    expectation: Expectation,
    texts: Vec<String>,
}

fn squeeze(text: &str) -> String {
    text.split_whitespace().collect()
}

impl Marker {
    fn read((index, line): (usize, &str)) -> Option<Marker> {
        let (kind, texts) = line.split_once("//~ ")?.1.split_once(':')?;
        let expectation = match kind {
            "rejected" => Expectation::Error,
            "not" => Expectation::NotInTheError,
            "warning" => Expectation::Warning,
            _ => panic!("`{kind}` is no marker"),
        };
        Some(Marker { line: index + 1, expectation, texts: texts.split(";;").map(squeeze).collect() })
    }

    fn is_said_by(&self, Diagnostic { code, message, label, .. }: &Diagnostic) -> bool {
        let said = squeeze(&format!("{code}: {message}: {label}"));
        self.texts.iter().all(|text| said.contains(text))
    }
}

pub struct Case {
    pub name: &'static str,
    pub source: String,
    upstream: Option<&'static str>,
    edition: u16,
    markers: Vec<Marker>,
}

impl Case {
    pub fn read_all(file: &'static str) -> Vec<Case> {
        let mut parts = file.split("//# case ");
        let (common, cases) = (parts.next().unwrap(), parts.filter_map(|case| case.split_once('\n')));
        let cases: Vec<Case> = cases.map(|(name, text)| Case::read(name, text, common)).collect();
        assert!(!cases.is_empty());
        cases
    }

    fn read(name: &'static str, text: &'static str, common: &str) -> Case {
        let edition = text.split("//# edition ").nth(1).map_or(2024, |rest| rest[..4].parse().unwrap());
        let (upstream, program) =
            text.split_once("//# downstream").map_or((None, text), |(above, below)| (Some(above), below));
        let markers = program.lines().enumerate().filter_map(Marker::read).collect();
        Case { name, source: format!("{program}\n{common}use pmatch::pmatch;"), upstream, edition, markers }
    }

    /// Compiles `source` in this case's setting.
    pub fn compile(&self, project: &mut Project, source: &str, flags: &[&str]) -> Build {
        project.edition = self.edition;
        let mut flags = [flags, &["-Aunused_imports"]].concat();
        if let Some(upstream) = self.upstream {
            project.compile("up", upstream, &["--crate-type=lib"]).assert_clean();
            flags.push("--extern=up=libup.rlib");
        }
        if !self.source.contains("fn main") {
            flags.extend(["--crate-type=lib", "--emit=metadata"]);
        }
        project.compile("case", source, &flags)
    }

    /// Compiles and runs the program, and says what is amiss.
    pub fn fault(&self, project: &mut Project) -> Option<String> {
        let said = self.compile(project, &self.source, &[]).diagnostics;
        let must_fail = self.markers.iter().any(|marker| marker.expectation == Expectation::Error);
        if !(if must_fail { self.fails_as_marked(&said) } else { self.warns_as_marked(&said) }) {
            return Some(format!(
                "rustc said:\n{}",
                said.iter().map(|each| &*each.rendered).collect::<String>()
            ));
        }
        if !must_fail && self.source.contains("fn main") {
            return project.try_run("case", "").err();
        }
        None
    }

    fn fails_as_marked(&self, said: &[Diagnostic]) -> bool {
        let errors: Vec<&Diagnostic> = said.iter().filter(|each| each.is_error).collect();
        let [error] = errors[..] else { return false };
        let holds =
            |marker: &Marker| marker.is_said_by(error) != (marker.expectation == Expectation::NotInTheError);
        self.markers.iter().all(holds)
    }

    fn warns_as_marked(&self, said: &[Diagnostic]) -> bool {
        let is_met = |marker: &Marker| {
            said.iter().any(|each| !each.is_error && each.line == marker.line && marker.is_said_by(each))
        };
        said.len() == self.markers.len() && self.markers.iter().all(is_met)
    }
}
