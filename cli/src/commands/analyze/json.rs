//! `analyze --format json`.

use super::{Analysis, reasons};
use crate::Result;
use crate::model::classes::Verdict;
use crate::model::tables::{Table, Tables};
use crate::model::words;
use sentential_core::analysis;
use sentential_core::grammar::Symbol;
use sentential_core::ids::RuleId;
use serde_json::{Map, Value, json};
use std::io::Write;

const MOST_REASONS: usize = 20;

/// Prints one object with the sets and classes. With `explain`, it also has the reason for each member.
pub fn write(analysis: &Analysis, explain: bool, out: &mut dyn Write) -> Result {
    let Analysis { written, useless, grammar, sets, classes, .. } = analysis;
    let by_rule = |value: &dyn Fn(RuleId) -> Value| -> Map<String, Value> {
        grammar.rules.enumerate().map(|(id, rule)| (rule.name.clone(), value(id))).collect()
    };
    let by_class = |value: &dyn Fn(&Tables) -> Value| -> Map<String, Value> {
        classes.iter().map(|tables| (tables.algorithm.name().to_owned(), value(tables))).collect()
    };
    let string = |symbols: &[Symbol]| {
        let names: Vec<_> = symbols.iter().map(|&symbol| grammar.name(symbol)).collect();
        json!({ "symbols": names, "first": words::members(grammar, &sets.first_of(symbols)), "nullable": sets.is_nullable(symbols) })
    };
    let productions = grammar.productions.iter().map(|production| {
        let mut value = string(&production.rhs);
        value["rule"] = json!(grammar.rules[production.lhs].name);
        value
    });
    let predict = grammar.productions.ids().map(|id| words::members(grammar, &sets.predict(grammar, id)));
    let mut value = json!({
        "start": written.rules[written.entries[0]].name,
        "unproductive": analysis.names(&useless.unproductive),
        "unreachable": analysis.names(&useless.unreachable),
        "nullable": Vec::from_iter(sets.nullable.iter().map(|rule| &grammar.rules[rule].name)),
        "first": by_rule(&|rule| json!(words::members(grammar, &sets.first[rule]))),
        "follow": by_rule(&|rule| json!(words::members(grammar, &sets.follow[rule]))),
        "predict": Vec::from_iter(predict),
        "productions": Vec::from_iter(productions),
        "operator_grammar": grammar.productions.iter().all(|production| is_operator_form(&production.rhs)),
        "algorithms": by_class(&counts),
        "classes": by_class(&|tables| {
            let verdict = Verdict::of(tables, MOST_REASONS);
            json!({ "member": verdict.holds, "reasons": verdict.reasons })
        }),
    });
    if !analysis.strings.is_empty() {
        value["first_of"] = analysis.strings.iter().map(|symbols| string(symbols)).collect();
    }
    if explain {
        value["why"] = Value::Object(by_rule(&|rule| {
            let [first, follow] = reasons(grammar, sets, rule).map(Value::from_iter);
            json!({ "first": first, "follow": follow })
        }));
    }
    serde_json::to_writer_pretty(&mut *out, &value).map_err(std::io::Error::from)?;
    Ok(writeln!(out)?)
}

fn is_operator_form(symbols: &[Symbol]) -> bool {
    !symbols.is_empty() && !symbols.windows(2).any(|pair| matches!(pair, [Symbol::Rule(_), Symbol::Rule(_)]))
}

fn counts(tables: &Tables) -> Value {
    match &tables.table {
        Table::Ll(table) => json!({ "conflicts": table.conflicts.len() }),
        Table::Operators(table) => json!({ "conflicts": table.conflicts.len() }),
        Table::Lr(automaton) => json!({
            "states": automaton.reachable().count(),
            "shift_reduce": automaton.shift_reduce_count(),
            "reduce_reduce": automaton.reduce_reduce_count(),
        }),
        Table::TooLarge(too_large) => json!({ "too_large": true, "stopped_at_states": too_large.states }),
        Table::Backtracking => json!({ "cycles": analysis::cycles(&tables.grammar, &tables.sets).len() }),
    }
}
