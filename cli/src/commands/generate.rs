//! `generate`: sentences that use every production.

use crate::arguments::Generate;
use crate::load::Loaded;
use crate::model::parser::Wanted;
use crate::model::tables::Table;
use crate::model::words;
use crate::{Failure, Result, narrate, terminal};
use sentential_core::generate::{Generator, Random};
use sentential_core::ids::{ProductionId, TokenId};
use sentential_core::notation::Notation;
use std::cell::Cell;
use std::io::Write;

/// The most unused productions that one sentence takes on.
const MAX_GREED: usize = 500;

/// Prints a sentence on each line, and warns of the productions that none of them uses.
pub fn run(arguments: &Generate, out: &mut dyn Write) -> Result {
    let loaded = Loaded::one(&arguments.file)?;
    let tables = narrate::tables(&loaded, loaded.algorithm(&arguments.choice), false)?;
    let parser = narrate::parser(&loaded, &tables, &arguments.sentences)?;
    let (grammar, tokeniser) = (&tables.grammar, &parser.tokeniser);
    // Without conflicts of any kind, a derivation is the parse. With unsettled ones, only yacc has a parser to ask.
    let asks_parser = match &tables.table {
        Table::Lr(_) if tables.has_forks() => false,
        Table::Lr(_) if grammar.notation == Notation::Yacc => true,
        Table::Lr(automaton) => !tables.has_conflicts() && !automaton.resolved.is_empty(),
        Table::Ll(table) => !tables.has_conflicts() && (table.needs_prefer() || !table.climbed.is_empty()),
        _ => false,
    };
    let (mut random, text) = (Random(arguments.seed), Cell::new(Vec::new()));
    let mut judge = |tokens: &[TokenId], derived: Vec<ProductionId>| {
        let used =
            if asks_parser { parser.trace(tokens, Wanted::default()).tree?.productions().collect() } else { derived };
        let spelled = tokeniser.spell(tokens, &mut |bound| random.below(bound))?;
        text.set(Some(spelled).filter(|text| !tables.has_forks() || parser.accepts(text))?);
        Some(used)
    };

    let mut generator = Generator::new(grammar, grammar.entries[parser.entry], arguments.seed);
    if let Some(count) = arguments.count {
        // The fewer the sentences, the more each must cover.
        generator.greed = generator.greed.max(4 * grammar.productions.len() / count.max(1)).min(MAX_GREED);
    }
    let (mut printed, mut has_line_breaks, mut is_covering) = (0, false, true);
    while arguments.count.is_none_or(|count| printed < count) {
        is_covering = is_covering && generator.next_covering(&mut judge);
        if !is_covering && (arguments.count.is_none() || !generator.next_random(&mut judge)) {
            break;
        }
        for byte in text.take() {
            has_line_breaks |= matches!(byte, b'\n' | b'\r');
            match byte {
                b'\n' | b'\r' => write!(out, "{}", byte.escape_ascii())?,
                _ => out.write_all(&[byte])?,
            }
        }
        writeln!(out)?;
        printed += 1;
    }
    out.flush()?;

    if has_line_breaks {
        terminal::warning(
            "line breaks inside a sentence are printed as `\\n` and `\\r`; `--tokens` prints names of tokens instead",
        );
    }
    let uncovered: Vec<_> = generator.uncovered().map(|id| format!("`{}`", words::production(grammar, id))).collect();
    if is_covering && !uncovered.is_empty() {
        let left = words::count(uncovered.len(), "production");
        terminal::warning(&format!("that leaves {left} unused; without `--count` there are enough sentences for all"));
    } else if !uncovered.is_empty() {
        terminal::warning(&format!("no sentence was found that uses {}", words::listed(uncovered, "or")));
        if !tokeniser.reads_names() && grammar.tokens.iter().any(|token| token.used && token.scanner.is_some()) {
            terminal::note(
                "this command cannot spell a token that has a scanner; `--tokens` prints names of tokens instead",
            );
        } else if asks_parser {
            terminal::note("precedence or a conflict may keep the parser from ever choosing them");
        }
    }
    if printed == 0 && arguments.count != Some(0) {
        terminal::error("no sentence was found");
        return Err(Failure::Reported);
    }
    Ok(())
}
