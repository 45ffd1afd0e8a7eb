//! With the recognizer ahead of it, the cold path gives what the interpreter gives alone.

use crate::random::add_errors;
use crate::support::bnf::Bnf;
use crate::support::leak;
use crate::support::rng::Rng;
use crate::tables::Tables;
use sentential::__private::{
    Acceptable, Cursor, Driver, Goal, GrammarTables, HeadStart, Hooks, Language, LayoutLexer, LayoutTables, Lexeme,
    Lexer, Production, Recognition, Recognizer, Recovery, Replay, Spans, Table, TextLexer, Token,
};
use sentential::{ParseError, Span};
use sentential_core::ids::ProductionId;
use sentential_core::lr::Kind;
use sentential_core::{lexer, pack};
use std::cell::Cell;
use std::convert::Infallible;

/// Some tokens start with others, and a comment starts like a bracket.
const TEXTS: [(char, &str); 5] = [('a', "("), ('b', ")"), ('c', "x"), ('d', "xxy"), ('e', "y*")];
const SKIPS: &str = r#"skip r"[ \n]"; skip NOTE = r"\(\*[xy() ]*\*\)";"#;

/// The token and the skip that stand in for others while the [`Mixer`] is odd.
const GUARDED: &str = r#"
    state n: usize = 0;
    token ODD = "x" if |_| { n };
    skip ODD_NOTE = r"\(\*x\*\)" if |_| { n };
    X: () ::= "c" | ODD;
"#;

/// A state that depends on every effect so far, and on where it ran.
struct Mixer(&'static GrammarTables, Cell<usize>);

impl Hooks for Mixer {
    fn guard(&self, _: usize, _: Span) -> bool {
        self.1.get() % 2 == 1
    }

    fn scan(&self, _: usize, _: Span) -> Option<usize> {
        None
    }

    fn effect(&self, production: Production, spans: &Spans) {
        let span = spans.of_last(self.0.len(production));
        self.1.set((self.1.get() * 3 + production.0 as usize + span.start + 2 * span.end) % 101);
    }
}

struct Case {
    bnf: Bnf,
    text: String,
    tables: Tables,
    table: &'static Table,
    layout: Option<&'static LayoutTables>,
    /// For each production, whether the recognizer may leave it out.
    idle: Vec<bool>,
}

impl Case {
    /// A list of sentences of a random grammar, so that inputs can be long.
    fn draw(rng: &mut Rng) -> Option<Case> {
        let mut bnf = if rng.one_in(4) { Bnf::random_with_weights(rng) } else { Bnf::random_of_either_kind(rng) };
        if rng.one_in(4) {
            bnf.add_precedence(rng);
        }
        let errors = rng.below(2) * rng.below(3);
        let mut rules = add_errors(&bnf, rng, errors).to_rust().replace("\"z\"", "error");
        if bnf.levels.is_empty() && rng.one_in(3) {
            let with_effect = |alternative: &str| {
                let (symbols, end) = alternative.split_at(alternative.len() - 1);
                format!("{symbols} {} {end}", rng.pick(&["", "", "@{ n }"]))
            };
            rules = String::from_iter(rules.trim_end().split_inclusive(['|', ';']).map(with_effect));
            rules = rules.replace("\"c\"", "X") + GUARDED;
        }
        if rng.one_in(3) {
            rules += &format!("contextual \"{}\";", rng.pick(&bnf.tokens()));
        }
        let rules = TEXTS
            .iter()
            .fold(rules, |rules, (token, text)| rules.replace(&format!("\"{token}\""), &format!("{text:?}")));
        let header = rng.pick(&["", "#[transparent]", "#[transparent]", "#[max_depth(6)]"]);
        let list = rng.pick(&[
            r#"pub S: () ::= (R0 ";")*;"#,
            r#"pub S: () ::= R0 ";" S | ε;"#,
            r#"pub S: () ::= (R0 ";" | error ";")*;"#,
            r#"pub S: () ::= (R0 ";" | Broken ";")*; Broken: () ::= error;"#,
            r#"newline NL; indent IN OUT; pub S: () ::= (R0 ";" NL [IN S OUT])*;"#,
        ]);
        let text = format!("{header} mod g; {SKIPS} {list} {rules}");
        let forking = || Tables::forking(&text.replace("mod g;", "#[algorithm(glr)] mod g;"));
        let kind = *rng.pick(&[Kind::Slr1, Kind::Lalr1, Kind::MinimalLr1]);
        let tables = (!text.contains("weight")).then(|| Tables::of_kind(&text, kind)).flatten().or_else(forking)?;

        let (grammar, machine) = &tables.unpacked;
        pack::admits_recognizer(grammar, machine).then_some(())?;
        let idle = Vec::from_iter(
            grammar
                .productions
                .ids()
                .map(|id| grammar.leaves_no_node(id) && grammar.productions[id].effect.is_none() && !rng.one_in(4)),
        );
        let dense = pack::dense(grammar, machine, &|ProductionId(id)| idle[id as usize]);
        let dense = if rng.one_in(5) { pack::Dense::default() } else { dense };
        let table = leak(Table {
            grammar: tables.grammar,
            machine: tables.machine,
            dense: dense.bytes.leak(),
            rule_columns: dense.rule_columns.leak(),
            has_chains: dense.has_chains,
            strides: dense.strides,
            tokens: grammar.tokens.len() as u32,
            predicts: false,
            forks: machine.has_forks(),
            effects: grammar.first_effect().is_some(),
            dead_ends: false,
        });
        let layout = lexer::build(grammar).unwrap().pack_layout().map(|packed| leak(LayoutTables::new(packed.leak())));
        Some(Case { bnf, text, tables, table, layout, idle })
    }

    fn input(&self, rng: &mut Rng) -> String {
        let (mut input, mut depth, count) = (String::new(), 0, rng.below(12));
        let wrong = rng.below(2 * count + 1);
        for index in 0..count {
            let budget = rng.below(5);
            let sentence = if index == wrong { self.bnf.input(rng) } else { self.bnf.sentence(rng, budget) };
            for token in sentence.chars().take(12) {
                input += TEXTS[token as usize - 'a' as usize].1;
                input += *rng.pick(&["", " ", " ", " ", " ", " ", " ", "(*x*)"]);
            }
            depth = rng.below(depth + 2);
            input += &format!(";\n{}", " ".repeat(depth));
        }
        match rng.below(6) {
            0 => input.truncate(rng.below(input.len() + 1)),
            1 => input += *rng.pick(&["?", "xx", "(* x ( ) x ( x ) y", ")"]),
            _ => {}
        }
        input
    }

    fn lexer<'input>(&self, input: &'input str) -> Box<dyn Lexer + 'input> {
        let text = TextLexer::new(self.tables.lexer, input).with_hooks(leak(Mixer(self.tables.grammar, Cell::new(0))));
        match self.layout {
            Some(layout) => Box::new(LayoutLexer::new(layout, text)),
            None => Box::new(text),
        }
    }

    fn recognize(&self, input: &str, recognition: &mut Recognition) {
        fn lex(lexer: &mut impl Lexer, cursor: Cursor, mut acceptable: Acceptable) -> Lexeme {
            lexer.lex(cursor, &mut acceptable.as_fn())
        }
        let hooks = Mixer(self.tables.grammar, Cell::new(0));
        let [text, mut second] = [(); 2].map(|()| TextLexer::new(self.tables.lexer, input).with_hooks(&hooks));
        let effects = self.table.effects.then_some(&mut second);
        match self.layout {
            Some(layout) => recognition.run(self.table, LayoutLexer::new(layout, text), lex, effects),
            None => recognition.run(self.table, text, lex, effects),
        }
    }

    /// What the actions would see, if the one after `lasts` steps failed; and the result.
    fn follow(&self, mut replay: Replay, goal: Goal, lasts: usize) -> (Vec<String>, Option<usize>, Vec<ParseError>) {
        let mut log = Vec::new();
        let note = |log: &mut Vec<String>, step| (log.len() < lasts).then(|| log.push(step));
        let value = (&mut replay).drive(
            &mut log,
            |log, shifted| note(log, format!("{:?} {:?}", shifted.token, shifted.span)),
            |log, production, _| {
                let is_idle = self.idle[production.0 as usize] && self.tables.grammar.len(production) == 1;
                if is_idle { Some(()) } else { note(log, format!("{production:?}")) }
            },
            |log, recovery| match recovery {
                Recovery::Discard(_) => log.push("discard".to_owned()),
                Recovery::Error(_, span) => log.push(format!("error {span:?}")),
            },
        );
        if goal == Goal::Recover {
            return (log, value.map(|()| 0), replay.errors(Vec::new()));
        }
        // Which actions ran before an error is unspecified.
        replay
            .conclude(Some(()), None)
            .map_or_else(|error| (vec![], None, vec![error]), |(_, end)| (log, Some(end), vec![]))
    }
}

#[test]
fn every_function_gives_the_same_with_and_without_it() {
    let (mut rng, mut grammars) = (Rng::new(1), 0);
    let [mut valid, mut prefixes, mut recovered, mut late_errors, mut with_forks, mut with_chains, mut with_effects] =
        [0; 7];
    while grammars < 400 {
        let Some(case) = Case::draw(&mut rng) else { continue };
        grammars += 1;
        with_forks += usize::from(case.table.forks);
        with_chains += usize::from(case.table.has_chains);
        with_effects += usize::from(case.table.effects);
        for _ in 0..8 {
            let (input, batch) = (&case.input(&mut rng), 1 + rng.below(8));
            let context = format!("{input:?}, in batches of {batch}, in\n{}", case.text);
            let Tables { grammar, machine, .. } = case.tables;
            let plain = Language { grammar, machine, entry: 0, source: input.as_bytes() };
            let recognize = |recognition: &mut Recognition| {
                recognition.batch = batch;
                case.recognize(input, recognition);
            };
            let ahead = || HeadStart(plain, Box::new(recognize));
            let lexer = || case.lexer(input);

            let verdict = plain.check(&mut *lexer()).map(drop);
            let details = |error: ParseError| (error.is_incomplete(), error.opened_at(), error);
            assert_eq!(ahead().check(&mut *lexer()).map_err(details), verdict.clone().map_err(details), "{context}");
            // Repair takes most of this test's time.
            if verdict.is_ok() || rng.one_in(8) {
                assert_eq!(ahead().tree::<Infallible>(&mut *lexer()), plain.tree(&mut *lexer()), "{context}");
            }
            for goal in [Goal::Prefix, Goal::Recover] {
                let lasts = if rng.one_in(5) { rng.below(30) } else { usize::MAX };
                let expected = case.follow(plain.replay(goal, &mut *lexer()), goal, lasts);
                assert_eq!(case.follow(ahead().replay(goal, &mut *lexer()), goal, lasts), expected, "{context}");
                let count = if goal == Goal::Prefix { &mut prefixes } else { &mut recovered };
                *count += usize::from(verdict.is_err() && expected.1.is_some());
            }
            valid += usize::from(verdict.is_ok());
            late_errors += usize::from(verdict.is_err_and(|error| error.span().start > 30));
        }
    }
    let counts = [valid, prefixes, recovered, late_errors, with_forks, with_chains, with_effects];
    assert!(counts.iter().zip([500, 50, 100, 100, 50, 5, 20]).all(|(&count, least)| count > least), "{counts:?}");
}

#[test]
fn an_error_at_the_end_is_found_without_interpreting_all_before_it() {
    let mut rng = Rng::new(1);
    let is_plain = |case: &Case| {
        case.text.contains(r#"(R0 ";")*"#) && !case.text.contains("max_depth") && !case.text.contains("ODD")
    };
    let mut tried = 0;
    while tried < 20 {
        let Some(case) = Case::draw(&mut rng).filter(is_plain) else { continue };
        let (sentence, Tables { grammar, machine, .. }) = (case.bnf.sentence(&mut rng, 2), &case.tables);
        let words = sentence.chars().map(|token| format!("{} ", TEXTS[token as usize - 'a' as usize].1));
        let line = String::from_iter(words) + ";";
        if line.contains('(') || case.tables.run(&line, |interpreter| interpreter.check()).is_err() {
            continue;
        }
        let input = line.repeat(2000) + "?";
        let (language, mut unused) = (Language { grammar, machine, entry: 0, source: input.as_bytes() }, Unused);
        let error = HeadStart(language, Box::new(|recognition| case.recognize(&input, recognition))).check(&mut unused);
        assert_eq!(error.unwrap_err().span().start, input.len() - 1, "{}", case.text);
        tried += 1;
    }
}

/// In place of the lexer that would read the input from its start.
struct Unused;

impl Lexer for Unused {
    fn lex(&mut self, _: Cursor, _: &mut dyn FnMut(Token) -> bool) -> Lexeme {
        panic!("the interpreter has started again");
    }
}
