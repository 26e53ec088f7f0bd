//! A source file as tokens that know their places.
//!
//! The tokens that a macro gets from `str::parse` all have one span, and rustc reports what it cannot lex as the
//! user's error. So the file is cut into tokens here, and syn reads the text of the few items that are asked about.

#[derive(Clone, Copy)]
pub struct Lexeme {
    pub start: u32,
    pub end: u32,
    /// The punctuation or bracket, or else [`WORD`] or [`LITERAL`].
    pub kind: u8,
}

pub const WORD: u8 = b'a';
/// A lifetime counts as one too.
pub const LITERAL: u8 = b'0';

fn is_letter(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 128..)
}

fn word_end(source: &[u8], mut at: usize) -> usize {
    while at < source.len() && is_letter(source[at]) {
        at += 1;
    }
    at
}

pub fn lex(text: &str) -> Vec<Lexeme> {
    let (source, mut lexemes, mut at) = (text.as_bytes(), Vec::new(), 0);
    while at < source.len() {
        let start = at;
        at += 1;
        let kind = match source[start] {
            b' ' | b'\t' | b'\r' | b'\n' => continue,
            b'/' if matches!(source[at..], [b'/', ..]) => {
                at = text[at..].find('\n').map_or(source.len(), |length| at + length);
                continue;
            }
            b'/' if matches!(source[at..], [b'*', ..]) => {
                at = comment_end(source, at + 1);
                continue;
            }
            b'"' => {
                at = quote_end(source, at, b'"');
                LITERAL
            }
            b'\'' => {
                let is_char = text[at..].chars().nth(1) == Some('\'') || matches!(source[at..], [b'\\', ..]);
                at = if is_char { quote_end(source, at, b'\'') } else { word_end(source, at) };
                LITERAL
            }
            first if is_letter(first) => {
                at = word_end(source, at);
                match (&source[start..at], &source[at..]) {
                    ([b'r'], [b'#', next, ..]) if is_letter(*next) => at = word_end(source, at + 1),
                    ([b'r'] | [b'b' | b'c', b'r'], [b'#' | b'"', ..]) => at = raw_string_end(text, at),
                    _ => {}
                }
                if first.is_ascii_digit() || !is_letter(source[at - 1]) { LITERAL } else { WORD }
            }
            punctuation => punctuation,
        };
        lexemes.push(Lexeme { start: start as u32, end: at as u32, kind });
    }
    lexemes
}

fn quote_end(source: &[u8], mut at: usize, quote: u8) -> usize {
    while at < source.len() && source[at] != quote {
        at += 1 + usize::from(source[at] == b'\\');
    }
    source.len().min(at + 1)
}

fn raw_string_end(text: &str, at: usize) -> usize {
    let opened = text[at..].trim_start_matches('#');
    let closing = format!("\"{}", &text[at..text.len() - opened.len()]);
    let rest = opened.strip_prefix('"').and_then(|inside| inside.split_once(&closing));
    text.len() - rest.map_or(0, |(_, rest)| rest.len())
}

fn comment_end(source: &[u8], mut at: usize) -> usize {
    let mut open = 1;
    while open > 0 && at < source.len() {
        (open, at) = match source[at..] {
            [b'/', b'*', ..] => (open + 1, at + 2),
            [b'*', b'/', ..] => (open - 1, at + 2),
            _ => (open, at + 1),
        };
    }
    at
}
