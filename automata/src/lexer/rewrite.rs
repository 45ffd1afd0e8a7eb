//! What to write instead of a pattern that was rejected.

use super::hir::{has_lazy_quantifier, matches_empty, to_hir};
use super::nfa::ranges_of;
use regex_syntax::ast::{self, Ast, RepetitionKind, Span};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// The replacement for a lazy quantifier grows quickly with the text that ends it.
const MAX_TERMINATOR: usize = 10;
const MAX_REPLACEMENT: usize = 600;

fn to_ast(regex: &str) -> Option<Ast> {
    ast::parse::Parser::new().parse(regex).ok()
}

fn children(ast: &Ast) -> &[Ast] {
    match ast {
        Ast::Repetition(repetition) => std::slice::from_ref(&repetition.ast),
        Ast::Group(group) => std::slice::from_ref(&group.ast),
        Ast::Alternation(alternation) => &alternation.asts,
        Ast::Concat(concat) => &concat.asts,
        _ => &[],
    }
}

/// Every node, in written order.
fn nodes(ast: &Ast) -> Vec<&Ast> {
    let (mut stack, mut all) = (vec![ast], Vec::new());
    while let Some(node) = stack.pop() {
        all.push(node);
        stack.extend(children(node).iter().rev());
    }
    all
}

fn replaced(regex: &str, span: Span, with: &str) -> String {
    format!("{}{with}{}", &regex[..span.start.offset], &regex[span.end.offset..])
}

fn if_usable(regex: String, bytes: bool) -> Option<String> {
    let hir = to_hir(&regex, bytes).ok()?;
    let usable = !matches_empty(&hir) && !has_lazy_quantifier(&hir) && hir.properties().look_set().is_empty();
    usable.then_some(regex)
}

/// The pattern without its anchors and word boundaries, if that is a valid one.
pub fn without_assertions(regex: &str, bytes: bool) -> Option<String> {
    let ast = to_ast(regex)?;
    let assertions = nodes(&ast).into_iter().rev().filter(|node| matches!(node, Ast::Assertion(_)));
    if_usable(assertions.fold(regex.to_owned(), |regex, node| replaced(&regex, *node.span(), "")), bytes)
}

/// Whether the pattern's assertions only say what holds for any token: `^…$` around it, a `\b` at its start, or one after
/// `\w+`.
pub fn assertions_are_idle(regex: &str) -> bool {
    let anchored =
        [("^", "$"), (r"\A", r"\z")].iter().find_map(|(start, end)| regex.strip_prefix(start)?.strip_suffix(end));
    let inner = anchored.unwrap_or_else(|| regex.strip_prefix(r"\b").unwrap_or(regex));
    let takes_word =
        |rest: &&str| [r"\w+", r"\w*", "[a-zA-Z0-9_]*", "[A-Za-z0-9_]*"].iter().any(|end| rest.ends_with(end));
    let inner = inner.strip_suffix(r"\b").filter(|rest| takes_word(rest) && !rest.contains('|')).unwrap_or(inner);
    to_ast(inner).is_some_and(|ast| !nodes(&ast).iter().any(|node| matches!(node, Ast::Assertion(_))))
}

/// The words of a pattern that is only words, with blanks and boundaries around them: `\bis\s+not\b`.
pub fn as_words(regex: &str) -> Option<Vec<String>> {
    const BETWEEN: [&str; 8] = [r"\b", r"\>", r"\<", r"\s+", r"\s", r"[ \t]+", " +", " "];
    let spaced = BETWEEN.iter().fold(regex.trim_start_matches("(?i)").to_owned(), |text, mark| text.replace(mark, " "));
    let words = spaced.split_whitespace().map(str::to_owned).collect::<Vec<_>>();
    (!words.is_empty() && words.concat().chars().all(|c| c.is_alphanumeric() || c == '_')).then_some(words)
}

/// `X+` for `X*`, and `X` for `X?`, if that is a valid pattern.
pub fn without_empty_match(regex: &str, bytes: bool) -> Option<String> {
    let Ast::Repetition(repetition) = &to_ast(regex)? else { return None };
    let operator = match repetition.op.kind {
        RepetitionKind::ZeroOrMore => "+",
        RepetitionKind::ZeroOrOne => "",
        _ => return None,
    };
    if_usable(replaced(regex, repetition.op.span, operator), bytes)
}

/// Rewrites each `X*?end`, where `X` is one character, to stop at the first `end`.
pub fn without_lazy_quantifier(regex: &str, bytes: bool) -> Option<String> {
    let mut regex = regex.to_owned();
    while regex.len() < MAX_REPLACEMENT {
        let ast = to_ast(&regex)?;
        let is_lazy = |node: &Ast| matches!(node, Ast::Repetition(repetition) if !repetition.greedy);
        let all = nodes(&ast);
        let Some(&lazy) = all.iter().find(|node| is_lazy(node)) else { return if_usable(regex, bytes) };
        regex = rewrite_lazy(&regex, &all, lazy, bytes)?;
    }
    None
}

fn rewrite_lazy(regex: &str, all: &[&Ast], lazy: &Ast, bytes: bool) -> Option<String> {
    let Ast::Repetition(repetition) = lazy else { return None };
    let source = |span: &Span| &regex[span.start.offset..span.end.offset];
    // In `(.*?)end`, the end follows the group.
    let wraps = |node: &&&Ast| matches!(node, Ast::Group(group) if group.ast.span() == lazy.span());
    let whole = all.iter().find(wraps).map_or(lazy, |group| *group);
    let following = all.iter().filter(|node| matches!(node, Ast::Concat(_))).find_map(|concat| {
        let parts = children(concat);
        Some(&parts[parts.iter().position(|part| part.span() == whole.span())? + 1..])
    });
    let literals = following.unwrap_or_default().iter().map_while(|part| match part {
        Ast::Literal(literal) => Some(literal),
        _ => None,
    });
    let (terminator, spans): (Vec<char>, Vec<Span>) = literals.map(|literal| (literal.c, literal.span)).unzip();
    let item = source(repetition.ast.span());
    let first = match repetition.op.kind {
        RepetitionKind::ZeroOrMore if !terminator.is_empty() => "",
        RepetitionKind::OneOrMore if !terminator.is_empty() => item,
        // With nothing after it, the longest match is what a token wants.
        _ if whole.span().end.offset == regex.len() => {
            return Some(replaced(regex, repetition.op.span, source(&repetition.op.span).strip_suffix('?')?));
        }
        _ => return None,
    };

    let mut flags = String::new();
    for node in all.iter().filter(|node| node.span().start.offset <= lazy.span().start.offset) {
        let set = match node {
            Ast::Flags(set) => Some(&set.flags),
            Ast::Group(group) if group.span.end.offset >= lazy.span().end.offset => group.flags(),
            _ => None,
        };
        flags.extend(set.filter(|set| !set.items.is_empty()).map(|set| format!("(?{})", source(&set.span))));
    }
    if terminator.len() > MAX_TERMINATOR || (flags.contains('i') && terminator.iter().any(|c| c.is_alphabetic())) {
        return None;
    }
    let class = one_character(&to_hir(&format!("{flags}{item}"), bytes).ok()?, bytes)?;
    let body = up_to(&class, &terminator, bytes)?;
    let (span, kept) = match whole {
        Ast::Group(group) if group.flags().is_some() && !first.is_empty() => {
            (whole.span(), format!("(?:{flags}{first})"))
        }
        _ => (whole.span(), first.to_owned()),
    };
    Some(replaced(regex, Span::new(span.start, spans.last()?.end), &(kept + &body)))
}

fn class_of(ranges: impl IntoIterator<Item = (u32, u32)>) -> ClassUnicode {
    let range = |(first, last)| Some(ClassUnicodeRange::new(char::from_u32(first)?, char::from_u32(last)?));
    ClassUnicode::new(ranges.into_iter().filter_map(range))
}

/// The characters that `hir` matches, if it always takes exactly one.
fn one_character(hir: &Hir, bytes: bool) -> Option<ClassUnicode> {
    match hir.kind() {
        HirKind::Class(class) => Some(class_of(ranges_of(class))),
        HirKind::Literal(literal) => match super::alphabet::decode(&literal.0, bytes)[..] {
            [c] => Some(class_of([(c, c)])),
            _ => None,
        },
        HirKind::Capture(capture) => one_character(&capture.sub, bytes),
        HirKind::Alternation(parts) => parts.iter().try_fold(ClassUnicode::empty(), |mut class, part| {
            class.union(&one_character(part, bytes)?);
            Some(class)
        }),
        _ => None,
    }
}

/// A pattern for characters of `class` up to and including the first `terminator`: the automaton of Knuth, Morris and
/// Pratt, turned into a pattern by eliminating its states (Brzozowski and McCluskey).
fn up_to(class: &ClassUnicode, terminator: &[char], bytes: bool) -> Option<String> {
    let end = terminator.len();
    let single = |c: char| class_of([(c.into(), c.into())]);
    let allowed = |c: &char| class.iter().any(|range| (range.start()..=range.end()).contains(c));
    // `paths[from][to]` are the alternatives that lead from one state to another.
    let mut paths = vec![vec![Vec::<String>::new(); end + 1]; end];
    for (matched, paths) in paths.iter_mut().enumerate() {
        let mut others = class.clone();
        for (index, &c) in terminator.iter().enumerate().filter(|&(index, c)| !terminator[..index].contains(c)) {
            let read = [&terminator[..matched], &terminator[index..=index]].concat();
            let target = (0..=read.len()).rev().find(|&length| read.ends_with(&terminator[..length]))?;
            // What turns out not to begin the terminator must be of the class.
            if target > 0 && read[..read.len() - target].iter().all(allowed) {
                paths[target].push(escaped(c, false, bytes));
            }
            if target > 0 {
                others.difference(&single(c));
            }
        }
        if terminator[..matched].iter().all(allowed) && !others.ranges().is_empty() {
            paths[0].push(written_class(&others, bytes));
        }
    }
    let group = |alternatives: &[String]| match alternatives {
        [only] => only.clone(),
        _ => format!("({})", alternatives.join("|")),
    };
    let through = |into: String, around: &[String]| match around {
        [] => into,
        [only] if *only == into && only.chars().count() <= 1 + usize::from(only.starts_with('\\')) => into + "+",
        [only] if only.starts_with('[') && only.find(']') == Some(only.len() - 1) => format!("{into}{only}*"),
        _ => format!("{into}({})*", around.join("|")),
    };
    while let Some(last) = paths.pop() {
        let state = paths.len();
        if state == 0 {
            return Some(through(String::new(), &last[0]) + &group(&last[end]));
        }
        for paths in paths.iter_mut().filter(|paths| !paths[state].is_empty()) {
            let head = through(group(&std::mem::take(&mut paths[state])), &last[state]);
            for target in (0..state).chain([end]).filter(|&target| !last[target].is_empty()) {
                paths[target].push(format!("{head}{}", group(&last[target])));
            }
        }
    }
    None
}

fn written_class(class: &ClassUnicode, bytes: bool) -> String {
    let mut complement = class_of([(0, if bytes { 0xFF } else { char::MAX.into() })]);
    complement.difference(class);
    let negate = !complement.ranges().is_empty() && complement.ranges().len() < class.ranges().len();
    let mut text = String::from(if negate { "[^" } else { "[" });
    for range in if negate { &complement } else { class }.iter() {
        text += &escaped(range.start(), true, bytes);
        if range.start() != range.end() {
            text += if range.len() > 2 { "-" } else { "" };
            text += &escaped(range.end(), true, bytes);
        }
    }
    text + "]"
}

/// `c` as a pattern spells it, inside a class or outside.
pub fn escaped(c: char, in_class: bool, bytes: bool) -> String {
    let special = if in_class { r"\[]^-&~" } else { r"\.+*?()|[]{}^$" };
    match c {
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if special.contains(c) => format!("\\{c}"),
        _ if c.is_ascii_control() || (bytes && !c.is_ascii()) => format!("\\x{:02X}", u32::from(c)),
        _ if !c.is_ascii() && !c.is_alphanumeric() => format!("\\x{{{:X}}}", u32::from(c)),
        _ => c.to_string(),
    }
}
