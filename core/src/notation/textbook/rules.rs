//! The second pass: gathers lines into rules and precedence levels.

use super::body::Bodies;
use super::lines::{Line, LineKind, first_arrow};
use super::words::{Kind, Part, Splitter, Word};
use super::{Options, end_marks, numbers, ranges, warnings};
use crate::notation::text::MAX_TEXT_SYMBOLS;
use crate::notation::{Associativity, Attributes, Level, Name, Notation, Rule, Surface, TextRead, TokenRef};
use std::collections::{BTreeMap, BTreeSet};

struct Directive<'a> {
    name: &'a str,
    line: &'a Line,
    words: Vec<Word>,
}

/// The grammar of `lines`; `None` if they are not rules.
pub fn build(text: &str, lines: &[Line], options: &Options, read: &mut TextRead) -> Option<Surface> {
    let mut heads = BTreeMap::new();
    let mut arrows = Vec::new();
    for line in lines {
        if let LineKind::Rule { head, arrow } = &line.kind {
            heads.entry(head.name.clone()).or_insert_with(|| head.clone());
            arrows.push(*arrow);
        }
    }
    let has_angles = heads.values().any(|head| head.angled);
    let (terminals, arrows) = (BTreeSet::new(), arrows.into_iter().collect());
    let mut splitter = Splitter { text, options, heads: &heads, has_angles, terminals, arrows };
    splitter.terminals = declared_terminals(&splitter, lines, read);
    let (mut parts, directives) = gather(&splitter, lines, read);
    if read.failed() {
        return None;
    }
    let Some(first) = parts.first() else {
        read.error(0..0, "the grammar has no rules", "a rule looks like `S -> a S b | ε`");
        return None;
    };
    let declared_start = start_rule(&directives, read);
    let start = declared_start.unwrap_or(&first.head.name);
    numbers::drop_labels(&mut parts, text, read);
    end_marks::drop_terminators(&mut parts, &splitter, read);
    if options.ebnf {
        ranges::expand(&mut parts, text, read);
    }
    end_marks::drop_end_marker(&mut parts, start, read);
    warnings::check(&parts, &splitter, read);

    let mut surface = Surface::new(Notation::Textbook, Name::new("grammar", read.place(0..0)));
    let mut bodies = Bodies::new(&parts, &splitter, read);
    let mut index_of = BTreeMap::new();
    for part in &parts {
        let index = *index_of.entry(&part.head.name).or_insert_with(|| {
            surface.rules.push(Rule {
                attributes: Attributes::default(),
                public: declared_start == Some(&part.head.name),
                name: bodies.rule_name(&part.head.name, part.head.range.clone()),
                parameters: Vec::new(),
                ty: None,
                alternatives: Vec::new(),
            });
            surface.rules.len() - 1
        });
        surface.rules[index].alternatives.extend(bodies.right_side(part));
    }
    surface.levels = directives.iter().filter_map(|directive| level(directive, &mut bodies)).collect();
    let ranked: BTreeSet<String> =
        surface.levels.iter().flat_map(|level| &level.members).map(TokenRef::written).collect();
    let asked =
        surface.rules.iter().flat_map(Rule::all_alternatives).filter_map(|alternative| alternative.prec.as_ref());
    for prec in asked.filter(|prec| !ranked.contains(&prec.written())) {
        let title = format!("`{}` has no precedence level, so `%prec` has no effect", prec.written());
        read.warn(read.ranges[prec.place()].clone(), title, "give it one with `%left`, `%right` or `%nonassoc`");
    }
    Some(surface)
}

fn declared_terminals<'a>(splitter: &Splitter<'a>, lines: &[Line], read: &mut TextRead) -> BTreeSet<&'a str> {
    let mut terminals: BTreeSet<&str> = splitter.options.terminals.iter().map(String::as_str).collect();
    for line in lines.iter().filter(|line| matches!(&line.kind, LineKind::Directive(name) if name == "token")) {
        // `gather` splits the line again, and reports its faults.
        let words = splitter.split(line.body.clone(), &mut TextRead::default());
        let are_joined = |a: &Word, b: &Word| a.range.end == b.range.start && !a.is_bare(",") && !b.is_bare(",");
        for pieces in words.chunk_by(are_joined) {
            let range = pieces[0].range.start..pieces[pieces.len() - 1].range.end;
            match pieces {
                [word] if word.kind == Kind::Rule => {
                    let title = format!("`{}` is declared as a terminal, but has a rule", word.text);
                    read.error(range, title, "remove it from this line, or rename the rule");
                }
                [word] if word.kind != Kind::Bare || word.text == "," => {}
                _ => _ = terminals.insert(&splitter.text[range]),
            }
        }
    }
    terminals
}

fn gather<'a>(splitter: &Splitter, lines: &'a [Line], read: &mut TextRead) -> (Vec<Part<'a>>, Vec<Directive<'a>>) {
    let (mut parts, mut directives) = (Vec::<Part>::new(), Vec::new());
    let mut count = 0;
    for line in lines {
        if let LineKind::Other { indented } = line.kind
            && !continues(splitter, line, indented, parts.last())
        {
            stray_line(splitter.text, line, read);
            continue;
        }
        let words = splitter.split(line.body.clone(), read);
        count += words.len() + 1;
        if count > MAX_TEXT_SYMBOLS {
            read.too_many_symbols(line.range.start..line.range.start);
            break;
        }
        match (&line.kind, parts.last_mut()) {
            (LineKind::Directive(name), _) => {
                let words = words.into_iter().filter(|word| word.kind != Kind::Margin).collect();
                directives.push(Directive { name, line, words });
            }
            (LineKind::Rule { head, .. }, _) => parts.push(Part { head, line, words }),
            (LineKind::Arrow, Some(&mut Part { head, .. })) => parts.push(Part { head, line, words }),
            (LineKind::Bar, Some(part)) if part.words.last().is_none_or(|word| word.kind == Kind::Bar) => {
                let help = "write `ε` there if it is empty, or remove one `|`";
                read.error(
                    line.range.clone(),
                    "it is not clear whether an empty alternative comes before this line",
                    help,
                );
                part.words.extend(words);
            }
            (_, Some(part)) => part.words.extend(words),
            (_, None) if read.failed() => {}
            (_, None) => read.error(line.range.clone(), "expected a rule before this alternative", ""),
        }
    }
    (parts, directives)
}

/// Whether a line with no arrow and no bar at its start is the rest of the line before it.
fn continues(splitter: &Splitter, line: &Line, indented: bool, previous: Option<&Part>) -> bool {
    let (Some(part), text) = (previous, &splitter.text[line.range.clone()]) else { return false };
    let is_unfinished = part.words.last().is_none_or(|word| word.kind == Kind::Bar);
    let is_ebnf = splitter.options.ebnf && (indented || text.starts_with([')', ']', '}']));
    text == ";" || is_ebnf || (is_unfinished && first_arrow(text).is_none())
}

fn stray_line(text: &str, line: &Line, read: &mut TextRead) {
    let (start, text) = (line.range.start, &text[line.range.clone()]);
    match first_arrow(text) {
        Some(arrow) => read.error(
            start..start + text[..arrow].trim_end().len(),
            "the left side of a rule must be one name",
            "a context-free rule rewrites one symbol; a name of several words is written `<like this>`",
        ),
        None => read.error(
            line.range.clone(),
            "this line has no arrow, so it is not a rule",
            match text.starts_with('/') {
                true => "start another alternative with `|`, or pass `--or /`",
                false => "write a rule as `S -> a S b`; start another alternative with `|`, and a comment with `#`",
            },
        ),
    }
}

fn start_rule<'a>(directives: &'a [Directive], read: &mut TextRead) -> Option<&'a String> {
    let mut start = None;
    for directive in directives.iter().filter(|directive| directive.name == "start") {
        match &directive.words[..] {
            [word] if word.kind == Kind::Rule && start.is_none() => start = Some(&word.text),
            _ => read.error(
                directive.line.range.clone(),
                "`%start` must name exactly one rule, and is only allowed once",
                "",
            ),
        }
    }
    start
}

fn level(directive: &Directive, bodies: &mut Bodies) -> Option<Level> {
    let range = directive.line.range.clone();
    let associativity = match directive.name {
        "left" => Associativity::Left,
        "right" => Associativity::Right,
        "nonassoc" => Associativity::Nonassoc,
        "precedence" => Associativity::Unspecified,
        "start" | "token" => return None,
        other => {
            let help = "this notation has `%left`, `%right`, `%nonassoc`, `%precedence`, `%start` and `%token`; \
                        a yacc file's name must end in `.y`";
            bodies.read.error(range, format!("unknown directive `%{other}`"), help);
            return None;
        }
    };
    if directive.words.is_empty() {
        bodies.read.error(range, format!("`%{}` needs at least one terminal", directive.name), "");
        return None;
    }
    let members = bodies.level_members(&directive.words);
    Some(Level { attributes: Attributes::default(), associativity, members, place: bodies.read.place(range) })
}
