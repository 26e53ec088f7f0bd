//! A witness as a pattern in the user's own spelling, with the conditions that a pattern cannot show.

use super::values;
use crate::model::{Compared, Constructors, LONGEST, Layout, Line, Model, SpotId, Step};
use crate::tokens::{is_keyword, text};
use crate::types::{ShapeKind, Style, Wrapper};
use pmatch_checker::{Element, Int, Place, Witness};
use std::fmt;

pub struct Described {
    pub pattern: String,
    pub conditions: Vec<String>,
}

impl fmt::Display for Described {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.pattern)?;
        if self.conditions.is_empty() {
            Ok(())
        } else {
            write!(f, " (when {})", self.conditions.join(" and "))
        }
    }
}

struct Printer<'a, 'k, 't> {
    model: &'a Model<'k, 't>,
    witness: &'a Witness,
    shown: Vec<SpotId>,
    conditions: Vec<String>,
}

pub fn describe(model: &Model, witness: &Witness) -> Described {
    let mut printer = Printer { model, witness, shown: Vec::new(), conditions: Vec::new() };
    let pattern = printer.spot(model.scrutinee);
    for id in model.spots.ids() {
        if let Some(name) = model.spots[id].name.as_ref().filter(|_| !printer.shown.contains(&id)) {
            let value = printer.spot(id);
            match printer.conditions.iter_mut().find(|said| said.starts_with(&format!("{name} is "))) {
                _ if value == "_" => {}
                Some(said) if !said.ends_with(&value) => *said += &format!(", then {value}"),
                Some(_) => {}
                None => printer.conditions.push(format!("{name} is {value}")),
            }
        }
    }
    let all = &model.comparisons.list;
    for (index, compared) in all.iter().enumerate() {
        // A pair is compared afresh after opaque code, and one answer is enough to show.
        let is_same = |other: &Compared| {
            [(other.left, other.right), (other.right, other.left)].contains(&(compared.left, compared.right))
        };
        if all[..index].iter().any(|earlier| is_same(earlier) && printer.choice(earlier.result).is_some()) {
            continue;
        }
        let name = |spot: SpotId| {
            let name = model.spots[spot].name.clone().unwrap_or_default();
            if model.spots[spot].is_changed { format!("the changed {name}") } else { name }
        };
        let (left, right) = (name(compared.left), name(compared.right));
        printer.conditions.extend(printer.choice(compared.result).map(|relation| {
            match ["<", "==", ">"].get(relation) {
                Some(&"<" | &">") | None if !model.comparisons.has_order => format!("{left} != {right}"),
                Some(operator) => format!("{left} {operator} {right}"),
                None => format!("{left} and {right} are unordered, as with NaN"),
            }
        }));
    }
    let mut conditions = printer.conditions;
    conditions.dedup();
    // A view stands in parentheses at an arm's top level.
    let is_view = model.spots[model.scrutinee].children.iter().any(|(step, view)| {
        matches!(step, Step::View(_))
            && model.spots[*view].name.as_ref().is_some_and(|name| pattern.starts_with(&format!("{name} ->")))
    });
    Described { pattern: if is_view { format!("({pattern})") } else { pattern }, conditions }
}

fn tight(pattern: String) -> String {
    let outside: String = pattern.split(['(', '[', '{']).next().unwrap_or_default().to_owned();
    if outside.contains("..") || outside.contains(" | ") || outside.contains("->") {
        format!("({pattern})")
    } else {
        pattern
    }
}

impl Printer<'_, '_, '_> {
    fn choice(&self, place: Place) -> Option<usize> {
        Some(self.witness.value(place)?.to_u32()? as usize)
    }

    fn child(&mut self, parent: SpotId, step: &Step) -> String {
        self.model.spots.find(parent, step).map_or("_".to_owned(), |child| self.spot(child))
    }

    fn spot(&mut self, id: SpotId) -> String {
        self.shown.push(id);
        let spot = &self.model.spots[id];
        if spot.bottom.and_then(|bottom| self.choice(bottom)) == Some(1) {
            return "⊥".to_owned();
        }
        let mut forms = self.matched_synonyms(id);
        let own = self.own_form(id).map(|own| {
            if spot.tested_forced && !spot.tested_unforced { format!("!{}", tight(own)) } else { own }
        });
        forms.extend(own.filter(|_| forms.is_empty()));
        for (step, child) in &spot.children {
            let form = match step {
                Step::Later(_) if !forms.is_empty() => {
                    let later = self.spot(*child);
                    self.conditions.extend((later != "_").then(|| format!("a guard changes it to {later}")));
                    continue;
                }
                Step::Deref | Step::Forced | Step::View(_) | Step::Later(_) => self.spot(*child),
                _ => continue,
            };
            forms.extend((form != "_").then(|| match (step, spot.ty.unwrap()) {
                (Step::Deref, None | Some((Wrapper::Lazy, _))) => format!("deref!({form})"),
                (Step::Forced, None) => format!("!{}", tight(form)),
                (Step::View(_), _) => {
                    format!("{} -> {form}", self.model.spots[*child].name.as_deref().unwrap_or("_"))
                }
                _ => form,
            }));
        }
        forms.extend(self.unmatched_synonyms(id, forms.is_empty()));
        let name = spot.name.as_deref().unwrap_or("it");
        for constant in
            spot.constants.iter().filter(|constant| self.witness.value(constant.place) == Some(Int::ONE))
        {
            forms.push(constant.text.clone());
        }
        let mut forms = forms.into_iter();
        let first = forms.next().unwrap_or("_".to_owned());
        self.conditions.extend(forms.map(|form| format!("{name} also matches {form}")));
        first
    }

    fn own_form(&mut self, id: SpotId) -> Option<String> {
        let spot = &self.model.spots[id];
        if let Some(constructors) = &spot.constructors {
            let is_only = constructors.list.len() == 1
                && spot.children.iter().any(|(step, _)| matches!(step, Step::Variant(..) | Step::Field(_)));
            let index = self.choice(constructors.place).or(is_only.then_some(0));
            if let Some(index) = index.filter(|&index| index < constructors.list.len()) {
                return Some(self.constructor(id, constructors, index));
            }
        }
        if let Some(value) = spot.boolean.and_then(|place| self.choice(place)) {
            return Some((value == 1).to_string());
        }
        if let Some((number, ranges)) =
            spot.number.as_ref().and_then(|number| Some((number, self.witness.ranges(number.place)?)))
        {
            let source = self
                .model
                .spots
                .lineage(id)
                .find(|&spot| !matches!(self.model.spots.parent(spot), Some((_, Step::Compute(_)))));
            let line: &Line = source
                .and_then(|source| self.model.spots[source].number.as_ref())
                .map_or(&number.line, |source| &source.line);
            return Some(values::ranges(line, ranges)).filter(|ranges| ranges != "_");
        }
        if let Some((strings, index)) =
            spot.strings.as_ref().and_then(|strings| Some((strings, self.choice(strings.place)?)))
        {
            return strings
                .indices
                .iter()
                .find(|(_, known)| **known as usize == index)
                .map(|(text, _)| format!("{text:?}"));
        }
        match &spot.layout {
            Layout::Tuple(size) => {
                let known = spot.children.iter().filter_map(|(step, _)| {
                    if let Step::Field(key) = step { key.parse::<usize>().ok() } else { None }
                });
                let mut parts: Vec<String> = (0..size.unwrap_or(known.max().map_or(0, |last| last + 1)))
                    .map(|index| self.child(id, &Step::Field(index.to_string())))
                    .collect();
                parts.extend(size.is_none().then(|| "..".to_owned()));
                let is_blank =
                    parts.iter().all(|part| part == "_" || part == "..") && id != self.model.scrutinee;
                (!is_blank)
                    .then(|| format!("({}{})", parts.join(", "), if *size == Some(1) { "," } else { "" }))
            }
            Layout::Slice(_) => self.slice(id),
            Layout::Unknown => None,
        }
    }

    fn constructor(&mut self, id: SpotId, constructors: &Constructors, index: usize) -> String {
        let known = &constructors.list[index];
        let variant = constructors.shape.as_ref().and_then(|shape| shape.variants.get(index));
        let path = match &known.spelling {
            Some((path, _)) => text(path.tokens),
            None => format!("{}{}", self.prefix(id, constructors), constructors.name(index)),
        };
        let style = variant
            .map(|variant| variant.style)
            .or(known.spelling.as_ref().map(|(_, style)| *style))
            .unwrap_or(Style::Unit);
        let children = self.model.spots[id].children.iter();
        let tested = children.filter_map(|(step, _)| match step {
            Step::Variant(owner, key) if *owner as usize == index => Some(key.clone()),
            _ => None,
        });
        let keys: Vec<String> = match (variant, known.arity) {
            (Some(variant), _) => variant.fields().iter().map(|field| field.key.clone()).collect(),
            (None, Some(arity)) if style == Style::Tuple => {
                (0..arity).map(|position| position.to_string()).collect()
            }
            (None, _) if style == Style::Tuple => {
                (0..tested.filter_map(|key| key.parse::<usize>().ok()).max().map_or(0, |last| last + 1))
                    .map(|position| position.to_string())
                    .collect()
            }
            (None, _) => tested.collect(),
        };
        let is_whole = variant.is_some() || (style == Style::Tuple && known.arity.is_some());
        let mut parts = Vec::new();
        for key in &keys {
            let matched = Step::Variant(index as u32, key.clone());
            let step = if self.model.spots.find(id, &matched).is_some() || constructors.list.len() > 1 {
                matched
            } else {
                Step::Field(key.clone())
            };
            let part = self.child(id, &step);
            parts.extend(if style == Style::Tuple {
                Some(part)
            } else {
                (part != "_").then(|| format!("{}{key}: {part}", if is_keyword(key) { "r#" } else { "" }))
            });
        }
        parts.extend((!is_whole || parts.len() < keys.len()).then(|| "..".to_owned()));
        match style {
            Style::Unit => path,
            Style::Tuple => format!("{path}({})", parts.join(", ")),
            Style::Struct => format!("{path} {{ {} }}", parts.join(", ")),
        }
    }

    /// What the user writes before a variant of this enum.
    fn prefix(&self, id: SpotId, constructors: &Constructors) -> String {
        if let Some((sibling, _)) = constructors.list.iter().find_map(|known| known.spelling.as_ref()) {
            return sibling.parent().map_or(String::new(), |owner| owner.key() + "::");
        }
        match &constructors.shape {
            Some(shape)
                if shape.kind == ShapeKind::Enum
                    && !(shape.is_standard() && matches!(shape.name.as_str(), "Option" | "Result")) =>
            {
                format!("{}::", self.model.spots[id].ty.as_named().map_or(&shape.name, |named| &named.key))
            }
            _ => String::new(),
        }
    }

    fn slice(&mut self, id: SpotId) -> Option<String> {
        let length = self.model.spots.find(id, &Step::Length)?;
        let &[(least, greatest)] = self.witness.ranges(self.model.spots[length].number.as_ref()?.place)?
        else {
            return None;
        };
        let count = least.to_u32().filter(|&count| count <= 64)?;
        self.shown.push(length);
        let mut back: Vec<String> =
            (0..count).map(|index| self.child(id, &Step::Element(Element::Back(index)))).collect();
        while back.last().is_some_and(|last| last == "_") {
            back.pop();
        }
        let mut parts: Vec<String> = (0..count - back.len() as u32)
            .map(|index| self.child(id, &Step::Element(Element::Front(index))))
            .collect();
        let element = |part: String| if part.ends_with("..") { format!("({part})") } else { part };
        parts = parts.into_iter().map(element).collect();
        parts.extend((greatest > least).then(|| "..".to_owned()));
        parts.extend(back.into_iter().rev().map(element));
        if least < greatest && greatest < LONGEST {
            // A few lengths are spelled out, so that the pattern covers no more than is missing.
            if let (Some(rest), Some(extra @ ..=3)) =
                (parts.iter().position(|part| part == ".."), (greatest - least).to_u32())
            {
                let with = |extra: u32| {
                    format!(
                        "[{}]",
                        [&parts[..rest], &vec!["_".to_owned(); extra as usize], &parts[rest + 1..]]
                            .concat()
                            .join(", ")
                    )
                };
                return Some((0..=extra).map(with).collect::<Vec<_>>().join(" | "));
            }
            self.conditions.push(format!("its length is at most {greatest}"));
        }
        Some(format!("[{}]", parts.join(", ")))
    }

    fn synonyms(&self, id: SpotId, matched: usize) -> Vec<SpotId> {
        let results = self.model.spots[id]
            .children
            .iter()
            .map(|(_, child)| *child)
            .filter(|&child| self.model.spots[child].synonym.is_some());
        results
            .filter(|&result| {
                self.model.spots[result].boolean.and_then(|place| self.choice(place)) == Some(matched)
            })
            .collect()
    }

    fn matched_synonyms(&mut self, id: SpotId) -> Vec<String> {
        let mut forms = Vec::new();
        for result in self.synonyms(id, 1) {
            let Some(used) = &self.model.spots[result].synonym else { continue };
            let arguments: Vec<String> = (0..used.synonym.arguments().len())
                .map(|index| self.child(result, &Step::Field(index.to_string())))
                .collect();
            forms.push(if arguments.is_empty() {
                text(used.path.tokens)
            } else {
                format!("{}({})", text(used.path.tokens), arguments.join(", "))
            });
        }
        forms
    }

    /// The rest of a `complete(..)` set, if that is the best way to say which synonyms fail.
    fn unmatched_synonyms(&mut self, id: SpotId, is_blank: bool) -> Option<String> {
        let failed: Vec<_> = self
            .synonyms(id, 0)
            .into_iter()
            .filter_map(|result| self.model.spots[result].synonym.as_ref())
            .collect();
        let with_set = failed
            .iter()
            .find(|used| used.companions.iter().any(|companion| companion.is_synonym || is_blank));
        if let Some(used) = with_set {
            let prefix = used.path.parent().map_or(String::new(), |module| module.key() + "::");
            let wanted = used.companions.iter().filter(|companion| {
                companion.is_synonym || used.companions.iter().all(|other| !other.is_synonym)
            });
            let members = wanted.map(|companion| {
                format!("{}{}", if companion.is_synonym { &prefix } else { "" }, companion.text)
            });
            return Some(members.collect::<Vec<_>>().join(" | "));
        }
        let unexplained = if self.synonyms(id, 1).is_empty() { &failed[..] } else { &[] }.iter();
        self.conditions.extend(unexplained.map(|used| format!("{} does not match", text(used.path.tokens))));
        None
    }
}
