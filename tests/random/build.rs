//! Writes seeded random grammars for the real macro, each under every algorithm that admits it.
//!
//! `SENTENTIAL_SEED` chooses the grammars when the tests are built, and the inputs when they run.

#[allow(dead_code)]
mod draw;
mod marked;
#[allow(dead_code)]
mod streamed;
#[path = "../../core/tests/support/mod.rs"]
mod support;

use sentential_core::algorithm::Algorithm;
use sentential_core::check::Checked;
use sentential_core::explain::diagnose;
use sentential_core::notation::rust::read_str;
use sentential_core::{compile, seams};
use std::fmt::Write;
use support::bnf::{Bnf, Production, Sym};
use support::rng;

const GRAMMARS: usize = 60;
const FORKING_GRAMMARS: usize = 50;
const GRAMMARS_WITH_EFFECTS: usize = 16;
const STREAMED_GRAMMARS: usize = streamed::FIRST_WITH_SEAMS + 12;
const HEADER: &str =
    "#[allow(unused, unusable_alternative, lost_input)] #[deny(unreachable_code)] pub mod parser(log: &mut Log);";

fn main() {
    ["draw.rs", "marked.rs", "streamed.rs"].iter().for_each(|file| println!("cargo::rerun-if-changed={file}"));
    println!("cargo::rerun-if-env-changed=SENTENTIAL_SEED");
    let (mut modules, mut cases) = (String::new(), String::new());
    for (seed, text, admitted) in (rng::seed_offset()..).filter_map(admitted).take(GRAMMARS) {
        let is_unambiguous = admitted[0].automaton.as_ref().is_some_and(|automaton| automaton.resolved.is_empty());
        writeln!(cases, "Case {{ seed: {seed}, is_unambiguous: {is_unambiguous}, parsers: &[").unwrap();
        for checked in &admitted {
            let (algorithm, like) = (checked.algorithm, must_agree_with(checked, is_unambiguous));
            let module = format!("g{seed}_{algorithm}");
            let grammar = format!("sentential::grammar! {{ #[algorithm({algorithm})] {HEADER}\n{text} }}");
            writeln!(modules, "mod {module} {{ use super::*; {grammar} }}").unwrap();
            writeln!(cases, "parser!({module}, \"{algorithm}\", \"{like}\"),").unwrap();
        }
        cases += "] },\n";
    }
    write("cases.rs", &modules, &cases);

    let (mut modules, mut cases) = (String::new(), String::new());
    for (seed, text) in (rng::seed_offset()..).filter_map(forking).take(FORKING_GRAMMARS) {
        writeln!(modules, "sentential::grammar! {{ {text} }}").unwrap();
        writeln!(cases, "Case {{ seed: {seed}, parse: g{seed}::r0::parse, recover: g{seed}::r0::recover }},").unwrap();
    }
    write("forks.rs", &modules, &cases);

    let (mut modules, mut cases) = (String::new(), String::new());
    for (seed, text, algorithms) in (rng::seed_offset()..).filter_map(with_effects).take(GRAMMARS_WITH_EFFECTS) {
        for algorithm in algorithms {
            let module = format!("g{seed}_{algorithm}");
            writeln!(modules, "sentential::grammar! {{ #[algorithm({algorithm})] mod {module}; {text} }}").unwrap();
            let functions =
                ["parse", "parse_prefix", "recover", "tree"].map(|name| format!("{name}: {module}::r0::{name}"));
            writeln!(cases, "Parser {{ seed: {seed}, algorithm: \"{algorithm}\", {} }},", functions.join(", "))
                .unwrap();
        }
    }
    write("effects.rs", &format!("type Case = Parser;\n{modules}"), &cases);

    let (mut modules, mut cases, mut seeds) = (String::new(), String::new(), rng::seed_offset()..);
    for kind in 0..STREAMED_GRAMMARS {
        let (seed, text, algorithm, is_bytes) = seeds.find_map(|seed| for_streams(seed, kind)).unwrap();
        let next = "fn next(&self, actions: &mut usize) -> Option<Parsed<String>> { self.next(actions) }";
        writeln!(modules, "sentential::grammar! {{ {text} }} impl Stream for g{seed}::s::Stream {{ {next} }}").unwrap();
        let input = if is_bytes { "std::convert::identity" } else { "as_text" };
        writeln!(cases, "case!(g{seed}, {seed}, {kind}, \"{algorithm}\", {input}),").unwrap();
    }
    write("streams.rs", &modules, &cases);
}

/// The grammar of this seed, its algorithm, and whether it reads bytes. The algorithms take turns, and `glr` and
/// `backtrack` get a second one with a grammar that is not LR(1).
fn for_streams(seed: u64, kind: usize) -> Option<(u64, String, Algorithm, bool)> {
    let (grammar, turn) = (streamed::Streamed::draw(seed, kind), kind % (Algorithm::ALL.len() + 2));
    let has_seams = kind >= streamed::FIRST_WITH_SEAMS;
    let (algorithm, needs_more) = match turn.checked_sub(Algorithm::ALL.len()) {
        _ if has_seams && kind % 3 == 2 => ([Algorithm::Auto, Algorithm::Ll1][kind % 2], false),
        _ if has_seams => {
            ([Algorithm::Auto, Algorithm::Ll1Table, Algorithm::Lalr1, Algorithm::Glr][kind % 4], kind % 4 == 3)
        }
        // Few grammars are in these classes, and none with blocks.
        None if grammar.newline.is_some()
            && matches!(Algorithm::ALL[turn], Algorithm::Lr0 | Algorithm::OperatorPrecedence) =>
        {
            (Algorithm::Glr, true)
        }
        None => (Algorithm::ALL[turn], false),
        Some(1) if grammar.state == streamed::State::None => (Algorithm::Backtrack, true),
        Some(_) => (Algorithm::Glr, true),
    };
    (grammar.bnf.productions.len() > 2 && grammar.bnf.tokens().contains(&'a')).then_some(())?;
    let text = grammar.text(&format!("g{seed}"), algorithm.name());
    let surface = read_str(&text).surface.expect("a drawn grammar is well formed");
    sentential_core::check::check(&surface, algorithm).ok()?;
    (!needs_more || sentential_core::check::check(&surface, Algorithm::Auto).is_err()).then_some(())?;
    let (checked, messages) = diagnose(&surface, algorithm);
    let checked = checked.filter(|_| messages.is_empty())?;
    (!has_seams || seams::find(&checked, &compile::parser(&checked))[0].is_some()).then_some((
        seed,
        text,
        algorithm,
        grammar.is_bytes,
    ))
}

fn write(name: &str, modules: &str, cases: &str) {
    let path = std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap()).join(name);
    std::fs::write(path, format!("{modules}\nconst CASES: &[Case] = &[\n{cases}];\n")).unwrap();
}

/// The grammar of this seed, if `glr` admits it and has to look ahead. Its value is its tree, as `readings::written` has it.
fn forking(seed: u64) -> Option<(u64, String)> {
    let bnf = Bnf::random_with_weights(&mut rng::Rng::fixed(seed));
    let alternative = |(index, production): (usize, &Production)| {
        let (symbols, values): (Vec<_>, Vec<_>) = (production.rhs.iter().enumerate())
            .map(|(at, symbol)| match symbol {
                Sym::Token(token) => (format!("\"{token}\""), token.to_string()),
                Sym::Rule(rule) => (format!("v{at}:R{rule}"), format!("{{v{at}}}")),
            })
            .unzip();
        let (weight, symbols, values) = (production.weight, symbols.join(" "), values.join(" "));
        format!("#[weight({weight})] {symbols} => {{ format!(\"{{}}({values})\", {index}) }}")
    };
    let rule = |rule| {
        format!("R{rule}: String ::= {};\n", Vec::from_iter(bnf.productions_of(rule).map(alternative)).join(" | "))
    };
    let text = format!("#[algorithm(glr)] mod g{seed};\n{}", String::from_iter((0..bnf.rules).map(rule)));
    let surface = read_str(&text).surface.expect("a drawn grammar is well formed");
    diagnose(&surface, Algorithm::Glr).0?.forking_automaton().map(|_| (seed, text))
}

/// The grammar of this seed and its algorithms, if its text has one tree, and effects decide between both tokens.
fn with_effects(seed: u64) -> Option<(u64, String, Vec<Algorithm>)> {
    let grammar = marked::Marked::draw(seed);
    let has_both = [marked::TEXT, marked::MARKED].iter().all(|token| grammar.marked.tokens().contains(token));
    (has_both && grammar.has_effect.contains(&true) && grammar.plain.rules > 1).then_some(())?;
    let [plain, marked] = [grammar.plain.to_rust(), grammar.text()]
        .map(|text| read_str(&format!("mod g; {text}")).surface.expect("a drawn grammar is well formed"));
    sentential_core::check::check(&plain, Algorithm::Auto).ok()?;
    let admitted = Algorithm::ALL.iter().copied().filter(|&algorithm| {
        sentential_core::check::check(&marked, algorithm).is_ok() && diagnose(&marked, algorithm).0.is_some()
    });
    Some((seed, grammar.text(), admitted.collect()))
}

/// The grammar of this seed and its algorithms, `auto` first, if it is LR(1) and uses all its rules.
fn admitted(seed: u64) -> Option<(u64, String, Vec<Checked>)> {
    let text = draw::Grammar::draw(seed).text();
    let surface = read_str(&format!("{HEADER} {text}")).surface.expect("a drawn grammar is well formed");
    let auto = sentential_core::check::check(&surface, Algorithm::Auto).ok()?;
    let user_rules = auto.grammar.rules.iter().filter(|rule| !rule.is_helper()).count();
    (user_rules == surface.rules.len() && auto.grammar.productions.len() > 3).then_some(())?;
    let admits = |&algorithm: &Algorithm| sentential_core::check::check(&surface, algorithm).is_ok();
    let admitted =
        Algorithm::ALL.iter().copied().filter(admits).filter_map(|algorithm| diagnose(&surface, algorithm).0);
    Some((seed, text, admitted.collect()))
}

/// Where a conflict is settled, a weaker algorithm may see more conflicts, and so settle on another language.
fn must_agree_with(checked: &Checked, is_unambiguous: bool) -> Algorithm {
    let settles = checked.own_automaton().is_some_and(|automaton| !automaton.resolved.is_empty());
    match checked.algorithm {
        Algorithm::Ll1 | Algorithm::Ll1Table if checked.ll_needs_prefer() => Algorithm::Ll1,
        Algorithm::Lr0 | Algorithm::Slr1 | Algorithm::Lalr1 if settles => checked.algorithm,
        Algorithm::Backtrack if !is_unambiguous => checked.algorithm,
        _ => Algorithm::Auto,
    }
}
