//! Writes a grammar back as text, in the notation that it has.

#[cfg(feature = "tools")]
mod file;

#[cfg(feature = "tools")]
pub use file::{rule, rust, textbook_with, uses_ebnf, yacc};

use super::*;

/// A rule whose alternatives fit in this many columns takes one line.
const WIDTH: usize = 100;

/// A rule without what only builds values.
pub fn shape(rule: &Rule, notation: Notation) -> String {
    Printer::new(notation, false).headed(&head(rule), rule)
}

/// A term, with the bindings and actions in it.
pub fn term(term: &Term, notation: Notation) -> String {
    Printer::new(notation, true).term(term)
}

/// An alternative without what only builds values.
pub fn alternative_shape(alternative: &Alternative, notation: Notation) -> String {
    Printer::new(notation, false).alternative(alternative)
}

/// A term without what only builds values.
pub fn term_shape(term: &Term, notation: Notation) -> String {
    Printer::new(notation, false).term(term)
}

/// A precedence line, without its attributes.
pub fn level(level: &Level, notation: Notation) -> String {
    Printer::new(notation, false).level(level)
}

/// The `newline`, `indent` and `brackets` lines. `attributes` gives what stands before a token's name.
pub fn layout(surface: &Surface, attributes: &dyn Fn(&Attributes) -> String) -> Vec<String> {
    let names = |tokens: &[TokenRef]| tokens.iter().map(TokenRef::written).collect::<Vec<_>>().join(" ");
    let mut lines = Vec::<String>::new();
    for token in &surface.tokens {
        let Matcher::Layout(layout) = &token.matcher else { continue };
        let mut line = format!("{}{} {}", attributes(&token.attributes), layout.keyword(), token.name.written());
        match layout {
            LayoutToken::Newline(LineEnds { after, before, if_needed }) => {
                let clauses = [("after", after), ("before", before)].into_iter().filter(|(_, list)| !list.is_empty());
                line.extend(clauses.map(|(word, list)| format!(" {word} {}", names(list))));
                line.extend(if_needed.then_some(" if needed"));
            }
            LayoutToken::Indent => {}
            LayoutToken::Dedent => {
                let display = token.attributes.display.iter().map(|display| format!("#[display({display:?})] "));
                line = format!(
                    "{} {}{}",
                    lines.pop().unwrap_or_default(),
                    String::from_iter(display),
                    token.name.written()
                );
            }
        }
        lines.push(line);
    }
    if !surface.brackets.is_empty() {
        lines.push(format!(
            "brackets {}",
            surface.brackets.iter().map(|pair| names(pair)).collect::<Vec<_>>().join(", ")
        ));
    }
    lines.into_iter().map(|line| line + ";").collect()
}

/// What a `skip` line starts with.
pub fn skip_keyword(skip: &Skip) -> String {
    let keyword = if skip.joins_lines { "#[joins_lines] skip" } else { "skip" };
    skip.name.as_ref().map_or(keyword.to_owned(), |name| format!("{keyword} {} =", name.written()))
}

/// `#[…]` for each attribute that is passed on to a derived type, a variant or a field.
fn passed(attributes: &Attributes) -> impl Iterator<Item = String> {
    attributes.passed.iter().map(|Code { text, .. }| {
        let is_known = ["serde(", "cfg_attr(", "non_exhaustive", "doc"].iter().any(|name| text.starts_with(name));
        if is_known { format!("#[{text}]") } else { format!("#[attr({text})]") }
    })
}

/// The attributes of an alternative or a symbol, each followed by a space.
fn inline_attributes(attributes: &Attributes) -> String {
    let docs = attributes.docs.iter().map(|doc| format!("#[doc = {doc:?}]"));
    let help = attributes.help.iter().map(|help| format!("#[help({help:?})]"));
    let all = help.chain(attributes.boxed.map(|_| "#[boxed]".to_owned())).chain(docs).chain(passed(attributes));
    all.map(|attribute| attribute + " ").collect()
}

/// What follows the `=` of a token, up to its guard.
pub fn matcher(matcher: &Matcher) -> String {
    match matcher {
        Matcher::Literal(literal) => literal.written.clone(),
        Matcher::External(code) => code.text.clone(),
        Matcher::Layout(layout) => layout.label().to_owned(),
        Matcher::Pattern(pattern) => raw_string(&pattern.regex),
    }
}

/// A pattern as a raw string of Rust.
pub fn raw_string(regex: &str) -> String {
    let needed = regex.split('"').skip(1).map(|after| after.bytes().take_while(|&byte| byte == b'#').count() + 1).max();
    let hashes = "#".repeat(needed.unwrap_or(0));
    format!("r{hashes}\"{regex}\"{hashes}")
}

/// A rule's name and parameters.
pub fn head(rule: &Rule) -> String {
    if rule.parameters.is_empty() {
        return rule.name.written();
    }
    format!("{}<{}>", rule.name.written(), rule.parameters.iter().map(Name::written).collect::<Vec<_>>().join(", "))
}

struct Printer<'a> {
    notation: Notation,
    values: bool,
    /// Starts each line but the first. Lines inside the user's code are left alone: they may be inside a string.
    indent: &'a str,
    /// Text to put in place of a literal or a name.
    respell: &'a dyn Fn(&TokenRef) -> Option<String>,
}

impl Printer<'_> {
    fn new(notation: Notation, values: bool) -> Self {
        Printer { notation, values, indent: "", respell: &|_| None }
    }

    fn token(&self, token: &TokenRef) -> String {
        (self.respell)(token).unwrap_or_else(|| token.written())
    }

    fn level(&self, level: &Level) -> String {
        let keyword = level.associativity.keyword();
        let members = level.members.iter().map(|member| self.token(member)).collect::<Vec<_>>().join(" ");
        if self.notation == Notation::Rust { format!("{keyword} {members};") } else { format!("%{keyword} {members}") }
    }

    fn headed(&self, head: &str, rule: &Rule) -> String {
        let (arrow, end) = match self.notation {
            Notation::Rust => (" ::=", " ;"),
            Notation::Yacc => (":", " ;"),
            Notation::Textbook => (" ->", ""),
        };
        let alternatives =
            rule.alternatives.iter().map(|alternative| self.alternative(alternative)).collect::<Vec<_>>();
        let line = format!("{head}{arrow} {}{end}", alternatives.join(" | "));
        let has_actions = self.values && rule.alternatives.iter().any(|alternative| alternative.action.is_some());
        if alternatives.len() == 1 || (line.chars().count() <= WIDTH && !has_actions) {
            return line;
        }
        match self.notation {
            Notation::Yacc => format!("{head}\n    : {}\n    ;", alternatives.join("\n    | ")),
            _ => {
                let bar = format!("\n{}{}| ", self.indent, " ".repeat(head.chars().count() + arrow.len() - 1));
                format!("{head}{arrow} {}{end}", alternatives.join(&bar))
            }
        }
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let is_shown = |term: &&Term| self.values || !matches!(term.kind, TermKind::Span);
        let mut words = alternative.terms.iter().filter(is_shown).map(|term| self.term(term)).collect::<Vec<_>>();
        match words.first_mut() {
            None => words.push(if self.notation == Notation::Yacc { "%empty" } else { "ε" }.to_owned()),
            // At the start, it would be the alternative's own.
            Some(first) if first.starts_with("#[prefer]") => *first = format!("({first})"),
            Some(_) => {}
        }
        let prec = alternative.prec.as_ref().map(|token| self.token(token));
        if self.notation == Notation::Rust {
            if let Some(prec) = prec {
                words.insert(0, format!("#[prec({prec})]"));
            }
            if alternative.prefer.is_some() {
                words.insert(0, "#[prefer]".to_owned());
            }
            if let Some((weight, _)) = alternative.weight {
                words.insert(0, format!("#[weight({weight})]"));
            }
        } else {
            words.extend(prec.map(|prec| format!("%prec {prec}")));
            words.extend(alternative.weight.map(|(weight, _)| format!("%dprec {weight}")));
            words.extend(
                alternative.prefer.filter(|_| self.notation == Notation::Textbook).map(|_| "%prefer".to_owned()),
            );
        }
        words.extend(alternative.effect.iter().filter(|_| self.values).map(|effect| format!("@{}", effect.text)));
        let arrow = if self.notation == Notation::Rust { "=> " } else { "" };
        words.extend(alternative.action.as_ref().filter(|_| self.values).map(|action| match action {
            Action::Block(code) if code.text.starts_with("/*") => code.text.clone(),
            Action::Block(code) => format!("{arrow}{}", code.text),
            Action::Variant(name) => format!("{arrow}{}", name.text),
        }));
        let attributes = if self.values { inline_attributes(&alternative.attributes) } else { String::new() };
        attributes + &words.join(" ")
    }

    fn group(&self, alternatives: &[Alternative], open: &str, close: &str) -> String {
        let inside = alternatives.iter().map(|alternative| self.alternative(alternative)).collect::<Vec<_>>();
        let space = if self.notation == Notation::Textbook { " " } else { "" };
        format!("{open}{space}{}{space}{close}", inside.join(" | "))
    }

    fn term(&self, term: &Term) -> String {
        let text = match &term.kind {
            TermKind::Literal(literal) => self.token(&TokenRef::Literal(literal.clone())),
            TermKind::Name { name, arguments } if arguments.is_empty() => self.token(&TokenRef::Name(name.clone())),
            TermKind::Name { name, arguments } => {
                let arguments = arguments.iter().map(|argument| self.term(argument)).collect::<Vec<_>>();
                format!("{}<{}>", name.written(), arguments.join(", "))
            }
            TermKind::Error => "error".to_owned(),
            TermKind::Span => "_".to_owned(),
            TermKind::Group(alternatives) => self.group(alternatives, "(", ")"),
            TermKind::Optional { item, .. } => match &item.kind {
                TermKind::Group(alternatives) if item.binding.is_none() => self.group(alternatives, "[", "]"),
                _ => self.operand(item) + "?",
            },
            TermKind::Repeat { item, at_least_one, separator, .. } => match (&item.kind, separator) {
                (TermKind::Group(alternatives), None) if !at_least_one && self.notation == Notation::Textbook => {
                    self.group(alternatives, "{", "}")
                }
                _ => {
                    let mut text = self.operand(item) + if *at_least_one { "+" } else { "*" };
                    if let Some(Separator { term, trailing }) = separator {
                        text += &format!(" {} {}", if *trailing { "%%" } else { "%" }, self.operand(term));
                    }
                    text
                }
            },
        };
        // After the colon, they cannot be taken for the alternative's.
        let text = if self.values { inline_attributes(&term.attributes) + &text } else { text };
        let text = match term.binding.as_ref().filter(|_| self.values) {
            Some(Binding { name, .. }) if self.notation == Notation::Yacc => format!("{text}[{}]", name.text),
            Some(Binding { name, mutable }) => format!("{}{}:{text}", if *mutable { "mut " } else { "" }, name.text),
            None => text,
        };
        match term.kind {
            TermKind::Optional { prefer: Some(_), .. } | TermKind::Repeat { prefer: Some(_), .. } => {
                format!("#[prefer] {text}")
            }
            _ => text,
        }
    }

    /// A term that `?`, `*` or `%` can apply to.
    fn operand(&self, term: &Term) -> String {
        let is_compound = matches!(term.kind, TermKind::Optional { .. } | TermKind::Repeat { .. });
        let text = self.term(term);
        let is_bracketed = self.notation == Notation::Textbook && text.ends_with([']', '}']);
        if (is_compound && !is_bracketed) || term.binding.is_some() || (term.attributes.help.is_some() && self.values) {
            format!("({text})")
        } else {
            text
        }
    }
}
