//! Mutated inputs must give an expansion or an error, and never a panic.

use super::entry;
use crate::hints::Hints;
use crate::publish;
use crate::syntax::Item;
use crate::tokens as token;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

const TYPES: [&str; 2] = [
    "pub enum E<A> { Lit(i64), Neg(Box<E<A>>), Call { name: String, arguments: Vec<E<A>> }, Is(TypeEq<A, bool>, Lazy<u8>) }",
    "#[non_exhaustive] pub struct S<'a, const N: usize> { pub on: bool, #[cfg(test)] bytes: &'a [u8; N], never: (!, f32) }",
];

const MATCHES: [&str; 6] = [
    "match e { E::Lit(n) if *n < 0 || n % 2 == 1 => 0, E::Neg(E::Neg(x) | x @ E::Lit(1..=5)) if f(x) => { 1 } _ => 2 }",
    "#[explain] match (a, b): (&E<i64>, S<3>) { (E::Call { name: \"f\", arguments: [x, .., y] }, S { on, .. }) if on => x, (E::Is(_, !0), _) => 1 }",
    "#[pure] match s { (.trim().parse::<u8>() -> Ok(n if n > m)) => n, (f(1) -> deref!([b'a', rest @ ..])) if let Some(y) = g(rest) && y.is_empty() => 0, Err(!) }",
    "match op & 0x30 >> 1 { 0 | LIMIT => pmatch!(match op { x if (1..LIMIT).contains(&x) => 0, -1 => 1 }), #[cfg(test)] &ref mut z => |a, b| a as u8 }",
    "match (x, y) { (a, b) if a < b && b <= 1.5 => 0, (.., f64::MAX) if x.is_nan() || matches!(y, 0.0 | 2.0) => 1, (m!(q), _) => return }",
    "match o { Some(\"a\") | None if s < \"m\" => if a { 1 } else { 2 } Some(Snoc(_, 'a'..)) => 'l: loop { break 'l } }",
];

const ITEMS: [&str; 3] = [
    "impl<A> E<A> { pub fn f(&mut self, (a, b): (u8, &[u8]), o: Option<Box<A>>) -> u8 { if a > 3 { return 0; } else if let [x] = b { a = 1 } \
     let Some(y) = o else { panic!() }; while a < 9 { v.map(|a: u8| match a { 0 => 1, n if n > 0 => 2 }); } match self { Self::Lit(_) => unsafe { 0 } } } }",
    "mod m { use super::*; pub enum V {} struct W(u8, Box<V>); const K: u8 = match 1 { _ => 0 }; \
     fn f(w: Option<W>) { for i in 0..3 { assert!(i > 0); let t = (w, i); pmatch!(match t { (None, 0) => {} }) } } }",
    "pub fn Snoc<T>(xs: &[T]) -> Option<(&[T], &T)> where T: Copy { None }",
];

const SPARE_TOKENS: &str = "if let match else mut ref as move fn _ x X 0 1.0 \"s\" 'c' 'a ! & | , ; : . < > = - @ # ? * .. ..= -> => :: () [] {}";

/// A seeded xorshift generator.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % bound as u64) as usize
    }
}

fn tokens(text: &str) -> TokenStream {
    text.parse().unwrap()
}

fn mutate(stream: TokenStream, dice: &mut Dice) -> TokenStream {
    let mut trees: Vec<TokenTree> = stream.into_iter().collect();
    let groups: Vec<usize> =
        (0..trees.len()).filter(|&index| matches!(trees[index], TokenTree::Group(_))).collect();
    if !groups.is_empty() && dice.below(3) > 0 {
        let index = groups[dice.below(groups.len())];
        if let TokenTree::Group(group) = &trees[index] {
            trees[index] = Group::new(group.delimiter(), mutate(group.stream(), dice)).into();
        }
        return trees.into_iter().collect();
    }
    let spare: Vec<&str> = SPARE_TOKENS.split(' ').collect();
    let start = dice.below(trees.len() + 1);
    let end = trees.len().min(start + dice.below(4));
    let replacement: Vec<TokenTree> = match dice.below(5) {
        0 => Vec::new(),
        1 => [&trees[start..end], &trees[start..end]].concat(),
        2 => {
            vec![Group::new(proc_macro2::Delimiter::None, trees[start..end].iter().cloned().collect()).into()]
        }
        _ => tokens(spare[dice.below(spare.len())]).into_iter().collect(),
    };
    trees.splice(start..end, replacement);
    trees.into_iter().collect()
}

/// Runs `expand` on mutants of the samples, and returns how many gave a `compile_error!` and how many did not.
fn survive(
    samples: &[&str],
    expand: impl Fn(TokenStream) -> TokenStream + std::panic::RefUnwindSafe,
) -> (usize, usize) {
    let count = std::env::var("PMATCH_MUTANTS").map_or(4000, |count| count.parse().unwrap());
    let mut dice = Dice(0x9E37_79B9_7F4A_7C15);
    let mut errors = 0;
    for _ in 0..count {
        let sample = tokens(samples[dice.below(samples.len())]);
        let mutant = (0..=dice.below(4)).fold(sample, |input, _| mutate(input, &mut dice));
        let output = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| expand(mutant.clone())));
        let Ok(output) = output else { panic!("this input made the macro panic: {mutant}") };
        errors += usize::from(output.to_string().contains("compile_error"));
    }
    (errors, count - errors)
}

fn assert_both_outcomes((errors, expansions): (usize, usize)) {
    assert!(errors > 0 && expansions > 0, "{errors} errors and {expansions} expansions");
}

#[test]
fn mutated_matches_never_panic() {
    assert_both_outcomes(survive(&MATCHES, |input| {
        entry::expand(quote!((runtime) { #input }), &Hints::default())
    }));
}

#[test]
fn mutated_matches_with_shapes_and_synonyms_never_panic() {
    let [e, s] = TYPES.map(|text| {
        publish::encode(&Item::parse(&token::read(tokens(text))).unwrap(), &Hints::default()).unwrap().0
    });
    let answers =
        quote!((shape #e) (shape #s [true]) (synonym "Snoc" "?:0" "" "Option<(_, char)>" "id" ([], Snoc)));
    assert_both_outcomes(survive(&MATCHES, |input| {
        entry::resume(quote!((runtime) {} { #input } ["E" "S" "Snoc",] #answers), &Hints::default())
    }));
}

#[test]
fn mutated_checked_items_never_panic() {
    assert_both_outcomes(survive(&ITEMS, |item| entry::check(quote!(), item, &Hints::default())));
}

#[test]
fn mutated_types_never_panic() {
    assert_both_outcomes(survive(&TYPES, |item| entry::data(quote!(), item, &Hints::default())));
}

#[test]
fn mutated_synonyms_never_panic() {
    assert_both_outcomes(survive(&ITEMS[2..], |item| {
        entry::pattern(quote!(complete([], Snoc)), item, &Hints::default())
    }));
    assert_both_outcomes(survive(&["complete([], Snoc(_, 1), m::K), complete(A)"], |options| {
        entry::pattern(options, tokens(ITEMS[2]), &Hints::default())
    }));
}
