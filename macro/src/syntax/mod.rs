//! From tokens to trees.
//!
//! syn reads all that is Rust, and `lower` turns its tree into a small one in which every node has the user's own
//! tokens. The guard `n < 0 && f(n)` becomes `And[Compare(Path, Less, Value), Call(Path, [Path])]`. Braces stay
//! tokens until a later stage asks for their [`statements`]. Only what syn cannot know is parsed here: the extended
//! patterns, and the list of arms that holds them.

mod arms;
mod attributes;
mod constants;
mod item;
mod lower;
mod path;
mod pattern_parser;
mod pieces;
mod sighting;
mod statement;
mod tree;
mod values;
mod variables;

pub use arms::{Arm, Match, Presence, Unparsed, each_pattern_mut};
pub use attributes::{cfg_predicates, contents, each_attribute, may_add_cfg};
pub use item::{Function as FunctionItem, Item, ItemForm, Members, items, use_leaves};
pub use path::{Path, Start};
pub use pattern_parser::split as split_patterns;
pub use sighting::{OperandKey, Sighting};
pub use statement::{Statement, StatementForm, statements};
pub use tree::{
    Binding, BindingMode, BlockKind, Comparison, Constructor, Expr, ExprForm, Field, Form, Function, Loop,
    Mutability, Operator, Pattern, Range, Spelling, View,
};
pub use values::{Computation, Construction, Exit};
pub use variables::{checked_variables, mentioned_names, possible_variables};
