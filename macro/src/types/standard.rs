//! What is known of the standard library: enums, the prelude, methods and macros.

use super::shape::Shape;
use std::rc::Rc;

pub fn shape(name: &str) -> Option<Rc<Shape>> {
    let text = match name {
        "Option" => "enum#Option#T#eq###|None |Some(#+=T",
        "Result" => "enum#Result#T,E####|Ok(#+=T|Err(#+=E",
        "Ordering" => "enum#Ordering##eq###|Less |Equal |Greater ",
        "Bound" => "enum#Bound#T#eq###|Included(#+=T|Excluded(#+=T|Unbounded ",
        "ControlFlow" => "enum#ControlFlow#B,C####|Continue(#+=C|Break(#+=B",
        "Poll" => "enum#Poll#T#eq###|Ready(#+=T|Pending ",
        "Cow" => "enum#Cow#B####|Borrowed(#+=&B|Owned(#+=_",
        "Infallible" => "enum#Infallible#####",
        _ => return None,
    };
    Shape::decode(text, &[]).map(Rc::new)
}

/// The enum of a variant that the prelude imports.
pub fn owner_of(variant: &str) -> Option<&'static str> {
    match variant {
        "None" | "Some" => Some("Option"),
        "Ok" | "Err" => Some("Result"),
        _ => None,
    }
}

/// Whether the prelude has an item of this name, which makes importing a namesake ambiguous.
pub fn is_in_prelude(name: &str) -> bool {
    const NAMES: &str = "Option Result Box String Vec Copy Clone Send Sync Sized Unpin Drop Fn FnMut FnOnce AsyncFn \
        AsyncFnMut AsyncFnOnce AsMut AsRef From Into TryFrom TryInto Default Debug Hash Eq PartialEq Ord PartialOrd \
        Iterator IntoIterator FromIterator Extend ExactSizeIterator DoubleEndedIterator ToOwned ToString Future IntoFuture";
    owner_of(name).is_some() || (NAMES.contains(name) && NAMES.split(' ').any(|known| known == name))
}

/// Whether pmatch gives a type of this name a meaning of its own.
pub fn is_special_type(name: &str) -> bool {
    const NAMES: [&str; 12] = [
        "Box",
        "Rc",
        "Arc",
        "Vec",
        "String",
        "Lazy",
        "LazyCell",
        "LazyLock",
        "TypeEq",
        "Infallible",
        "Option",
        "Result",
    ];
    NAMES.contains(&name)
}

/// What a method does on the standard types. On a type of the user's own it may do anything, so a proof that
/// rests on this has rustc confirm it.
#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// Whether the value is, or is not, this variant of this enum.
    IsVariant {
        owner: &'static str,
        variant: &'static str,
        is: bool,
    },
    IsNan,
    /// Whether a `char` or a `u8` is in one of these ranges.
    IsAscii(&'static [(u8, u8)]),
    IsEmpty,
    Length,
    /// Whether a range holds the argument.
    Contains,
    RemEuclid,
    Min,
    Max,
    Clamp,
    Signum,
    /// Iterates over slices as long as its argument.
    Pieces,
    /// Iterates over some of its receiver's items.
    Selects,
    /// Iterates over pairs, with its receiver's items in this field.
    Pairs(&'static str),
    /// Borrows all of a collection, as a slice or string of the same length.
    Whole,
    /// Borrows from its receiver, whatever that is.
    Converts,
    /// Borrows a part of its receiver.
    Borrows,
    /// Reads its receiver, and makes a value that owns its contents.
    Copies,
    /// Makes a value that owns its contents, and may use up its receiver.
    Builds,
    /// Takes `&mut self`.
    Changes,
}

pub fn method(name: &str) -> Option<Method> {
    Some(match name {
        "is_some" => Method::IsVariant { owner: "Option", variant: "Some", is: true },
        "is_none" => Method::IsVariant { owner: "Option", variant: "Some", is: false },
        "is_ok" => Method::IsVariant { owner: "Result", variant: "Ok", is: true },
        "is_err" => Method::IsVariant { owner: "Result", variant: "Ok", is: false },
        "is_nan" => Method::IsNan,
        "is_ascii" => Method::IsAscii(&[(0, 0x7f)]),
        "is_ascii_alphabetic" => Method::IsAscii(&[(b'A', b'Z'), (b'a', b'z')]),
        "is_ascii_alphanumeric" => Method::IsAscii(&[(b'0', b'9'), (b'A', b'Z'), (b'a', b'z')]),
        "is_ascii_control" => Method::IsAscii(&[(0, 0x1f), (0x7f, 0x7f)]),
        "is_ascii_digit" => Method::IsAscii(&[(b'0', b'9')]),
        "is_ascii_graphic" => Method::IsAscii(&[(b'!', b'~')]),
        "is_ascii_hexdigit" => Method::IsAscii(&[(b'0', b'9'), (b'A', b'F'), (b'a', b'f')]),
        "is_ascii_lowercase" => Method::IsAscii(&[(b'a', b'z')]),
        "is_ascii_punctuation" => Method::IsAscii(&[(b'!', b'/'), (b':', b'@'), (b'[', b'`'), (b'{', b'~')]),
        "is_ascii_uppercase" => Method::IsAscii(&[(b'A', b'Z')]),
        "is_ascii_whitespace" => Method::IsAscii(&[(b'\t', b'\n'), (0x0c, b'\r'), (b' ', b' ')]),
        "is_empty" => Method::IsEmpty,
        "len" => Method::Length,
        "contains" => Method::Contains,
        "rem_euclid" => Method::RemEuclid,
        "min" => Method::Min,
        "max" => Method::Max,
        "clamp" => Method::Clamp,
        "signum" => Method::Signum,
        "windows" | "chunks_exact" | "chunks_exact_mut" | "rchunks_exact" => Method::Pieces,
        "rev" | "step_by" | "skip" => Method::Selects,
        "zip" => Method::Pairs("0"),
        "enumerate" => Method::Pairs("1"),
        "as_slice" | "as_str" => Method::Whole,
        "as_deref" | "as_path" | "as_ref" => Method::Converts,
        "as_bytes" | "bytes" | "chars" | "first" | "get" | "iter" | "last" | "lines" => Method::Borrows,
        "split" | "split_at" | "split_first" | "split_last" | "split_once" | "split_whitespace" => {
            Method::Borrows
        }
        "strip_prefix" | "strip_suffix" | "trim" | "trim_end" | "trim_start" => Method::Borrows,
        "clone" | "to_string" => Method::Copies,
        "collect" | "concat" | "join" | "repeat" | "replace" => Method::Builds,
        _ if name.starts_with("to_") => Method::Builds,
        "take" | "push" | "push_str" | "pop" | "insert" | "remove" | "clear" | "truncate" | "extend" => {
            Method::Changes
        }
        _ => return None,
    })
}

impl Method {
    pub fn is_test(self) -> bool {
        matches!(self, Method::IsVariant { .. } | Method::IsNan | Method::IsEmpty | Method::Contains)
    }

    /// Whether warnings take a method of this name to leave its receiver alone.
    pub fn only_reads(self) -> bool {
        !matches!(
            self,
            Method::Pieces
                | Method::Pairs(_)
                | Method::Selects
                | Method::Contains
                | Method::Converts
                | Method::Borrows
                | Method::Builds
                | Method::Changes
        )
    }
}

/// What a standard macro does with its arguments.
#[derive(Clone, Copy, PartialEq)]
pub enum Macro {
    /// Borrows them.
    Formats,
    /// Borrows them, and goes on only if the first is true. It prints their text, so they must not be edited.
    Asserts,
    /// Borrows them or ignores them, and must get them unedited.
    Quotes,
    /// Borrows them, and never returns.
    Panics,
    /// Calls a method on the first, and borrows the others.
    Writes,
    /// Takes them by value.
    Collects,
}

pub fn macro_named(name: &str) -> Option<Macro> {
    Some(match name {
        "print" | "println" | "eprint" | "eprintln" | "format" | "format_args" => Macro::Formats,
        "assert_eq" | "assert_ne" | "debug_assert_eq" | "debug_assert_ne" => Macro::Formats,
        "assert" => Macro::Asserts,
        "debug_assert" | "matches" | "stringify" | "concat" | "cfg" | "line" | "file" => Macro::Quotes,
        "panic" | "unreachable" | "todo" | "unimplemented" => Macro::Panics,
        "write" | "writeln" => Macro::Writes,
        "vec" | "dbg" => Macro::Collects,
        _ => return None,
    })
}
