//! How a textbook writes sets, productions, items and table entries.

use sentential_core::algorithm::Algorithm;
use sentential_core::grammar::{Grammar, Symbol};
use sentential_core::ids::{ProductionId, StateId, TokenId};
use sentential_core::lr::{Action, Automaton, ItemId};
use sentential_core::set::TokenSet;

/// `1 state`, `2 states`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// What a textbook calls the algorithm's class, such as `LALR(1)`.
pub fn class(algorithm: Algorithm) -> &'static str {
    match algorithm {
        Algorithm::Ll1 | Algorithm::Ll1Table => "LL(1)",
        Algorithm::Lr0 => "LR(0)",
        Algorithm::Slr1 => "SLR(1)",
        Algorithm::Lalr1 => "LALR(1)",
        Algorithm::Lr1 => "LR(1)",
        Algorithm::OperatorPrecedence => "operator precedence",
        Algorithm::Backtrack => "backtracking",
        Algorithm::Glr => "GLR",
        _ => "minimal LR(1)",
    }
}

/// The end of input is `$` in every notation.
pub fn token(grammar: &Grammar, token: TokenId) -> &str {
    if token == TokenId::END { "$" } else { &grammar.tokens[token].name }
}

/// In the order in which the rules name them, with `error` and the end of input last.
pub fn in_order(tokens: impl Iterator<Item = TokenId>) -> Vec<TokenId> {
    let mut tokens: Vec<_> = tokens.collect();
    tokens.sort_by_key(|&token| (token == TokenId::END, token == TokenId::ERROR));
    tokens
}

/// The names of `tokens`, [in order](in_order).
pub fn members<'a>(grammar: &'a Grammar, tokens: &TokenSet) -> Vec<&'a str> {
    in_order(tokens.iter()).into_iter().map(|each| token(grammar, each)).collect()
}

/// `{ +, *, ε }`. A comma that is a member gets quotes.
pub fn set(grammar: &Grammar, tokens: &TokenSet, with_empty: bool) -> String {
    let members = members(grammar, tokens).into_iter().map(|name| if name == "," { "','" } else { name });
    let members: Vec<_> = members.chain(with_empty.then_some("ε")).collect();
    if members.is_empty() { "{ }".to_owned() } else { format!("{{ {} }}", members.join(", ")) }
}

/// From 1: production 0 is the one that augments the grammar.
pub fn number(production: ProductionId) -> u32 {
    production.0 + 1
}

/// `E → E + T`.
pub fn production(grammar: &Grammar, production: ProductionId) -> String {
    let production = &grammar.productions[production];
    format!("{} → {}", grammar.rules[production.lhs].name, grammar.names(&production.rhs))
}

/// `2: E → T`.
pub fn numbered(grammar: &Grammar, id: ProductionId) -> String {
    format!("{}: {}", number(id), production(grammar, id))
}

/// A leaf of a tree: `NUM "12"`, or only the name if that is the text, or if it has none.
pub fn token_label(name: &str, text: &str) -> String {
    if text.is_empty() || name == text || name.trim_matches(['"', '\'']) == text {
        name.to_owned()
    } else {
        format!("{name} {text:?}")
    }
}

/// The start symbol that augments the grammar for `start`: `S'`, or `S''` if that is taken.
pub fn augmented(grammar: &Grammar, start: Symbol) -> String {
    let mut name = format!("{}'", grammar.name(start));
    while grammar.rules.iter().any(|rule| rule.name == name) || grammar.tokens.iter().any(|token| token.name == name) {
        name.push('\'');
    }
    name
}

/// `E → E • + T`.
pub fn item(grammar: &Grammar, automaton: &Automaton, item: ItemId) -> String {
    let rhs = automaton.items.rhs(grammar, item);
    let lhs =
        automaton.items.lhs(item).map_or_else(|| augmented(grammar, rhs[0]), |rule| grammar.rules[rule].name.clone());
    let mut symbols: Vec<&str> = rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
    symbols.insert(automaton.items.dot(item), "•");
    format!("{lhs} → {}", symbols.join(" "))
}

/// `s5`, `acc`, or for a conflict `s5/r3`.
pub fn actions(automaton: &Automaton, state: StateId, token: TokenId, number: impl Fn(ProductionId) -> u32) -> String {
    let action = |action: Action| match action {
        Action::Shift(target) => format!("s{}", target.0),
        Action::Reduce(production) => format!("r{}", number(production)),
        Action::Accept => "acc".to_owned(),
        Action::Error => String::new(),
    };
    automaton.cell(state, token).into_iter().map(action).collect::<Vec<_>>().join("/")
}

/// `a`, `a or b`, `a, b or c`. A long list is cut.
pub fn listed(mut items: Vec<String>, conjunction: &str) -> String {
    const MOST: usize = 16;
    if items.len() > MOST {
        let more = items.split_off(MOST - 1).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} {conjunction} {last}", others.join(", ")),
        _ => items.concat(),
    }
}
