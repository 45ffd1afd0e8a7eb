//! A grammar's productions and names.

use super::{Lists, Production, Rule, Sections, Symbol, Word, word};
use crate::token::{NamedSkip, Token};

/// `static GRAMMAR: GrammarTables = GrammarTables::new(b"…");` with the bytes of `pack::grammar`. The names are in them.
pub struct GrammarTables {
    max_depth: u32,
    /// 0 if the grammar does not say.
    max_work: u32,
    entries: &'static [Word],
    /// The left side, and the length of the right.
    productions: &'static [[Word; 2]],
    right_sides: Lists,
    /// For each production, whether it has an effect. Empty if none has.
    effects: &'static [u8],
    token_names: Lists,
    token_labels: Lists,
    listed_tokens: &'static [Word],
    /// For a helper, one more than the rule that it was first written in, above a bit for whether it is transparent;
    /// the length of its shortest sentence, and the production of that.
    rules: &'static [[Word; 3]],
    rule_names: Lists,
    rule_productions: Lists,
    /// For each rule, whether it can start with `error`. Empty if the grammar has no `error`.
    error_starts: &'static [u8],
    has_skips: bool,
    /// For each `#[display]` name of a set of tokens: its rule, unless it is a level's, and the tokens.
    displayed_sets: Lists,
    displayed_names: Lists,
    /// The text of each token's `#[error]`.
    token_errors: Lists,
    /// For each token, how many rules it can start or extend.
    token_ranks: &'static [Word],
    /// For each token, whether it opens a bracket, and above that whether it closes one.
    bracket_roles: &'static [u8],
    /// In order.
    bracket_pairs: &'static [[Word; 2]],
    /// For each `#[help]`: the production, the position of the symbol, and its FIRST set in order.
    hints: Lists,
    hint_texts: Lists,
    /// Empty unless some skip has a name.
    skip_names: Lists,
}

/// A `#[help]` at one symbol of one production. Of those that begin together, the inner has the lower number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Hint(pub u32);

/// A set of tokens that has a `#[display]` name.
#[derive(Clone, Copy)]
pub(crate) struct DisplayedSet(u32);

impl GrammarTables {
    pub const fn new(packed: &'static [u8]) -> Self {
        let mut sections = Sections(packed);
        let limits = sections.words();
        GrammarTables {
            max_depth: word(limits[0]),
            max_work: word(limits[1]),
            entries: sections.words(),
            productions: sections.records(),
            right_sides: sections.lists(),
            effects: sections.bytes(),
            token_names: sections.lists(),
            token_labels: sections.lists(),
            listed_tokens: sections.words(),
            rules: sections.records(),
            rule_names: sections.lists(),
            rule_productions: sections.lists(),
            error_starts: sections.bytes(),
            has_skips: word(limits[2]) != 0,
            displayed_sets: sections.lists(),
            displayed_names: sections.lists(),
            token_errors: sections.lists(),
            token_ranks: sections.words(),
            bracket_roles: sections.bytes(),
            bracket_pairs: sections.records(),
            hints: sections.lists(),
            hint_texts: sections.lists(),
            skip_names: sections.lists(),
        }
    }

    #[inline]
    pub const fn max_depth(&self) -> usize {
        self.max_depth as usize
    }

    /// The steps that each token may take, on average.
    pub(crate) fn max_work(&self) -> Option<u64> {
        (self.max_work > 0).then_some(self.max_work.into())
    }

    /// The rule of an entry point.
    pub fn entry(&self, entry: usize) -> Rule {
        Rule(word(self.entries[entry]))
    }

    /// The rule that the production defines.
    #[inline]
    pub fn lhs(&self, production: Production) -> Rule {
        Rule(word(self.productions[production.0 as usize][0]))
    }

    /// How many symbols the production has.
    #[inline]
    pub fn len(&self, production: Production) -> usize {
        word(self.productions[production.0 as usize][1]) as usize
    }

    /// The symbols that the production matches.
    pub fn rhs(&self, production: Production) -> impl DoubleEndedIterator<Item = Symbol> + ExactSizeIterator + use<> {
        self.right_sides.words(production.0).map(Symbol::decode)
    }

    #[inline]
    pub const fn has_effects(&self) -> bool {
        !self.effects.is_empty()
    }

    #[inline]
    pub(crate) fn has_effect(&self, production: Production) -> bool {
        self.effects.get(production.0 as usize) == Some(&1)
    }

    /// The rule's productions, in written order.
    pub fn productions_of(&self, rule: Rule) -> impl DoubleEndedIterator<Item = Production> + use<> {
        self.rule_productions.words(rule.0).map(Production)
    }

    pub(crate) fn can_start_with_error(&self, rule: Rule) -> bool {
        self.error_starts.get(rule.0 as usize) == Some(&1)
    }

    pub fn token_count(&self) -> usize {
        self.token_names.len()
    }

    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    pub fn production_count(&self) -> usize {
        self.productions.len()
    }

    /// The tokens that input can have, the end too, in the order in which errors list them.
    pub fn tokens(&self) -> impl Iterator<Item = Token> + use<> {
        self.listed_tokens.iter().map(|&token| Token(word(token)))
    }

    /// The token's name, as written in the grammar.
    pub fn token_name(&self, token: Token) -> &'static str {
        if token.is_valid() { self.token_names.text(token.0) } else { "invalid text" }
    }

    /// The rule's name, as written in the grammar.
    pub fn rule_name(&self, rule: Rule) -> &'static str {
        self.rule_names.text(rule.0)
    }

    pub(crate) fn has_named_skips(&self) -> bool {
        self.skip_names.len() > 0
    }

    pub(crate) fn skip_name(&self, NamedSkip(index): NamedSkip) -> &'static str {
        self.skip_names.text(index.into())
    }

    /// Whether the rule stands for an EBNF form.
    #[inline]
    pub fn is_helper(&self, rule: Rule) -> bool {
        word(self.rules[rule.0 as usize][0]) > 1
    }

    /// Whether the rule has `#[transparent]`.
    pub fn is_transparent(&self, rule: Rule) -> bool {
        word(self.rules[rule.0 as usize][0]) & 1 != 0
    }

    /// The rule that a helper was first written in.
    pub(crate) fn owner(&self, helper: Rule) -> Option<Rule> {
        (word(self.rules[helper.0 as usize][0]) >> 1).checked_sub(1).map(Rule)
    }

    /// What a message calls it.
    pub(crate) fn label(&self, token: Token) -> &'static str {
        if token.is_valid() { self.token_labels.text(token.0) } else { self.token_name(token) }
    }

    /// The length of the rule's shortest sentence and the production that derives it, if one needs no `error`.
    pub(crate) fn shortest(&self, rule: Rule) -> Option<(u32, Production)> {
        let [_, length, production] = self.rules[rule.0 as usize].map(word);
        (length != u32::MAX).then_some((length, Production(production)))
    }

    /// Whether the grammar skips any text.
    pub(crate) fn has_skips(&self) -> bool {
        self.has_skips
    }

    /// The `#[display]` names of rules and levels, with their tokens. Where they overlap, an earlier one wins.
    pub(crate) fn displayed_sets(
        &self,
    ) -> impl Iterator<Item = (DisplayedSet, Option<Rule>, impl Iterator<Item = Token> + Clone)> {
        (0..self.displayed_sets.len() as u32).filter_map(|index| {
            let mut words = self.displayed_sets.words(index);
            Some((DisplayedSet(index), words.next()?.checked_sub(1).map(Rule), words.map(Token)))
        })
    }

    /// The text of the set's `#[display]`.
    pub(crate) fn set_name(&self, DisplayedSet(index): DisplayedSet) -> &'static str {
        self.displayed_names.text(index)
    }

    /// The message of a token that is a known mistake.
    pub(crate) fn token_error(&self, token: Token) -> Option<&'static str> {
        ((token.0 as usize) < self.token_errors.len())
            .then(|| self.token_errors.text(token.0))
            .filter(|it| !it.is_empty())
    }

    /// The lower, the likelier it is that the token ends a construct.
    pub(crate) fn token_rank(&self, token: Token) -> u32 {
        word(self.token_ranks[token.0 as usize])
    }

    #[inline]
    pub(crate) fn opens_bracket(&self, token: Token) -> bool {
        self.bracket_roles.get(token.0 as usize) == Some(&1)
    }

    #[inline]
    pub(crate) fn closes_bracket(&self, token: Token) -> bool {
        self.bracket_roles.get(token.0 as usize) == Some(&2)
    }

    /// Whether `closing` closes `opening`.
    pub(crate) fn are_brackets(&self, opening: Token, closing: Token) -> bool {
        self.bracket_pairs.binary_search_by_key(&[opening.0, closing.0], |pair| pair.map(word)).is_ok()
    }

    pub(crate) fn hints(&self) -> impl ExactSizeIterator<Item = Hint> + use<> {
        (0..self.hints.len() as u32).map(Hint)
    }

    /// Its production, and how many symbols come before it.
    pub(crate) fn hint_place(&self, hint: Hint) -> (Production, usize) {
        let words: &[Word] = self.hints.bytes(hint.0).as_chunks().0;
        (Production(word(words[0])), word(words[1]) as usize)
    }

    /// Whether `token` is in FIRST of the hint's symbol.
    pub(crate) fn hint_starts_with(&self, hint: Hint, token: Token) -> bool {
        self.hints.words(hint.0).skip(2).any(|first| first == token.0)
    }

    pub(crate) fn hint_text(&self, hint: Hint) -> &'static str {
        self.hint_texts.text(hint.0)
    }
}
