//! Tokens as text, spaced as people write them.

use super::token::{Kind, OPENING_LIMIT, Token};
use proc_macro2::{Delimiter, Spacing};

pub fn text(tokens: &[Token]) -> String {
    let mut out = String::new();
    append(tokens, &mut out, 0);
    out
}

fn append(tokens: &[Token], out: &mut String, depth: usize) {
    let mut open_generics = 0;
    let mut glued = true;
    let mut after_operand = false;
    for (index, token) in tokens.iter().enumerate() {
        let (glue_before, glue_after) = match token.kind {
            Kind::Punct(',' | ';' | '?', _) => (true, false),
            Kind::Punct('.', _) => (true, true),
            Kind::Punct(':', spacing) => (true, spacing == Spacing::Joint || out.ends_with(':')),
            Kind::Punct('=', _) if out.ends_with("..") => (true, true),
            Kind::Punct('<', _) if open_generics > 0 || out.ends_with("::") => {
                open_generics += 1;
                (true, true)
            }
            Kind::Punct('>', _) if open_generics > 0 => {
                open_generics -= 1;
                (true, true)
            }
            Kind::Punct('!', _) if after_operand && tokens.get(index + 1).is_some_and(Token::is_group) => {
                (true, true)
            }
            Kind::Punct('&' | '*' | '-' | '!', _) if !after_operand && !is_second_half(tokens, index) => {
                (false, true)
            }
            Kind::Punct(_, spacing) => (false, spacing == Spacing::Joint && !ends_operator(tokens, index)),
            Kind::Group(Delimiter::Parenthesis | Delimiter::Bracket, _) => (after_operand, false),
            _ => (false, false),
        };
        if !glued && !glue_before {
            out.push(' ');
        }
        match &token.kind {
            Kind::Group(delimiter, _) => {
                let (open, close) = match delimiter {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{ ", " }"),
                    Delimiter::None => ("", ""),
                };
                out.push_str(open);
                if depth < OPENING_LIMIT {
                    append(token.inside(), out, depth + 1);
                } else {
                    out.push_str(&token.tree.to_string());
                }
                out.push_str(close);
            }
            Kind::Word(word) => out.push_str(word),
            Kind::Punct(punct, _) => out.push(*punct),
            Kind::Literal => out.push_str(&token.tree.to_string()),
        }
        glued = glue_after;
        after_operand = match &token.kind {
            Kind::Word(word) => !matches!(word.as_str(), "if" | "let" | "mut" | "in" | "match" | "return"),
            Kind::Punct(punct, _) => *punct == '?',
            _ => true,
        };
    }
}

/// Whether this is the second `&` of a binary `&&`.
fn is_second_half(tokens: &[Token], index: usize) -> bool {
    index > 1
        && tokens[index].is_punct('&')
        && matches!(tokens[index - 1].kind, Kind::Punct('&', Spacing::Joint))
}

/// Whether the next punctuation starts an operand, as in `a<-1`.
fn ends_operator(tokens: &[Token], index: usize) -> bool {
    tokens.get(index + 1).is_some_and(|next| next.is_punct('-') || next.is_punct('*') || next.is_punct('!'))
}
