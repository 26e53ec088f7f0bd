//! Walking items under `#[pmatch::check]`, and where each walk starts.

use super::sites::Position;
use super::state::{Call, Reach, Walk, Walker};
use super::trail::Event;
use crate::hints::Hints;
use crate::publish;
use crate::syntax::{
    FunctionItem, Item, ItemForm, Match, Members, Path, cfg_predicates, each_attribute, items,
    possible_variables, use_leaves,
};
use crate::tokens::{OPENING_LIMIT, Token, each_token, word_at};
use crate::types::{Case, case};
use std::rc::Rc;

/// Walks a `pmatch!` that no other macro of ours encloses. It is the first that is found.
pub fn walk_match<'t>(input: &'t [Token], syntax: Match<'t>, hints: &Hints) -> Walk<'t> {
    let mut walker = Walker::new(hints, Reach::Arms);
    let is_nested = syntax.tokens[1..].iter().any(Token::holds_a_match);
    walker.trail.is_in_a_constant = is_nested && hints.is_in_a_constant(syntax.tokens[0].span());
    walker.site(input, syntax, Call::Outermost, Position::Operand);
    walker.walk
}

/// Walks an item under `#[pmatch::check]`, or the tokens of one that syn cannot read.
pub fn walk_item<'t>(item: Result<Item<'t>, &'t [Token]>, pure: bool, hints: &Hints) -> Walk<'t> {
    let mut walker = Walker::new(hints, Reach::Everything);
    walker.surroundings.pure = pure;
    match item {
        Ok(item) => walker.item(item),
        Err(unread) => walker.search(unread),
    }
    walker.walk
}

impl<'t> Walker<'_, 't> {
    pub(super) fn item(&mut self, item: Item<'t>) {
        // A module publishes its types, whether it has matches or not.
        let is_module = matches!(item.form, ItemForm::Container(Members::Module, ..));
        if self.reach == Reach::Arms
            || self.depth > OPENING_LIMIT / 2
            || !(is_module || item.tokens.iter().any(Token::holds_a_match))
        {
            return;
        }
        self.depth += 1;
        self.apart(!matches!(item.form, ItemForm::Function(_)), |walker| {
            walker.absorb_check_attributes(item.attributes);
            walker
                .surroundings
                .shapes
                .retain(|(name, _)| item.generics.iter().all(|generic| generic != name));
            walker.surroundings.generics.extend(item.generics);
            let code = &item.tokens[item.attributes.len()..];
            match item.form {
                ItemForm::Function(function) => {
                    walker.search(&code[..code.len() - 1]);
                    walker.function(&function);
                }
                ItemForm::Container(members, self_type, braces) => {
                    walker.surroundings.self_type = self_type;
                    walker.members(braces, members);
                }
                ItemForm::Constant(Some(value)) => walker.expr(&value, Position::Operand),
                ItemForm::Data(_) | ItemForm::OtherType => walker.search(code),
                ItemForm::Constant(None) | ItemForm::Use(_) | ItemForm::Other => {}
            }
        });
        self.depth -= 1;
    }

    fn function(&mut self, function: &FunctionItem<'t>) {
        let Some(body) = function.body else { return };
        self.trail.is_unsafe = function.is_unsafe;
        self.surroundings.escaped = escaped(body.inside());
        for parameter in function.parameters().unwrap_or_default() {
            match parameter.pattern {
                pattern if !cfg_predicates(parameter.attributes).is_empty() => {
                    self.trail.shadow(possible_variables(pattern))
                }
                pattern @ [.., last] if parameter.ty.is_empty() => {
                    self.trail.push(Event::Receiver(pattern), vec![last], Rc::new([]))
                }
                pattern => self.declare(pattern, parameter.ty),
            }
        }
        self.block(body);
    }

    fn members(&mut self, braces: &'t Token, members: Members) {
        let all = items(braces, members);
        if members == Members::Module {
            let parsed: Vec<&Item> = all.iter().flatten().collect();
            let imports_parent = parsed
                .iter()
                .flat_map(|item| leaves(item))
                .any(|(path, name)| name.is_none() && path == ["super"]);
            self.surroundings.shapes.retain(|_| imports_parent);
            self.surroundings.generics.clear();
            self.define_types(&parsed);
        }
        for item in all {
            match item {
                Ok(item) => {
                    let is_marked = each_attribute(item.attributes)
                        .any(|(_, inside)| inside.last().is_some_and(|name| name.is_word("data")));
                    if matches!(item.form, ItemForm::Data(_))
                        && !is_marked
                        && cfg_predicates(item.attributes).is_empty()
                    {
                        self.walk.types.extend(Item::parse(item.tokens));
                    }
                    self.item(item);
                }
                Err(unread) if unread.iter().any(|token| token.is_word("macro_rules")) => {}
                Err(unread) => self.search(unread),
            }
        }
    }

    fn absorb_check_attributes(&mut self, attributes: &'t [Token]) {
        for (attribute, inside) in each_attribute(attributes) {
            let is_ours = |path: &Path| {
                path.name() == "check" && (path.is_bare() || path.segments[0].name() == "pmatch")
            };
            let Some(path) = Path::at_start(inside).filter(is_ours) else { continue };
            let options = inside.get(path.tokens.len()).map_or(&[][..], Token::inside);
            if options.is_empty() || (word_at(options, 0) == "pure" && options.len() == 1) {
                self.surroundings.pure |= !options.is_empty();
                self.walk.absorbed.push(attribute);
            }
        }
    }

    /// Takes in the types that a block or module defines, and forgets the outer ones that its items may hide. A
    /// lookup can still find those.
    pub(super) fn define_types(&mut self, items: &[&Item<'t>]) {
        let shapes = &mut self.surroundings.shapes;
        for (path, name) in
            items.iter().filter(|_| !shapes.is_empty()).flat_map(|item| leaves(item)).collect::<Vec<_>>()
        {
            let owner = path.last().map_or("", String::as_str);
            let is_item_glob = name.is_none()
                && owner != "super"
                && case(owner) == Case::Lower
                && !path.iter().take(2).any(|it| matches!(&**it, "std" | "core" | "alloc"));
            shapes.retain(|(known, _)| !is_item_glob && name.as_deref() != Some(known));
        }
        for item in items.iter().filter(|item| matches!(item.form, ItemForm::Data(_) | ItemForm::OtherType)) {
            let name = item.name.map_or("", Token::name);
            shapes.retain(|(defined, _)| *defined != name);
            let is_certain = self.reach == Reach::Everything && cfg_predicates(item.attributes).is_empty();
            let encoded = is_certain.then(|| publish::encode(item, self.hints)).flatten();
            shapes.extend(encoded.filter(|(_, cfgs)| cfgs.is_empty()).map(|(text, _)| (name, text.into())));
        }
    }
}

fn leaves(item: &Item) -> Vec<(Vec<String>, Option<String>)> {
    if let ItemForm::Use(imports) = &item.form { use_leaves(imports) } else { Vec::new() }
}

/// The `x` of each `&raw mut x`, `&mut x as *mut _` and `addr_of_mut!(x)`.
fn escaped(code: &[Token]) -> Vec<&Token> {
    let mut names = Vec::new();
    each_token(code, |tokens, index| {
        let place = match tokens[index].word() {
            Some("raw") if word_at(tokens, index + 1) == "mut" => &tokens[index + 2..],
            Some("addr_of_mut") => tokens.get(index + 2).map_or(&[][..], Token::inside),
            Some("as") if word_at(tokens, index + 2) == "mut" && tokens[index + 1].is_punct('*') => {
                &tokens[tokens[..index].iter().rposition(|token| token.is_punct('&')).unwrap_or(index)..index]
            }
            _ => return,
        };
        names.extend(possible_variables(place).first());
    });
    names
}
