//! Planting watches along the route to a match.

use super::code::{capture, exposed, started, watch};
use super::stretch::Segment;
use crate::desugar::{Holder, Link, Stretch};
use crate::flow::{Mark, Route, Station, StationKind};
use crate::hints::Hints;
use crate::syntax::contents;
use crate::syntax::{OperandKey, Sighting};
use crate::tokens::{self, Token, Wrap, generated, hidden, hygiene, text};
use crate::types::{Case, case};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use std::collections::{HashMap, HashSet};
use std::slice::from_ref;

/// Whether a match needs its facts, as far as can be told with no lookup.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Certain,
    /// rustc may accept it as it is, so as little is planted as will do.
    Possible,
    /// The same, and it has arms for what the facts rule out. Nothing is planted that valid code could trip over.
    Unlikely,
}

pub struct Plants<'r> {
    runtime: &'r TokenStream,
    hints: &'r Hints,
    /// For each found match, what it is to put around itself and what it may use.
    entries: HashMap<usize, TokenStream>,
    passages: HashSet<String>,
    /// Matches that rest on the same link share its watch.
    offers: HashMap<Crossing, Option<Offer>>,
    /// By the first token and the length of their operands.
    ghosts: HashMap<(*const Token, usize), Ident>,
    names: usize,
}

/// The entries that a link runs between, and all else that decides what is planted for it.
type Crossing = ([usize; 2], String);

/// What was planted for a link.
#[derive(Clone)]
enum Offer {
    Watched(Ident),
    /// No code between names the variable or calls a macro, so the language itself keeps it as it is.
    Untouched,
}

impl<'r> Plants<'r> {
    pub fn new(runtime: &'r TokenStream, hints: &'r Hints) -> Plants<'r> {
        Plants {
            runtime,
            hints,
            entries: HashMap::new(),
            passages: HashSet::new(),
            offers: HashMap::new(),
            ghosts: HashMap::new(),
            names: 0,
        }
    }

    /// The entry for the context of a found match.
    pub fn take(&mut self, site: usize) -> Option<TokenStream> {
        self.entries.remove(&site).map(|entries| quote!(planted(#entries)))
    }

    pub fn plant(&mut self, site: usize, route: &Route, links: &[Link], need: Need) {
        route.stations.iter().for_each(|station| self.passages(route, station));
        let mut entries = quote!(passages());
        for link in links {
            let (key, crossing) = (link.key(), crossing(route, link, need));
            let offer = crossing.as_ref().and_then(|it| self.offers.get(it).cloned()).unwrap_or_else(|| {
                match link.stretch {
                    Stretch::Gap { from, to } => self.gap(route, link, from, to, need),
                    _ if need == Need::Unlikely => None,
                    Stretch::Piece { step, index } => self.piece(route, link, step, index),
                    Stretch::Body { step } => self.body(route, link, step),
                    Stretch::Own(_) => None,
                }
            });
            self.offers.extend(crossing.map(|crossing| (crossing, offer.clone())));
            entries.extend(offer.map(|offer| match offer {
                Offer::Watched(switch) => quote!(link(#key #switch)),
                Offer::Untouched => quote!(link(#key)),
            }));
        }
        self.entries.entry(site).or_default().extend(entries);
    }

    /// Gives the match the types of operands in `let`s, by variables that hold nothing.
    pub fn plant_ghosts(&mut self, site: usize, route: &Route, operands: &[OperandKey]) {
        for key in operands {
            if let Some(ghost) = self.ghost(route, key) {
                let name = key.name();
                self.entries.entry(site).or_default().extend(quote!(ghost(#name #ghost)));
            }
        }
    }

    fn ghost(&mut self, route: &Route, key: &OperandKey) -> Option<Ident> {
        let station = route.stations.get(key.step)?;
        let ((operand, onwards), before) = (
            key.find(station.value)?,
            *route.marks[..station.next_mark].iter().rfind(|mark| !matches!(mark, Mark::Match(..)))?,
        );
        if let Some(ghost) = self.ghosts.get(&(operand.as_ptr(), operand.len())) {
            return Some(ghost.clone());
        }
        // The receiver, the dot, the name and the arguments.
        let call = if key.sighting == Sighting::Receiver {
            onwards.get(..operand.len() + 3).filter(|call| call[call.len() - 1].is_group())?
        } else {
            operand
        };
        let (runtime, ghost, place) = (self.runtime, self.fresh("ghost"), tokens::raw(operand));
        // A constant or a field of a temporary has no raw address, and a field of a packed struct no reference.
        let is_in_a_variable = operand.len() > 1
            && case(operand[0].name()) == Case::Lower
            && !operand.iter().any(|it| it.is_parens() || it.is_punct(':'));
        let address = if is_in_a_variable || key.sighting == Sighting::Before && operand.len() > 1 {
            quote!(&raw const #place)
        } else {
            quote!(&#place)
        };
        let look = quote!(if false { #ghost.is_at(#address); #runtime::broken() });
        self.put(before, quote!(let #ghost = #runtime::Ghost::NEW;));
        match key.sighting {
            Sighting::Before => self.put(before, quote!(#look;)),
            Sighting::Passed => tokens::wrap(operand, Wrap::Passed(quote!(#ghost))),
            Sighting::Receiver => tokens::wrap(call, Wrap::Beside(look)),
        }
        self.ghosts.insert((operand.as_ptr(), operand.len()), ghost.clone());
        Some(ghost)
    }

    /// The match names only the switch, which a closure can copy.
    fn passages(&mut self, route: &Route, station: &Station) {
        let runtime = self.runtime;
        for (switch, body) in &station.exits {
            if !self.passages.insert(switch.to_string()) {
                continue;
            }
            let (before, after) = (route.marks[station.next_mark - 1], route.marks[station.next_mark]);
            let name = format!("non_exhaustive_unless_the_branch_leaves_{}", self.passages.len());
            let passage = |at: &[Token]| Ident::new(&name, Span::mixed_site().located_at(at[0].span()));
            let [declared, used, asked] =
                [body, body, route.marks[route.marks.len() - 1].tokens()].map(passage);
            self.put(before, quote!(let #switch = #runtime::Switch::new(0); let #declared = #runtime::Passage::new(#switch);));
            self.put(Mark::Expression(body), quote_spanned!(used.span()=> #used.enter();));
            self.put(after, quote_spanned!(asked.span()=> let _ = &#asked;));
        }
    }

    fn put(&mut self, mark: Mark, code: TokenStream) {
        match mark {
            Mark::Match(site, _) => self.entries.entry(site).or_default().extend(quote!(before(#code))),
            Mark::Statement(statement) => tokens::wrap(statement, Wrap::After(code)),
            Mark::Expression([braces]) if braces.is_braces() && !contents(braces).is_empty() => {
                tokens::wrap(contents(braces), Wrap::After(code))
            }
            Mark::Expression(expression) => tokens::wrap(expression, Wrap::InBlock(code)),
        }
    }

    fn fresh(&mut self, stem: &str) -> Ident {
        self.names += 1;
        hidden(&format!("{stem}{}", self.names))
    }

    fn switch(&mut self, mark: Mark) -> Ident {
        let (runtime, switch) = (self.runtime, self.fresh("switch"));
        self.put(mark, quote!(let #switch = #runtime::Switch::new(0);));
        switch
    }

    /// rustc points at `root` as the later use of the borrow.
    fn span(&mut self, watch: TokenStream, root: &Token, start: Mark, end: Mark) {
        let name = self.fresh("watch");
        self.put(start, quote!(let #name = #watch;));
        let at = end.tokens().first().unwrap_or(root).span();
        let name = Ident::new(&name.to_string(), name.span().located_at(at));
        self.put(end, quote_spanned!(generated(at)=> #name.end();));
    }

    fn gap(&mut self, route: &Route, link: &Link, from: usize, to: usize, need: Need) -> Option<Offer> {
        let (runtime, source, target) = (self.runtime, route.stations.get(from)?, route.stations.get(to));
        let is_whole = matches!(source.kind, StationKind::Statement | StationKind::Assertion);
        let marks = route.marks.get(
            source.next_mark - usize::from(is_whole)..target.map_or(route.marks.len(), |it| it.next_mark),
        )?;
        let (&last, mut code) = (
            marks.last()?,
            Vec::from_iter(marks.windows(2).map(|pair| Segment::between(pair[0], pair[1], self.hints))),
        );
        let mut end = last;
        if let Some(target) = target.filter(|it| matches!(it.kind, StationKind::Loop)) {
            code.push(Segment::whole(last.tokens(), self.hints));
            end = *route.marks.get(target.next_mark)?;
        }
        if code.iter().all(Segment::is_empty) {
            return Some(Offer::Untouched);
        }
        let bindings = &link.bindings[..];
        let start = first_watched(link.root, bindings, &code, need)?;
        let used: Vec<&&Token> =
            bindings.iter().filter(|name| code[..start].iter().any(|it| it.names(name))).collect();
        if start == code.len() && used.is_empty() {
            return Some(Offer::Untouched);
        }
        if need == Need::Unlikely {
            return None;
        }
        let name = self.switch(marks[0]);
        let switch = quote!(#name);
        let handover = *marks.get(start).filter(|_| start < code.len()).unwrap_or(&end);
        for binding in used {
            self.span(
                started(runtime, &switch, capture(binding, from_ref(binding)), quote!()),
                binding,
                marks[0],
                handover,
            );
        }
        if start < code.len() {
            self.span(watch(runtime, &switch, link, &code), link.root, handover, end);
        }
        self.tie(route, link, &name, &code, [marks[0], last]);
        Some(Offer::Watched(name))
    }

    /// Has rustc confirm that the variable is older than the stretch, and so is not another of its name.
    fn tie(&mut self, route: &Route, link: &Link, switch: &Ident, code: &[Segment], [start, end]: [Mark; 2]) {
        // A borrow of a field shows nothing of a reference that leads to it. But one of the whole variable fails if a
        // field has been moved or lent, so that is only for code that has the name to bind.
        let may_bind = code.iter().any(|it| it.may_bind(link.root));
        if link.root.is_word("self") || !(may_bind || code.iter().any(Segment::has_macros)) {
            return;
        }
        let (runtime, anchor) = (self.runtime, self.fresh("anchor"));
        let place = capture(link.root, if may_bind { from_ref(link.root) } else { link.place });
        // Only on a path that leaves is the anchor ever dropped, so what the variable borrows is held no longer.
        let leave = (!route.is_in_a_constant).then(|| quote!(return #runtime::any();));
        let mutable = route.is_in_a_constant.then(|| quote!(mut));
        self.put(start, quote!(let #mutable #anchor: #runtime::Option<#runtime::Anchor<'_>>;));
        self.put(end, quote!(if false { #anchor = #runtime::None; #switch.tie(&#anchor, #place); #leave }));
    }

    fn piece(&mut self, route: &Route, link: &Link, step: usize, index: usize) -> Option<Offer> {
        let (runtime, station) = (self.runtime, route.stations.get(step)?);
        let before = route.marks[station.next_mark.checked_sub(1)?];
        let name = self.switch(before);
        let (switch, piece) = (quote!(#name), station.pieces.get(index).copied());
        let watch = watch(runtime, &switch, link, &[Segment::whole(piece?, self.hints)]);
        match (station.kind, station.site) {
            (StationKind::Assertion, _) => {
                self.span(watch, link.root, before, *route.marks.get(station.next_mark)?)
            }
            // The match is still to be read, and must find its guards as the user wrote them.
            (_, Some(site)) => {
                let index = Literal::usize_unsuffixed(index);
                self.entries.entry(site).or_default().extend(quote!(piece(#index #watch)));
            }
            (_, None) => tokens::wrap(piece?, Wrap::Across(watch)),
        }
        Some(Offer::Watched(name))
    }

    /// A closure may run again, so it must not change the place after the match either.
    fn body(&mut self, route: &Route, link: &Link, step: usize) -> Option<Offer> {
        let station = route.stations.get(step)?;
        let (StationKind::Closure(parameters), &start) = (station.kind, route.marks.get(station.next_mark)?)
        else {
            return None;
        };
        if Segment::whole(parameters, self.hints).names(link.root) {
            return None;
        }
        // The closure may move such a value, and then runs only once.
        if link.is_fixed && link.holder == Holder::Value && link.owners.is_empty() {
            return Some(Offer::Untouched);
        }
        let place =
            exposed(link, &[Segment::whole(start.tokens(), self.hints)]).first().unwrap_or(&link.place);
        let (runtime, switch, anchor, place) =
            (self.runtime, self.switch(start), self.fresh("anchor"), capture(link.root, place));
        self.put(start, quote!(let #anchor = #runtime::None::<#runtime::Anchor<'_>>;));
        self.put(start, quote!(if false { #switch.tie(&#anchor, #place); }));
        Some(Offer::Watched(switch))
    }
}

/// Nothing for a link that ends at the match, which no other can share.
fn crossing(route: &Route, link: &Link, need: Need) -> Option<Crossing> {
    let (steps, piece) = match link.stretch {
        Stretch::Gap { from, to } => ([from, to], None),
        Stretch::Piece { step, index } => ([step, step], Some(index)),
        Stretch::Body { .. } | Stretch::Own(_) => return None,
    };
    let [first, second] = steps.map(|step| route.stations.get(step).map(|station| station.entry));
    let bindings: Vec<&str> = link.bindings.iter().map(|name| name.name()).collect();
    let rest = (
        piece,
        text(link.place),
        hygiene(link.root.span()),
        bindings,
        link.holder as u8,
        link.is_fixed,
        need as u8,
    );
    Some(([first?, second?], format!("{rest:?}")))
}

/// The first segment in which the variable itself is watched, if the link can be had at all.
///
/// While a `&mut` that a pattern has bound is in use, the variable cannot be borrowed. So until it is named again,
/// the bindings are watched in its place: nothing else can reach it.
fn first_watched(root: &Token, bindings: &[&Token], code: &[Segment], need: Need) -> Option<usize> {
    let first_named = code.iter().position(|it| it.names(root));
    if first_named.is_none()
        && !code.iter().any(Segment::has_macros)
        && (need != Need::Certain || !bindings.is_empty())
    {
        return Some(code.len());
    }
    let Some(last_used) = code.iter().rposition(|it| bindings.iter().any(|name| it.mentions(name))) else {
        return Some(0);
    };
    let start = first_named.unwrap_or(usize::MAX).min(last_used + 1);
    match (code[..start].iter().any(Segment::has_macros), need) {
        (false, _) if start != last_used => Some(start),
        (_, Need::Possible | Need::Unlikely) => None,
        (has_macros, Need::Certain) => Some(if has_macros { 0 } else { start }),
    }
}
