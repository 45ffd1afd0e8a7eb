//! The runtime of generated parsers, on tables that are built here and not by the macro.

use sentential::__private::{
    ChartTables, Cold, Engine, General, Goal, GrammarTables, Interpreter, Lexer, MachineTables,
};
use sentential::ParseError;
use sentential_core::analysis::Sets;
use sentential_core::check::Checked;
use sentential_core::grammar::Grammar;
use sentential_core::machine::Machine;
use sentential_core::{compile, pack};

pub struct Runtime {
    grammar: &'static GrammarTables,
    machine: &'static MachineTables,
}

impl Runtime {
    /// Packs the tables, which stay until the command ends.
    pub fn new(grammar: &Grammar, machine: &Machine) -> Self {
        let machine = leak(MachineTables::new(pack::machine(grammar, machine).leak()));
        Runtime { grammar: grammar_tables(grammar), machine }
    }

    pub fn interpreter<'i, 'l>(&self, entry: usize, source: &'i [u8], lexer: &'l mut dyn Lexer) -> Interpreter<'i, 'l> {
        Interpreter::new(self.grammar, self.machine, entry, source, lexer)
    }
}

/// The error of the generated `parse`, unless that is an action's.
pub fn first_error(checked: &Checked, entry: usize, source: &[u8], lexer: &mut dyn Lexer) -> Option<ParseError> {
    let grammar = &checked.grammar;
    if let Some(machine) = compile::parser(checked).cold {
        return Runtime::new(grammar, &machine).interpreter(entry, source, lexer).check().err();
    }
    let chart = chart_tables(grammar, &Sets::without_recovery(grammar));
    let (engine, cold) = (Engine::Backtrack(chart), Cold::Chart { ordinary: chart, recovering: chart });
    let general = General { grammar: grammar_tables(grammar), engine, cold, entry, source };
    general.replay(Goal::Whole, lexer).conclude(Some(()), None).err()
}

/// The tables of the chart parser, for the productions that `sets` counts.
pub fn chart_tables(grammar: &Grammar, sets: &Sets) -> &'static ChartTables {
    leak(ChartTables::new(pack::chart(grammar, sets).leak()))
}

fn grammar_tables(grammar: &Grammar) -> &'static GrammarTables {
    leak(GrammarTables::new(pack::grammar(grammar).leak()))
}

/// The runtime wants its tables to be static, as a macro's are.
pub fn leak<T>(tables: T) -> &'static T {
    Box::leak(Box::new(tables))
}
