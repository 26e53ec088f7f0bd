//! Having rustc confirm each link: that a variable is the same one, with the same value, at two tests.
//!
//! ```text
//! let passage = Passage;
//! if x.is_none() { passage.enter(); bail!("none") }
//! let on = Switch::new(0);
//! let watch = if false { on.watch(&|| { let _ = &x; }) } else { Watch::IDLE };
//! let anchor: Option<Anchor>;
//! log(x);
//! watch.end();                                                  // a borrow error if `x` was changed
//! if false { anchor = None; on.tie(&anchor, &|| { let _ = &x; }); return any() }    // or is another `x`
//! match x { Some(n) => .., _ => { let _: Switch<u8> = on; let _ = &passage; .. } }  // and if `bail!` can go on
//! ```
//!
//! The macro that has read the function [plants](Plants) all but the last line, for the links that the match might
//! use. The match decides later, once its lookups are answered. It may use only what was [`Planted`].

mod code;
mod plant;
mod planted;
mod stretch;

pub use plant::{Need, Plants};
pub use planted::{Planted, Watches};
