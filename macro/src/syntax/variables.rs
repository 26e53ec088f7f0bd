//! The variables that a pattern binds, and the words in code that may be variables.

use super::constants::value;
use super::tree::{Binding, Expr, ExprForm, Form, Pattern};
use crate::tokens::{Kind, Mistake, Token, each_token, is_macro_bang, operator_at};
use crate::types::Value;

impl<'t> Expr<'t> {
    /// The variables that a chain of `let`s brings into scope.
    pub fn bindings(&self) -> Vec<Binding<'t>> {
        self.lets().into_iter().flat_map(Pattern::bindings).collect()
    }

    /// The same, with any that a pattern macro may bind.
    pub fn possible_names(&self) -> Vec<&'t Token> {
        self.lets().into_iter().flat_map(Pattern::possible_names).collect()
    }

    /// The patterns of its chain of `let`s.
    pub fn lets(&self) -> Vec<&Pattern<'t>> {
        match &self.form {
            ExprForm::And(parts) => parts.iter().flat_map(Expr::lets).collect(),
            ExprForm::Let(pattern, _) => vec![pattern],
            _ => Vec::new(),
        }
    }
}

impl<'t> Pattern<'t> {
    /// Every binding, those of `if let` in inner guards included. Alternatives repeat theirs.
    pub fn bindings(&self) -> Vec<Binding<'t>> {
        let mut bindings = Vec::new();
        self.each(&mut |pattern| match &pattern.form {
            Form::Binding(binding, _) => bindings.push(*binding),
            Form::Guarded(_, guard) => bindings.extend(guard.bindings()),
            _ => {}
        });
        bindings
    }

    /// The bindings that code after the pattern sees, one for each name. What only some alternatives bind
    /// is seen within them alone.
    pub fn visible_bindings(&self) -> Vec<Binding<'t>> {
        let mut all: Vec<Binding> = match &self.form {
            Form::Or(alternatives) => {
                let mut live = alternatives.iter().filter(|alternative| !alternative.is_never());
                let mut common = live.next().map_or(Vec::new(), Pattern::visible_bindings);
                for other in live.filter(|other| other.possible_names().len() == other.bindings().len()) {
                    let own = other.visible_bindings();
                    common.retain(|binding| own.iter().any(|it| it.name.is_same_variable(binding.name)));
                }
                return common;
            }
            Form::Binding(binding, _) => vec![*binding],
            _ => Vec::new(),
        };
        all.extend(self.children().into_iter().flat_map(Pattern::visible_bindings));
        if let Form::Guarded(_, guard) = &self.form {
            all.extend(guard.bindings());
        }
        let is_last = |index: &usize| {
            !all[index + 1..].iter().any(|later| later.name.is_same_variable(all[*index].name))
        };
        (0..all.len()).filter(is_last).map(|index| all[index]).collect()
    }

    /// The names that the pattern may bind, which in a pattern macro is any of them.
    pub fn possible_names(&self) -> Vec<&'t Token> {
        let mut names: Vec<&Token> = self.bindings().iter().map(|binding| binding.name).collect();
        self.each(&mut |pattern| {
            if let (Form::Opaque, [.., bang, arguments]) = (&pattern.form, pattern.tokens) {
                names.extend(
                    possible_variables(arguments.inside()).into_iter().filter(|_| bang.is_punct('!')),
                );
            }
        });
        names
    }
}

/// The words that could be variables or constants with a bare name.
pub fn possible_variables(tokens: &[Token]) -> Vec<&Token> {
    let mut words = Vec::new();
    each_token(tokens, |tokens, index| {
        let follows = |text: &str| index >= text.len() && operator_at(tokens, index - text.len(), text);
        let is_member = (follows(".") && !follows("..")) || follows("::");
        let is_module = operator_at(tokens, index + 1, "::")
            && tokens.get(index + 3).is_some_and(|next| !next.is_punct('<'));
        let is_macro = index + 1 < tokens.len() && is_macro_bang(tokens, index + 1);
        let is_one = tokens[index].is_name() && !(is_member || is_module || is_macro || follows("'"));
        words.extend(is_one.then_some(&tokens[index]));
    });
    words
}

/// Their names, and then those that a format string may capture.
pub fn mentioned_names(tokens: &[Token]) -> Vec<String> {
    let mut names: Vec<String> =
        possible_variables(tokens).iter().map(|word| word.name().to_owned()).collect();
    each_token(tokens, |tokens, index| {
        if matches!(tokens[index].kind, Kind::Literal) && tokens[index].tree.to_string().contains('{') {
            if let Some(Value::Text(format)) = value(&tokens[index..=index]) {
                let holes = format.split('{').skip(1).flat_map(|hole| hole.split('}').next());
                names.extend(
                    holes
                        .flat_map(|hole| hole.split(|c: char| !c.is_alphanumeric() && c != '_'))
                        .map(str::to_owned),
                );
            }
        }
    });
    names
}

/// The variables of a pattern. rustc cannot check those of an extended one, as it sees the parts separately.
pub fn checked_variables<'t>(pattern: &Pattern<'t>) -> Result<Vec<&'t Token>, Mistake> {
    let mut names: Vec<&Token> =
        if let Form::Binding(binding, _) = &pattern.form { vec![binding.name] } else { Vec::new() };
    let is_or = matches!(pattern.form, Form::Or(_));
    let parts = pattern
        .children()
        .into_iter()
        .filter(|part| !(is_or && (part.is_never() || part.possible_names().len() > part.bindings().len())));
    let parts =
        parts.map(|part| Ok((part, checked_variables(part)?))).collect::<Result<Vec<_>, Mistake>>()?;
    // A guard's `if let` may shadow a variable to its left, but no later part may bind its name again.
    let mut taken = names.clone();
    for (part, own) in &parts {
        if let Some(name) =
            own.iter().find(|name| !is_or && taken.iter().any(|known| known.is_same_variable(name)))
        {
            return Err(Mistake::at_token(
                name,
                format!(
                    "`{}` is bound more than once in this pattern; use a guard to compare two parts",
                    name.name()
                ),
            ));
        }
        for name in own {
            if !names.iter().any(|known| known.is_same_variable(name)) {
                names.push(name);
            }
        }
        taken.extend(part.visible_bindings().iter().map(|binding| binding.name));
    }
    // A name that an alternative's own guard uses need not be bound by the others.
    let is_local = |name: &Token| {
        let is_used = |guard: &Expr| mentioned_names(guard.tokens).iter().any(|used| used == name.name());
        let mut binders =
            parts.iter().filter(|(_, own)| own.iter().any(|bound| bound.is_same_variable(name)));
        let is_everywhere = binders.clone().count() == parts.len();
        !is_everywhere
            && binders.all(|(part, _)| {
                part.contains(&|it| matches!(&it.form, Form::Guarded(_, guard) if is_used(guard)))
            })
    };
    names.retain(|name| !(is_or && is_local(name)));
    for (part, _) in parts.iter().filter(|_| is_or) {
        let own = part.visible_bindings();
        if let Some(name) =
            names.iter().find(|name| !own.iter().any(|bound| bound.name.is_same_variable(name)))
        {
            return Err(Mistake::at(
                part.tokens,
                format!("`{}` is not bound in this alternative, as it is in another", name.name()),
            ));
        }
    }
    Ok(names)
}
