//! The user's own tokens: read lazily, lent to syn, edited in place, and written back with their spans.
//!
//! Given `{ a(); match x { .. } }`, [`read`] gives one token for the braces, and opens them only when asked. Every
//! later stage holds slices of these tokens. To replace the `match`, a stage calls [`replace`] on its slice, and
//! [`write`] then rebuilds the braces and nothing else: `a()` goes back to rustc as the handle that came in.

mod fragment;
mod mistake;
pub mod reader;
mod spans;
mod text;
mod token;

pub use mistake::Mistake;
pub use spans::{as_generated, generated, hidden, hidden_at, hygiene, is_hygiene_visible, relocated};
pub use text::text;
pub use token::{
    Kind, OPENING_LIMIT, Token, Wrap, any_edited, any_token, each_token, is_keyword, is_macro_bang,
    is_too_deep, operator_at, raw, read, replace, word_at, wrap, write, write_into, write_within,
};
