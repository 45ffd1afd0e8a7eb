//! Rules that take part in no sentence.

use crate::grammar::{Grammar, Production, Rule, Symbol};
use crate::ids::{Id, IdVec, ProductionId, RuleId, TokenId};
use crate::set::RuleSet;

#[derive(Clone, Debug, Default)]
pub struct Useless {
    /// Rules that derive no string of tokens.
    pub unproductive: RuleSet,
    /// The other rules that no entry point reaches, once the unproductive ones are gone.
    pub unreachable: RuleSet,
}

impl Useless {
    /// The rules of `grammar` that derive no sentence or that no entry point reaches.
    pub fn find(grammar: &Grammar) -> Self {
        let productive = super::deriving(grammar, |_| true);
        let all: RuleSet = grammar.rules.ids().collect();
        let mut useless = Useless { unproductive: all.difference(&productive), unreachable: RuleSet::new() };
        let reached = super::reachable(grammar, |production| useless.keeps(production));
        useless.unreachable = productive.difference(&reached);
        useless
    }

    /// Whether the grammar is reduced already.
    #[cfg(feature = "tools")]
    pub fn is_empty(&self) -> bool {
        self.unproductive.is_empty() && self.unreachable.is_empty()
    }

    /// Whether `rule` is unproductive or unreachable.
    pub fn contains(&self, rule: RuleId) -> bool {
        self.unproductive.contains(rule) || self.unreachable.contains(rule)
    }

    /// Whether the reduced grammar has this production.
    pub fn keeps(&self, production: &Production) -> bool {
        !self.contains(production.lhs)
            && !production.rhs.iter().any(|&symbol| matches!(symbol, Symbol::Rule(rule) if self.contains(rule)))
    }

    /// The reduced grammar. Rules and productions keep their order but not their IDs; tokens keep both.
    /// An unproductive entry point goes too.
    pub fn remove(&self, grammar: &Grammar) -> Grammar {
        let mut rules: IdVec<RuleId, Rule> = IdVec::new();
        let new_ids: IdVec<RuleId, Option<RuleId>> = grammar
            .rules
            .enumerate()
            .map(|(id, rule)| (!self.contains(id)).then(|| rules.push(rule.clone())))
            .collect();
        let renamed = |rule: RuleId| new_ids[rule].expect("a kept production has only kept rules");

        let mut tokens = grammar.tokens.clone();
        for (index, token) in tokens.iter_mut().enumerate() {
            token.used = index == TokenId::END.index();
        }
        let mut productions: IdVec<ProductionId, Production> = IdVec::new();
        let mut new_productions: IdVec<ProductionId, Option<ProductionId>> = IdVec::new();
        for production in grammar.productions.iter() {
            new_productions.push(self.keeps(production).then(|| {
                let mut production = production.clone();
                production.lhs = renamed(production.lhs);
                for symbol in &mut production.rhs {
                    match symbol {
                        Symbol::Rule(rule) => *rule = renamed(*rule),
                        Symbol::Token(token) => tokens[*token].used = true,
                    }
                }
                productions.push(production)
            }));
        }
        for rule in rules.iter_mut() {
            rule.productions = rule.productions.iter().filter_map(|&id| new_productions[id]).collect::<Vec<_>>();
        }
        Grammar {
            notation: grammar.notation,
            header: grammar.header.clone(),
            tokens,
            rules,
            productions,
            entries: grammar.entries.iter().filter_map(|&entry| new_ids[entry]).collect::<Vec<_>>(),
            levels: grammar.levels.clone(),
            skips: grammar.skips.clone(),
            values: grammar.values.clone(),
        }
    }
}
