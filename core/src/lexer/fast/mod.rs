//! The plan for a lexer as code: an automaton over bytes, for the common cases only.
//!
//! Wherever it is [`Flow::Slow`], the table form reads the token again from its start. That covers falling back to a
//! shorter match, characters beyond ASCII that must be decoded, contextual patterns, and parts too large to be code.

mod bytes;
mod flow;
mod keywords;
mod run;

use super::dfa::{DEAD, Dfa, Interner, START, State};
use super::{EntryId, Lexer};
use crate::ids::{IdVec, TokenId};
use crate::notation::Mode;
use crate::set::IdSet;

pub use bytes::ByteSet;
pub use flow::{Branch, Flow, Node};
pub use keywords::KeywordTable;
pub use run::{Run, Span};

/// A token or a skip that has matched.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// `None` for a skip.
    pub token: Option<TokenId>,
    pub scanner: Option<usize>,
    /// It applies only if the parser can accept it.
    pub is_conditional: bool,
    /// Its text must be looked up among the keywords.
    pub may_be_keyword: bool,
}

pub struct Plan {
    /// Bytes that can be skipped one at a time.
    pub blanks: ByteSet,
    /// Bytes, other than blanks, at which it takes a scan to know what follows.
    pub shared: ByteSet,
    /// For each token, the bytes that nothing else starts with.
    pub own_bytes: IdVec<TokenId, ByteSet>,
    /// The tokens that can start with a shared byte.
    pub scanned: IdSet<TokenId>,
    /// Each contextual pattern, and the bytes that it can start with. The automaton leaves them out.
    pub contextual_patterns: Vec<(TokenId, ByteSet)>,
    /// The automaton leaves these out too.
    pub verbatim: Vec<TokenId>,
    pub keywords: Option<KeywordTable>,
    pub contextual_keywords: Vec<TokenId>,
    pub has_conditional_tokens: bool,
    pub skips_byte_order_mark: bool,
    /// Its classes are `columns`; its labels index `outcomes`, or are [`SLOW`].
    dfa: Dfa,
    columns: Vec<ByteSet>,
    outcomes: Vec<Vec<Choice>>,
}

/// The label of the state that stands for the table form.
const SLOW: usize = usize::MAX;

/// An automaton over characters, seen a byte at a time.
struct View<'a> {
    lexer: &'a Lexer,
    dfa: &'a Dfa,
    rankings: &'a [Vec<EntryId>],
    /// Bytes that act alike, and the classes of the characters that they begin.
    columns: &'a [(ByteSet, Vec<usize>)],
}

impl Plan {
    pub fn new(lexer: &Lexer, ignore_case: bool) -> Self {
        let columns = &columns(lexer);
        let entries = &lexer.entries;
        let is_verbatim = |id: EntryId| entries[id].mode == Mode::Verbatim;
        let is_left_out =
            |id: EntryId| is_verbatim(id) || (entries[id].is_conditional() && entries[id].literal.is_none());
        let full = View { lexer, dfa: &lexer.dfa, rankings: &lexer.rankings, columns };
        let starters = full.starters();
        let first_bytes = |id: EntryId| -> ByteSet {
            columns
                .iter()
                .zip(&starters)
                .filter(|(_, starters)| starters.contains(id))
                .map(|(column, _)| column.0)
                .collect()
        };
        let contextual = entries.ids().filter(|&id| is_left_out(id) && !is_verbatim(id));
        let contextual_patterns: Vec<_> =
            contextual.filter_map(|id| Some((entries[id].token?, first_bytes(id)))).collect();

        let kept = |ranking: &[EntryId]| Vec::from_iter(ranking.iter().copied().filter(|&id| !is_left_out(id)));
        let reduced = entries.ids().any(is_left_out).then(|| lexer.reranked(|ranking| lexer.trimmed(&kept(ranking))));
        let view = reduced.as_ref().map_or(full, |(dfa, rankings)| View { lexer, dfa, rankings, columns });
        let blanks = view.blanks(contextual_patterns.iter().map(|&(_, bytes)| bytes).collect());

        let mut own_bytes = IdVec::filled(ByteSet::EMPTY, lexer.token_names.len());
        let (mut shared, mut scanned) = (ByteSet::EMPTY, IdSet::new());
        for (&(bytes, _), starters) in columns.iter().zip(&starters).filter(|(column, _)| !blanks.intersects(column.0))
        {
            let tokens = || starters.iter().filter_map(|id| entries[id].token);
            if let (1, Some(token)) = (starters.len(), tokens().next()) {
                own_bytes[token] |= bytes;
            } else if !starters.is_empty() {
                shared |= bytes;
                scanned.extend(tokens());
            }
        }

        let keywords = keywords::find(lexer, view.rankings);
        let (dfa, outcomes) = view.without_keywords(&keywords, ignore_case);
        let words: Vec<EntryId> =
            IdSet::from_iter(keywords.iter().flatten().map(|keyword| keyword.word)).iter().collect();
        let tokens_where = |ids: &[EntryId], test: &dyn Fn(EntryId) -> bool| -> Vec<TokenId> {
            ids.iter().filter(|&&id| test(id)).filter_map(|&id| entries[id].token).collect()
        };
        Plan {
            blanks,
            shared,
            own_bytes,
            scanned,
            contextual_patterns,
            verbatim: tokens_where(&Vec::from_iter(entries.ids()), &is_verbatim),
            keywords: KeywordTable::new(lexer, &words, ignore_case),
            contextual_keywords: tokens_where(&words, &|id| entries[id].is_conditional()),
            has_conditional_tokens: entries.iter().any(|entry| entry.is_conditional()),
            skips_byte_order_mark: lexer.skips_byte_order_mark(),
            dfa,
            columns: columns.iter().map(|&(bytes, _)| bytes).collect(),
            outcomes,
        }
    }
}

/// In text, all bytes beyond ASCII make the last column.
fn columns(lexer: &Lexer) -> Vec<(ByteSet, Vec<usize>)> {
    let alphabet = &lexer.alphabet;
    let mut by_class = vec![ByteSet::EMPTY; alphabet.len()];
    for byte in 0..=if alphabet.bytes { 0xFF } else { 0x7F } {
        by_class[alphabet.class_of(byte.into())] |= ByteSet::range(byte, byte);
    }
    let singles = by_class.into_iter().enumerate().filter(|(_, bytes)| !bytes.is_empty());
    let mut columns: Vec<_> = singles.map(|(class, bytes)| (bytes, vec![class])).collect();
    if !alphabet.bytes {
        let mut classes: Vec<usize> = alphabet.beyond_ascii().iter().map(|&(_, class)| class).collect();
        classes.sort_unstable();
        classes.dedup();
        columns.push((ByteSet::HIGH, classes));
    }
    columns
}

impl View<'_> {
    fn contenders(&self, state: State) -> &[EntryId] {
        self.lexer.contenders(&self.rankings[self.dfa.label(state)])
    }

    /// For each column, the entries that can start with it.
    fn starters(&self) -> Vec<IdSet<EntryId>> {
        let states = 0..self.dfa.len();
        let successors: Vec<Vec<State>> = states.clone().map(|state| self.dfa.successors(state)).collect();
        let mut ahead: Vec<IdSet<EntryId>> =
            states.clone().map(|s| self.contenders(s).iter().copied().collect()).collect();
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for state in states.clone().rev() {
                let mut entries = std::mem::take(&mut ahead[state]);
                successors[state].iter().for_each(|&next| grew |= entries.union_with(&ahead[next]));
                ahead[state] = entries;
            }
        }
        let starters =
            |classes: &[usize]| classes.iter().flat_map(|&class| ahead[self.dfa.next(START, class)].iter()).collect();
        self.columns.iter().map(|(_, classes)| starters(classes)).collect()
    }

    /// A byte is blank if it is a whole skip, and to go on with that skip is the same as to start afresh.
    fn blanks(&self, contextual_starts: ByteSet) -> ByteSet {
        let is_skip = |state: State| self.contenders(state).iter().all(|&id| self.lexer.entries[id].is_plain_skip());
        let restarts = |state: State, (bytes, classes): &(ByteSet, Vec<usize>)| {
            classes.iter().all(|&class| match self.dfa.next(state, class) {
                DEAD => true,
                next => next == self.dfa.next(START, class) && !bytes.intersects(contextual_starts),
            })
        };
        let is_blank = |(bytes, classes): &&(ByteSet, Vec<usize>)| {
            let state = self.dfa.next(START, classes[0]);
            !bytes.intersects(ByteSet::HIGH | contextual_starts)
                && self.dfa.label(state) != 0
                && is_skip(state)
                && self.columns.iter().all(|column| restarts(state, column))
                && self.dfa.reachable([state]).into_iter().all(is_skip)
        };
        self.columns.iter().filter(is_blank).map(|&(bytes, _)| bytes).collect()
    }

    /// The automaton over columns in which a keyword is just a name, and what each of its labels stands for.
    fn without_keywords(&self, keywords: &[Option<keywords::Keyword>], ignore_case: bool) -> (Dfa, Vec<Vec<Choice>>) {
        let names: IdSet<EntryId> = keywords.iter().flatten().map(|keyword| keyword.name).collect();
        let mut outcomes = Interner::starting_with(Vec::new());
        let label_of = |(ranking, keyword): (&Vec<EntryId>, &Option<keywords::Keyword>)| {
            outcomes
                .intern(keyword.map_or_else(|| self.lexer.contenders(ranking).to_vec(), |keyword| vec![keyword.name]))
        };
        let labels: Vec<usize> = self.rankings.iter().zip(keywords).map(label_of).collect();

        let slow = self.dfa.len();
        let narrow = self.columns.len() - usize::from(!self.lexer.alphabet.bytes);
        let classes: Vec<usize> = self.columns[..narrow].iter().map(|(_, classes)| classes[0]).collect();
        let mut dfa = Dfa { width: self.columns.len(), targets: Vec::new(), labels: Vec::new() };
        for state in 0..slow {
            let (label, row) = (labels[self.dfa.label(state)], self.dfa.row(state));
            dfa.labels.push(label);
            dfa.targets.extend(classes.iter().map(|&class| row[class]));
            if let Some((_, wide)) = self.columns.get(narrow) {
                let alike = |state: State| {
                    let target = self.dfa.next(state, wide[0]);
                    wide.iter().all(|&class| self.dfa.next(state, class) == target).then_some(target)
                };
                // The Kelvin sign is a `k` in any case. Were only the prefixes of such keywords slow, each would stay a state.
                let may_fold = ignore_case && matches!(outcomes.items[label][..], [name] if names.contains(name));
                dfa.targets.push(match alike(state) {
                    Some(DEAD) if !may_fold => DEAD,
                    // The target's own loop takes the rest of the character.
                    Some(target) if target != DEAD && alike(target) == Some(target) => target,
                    _ => slow,
                });
            }
        }
        dfa.labels.push(SLOW);
        dfa.targets.resize(dfa.len() * dfa.width, DEAD);

        let choice = |(rank, &id): (usize, &EntryId)| {
            let entry = &self.lexer.entries[id];
            let may_be_keyword = rank == 0 && names.contains(id);
            Choice {
                token: entry.token,
                scanner: entry.scanner,
                is_conditional: entry.is_conditional(),
                may_be_keyword,
            }
        };
        let outcomes = outcomes.items.iter().map(|ranking| ranking.iter().enumerate().map(choice).collect()).collect();
        (dfa.minimised(|state| dfa.label(state)), outcomes)
    }
}
