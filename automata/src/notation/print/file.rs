//! Whole grammars, with their declarations.

use super::matcher;
use super::{Printer, head, layout, skip_keyword};
use crate::notation::*;
use std::collections::BTreeMap;

/// A whole rule, with its attributes, type, bindings and actions.
pub fn rule(rule: &Rule, notation: Notation) -> String {
    Printer::new(notation, true).rule(rule)
}

/// Whether some rule has a group, an optional or a repetition.
pub fn uses_ebnf(surface: &Surface) -> bool {
    surface
        .rules
        .iter()
        .flat_map(Rule::all_terms)
        .any(|term| matches!(term.kind, TermKind::Group(_) | TermKind::Optional { .. } | TermKind::Repeat { .. }))
}

impl Printer<'_> {
    fn declaration(&self, token: &TokenDecl, keyword: &str) -> String {
        let mut text = format!("{}{keyword}{}", self.attributes(&token.attributes), token.name.written());
        text.extend(token.ty.iter().map(|ty| format!(": {}", ty.text)));
        text += &format!(
            " = {}",
            token.pattern_of.as_ref().map_or_else(|| matcher(&token.matcher), Name::written)
                + &hooks(&token.guard, &token.scanner)
        );
        text.extend(token.conversion.iter().map(|conversion| format!(" => {}", conversion.text)));
        text
    }

    fn rule(&self, rule: &Rule) -> String {
        if self.notation != Notation::Rust {
            return self.headed(&head(rule), rule);
        }
        let mut head = format!("{}{}", if rule.public { "pub " } else { "" }, head(rule));
        head.extend(rule.ty.iter().map(|ty| format!(": {}", ty.text)));
        self.attributes(&rule.attributes) + &self.headed(&head, rule)
    }

    /// One on each line.
    fn attributes(&self, attributes: &Attributes) -> String {
        let mut lines =
            attributes.docs.iter().flat_map(|doc| doc.split('\n')).map(|doc| format!("///{doc}")).collect::<Vec<_>>();
        lines.extend(attributes.display.iter().map(|display| format!("#[display({display:?})]")));
        lines.extend(attributes.error.iter().map(|message| format!("#[error({message:?})]")));
        lines.extend(attributes.allow.iter().map(|lint| format!("#[allow({})]", lint.name())));
        lines.extend(attributes.transparent.then(|| "#[transparent]".to_owned()));
        lines.extend(attributes.derive.iter().map(|derive| {
            format!("#[derive({})]", derive.iter().map(|code| code.text.as_str()).collect::<Vec<_>>().join(", "))
        }));
        lines.extend(attributes.spans.map(|_| "#[spans]".to_owned()));
        lines.extend(super::passed(attributes));
        lines.into_iter().map(|line| line + "\n" + self.indent).collect()
    }
}

/// The grammar inside `sentential::grammar! { }`.
pub fn rust(surface: &Surface) -> String {
    let printer = Printer { indent: "    ", ..Printer::new(Notation::Rust, true) };
    let mut lexer: Vec<String> = surface
        .skips
        .iter()
        .map(|skip| format!("{} {};", skip_keyword(skip), matcher(&skip.matcher) + &hooks(&skip.guard, &skip.scanner)))
        .collect();
    let (external, own): (Vec<_>, Vec<_>) =
        surface.tokens.iter().partition(|token| matches!(token.matcher, Matcher::External(_)));
    let with_text = own.into_iter().filter(|token| !matches!(token.matcher, Matcher::Layout(_)));
    lexer.extend(with_text.map(|token| printer.declaration(token, "token ") + ";"));
    lexer.extend(layout(surface, &|attributes| printer.attributes(attributes)));
    if let Some(ty) = &surface.header.external {
        let inner = Printer { indent: "        ", ..Printer::new(Notation::Rust, true) };
        lexer.push(format!("extern token {} {{", ty.text));
        lexer.extend(external.into_iter().map(|token| format!("    {},", inner.declaration(token, ""))));
        let error = surface.header.lexer_error.iter();
        lexer.extend(error.map(|it| format!("    Err({}: {}) => {},", it.pattern.text, it.ty.text, it.value.text)));
        lexer.push("}".to_owned());
    }
    for (mode, keyword) in [(Mode::Contextual, "contextual"), (Mode::Verbatim, "verbatim")] {
        let tokens: Vec<_> = surface.modes.iter().filter(|each| each.1 == mode).map(|each| each.0.written()).collect();
        lexer.extend((!tokens.is_empty()).then(|| format!("{keyword} {};", tokens.join(" "))));
    }
    let level = |level: &Level| printer.attributes(&level.attributes) + &printer.level(level);
    let header = surface.header.preamble.lines().map(str::to_owned).collect();
    let states =
        surface.header.states.iter().map(|it| format!("state {}: {} = {};", it.name.text, it.ty.text, it.value.text));
    let mut blocks: Vec<Vec<String>> =
        vec![header, states.collect(), lexer, surface.levels.iter().map(level).collect()];
    blocks.extend(surface.rules.iter().map(|rule| vec![printer.rule(rule)]));
    let blocks: Vec<_> = blocks.iter().filter(|lines| !lines.is_empty()).map(|lines| lines.join("\n    ")).collect();
    format!("sentential::grammar! {{\n    {}\n}}\n", blocks.join("\n\n    "))
}

fn hooks(guard: &Option<Closure>, scanner: &Option<Scanner>) -> String {
    let guard = guard.iter().map(|Closure { parameters, block }| {
        format!(" if |{}| {}", Vec::from_iter(parameters.iter().map(|it| it.text.as_str())).join(", "), block.text)
    });
    guard.chain(scanner.iter().map(|scanner| format!(" then {}", scanner.code.text))).collect()
}

/// A yacc file, with the header's preamble as its declarations.
pub fn yacc(surface: &Surface) -> String {
    // An action in the middle of an alternative goes back there.
    let mut mid_rules = BTreeMap::new();
    for rule in surface.rules.iter().filter(|rule| rule.name.text.starts_with(MID_RULE_PREFIX)) {
        let code = match rule.alternatives.first().and_then(|alternative| alternative.action.as_ref()) {
            Some(Action::Block(code)) => code.text.as_str(),
            _ => "{}",
        };
        mid_rules.insert(rule.name.text.clone(), format!("{}{code}", rule.ty.as_ref().map_or("", |ty| &ty.text)));
    }
    let printer = Printer {
        notation: Notation::Yacc,
        values: true,
        indent: "",
        respell: &|token| mid_rules.get(&token.written()).cloned(),
    };
    let mut text = format!("{}\n\n%%\n", surface.header.preamble.trim_end());
    for mut rule in surface.rules.iter().filter(|rule| !mid_rules.contains_key(&rule.name.text)).cloned() {
        for alternative in &mut rule.alternatives {
            let last = alternative.terms.last().map(|term| &term.kind);
            if matches!(last, Some(TermKind::Name { name, .. }) if mid_rules.contains_key(&name.text)) {
                alternative
                    .action
                    .get_or_insert(Action::Block(Code { text: "{}".to_owned(), place: alternative.place }));
            }
        }
        text += &format!("\n{}\n", printer.rule(&rule));
    }
    text
}

/// Textbook notation, with quotes around each terminal that `needs_quotes`.
pub fn textbook_with(surface: &Surface, needs_quotes: &dyn Fn(&str) -> bool) -> String {
    let respell = |token: &TokenRef| {
        let TokenRef::Literal(literal) = token else { return None };
        let word = String::from_utf8_lossy(&literal.bytes);
        let quote = if word.contains('\'') { "\"" } else { "'" };
        let escaped = word.replace('\\', "\\\\").replace(quote, &format!("\\{quote}"));
        let escaped = escaped.replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t");
        Some(if needs_quotes(&word) { format!("{quote}{escaped}{quote}") } else { word.into_owned() })
    };
    let printer = Printer { notation: Notation::Textbook, values: false, indent: "", respell: &respell };
    let mut lines: Vec<String> = surface.levels.iter().map(|level| printer.level(level)).collect();
    if let Some(index) = surface.rules.iter().position(|rule| rule.public).filter(|&index| index > 0) {
        lines.push(format!("%start {}", surface.rules[index].name.written()));
    }
    for rule in &surface.rules {
        // At the start of a line, a number would be read as its label.
        let label = if rule.name.written().bytes().all(|byte| byte.is_ascii_digit()) { "1) " } else { "" };
        lines.push(format!("{label}{}", printer.rule(rule)));
    }
    lines.join("\n") + "\n"
}
