//! Having rustc confirm each link: that a variable is the same one, with the same value, at two tests.
//!
//! ```text
//! let on = Switch::new(0);
//! let passage = Passage::new(on);
//! if x.is_none() { passage.enter(); bail!("none") }
//! let _ = &passage;                                             // an error if `bail!` can go on
//! let watch = if false { on.watch(&|| { let _ = &x; }) } else { Watch::IDLE };
//! let anchor: Option<Anchor>;
//! log(x);
//! watch.end();                                                  // or if `x` was changed
//! if false { anchor = None; on.tie(&anchor, &|| { let _ = &x; }); return any() }    // or is another `x`
//! match x { Some(n) => .., _ => { let _: Switch<u8> = on; .. } }                    // but only with this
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
