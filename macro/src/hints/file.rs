//! One source file: its tokens, and where its braces are.

use super::lexer::{Lexeme, WORD, lex};
use crate::tokens::{self, Token};
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// What stands in one pair of braces, or in the whole file.
pub struct Braces {
    /// The tokens from the start of its statement or item to its `{`.
    pub header: Range<usize>,
    pub inside: Range<usize>,
    pub parent: usize,
}

/// The names that the file gives to things, in any scope.
#[derive(Default)]
pub struct Census {
    /// The macros that it defines, and those that it calls by a name with a capital.
    pub macros: HashSet<String>,
    /// Constants and statics, associated ones too, each with where its keywords are.
    pub constants: HashMap<String, Vec<usize>>,
    pub has_lower_case_constants: bool,
    pub statics: HashSet<String>,
    pub mutable_statics: HashSet<String>,
    /// Where the name of each function is.
    pub functions: HashMap<String, Vec<usize>>,
    /// Whether it speaks of deprecation, and forbids no lint.
    pub tolerates_deprecation: bool,
}

pub struct File {
    pub name: String,
    text: String,
    lexemes: Vec<Lexeme>,
    line_starts: Vec<usize>,
    /// In order of their starts. The first is the file.
    pub braces: Vec<Braces>,
    census: OnceCell<Census>,
}

impl File {
    pub fn new(name: String, text: &str) -> File {
        // rustc does not count a byte-order mark in the first line's columns.
        let text = text.strip_prefix('\u{feff}').unwrap_or(text).to_owned();
        let lexemes = lex(&text);
        let mut braces = vec![Braces { header: 0..0, inside: 0..lexemes.len(), parent: 0 }];
        let (mut current, mut header, mut brackets, mut index) = (0, 0, vec![0usize], 0);
        while index < lexemes.len() {
            match (lexemes[index].kind, &mut brackets[..]) {
                (b'[', [.., open]) => *open += 1,
                (b']', [.., open]) => *open = open.saturating_sub(1),
                (b';', [.., 0]) => header = index + 1,
                (b'{', _) => {
                    braces.push(Braces {
                        header: header..index,
                        inside: index + 1..lexemes.len(),
                        parent: current,
                    });
                    (current, header) = (braces.len() - 1, index + 1);
                    brackets.push(0);
                }
                (b'}', [_, _, ..]) => {
                    braces[current].inside.end = index;
                    (current, header) = (braces[current].parent, index + 1);
                    brackets.pop();
                }
                _ => {}
            }
            index += 1;
        }
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        File { name, text, lexemes, line_starts, braces, census: OnceCell::new() }
    }

    /// The token at a line and column, which count from 1.
    pub fn locate(&self, line: usize, column: usize) -> Option<usize> {
        let start = *self.line_starts.get(line.checked_sub(1)?)?;
        let offset = start + self.text[start..].char_indices().nth(column.saturating_sub(1))?.0;
        Some(self.lexemes.partition_point(|lexeme| (lexeme.end as usize) <= offset))
    }

    /// The innermost braces around a token.
    pub fn braces_at(&self, index: usize) -> usize {
        let mut found = self.braces.partition_point(|braces| braces.inside.start <= index) - 1;
        while found > 0 && index >= self.braces[found].inside.end {
            found = self.braces[found].parent;
        }
        found
    }

    pub fn kind(&self, index: usize) -> u8 {
        if index < self.lexemes.len() { self.lexemes[index].kind } else { 0 }
    }

    /// An identifier without its `r#`, or a keyword. Empty for other tokens.
    pub fn word(&self, index: usize) -> &str {
        if self.kind(index) == WORD { self.text(index..index + 1).trim_start_matches("r#") } else { "" }
    }

    /// Whether the token is this word, and not its raw form.
    pub fn is(&self, index: usize, word: &str) -> bool {
        self.kind(index) == WORD && self.text(index..index + 1) == word
    }

    pub fn text(&self, range: Range<usize>) -> &str {
        let ends = self.lexemes.get(range).and_then(|all| all.first().zip(all.last()));
        ends.map_or("", |(first, last)| &self.text[first.start as usize..last.end as usize])
    }

    /// The text as a macro's tokens, with `end` after it. In a macro's body, `$name` becomes `name`.
    pub fn tokens(&self, range: Range<usize>, end: &str) -> Vec<Token> {
        tokens::read((self.text(range).replace('$', "") + end).parse().unwrap_or_default())
    }

    /// Where the group that opens here closes.
    pub fn partner(&self, open: usize) -> usize {
        if self.kind(open) == b'{' {
            return self.braces[self.braces.partition_point(|braces| braces.inside.start <= open + 1) - 1]
                .inside
                .end;
        }
        let mut depth = 0;
        let closes = |index: &usize| {
            depth += i32::from(matches!(self.kind(*index), b'(' | b'['))
                - i32::from(matches!(self.kind(*index), b')' | b']'));
            depth <= 0
        };
        (open..self.lexemes.len()).find(closes).unwrap_or(self.lexemes.len())
    }

    /// Where the next `;` outside groups is.
    pub fn statement_end(&self, mut index: usize) -> usize {
        while !matches!(self.kind(index), b';' | b'}' | 0) {
            index =
                1 + if matches!(self.kind(index), b'(' | b'[' | b'{') { self.partner(index) } else { index };
        }
        index
    }

    pub fn census(&self) -> &Census {
        self.census.get_or_init(|| {
            let (mut census, mut lints) = (Census::default(), [false; 2]);
            for (index, lexeme) in self.lexemes.iter().enumerate() {
                let name = |offset: usize| self.word(index + offset).to_owned();
                match &self.text.as_bytes()[lexeme.start as usize..lexeme.end as usize] {
                    b"macro_rules" => drop(census.macros.insert(name(2))),
                    b"static" if self.is(index + 1, "mut") => drop(census.mutable_statics.insert(name(2))),
                    b"const" | b"static" if self.kind(index + 2) == b':' && self.kind(index + 3) != b':' => {
                        census.has_lower_case_constants |= name(1).starts_with(char::is_lowercase);
                        census.constants.entry(name(1)).or_default().push(index);
                        census.statics.extend(self.is(index, "static").then(|| name(1)));
                    }
                    b"fn" => census.functions.entry(name(1)).or_default().push(index + 1),
                    b"deprecated" => lints[0] = true,
                    b"forbid" => lints[1] = true,
                    [b'A'..=b'Z', ..]
                        if self.kind(index + 1) == b'!'
                            && matches!(self.kind(index + 2), b'(' | b'[' | b'{') =>
                    {
                        census.macros.insert(name(0));
                    }
                    _ => {}
                }
            }
            Census { tolerates_deprecation: lints == [true, false], ..census }
        })
    }
}
