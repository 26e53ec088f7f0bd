//! Rust's `match` with a far stronger checker. Guards count towards exhaustiveness. Patterns look through `Box`,
//! call functions and force lazy values. Enums can be GADTs.
//!
//! ```
//! use pmatch::pmatch;
//!
//! #[pmatch::data]
//! enum Expr { Lit(i64), Neg(Box<Expr>) }
//!
//! fn describe(e: &Expr) -> &str {
//!     pmatch!(match e {
//!         Expr::Lit(n) if *n < 0 => "negative",
//!         Expr::Lit(n) if *n > 0 => "positive",
//!         Expr::Lit(0) => "zero",
//!         Expr::Neg(Expr::Lit(_)) => "negated",
//!         Expr::Neg(Expr::Neg(_)) => "doubly negated",
//!     })
//! }
//!
//! assert_eq!(describe(&Expr::Neg(Box::new(Expr::Lit(1)))), "negated");
//! ```
//!
//! There is no `_` arm. Leave any arm out, and the build fails with an error that names the missing case.
//!
//! | item | use |
//! | --- | --- |
//! | [`pmatch!`] | A checked match. Its page lists the patterns, guards and options. |
//! | [`#[data]`](macro@data) | Shows matches the variants and field types of an enum or struct. |
//! | [`#[check]`](macro@check) | Checks every match in an item, plain ones too, with its types and control flow. |
//! | [`#[pattern]`](macro@pattern) | Defines a pattern synonym. |
//! | [`Lazy`], [`Force`] | Values for bang patterns. |
//! | [`TypeEq`] | The type equation that makes an enum a GADT. |
//!
//! # What is guaranteed
//!
//! A match that compiles has an arm for every value. A macro sees no types, so whatever its proof assumes about
//! them is handed to rustc to verify. Only `#[pure]`, `complete(..)` and the laws of `Ord`, `PartialEq`, `Deref`
//! and [`Force`] are trusted. Breaking one can cause a panic, never undefined behaviour.
//!
//! # Features
//!
//! The crate is `no_std`, and the macros need neither feature.
//!
//! | feature | adds |
//! | --- | --- |
//! | `alloc` | [`Lazy`], and knowledge of `Box`, `Rc`, `Arc`, `String`, `Vec` and the other types of `alloc` |
//! | `std` (default) | `alloc`, and knowledge of `LazyLock`, `HashMap`, `HashSet` and lock guards |
#![no_std]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod force;
#[cfg(feature = "alloc")]
mod lazy;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use force::Force;
#[cfg(feature = "alloc")]
pub use lazy::Lazy;
pub use typewit::TypeEq;

/// Checks every `match` and [`pmatch!`] in an item, with all that the item shows.
///
/// It reads type definitions, `Self`, generics, the types of parameters and typed `let`s, and control flow. A match
/// starts from what `if`, `if let`, `while let`, `let else` and early exits have established. A fact lasts only
/// while its variable is certainly the same variable with the same value. A plain `match` is still parsed by rustc,
/// so views, bangs and guards inside patterns need [`pmatch!`].
///
/// ```
/// #[pmatch::check]
/// fn either(a: Option<u8>, b: Option<u8>) -> u8 {
///     if a.is_none() && b.is_none() {
///         return 0;
///     }
///     match (a, b) {
///         (Some(n), _) | (_, Some(n)) => n,
///     }
/// }
///
/// assert_eq!(either(None, Some(2)), 2);
/// ```
///
/// The parameter's type shows that this remainder can be `-1`:
///
/// ```compile_fail
/// #[pmatch::check]
/// fn is_odd(n: i32) -> bool {
///     match n % 2 { 0 => false, 1 => true }
/// }
/// ```
///
/// # Syntax
///
pub use pmatch_macro::check;

/// Publishes the shape of an enum or struct to every [`pmatch!`] that can name the type.
///
/// The shape follows the type across modules and crates, through `use`, renames and re-exports. With it, patterns
/// look through the pointers and thunks in its fields, and errors name its missing variants.
///
/// ```
/// use pmatch::pmatch;
///
/// #[pmatch::data]
/// enum List { Nil, Cons(String, Box<List>) }
///
/// fn second(list: List) -> Option<String> {
///     pmatch!(match list {
///         List::Cons(_, List::Cons(word, _)) => Some(word),
///         List::Cons(_, List::Nil) | List::Nil => None,
///     })
/// }
///
/// assert_eq!(second(List::Nil), None);
/// ```
///
/// # Constants and aliases
///
/// On an integer `const` it publishes the value, and on a `type` alias the meaning. Errors then name the missing
/// values of a mask from another file or crate, as they do for one of the same file.
///
/// ```
/// mod flags {
///     #[pmatch::data]
///     pub const MODE: u8 = 0b110;
/// }
///
/// fn access(bits: u8) -> char {
///     pmatch::pmatch!(match bits & flags::MODE { 0 | 2 => 'r', 4 | 6 => 'w' })
/// }
///
/// assert_eq!(access(7), 'w');
/// ```
///
/// # GADTs
///
/// Matching a variant that holds a [`TypeEq<A, B>`] adds `A = B` to the facts. A variant whose equation cannot
/// hold needs no arm.
///
/// ```
/// use pmatch::{pmatch, TypeEq};
///
/// #[pmatch::data]
/// enum Value<A> { Int(TypeEq<A, i64>, i64), Bool(TypeEq<A, bool>, bool) }
///
/// fn number(value: Value<i64>) -> i64 {
///     pmatch!(match value: Value<i64> { Value::Int(_, n) => n })
/// }
///
/// assert_eq!(number(Value::Int(TypeEq::NEW, 4)), 4);
/// ```
///
/// A parameter could be `bool`, so it rules nothing out:
///
/// ```compile_fail
/// # use pmatch::{pmatch, TypeEq};
/// # #[pmatch::data]
/// # enum Value<A> { Int(TypeEq<A, i64>, i64), Bool(TypeEq<A, bool>, bool) }
/// fn number<A>(value: Value<A>) -> i64 {
///     pmatch!(match value: Value<_> { Value::Int(_, n) => n })
/// }
/// ```
///
/// # Syntax
///
pub use pmatch_macro::data;

/// Makes a function a pattern synonym: a named view that reads like a constructor.
///
/// | the function takes `&T` and returns | the pattern is |
/// | --- | --- |
/// | `bool` | `Name` |
/// | `Option<A>` | `Name(a)` |
/// | `Option<(A, B, ..)>` | `Name(a, b, ..)` |
///
/// Synonyms may overlap. `complete(..)` promises that its members, which are synonyms or ordinary patterns,
/// together match every value. A match uses the sets of the synonyms that it names, and panics if a value falls
/// through because the promise is false.
///
/// ```
/// use pmatch::pmatch;
///
/// #[pmatch::pattern(complete([], Snoc))]
/// fn Snoc<T>(items: &[T]) -> Option<(&[T], &T)> {
///     items.split_last().map(|(last, init)| (init, last))
/// }
///
/// fn number(digits: &[u32]) -> u32 {
///     pmatch!(match digits { [] => 0, Snoc(init, last) => number(init) * 10 + last })
/// }
///
/// assert_eq!(number(&[1, 2, 3]), 123);
/// ```
///
/// Without a set, the checker assumes nothing about where a synonym matches:
///
/// ```compile_fail
/// # use pmatch::pmatch;
/// #[pmatch::pattern]
/// fn Succ(n: &u32) -> Option<u32> { n.checked_sub(1) }
///
/// fn previous(n: u32) -> u32 {
///     pmatch!(match n { 0 => 0, Succ(m) => m })
/// }
/// ```
///
/// # Syntax
///
pub use pmatch_macro::pattern;

/// An attribute has no `$crate`. This module shares the attribute's name, so whatever path reaches the
/// attribute, through renames and re-exports, also reaches what its output calls.
#[doc(hidden)]
pub mod check {
    pub use crate::__private;
}

/// A checked `match`.
///
/// A missing case is an error that lists patterns to paste in. A redundant arm is an `unreachable_patterns`
/// warning. An arm that is never chosen, but forces a value or runs an opaque guard, is *inaccessible*, and its
/// warning comes under the `deprecated` lint.
///
/// | form | meaning |
/// | --- | --- |
/// | `pmatch!(match e { arms })` | Any delimiter works. |
/// | `pmatch!(match e: Type { arms })` | Tells the scrutinee's type, which rustc verifies. Write a generic parameter as `_`. |
/// | `pmatch!(#[pure] match ..)` | Promises that calls in guards with the same text and arguments give the same result. |
/// | `pmatch!(#[explain] match ..)` | Shows in a warning what each arm covers, where it may diverge and what it leaves. |
///
/// # Patterns
///
/// All of Rust's patterns work, and these nest freely with them:
///
/// | pattern | matches when |
/// | --- | --- |
/// | `p if guard` | `p` matches and the guard holds. It sees the bindings to its left. |
/// | `deref!(p)` | `*value` matches `p`, for any `Deref` type. |
/// | `f -> p` | `f(&value)` matches `p`. |
/// | `.method(args) -> p` | `value.method(args)` matches `p`. |
/// | `Name(p, ..)`, `Name` | The [synonym](macro@crate::pattern) matches. |
/// | `!p` | The value, once [forced](crate::Force), matches `p`. Bindings in `p` borrow. |
/// | `!` | Never: the type is empty, which rustc verifies. The arm has no body. |
///
/// Where a place's type is known, from [`#[data]`](macro@crate::data), [`#[check]`](macro@crate::check) or a told
/// type, a constructor, literal or slice pattern looks through `Box`, `Rc`, `Arc`, `String` and `Vec` and forces a
/// lazy value by itself. Bindings move out of an owned `Box`, and an arm that fails has moved nothing.
///
/// ```
/// # use pmatch::pmatch;
/// let words = vec!["go".to_owned(), "north".to_owned()];
/// let way = pmatch!(match &words: &Vec<String> { ["go", way] => way.as_str(), _ => "nowhere" });
/// assert_eq!(way, "north");
/// ```
///
/// A view runs only when it is reached, and at most once on each place, so equal views are one value to the
/// checker. At the top level of an arm it goes in parentheses.
///
/// ```
/// # use pmatch::pmatch;
/// let port = pmatch!(match " 8080" {
///     (.trim().parse::<u16>() -> Ok(0) | Err(_)) => 80,
///     (.trim().parse::<u16>() -> Ok(n if n > 0)) => n,
/// });
/// assert_eq!(port, 8080);
/// ```
///
/// # Guards
///
/// The checker understands:
///
/// - `true`, `false`, boolean variables and fields, `&&`, `||`, `!`, `matches!`, `if let` and let chains;
/// - an integer, `char`, float or string compared with a literal, `MIN` or `MAX`; `(a..b).contains(x)`; `is_nan()`;
/// - variables and named constants compared with each other;
/// - `%`, `&`, `>>` and `rem_euclid` by a constant, in a guard or in the scrutinee;
/// - `len`, `is_empty`, `is_some`, `is_none`, `is_ok` and `is_err` on the standard types.
///
/// ```
/// # use pmatch::pmatch;
/// fn larger<T: Ord>(a: T, b: T) -> T {
///     pmatch!(match (a, b) { (a, b) if a < b => b, (a, b) if a >= b => a })
/// }
/// assert_eq!(larger("a", "b"), "b");
/// ```
///
/// The same arms miss NaN on floats:
///
/// ```compile_fail,E0277
/// # use pmatch::pmatch;
/// fn larger(a: f64, b: f64) -> f64 {
///     pmatch!(match (a, b) { (a, b) if a < b => b, (a, b) if a >= b => a })
/// }
/// ```
///
/// Any other guard is opaque, and may be true or false each time:
///
/// ```compile_fail
/// # use pmatch::pmatch;
/// let is_vowel = |c: char| "aeiou".contains(c);
/// pmatch!(match 'e' { c if is_vowel(c) => 1, c if !is_vowel(c) => 0 });
/// ```
///
/// With `#[pure]`, the two calls count as one value:
///
/// ```
/// # use pmatch::pmatch;
/// let is_vowel = |c: char| "aeiou".contains(c);
/// assert_eq!(pmatch!(#[pure] match 'e' { c if is_vowel(c) => 1, c if !is_vowel(c) => 0 }), 1);
/// ```
///
/// # Nested matches
///
/// An inner `pmatch!` starts from what the enclosing arm knows, which includes the failure of earlier arms.
///
/// ```
/// # use pmatch::pmatch;
/// fn sign(n: i32) -> i8 {
///     pmatch!(match n { 0 => 0, other => pmatch!(match other { ..0 => -1, 1.. => 1 }) })
/// }
/// assert_eq!(sign(-7), -1);
/// ```
#[macro_export]
macro_rules! pmatch {
    ($($input:tt)*) => {
        $crate::__private::expand! { ($crate::__private) { $($input)* } }
    };
}
