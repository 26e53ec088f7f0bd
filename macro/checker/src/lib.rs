//! An exact checker for pattern matches. It knows nothing of Rust's syntax.
//!
//! A host describes the matched value as [`Place`]s in a [`Problem`], and each arm as a guard [`Tree`]
//! that tests them. The checker says which arms can be chosen and which values no arm covers.
//!
//! ```
//! use pmatch_checker::{Cond, Coverage, Domain, Int, Problem, Tree, Verdict};
//!
//! // match x: Option<bool> { Some(true) => .., None => .., None => .. }
//! let mut problem = Problem::new();
//! let x = problem.place(Domain::Choice(2), Cond::TRUE);
//! let (none, some) = (problem.is(x, 0), problem.is(x, 1));
//! let field = problem.place(Domain::Choice(2), some);
//! let some_true = Tree::All(vec![Tree::Test(some), Tree::Test(problem.is(field, 1))]);
//! let report = problem.check(&[some_true, Tree::Test(none), Tree::Test(none)], Cond::TRUE)?;
//!
//! assert_eq!(report.reach.arms, [Verdict::Reachable, Verdict::Reachable, Verdict::Redundant]);
//! let Coverage::Missing(missing) = report.coverage else { panic!("`Some(false)` is missing") };
//! assert_eq!(missing.first[0].value(x), Some(Int::ONE));
//! assert_eq!(missing.first[0].value(field), Some(Int::ZERO));
//! # Ok::<(), pmatch_checker::OutOfSteps>(())
//! ```
//!
//! # How it works
//!
//! Every question is whether some value satisfies a condition. The third arm above is redundant because no
//! value fails the first two arms and passes the third. The papers behind this crate carry the set of
//! uncovered values from arm to arm, and that set can grow exponentially. This checker keeps one candidate
//! value instead. Each arm that has been passed adds a clause, "this arm fails", and the search repairs the
//! candidate until it breaks no clause, learning from dead ends as a SAT solver does. Theories (order,
//! arithmetic, bits, type equations) inspect the finished candidate and may refute it with one more clause. Each does
//! so alone: a value that only order and arithmetic together rule out still counts as possible.
//!
//! # Doubts
//!
//! A host that cannot see everything marks what it is unsure of with a [flag](Problem::flag), such as "this
//! enum has a variant that no arm names". [`Problem::coverage`] then tells a certain gap from one that
//! exists only if some doubts are true, and lists those doubts for the host to settle.
#![warn(missing_docs)]

// Each module imports only from those above it.
mod int;

mod steps;

mod literal;

mod cond;

mod diagram;

mod circuit;

mod words;

mod terms;

mod problem;

mod segments;

mod theory;

mod search;

mod slice;

mod tree;

mod reach;

mod witness;

mod coverage;

pub use cond::{Cond, Domain, Place};
pub use coverage::{Coverage, Gap, Report};
pub use int::Int;
pub use problem::{DEFAULT_STEP_LIMIT, Problem};
pub use reach::{Reach, Verdict};
pub use slice::{Element, SliceLayout, SliceShape};
pub use steps::OutOfSteps;
pub use terms::{Operation, Type};
pub use theory::Relation;
pub use tree::{Label, Tree};
pub use witness::{Witness, Witnesses};
pub use words::{Formula, Word};
