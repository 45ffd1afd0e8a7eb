//! A grammar's text, made into the tables that the macro would emit.

use crate::support::leak;
use sentential::__private::{
    Cursor, GrammarTables, Interpreter, Lexeme, Lexer, LexerTables, MachineTables, TextLexer, Token,
};
use sentential_core::analysis::{Sets, left_recursion};
use sentential_core::descent::Plan;
use sentential_core::grammar::{Grammar, Lists, lower};
use sentential_core::lr::{Automaton, Kind};
use sentential_core::machine::Machine;
use sentential_core::{lexer, ll, notation, pack};

pub struct Tables {
    pub grammar: &'static GrammarTables,
    pub machine: &'static MachineTables,
    pub lexer: &'static LexerTables,
    pub unpacked: (Grammar, Machine),
}

impl Tables {
    pub fn new(text: &str) -> Tables {
        Tables::of_kind(text, Kind::MinimalLr1).expect("the grammar has no conflicts")
    }

    /// `None` if the grammar is not in the class.
    pub fn of_kind(text: &str, kind: Kind) -> Option<Tables> {
        Tables::with_machine(text, |grammar| {
            let automaton = Automaton::build(grammar, &Sets::new(grammar), kind).ok()?;
            automaton.conflicts.is_empty().then(|| automaton.machine(grammar))
        })
    }

    /// `None` if the grammar has no conflict for `glr` to keep.
    pub fn forking(text: &str) -> Option<Tables> {
        Tables::with_machine(text, |grammar| {
            let automaton = Automaton::build(grammar, &Sets::new(grammar), Kind::MinimalLr1).ok()?;
            let forks = !automaton.conflicts.is_empty() && !automaton.is_endless_with_forks();
            forks.then(|| automaton.forking_machine(grammar))
        })
    }

    /// `None` if the grammar is not LL(1).
    pub fn predictive(text: &str) -> Option<Tables> {
        Tables::with_machine(text, |grammar| {
            let sets = Sets::new(grammar);
            let is_ll1 = left_recursion(grammar, &sets).is_empty() && ll::Table::build(grammar).is_ll1();
            is_ll1.then(|| Plan::ll1(grammar, &sets).machine(grammar, []).machine)
        })
    }

    fn with_machine(text: &str, build: impl Fn(&Grammar) -> Option<Machine>) -> Option<Tables> {
        let read = notation::rust::read_str(text);
        let surface = read.surface.unwrap_or_else(|| panic!("{text}\n{:?}", read.diagnostics));
        let grammar = lower(&surface, Lists::LeftRecursive).unwrap();
        let machine = pack::split_contexts(&grammar, build(&grammar)?);
        Some(Tables {
            grammar: leak(GrammarTables::new(pack::grammar(&grammar).leak())),
            machine: leak(MachineTables::new(pack::machine(&grammar, &machine).leak())),
            lexer: leak(LexerTables::new(lexer::build(&grammar).unwrap().pack().leak(), &[])),
            unpacked: (grammar, machine),
        })
    }

    pub fn run<'input, T>(&self, input: &'input str, work: impl FnOnce(Interpreter<'input, '_>) -> T) -> T {
        self.run_counting(input, work).0
    }

    /// Also says how many lexemes were read.
    pub fn run_counting<'input, T>(
        &self,
        input: &'input str,
        work: impl FnOnce(Interpreter<'input, '_>) -> T,
    ) -> (T, usize) {
        let mut lexer = Counting { lexer: TextLexer::new(self.lexer, input), count: 0 };
        let result = work(Interpreter::new(self.grammar, self.machine, 0, input.as_bytes(), &mut lexer));
        (result, lexer.count)
    }
}

struct Counting<'input> {
    lexer: TextLexer<'input>,
    count: usize,
}

impl Lexer for Counting<'_> {
    fn lex(&mut self, position: Cursor, acceptable: &mut dyn FnMut(Token) -> bool) -> Lexeme {
        self.count += 1;
        self.lexer.lex(position, acceptable)
    }

    fn could_change(&mut self, found: Lexeme) -> bool {
        self.lexer.could_change(found)
    }
}
