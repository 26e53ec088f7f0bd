//! Each way to change a variable, in each position between a test of it and a match that rests on the test.

use crate::rustc::Project;

const PRELUDE: &str = "#![allow(unused)] use pmatch::pmatch; use std::{convert::identity, ops::*}; \
    struct Q { on: bool } struct Holder<'a> { q: &'a mut Q } struct Owner { q: Q } struct Sink; \
    fn set(q: &mut Q) -> bool { q.on = true; false } \
    impl Q { fn set(&mut self) -> bool { set(self) } fn len(&mut self) -> usize { set(self) as usize } \
        fn to_string(&mut self) -> bool { set(self) } } \
    impl Shl<&mut Q> for Sink { type Output = bool; fn shl(self, q: &mut Q) -> bool { set(q) } } \
    impl<'a> IntoIterator for &'a mut Q { type Item = &'a mut bool; type IntoIter = std::iter::Once<Self::Item>; \
        fn into_iter(self) -> Self::IntoIter { std::iter::once(&mut self.on) } }";

struct Subject {
    parameter: &'static str,
    argument: &'static str,
    /// Stands for `PLACE`: a `Q`, or a reference to one.
    place: &'static str,
    /// Stands for `BORROW`: a `&mut Q`.
    borrow: &'static str,
}

const SUBJECTS: [Subject; 5] = [
    Subject { parameter: "q: &mut Q", argument: "&mut OFF", place: "q", borrow: "q" },
    Subject { parameter: "mut q: Q", argument: "OFF", place: "q", borrow: "&mut q" },
    Subject { parameter: "h: Holder", argument: "Holder { q: &mut OFF }", place: "h.q", borrow: "h.q" },
    Subject {
        parameter: "o: &mut Owner",
        argument: "&mut Owner { q: OFF }",
        place: "o.q",
        borrow: "&mut o.q",
    },
    Subject { parameter: "t: (u8, &mut Q)", argument: "(0, &mut OFF)", place: "t.1", borrow: "t.1" },
];

/// Each turns `on` on, and is false.
const CHANGES: [&str; 20] = [
    "set(BORROW)",
    "PLACE.set()",
    "(PLACE).set()",
    "PLACE.len() > 0",
    "(PLACE).len() + 1 > 1",
    "PLACE.to_string()",
    "Sink << BORROW",
    "(PLACE.on = true) != ()",
    "(PLACE.on |= true) != ()",
    "(Holder { q: BORROW }).q.set()",
    "(identity::<RangeFrom<&mut Q>>(BORROW..)).start.set()",
    "(|| PLACE.set())()",
    "match BORROW { Q { on } => { *on = true; false } }",
    "match PLACE.on { ref mut on => { *on = true; false } }",
    "if let Q { on } = BORROW { *on = true; false } else { false }",
    "if let Q { on } = BORROW && { *on = true; true } { false } else { false }",
    "(for on in BORROW as &mut Q { *on = true }) != ()",
    "{ let Q { on } = BORROW; *on = true; false }",
    "matches!(0, _ if set(BORROW))",
    "format!(\"{}\", PLACE.set()).is_empty()",
];

/// Function bodies in which `CHANGE` runs between a test and the place of `FALLBACK`.
const IN_A_MATCH: [&str; 9] = [
    "pmatch!(match () { _ if PLACE.on => 0, _ if CHANGE => 0, _ if !PLACE.on => 0, FALLBACK })",
    "pmatch!(match () { _ if PLACE.on => 0, _ if false || (CHANGE) => 0, _ if !PLACE.on => 0, FALLBACK })",
    "pmatch!(match () { _ if PLACE.on => 0, _ if let true = (CHANGE) => 0, _ if !PLACE.on => 0, FALLBACK })",
    "pmatch!(match (0,) { _ if PLACE.on => 0, (_ if CHANGE,) => 0, _ if !PLACE.on => 0, FALLBACK })",
    "pmatch!(match true { _ if PLACE.on => 0, .then_some(CHANGE) -> Some(true) => 0, _ if !PLACE.on => 0, FALLBACK })",
    "pmatch!(match PLACE.on { true => 0, _ => { let _ = CHANGE; pmatch!(match PLACE.on { false => 0, FALLBACK }) } })",
    "pmatch!(match () { _ if PLACE.on => 0, _ if CHANGE => 0, _ => pmatch!(match PLACE.on { false => 0, FALLBACK }) })",
    "pmatch!(match PLACE.on { true => 0, _ => pmatch!(match CHANGE { _ if !PLACE.on => 0, FALLBACK }) })",
    "pmatch!(match PLACE.on { true => 0, _ => if CHANGE { 0 } else { pmatch!(match PLACE.on { false => 0, FALLBACK }) } })",
];

/// Statements for a function under `#[pmatch::check]`.
const IN_A_STATEMENT: [&str; 10] = [
    "let _changed = CHANGE;",
    "CHANGE;",
    "if CHANGE { return 0; }",
    "if true && !(CHANGE) {}",
    "while CHANGE {}",
    "let false = (CHANGE) else { return 0 };",
    "assert!(CHANGE || true);",
    "assert_eq!(CHANGE, false);",
    "match CHANGE { true => return 0, false => {} }",
    "match () { _ if CHANGE => return 0, _ => {} }",
];

/// One function to a line, named by its number, with the argument to call it with.
fn functions() -> Vec<(String, &'static str)> {
    let matches =
        IN_A_MATCH.iter().flat_map(|body| ["", "#[pmatch::check]"].map(|check| (check, body.to_string())));
    let statements = IN_A_STATEMENT.iter().map(|statement| {
        let body =
            format!("if PLACE.on {{ return 0; }} {statement} match PLACE.on {{ false => 0, FALLBACK }}");
        ("#[pmatch::check]", body)
    });
    let mut functions = Vec::new();
    for (check, body) in matches.chain(statements) {
        for change in CHANGES {
            for Subject { parameter, argument, place, borrow } in SUBJECTS {
                let body = body.replace("CHANGE", change).replace("PLACE", place).replace("BORROW", borrow);
                functions.push((
                    format!("{check} fn f{}({parameter}) -> u8 {{ {body} }}\n", functions.len()),
                    argument,
                ));
            }
        }
    }
    functions
}

fn source(functions: &[(String, &str)], fallback: &str) -> String {
    let lines: String = functions.iter().map(|(line, _)| line.replace("FALLBACK", fallback)).collect();
    format!("{PRELUDE} const OFF: Q = Q {{ on: false }};\n{lines}")
}

#[test]
fn every_change_reaches_a_fallback_that_is_not_called_redundant() {
    let functions = functions();
    let calls = functions
        .iter()
        .enumerate()
        .map(|(index, (_, argument))| format!("print!(\"{{}}\", f{index}({argument}));\n"));
    let main = format!("#[allow(const_item_mutation)] fn main() {{ {} }}", calls.collect::<String>());
    let program = source(&functions, "_ => 1").replace(
        "#![allow(unused)]",
        "#![allow(unused, irrefutable_let_patterns)] #![warn(unreachable_patterns)]",
    );
    assert_eq!(Project::new("changes_run").output_of(&(program + &main)), "1".repeat(functions.len()));
}

#[test]
fn every_change_ends_the_fact() {
    let functions = functions();
    let build = Project::new("changes_refused").check(&source(&functions, ""));
    let refusals = build.diagnostics.iter().filter(|said| said.message.contains("non-exhaustive"));
    let refused: Vec<usize> = refusals.map(|said| said.line - 2).collect();
    let accepted = functions.iter().enumerate().filter(|(index, _)| !refused.contains(index));
    let accepted: Vec<&str> = accepted.map(|(_, (line, _))| line.as_str()).collect();
    assert!(accepted.is_empty(), "{} were not refused:\n{:.6000}", accepted.len(), accepted.concat());
}

#[test]
fn a_write_through_what_a_let_has_lent_ends_the_facts_of_that_let() {
    let project = Project::new("lent_by_a_let");
    for (parameter, value, last) in [
        (
            "o: &mut Option<K>",
            "match o { Some(x) => (matches!(x, K::A), x), None => return }",
            "Some(K::A) | None",
        ),
        ("o: &mut K", "(matches!(*o, K::A), o)", "K::A"),
    ] {
        let source = format!(
            "enum K {{ A, B }} #[pmatch::check] fn f({parameter}) {{ let (was_a, lent): (bool, &mut K) = {value}; \
             *lent = K::B; if !was_a {{ return }} match *o {{ {last} => {{}} }} }}"
        );
        let said = project.check(&source).diagnostics;
        assert!(said.iter().any(|it| matches!(it.code.as_str(), "E0502" | "E0506")), "{value}");
    }
}
