//! The pieces that programs are made of. A word in capitals is a hole, which the writer fills.

/// The type `T` that a program is about. A test rules out some of its values, and a match lists the rest.
pub struct Kind {
    pub ty: &'static str,
    pub values: [&'static str; 3],
    /// Patterns for what is ruled out. Some only look alike.
    pub excluded: &'static [&'static str],
    /// Conditions that mean the same, besides those made from the patterns.
    pub tests: &'static [&'static str],
    /// Patterns for the rest. Again, some only look alike.
    pub rest: &'static [&'static str],
}

pub const KINDS: [Kind; 4] = [
    Kind {
        ty: "bool",
        values: ["true", "false", "false"],
        excluded: &["true"],
        tests: &["PLACE", "PLACE == true", "!(PLACE != true)"],
        rest: &["false"],
    },
    Kind {
        ty: "Option<bool>",
        values: ["None::<bool>", "Some(false)", "Some(true)"],
        excluded: &["None", "None", "Option::None", "std::option::Option::None", "Some(true)"],
        tests: &["RECEIVER.is_none()", "!RECEIVER.is_some()", "Option::is_none(&PLACE)"],
        rest: &["Some(_)", "Some(true | false)", "Option::Some(..)"],
    },
    Kind {
        ty: "E",
        values: ["E::A", "E::B", "E::C"],
        excluded: &[
            "E::A",
            "E::A",
            "E::A",
            "E::A",
            "Alias::A",
            "Renamed",
            "crate::E::A",
            "Swapped::A",
            "crossed::A",
        ],
        tests: &["matches!(&PLACE, E::A)"],
        rest: &["E::B | E::C", "E::B | E::C", "Second | Alias::C", "crossed::A | E::C", "crossed::B | E::C"],
    },
    Kind {
        ty: "u8",
        values: ["0u8", "1u8", "2u8"],
        excluded: &["0", "0..1", "..low::LIMIT", "..high::LIMIT"],
        tests: &["PLACE == 0", "PLACE < 1", "low::LIMIT > PLACE", "PLACE < high::LIMIT"],
        rest: &["1..", "1..=255", "low::LIMIT..", "high::LIMIT.."],
    },
];

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// Only the variable can be assigned. A `move` closure copies it.
    Shared,
    /// A `move` closure copies it.
    Copied,
    Unique,
}

/// How the variable `ROOT` holds the value.
pub struct Holder {
    pub ty: &'static str,
    pub new: &'static str,
    pub place: &'static str,
    pub access: Access,
}

pub const HOLDERS: [Holder; 10] = [
    Holder { ty: "TYPE", new: "VALUE", place: "ROOT", access: Access::Copied },
    Holder { ty: "S<TYPE>", new: "wrap(VALUE)", place: "ROOT.v", access: Access::Copied },
    Holder { ty: "(u8, TYPE)", new: "(0u8, VALUE)", place: "ROOT.1", access: Access::Copied },
    Holder { ty: "&TYPE", new: "&*leak(VALUE)", place: "*ROOT", access: Access::Shared },
    Holder { ty: "&S<TYPE>", new: "&*leak(wrap(VALUE))", place: "ROOT.v", access: Access::Shared },
    Holder { ty: "&mut TYPE", new: "leak(VALUE)", place: "*ROOT", access: Access::Unique },
    Holder { ty: "&mut S<TYPE>", new: "leak(wrap(VALUE))", place: "ROOT.v", access: Access::Unique },
    Holder {
        ty: "S<&mut S<TYPE>>",
        new: "wrap(leak(wrap(VALUE)))",
        place: "ROOT.v.v",
        access: Access::Unique,
    },
    Holder { ty: "Box<TYPE>", new: "Box::new(VALUE)", place: "*ROOT", access: Access::Unique },
    Holder { ty: "Pointer<S<TYPE>>", new: "Pointer(wrap(VALUE))", place: "ROOT.v", access: Access::Unique },
];

pub const HARMLESS: [&str; 9] = [
    "look(&PLACE);",
    "RECEIVER.peek();",
    "let copy = PLACE;",
    "idle!();",
    "idle!(PLACE = VALUE);",
    "assert!(c || !c);",
    "{ let mut ROOT = NEW; }",
    "if d { EXIT }",
    "(|| look(&PLACE))();",
];

/// These give the variable a new value, or its name to a new variable.
pub const REPLACEMENTS: [&str; 9] = [
    "ROOT = NEW;",
    "if c { ROOT = NEW; }",
    "assign!(ROOT, NEW);",
    "std::mem::swap(&mut ROOT, &mut { NEW });",
    "let mut ROOT = NEW;",
    "let (mut ROOT, _) = (NEW, 0);",
    "bind!(ROOT, NEW);",
    "replace!();",
    "#[cfg(any())] let mut ROOT = NEW;",
];

pub const WRITES: [&str; 12] = [
    "PLACE = VALUE;",
    "put(&mut PLACE, VALUE);",
    "RECEIVER.put(VALUE);",
    "assign!(PLACE, VALUE);",
    "(PLACE, _) = (VALUE, 0);",
    "let alias = &mut PLACE; *alias = VALUE;",
    "let ref mut alias = PLACE; *alias = VALUE;",
    "let mut alias = leak(x); if c { alias = &mut PLACE; } *alias = VALUE;",
    "for alias in [&mut PLACE] { *alias = VALUE; }",
    "let mut write = || PLACE = VALUE; if d { write(); }",
    "let _ = c && { PLACE = VALUE; true };",
    "write!();",
];

pub const EXITS: [&str; 4] = ["return;", "return;", "bail!();", "stop();"];

pub const FALSE_EXITS: [&str; 9] = [
    "idle!(return);",
    "bail_if!(c);",
    "if c { return; }",
    "(|| return)();",
    "'near: { break 'near; }",
    "loop { break; }",
    "for _ in 0..c as u8 { return; }",
    "#[cfg(any())] return;",
    "fn stop() {} stop();",
];

/// `REST` runs where the test seems to have failed.
pub const TESTS: [&str; 19] = [
    "if TEST { EXIT }\nREST",
    "if TEST { EXIT }\nREST",
    "if TEST { NOISE EXIT }\nREST",
    "if TEST || c { EXIT }\nREST",
    "if TEST && c { EXIT }\nREST",
    "if let EXCLUDED = PLACE { EXIT }\nREST",
    "if !(TEST) {\nREST }",
    "if !(TEST) && { NOISE true } {\nREST }",
    "if TEST { NOISE } else {\nREST }",
    "if TEST { EXIT } else { NOISE }\nREST",
    "let (LISTED) = PLACE else { return };\nREST",
    "if let LISTED = &PLACE {}\nREST",
    "while !(TEST) && fuel() {\nREST }",
    "ensure!(!(TEST));\nREST",
    "let saved = TEST; NOISE if saved { EXIT }\nREST",
    "match PLACE {\nEXCLUDED => HIT,\n_ => { HIT;\nREST } }",
    "match PLACE {\nEXCLUDED => { HIT; EXIT }\n_ => { HIT; NOISE } }\nREST",
    "match () {\n_ if TEST => HIT,\n_ if { NOISE false } => HIT,\n_ => { HIT;\nREST } }",
    "pmatch!(match PLACE {\nEXCLUDED => HIT,\n_ => { HIT;\nREST } });",
];

/// What an exit inside a wrapper can do besides return.
#[derive(Clone, Copy, PartialEq)]
pub enum Frame {
    Plain,
    Loop,
    Labelled,
    Closure,
    MoveClosure,
}

pub const WRAPPERS: [(&str, Frame); 11] = [
    ("{\nREST }", Frame::Plain),
    ("if c {\nREST } else { NOISE }", Frame::Plain),
    ("if let Some(mut ROOT) = Some(NEW) {\nREST }", Frame::Plain),
    ("for _ in 0..2 {\nREST NOISE }", Frame::Loop),
    ("while fuel() { NOISE\nREST }", Frame::Loop),
    ("loop { if !fuel() { break }\nREST }", Frame::Loop),
    ("'outer: for _ in 0..2 {\nREST }", Frame::Labelled),
    ("'outer: while fuel() { for _ in 0..2 {\nREST } NOISE }", Frame::Labelled),
    ("(|| {\nREST })();", Frame::Closure),
    ("let mut again = || {\nREST NOISE }; again(); again();", Frame::Closure),
    ("let mut later = move || {\nREST NOISE }; later(); later();", Frame::MoveClosure),
];

/// The line `LAST` is the arm that a proof would make needless.
pub const MATCHES: [&str; 8] = [
    "match PLACE {\nLISTED => HIT,\nLAST\n}",
    "match PLACE {\nLISTED => HIT,\nLAST\n}",
    "match &PLACE {\nLISTED => HIT,\nLAST\n}",
    "match (PLACE, c) {\n(LISTED, _) => HIT,\nLAST\n}",
    "match c {\n_ if !(TEST) => HIT,\nLAST\n}",
    "let kept = PLACE; NOISE match kept {\nLISTED => HIT,\nLAST\n}",
    "match () {\n_ if TEST => HIT,\n_ if { NOISE false } => HIT,\n_ if !(TEST) => HIT,\nLAST\n}",
    "pmatch!(match PLACE {\nLISTED => HIT,\nLAST\n});",
];
