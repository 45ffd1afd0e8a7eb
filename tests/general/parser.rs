//! Runs the engines on tables straight from `sentential-core`, so that thousands of grammars need no compiling.

use crate::support::bnf::{Bnf, Tree as Derivation};
use crate::support::{earley, leak};
use sentential::__private::*;
use sentential_core::algorithm::Algorithm;
use sentential_core::analysis::Sets;
use sentential_core::check::{Checked, check};
use sentential_core::notation::rust::read_str;
use sentential_core::{lexer, pack};

pub struct Parser {
    pub checked: Checked,
    general: General<'static>,
    lexer: &'static LexerTables,
}

impl Parser {
    /// The chart also serves as the cold path, unless precedence has had a say.
    pub fn new(body: &str, algorithm: Algorithm) -> Option<Parser> {
        let checked = check(&read_str(&format!("mod g; skip \" \"; {body}")).surface?, algorithm).ok()?;
        let grammar = &checked.grammar;
        let chart = |sets: &Sets| leak(ChartTables::new(pack::chart(grammar, sets).leak()));
        let ordinary = chart(&Sets::without_recovery(grammar));
        let mut general = General {
            grammar: leak(GrammarTables::new(pack::grammar(grammar).leak())),
            engine: Engine::Backtrack(ordinary),
            cold: Cold::Chart { ordinary, recovering: chart(&checked.sets) },
            entry: 0,
            source: &[],
        };
        if let Some(table) = &checked.operators {
            general.engine = Engine::Operators(leak(OperatorTables::new(pack::operators(table).leak())));
            if !table.resolved.is_empty() {
                let machine = checked.automaton.as_ref().expect("precedence needs LR(1)").machine(grammar);
                general.cold = Cold::Machine(leak(MachineTables::new(pack::machine(grammar, &machine).leak())));
            }
        }
        let lexer = leak(LexerTables::new(lexer::build(grammar).unwrap().pack().leak(), &[]));
        Some(Parser { checked, general, lexer })
    }

    /// The productions reduced by, in order, or `None` if the parse failed; and the errors.
    pub fn run(&self, goal: Goal, input: &str) -> (Option<Vec<usize>>, Vec<ParseError>) {
        let mut lexer = TextLexer::new(self.lexer, input);
        let mut replay = General { source: input.as_bytes(), ..self.general }.replay(goal, &mut lexer);
        let mut reductions = Vec::new();
        let reduce = |reductions: &mut Vec<usize>, production: Production, _: &mut ()| {
            reductions.push(production.0 as usize);
            Some(())
        };
        let accepted = replay.drive(&mut reductions, |_, _| Some(()), reduce, |_, _| {});
        (accepted.map(|()| reductions), replay.errors(Vec::new()))
    }

    /// What each `error` stands for, or `None` if `recover` failed; and the errors.
    #[allow(dead_code, reason = "the tests of the cold path use it")]
    pub fn recover(&self, input: &str) -> (Option<Vec<sentential::Span>>, Vec<ParseError>) {
        let mut lexer = TextLexer::new(self.lexer, input);
        let mut replay = General { source: input.as_bytes(), ..self.general }.replay(Goal::Recover, &mut lexer);
        let mut spans = Vec::new();
        let recover = |spans: &mut Vec<_>, recovery| {
            if let Recovery::Error(_, span) = recovery {
                spans.push(span);
            }
        };
        let accepted = replay.drive(&mut spans, |_, _| Some(()), |_, _, _| Some(()), recover);
        (accepted.map(|()| spans), replay.errors(Vec::new()))
    }

    pub fn tree<'input>(&self, input: &'input str) -> (Tree<'input>, Vec<ParseError>) {
        General { source: input.as_bytes(), ..self.general }.tree(&mut TextLexer::new(self.lexer, input))
    }

    /// Compares the verdict, and the place and expected tokens of an error, with Earley's. Returns the reductions.
    pub fn parse_as_earley_does(&self, bnf: &Bnf, input: &str) -> Option<Vec<usize>> {
        let reference = earley::recognise(bnf, input)
            .err()
            .map(|rejection| (rejection.position, rejection.expected_names().join(" ")));
        let (reductions, errors) = self.run(Goal::Whole, input);
        let found = errors.first().map(|error| (error.span().start, error.expected().join(" ")));
        assert_eq!(
            (reductions.is_some(), &found),
            (reference.is_none(), &reference),
            "{input:?} in\n{}",
            bnf.to_rust()
        );
        reductions
    }
}

/// The productions of a tree, in post-order.
pub fn reductions(tree: &Derivation) -> Vec<usize> {
    let Derivation::Node(production, children) = tree else { return Vec::new() };
    children.iter().flat_map(reductions).chain([*production]).collect()
}
