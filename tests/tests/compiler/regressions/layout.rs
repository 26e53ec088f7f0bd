//! The same tokens, laid out as nobody would.

use fastrand::Rng;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

const GAPS: [&str; 9] = [
    " ",
    "  ",
    "\t",
    "\n",
    "\r\n",
    "\r\n\r\n    ",
    " /* } \"é */ ",
    " /* /* ( */ mut */ ",
    " // const X: u8 = '\r\n",
];

/// Puts a byte-order mark first, and a random gap wherever one may stand.
pub fn scatter(source: &str, rng: &mut Rng) -> String {
    let mut text = String::from('\u{feff}');
    print(source.parse().expect("the program is made of tokens"), rng, &mut text);
    text
}

fn print(tokens: TokenStream, rng: &mut Rng, text: &mut String) {
    for token in tokens {
        match &token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ('(', ')'),
                    Delimiter::Bracket => ('[', ']'),
                    Delimiter::Brace | Delimiter::None => ('{', '}'),
                };
                text.push(open);
                text.push_str(GAPS[rng.usize(..GAPS.len())]);
                print(group.stream(), rng, text);
                text.push(close);
            }
            _ => text.push_str(&token.to_string()),
        }
        if !matches!(token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint) {
            text.push_str(GAPS[rng.usize(..GAPS.len())]);
        }
    }
}
