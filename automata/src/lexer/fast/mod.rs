//! The plan for a lexer as code: an automaton over bytes, for the common cases only.
//!
//! Wherever it is [`Flow::Slow`], the table form reads the token again from its start. That covers falling back to a
//! shorter match, characters beyond ASCII that must be decoded, a choice among contextual patterns, and parts too large to be code.

mod bytes;
mod flow;
mod keywords;
mod run;
pub(super) mod view;

use super::dfa::Dfa;
use super::{EntryId, Lexer};
use crate::ids::{IdVec, TokenId};
use crate::notation::Mode;
use crate::set::IdSet;
use view::{View, columns};

pub use bytes::ByteSet;
pub use flow::{Branch, Flow, FlowNode};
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
    /// The automaton of all tokens and skips but those `apart`.
    pub main: Automaton,
    pub apart: Vec<Apart>,
    /// In the order in which their guards are asked.
    pub shadows: Vec<Shadow>,
    /// The bytes that the other entries with a guard can start with. They are left to the table form.
    pub guarded_starts: ByteSet,
    pub keywords: Option<KeywordTable>,
    pub contextual_keywords: Vec<TokenId>,
    pub has_conditional_tokens: bool,
    pub skips_byte_order_mark: bool,
}

/// A contextual pattern or a verbatim token. It may match nearly anything, so it is tried only where it is acceptable.
pub struct Apart {
    pub token: TokenId,
    pub is_verbatim: bool,
    pub first_bytes: ByteSet,
    /// For where no other token that starts with the same byte applies.
    pub automaton: Option<Automaton>,
}

/// A guarded token that matches every text of some other tokens and no more, as `TYPE` does for names and keywords.
/// Its guard is asked once one of those has matched.
pub struct Shadow {
    pub token: TokenId,
    pub guard: usize,
    pub over: Vec<TokenId>,
}

pub struct Automaton {
    /// Its classes are `columns`; its labels index `outcomes`, or are [`SLOW`].
    dfa: Dfa,
    columns: Vec<ByteSet>,
    outcomes: Vec<Vec<Choice>>,
}

/// Each automaton of one token costs a pass over the whole lexer.
const MAX_AUTOMATA_APART: usize = 16;

/// The label of the state that stands for the table form.
const SLOW: usize = usize::MAX;

impl Plan {
    pub fn new(lexer: &Lexer, ignore_case: bool) -> Self {
        let columns = &columns(lexer);
        let entries = &lexer.entries;
        let is_verbatim = |id: EntryId| entries[id].mode == Mode::Verbatim;
        let is_guarded = |id: EntryId| entries[id].guard.is_some();
        let is_left_out = |id: EntryId| {
            is_verbatim(id) || is_guarded(id) || (entries[id].is_conditional() && entries[id].literal.is_none())
        };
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
        let automaton_of = |id: EntryId| {
            let (dfa, rankings) = &lexer.reranked(|ranking| Vec::from_iter(ranking.contains(&id).then_some(id)));
            let mut automaton =
                View { lexer, dfa, rankings, columns }.without_keywords(&vec![None; rankings.len()], false);
            automaton.outcomes.iter_mut().flatten().for_each(|choice| choice.is_conditional = false);
            automaton
        };
        let set_apart = |(index, id): (usize, EntryId)| {
            let (token, automaton) = (entries[id].token?, (index < MAX_AUTOMATA_APART).then(|| automaton_of(id)));
            Some(Apart { token, is_verbatim: is_verbatim(id), first_bytes: first_bytes(id), automaton })
        };
        let apart = entries
            .ids()
            .filter(|&id| is_left_out(id) && !is_guarded(id))
            .enumerate()
            .filter_map(set_apart)
            .collect::<Vec<_>>();

        let kept = |ranking: &[EntryId]| Vec::from_iter(ranking.iter().copied().filter(|&id| !is_left_out(id)));
        let reduced = entries.ids().any(is_left_out).then(|| lexer.reranked(|ranking| lexer.trimmed(&kept(ranking))));
        let view = reduced.as_ref().map_or(full, |(dfa, rankings)| View { lexer, dfa, rankings, columns });
        let mut guarded = entries.ids().filter(|&id| is_guarded(id)).collect::<Vec<_>>();
        guarded.sort_by_key(|&id| entries[id].place);
        let (mut shadows, mut guarded_starts) = (Vec::new(), ByteSet::EMPTY);
        for id in guarded {
            match shadow(lexer, id, &kept) {
                Some(shadow) => shadows.push(shadow),
                None => guarded_starts |= first_bytes(id),
            }
        }
        let contextual_starts: ByteSet =
            apart.iter().filter(|each| !each.is_verbatim).map(|each| each.first_bytes).collect();
        let blanks = view.blanks(contextual_starts | guarded_starts);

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
        let words = IdSet::from_iter(keywords.iter().flatten().map(|keyword| keyword.word)).iter().collect::<Vec<_>>();
        let contextual_words = words.iter().map(|&id| &entries[id]).filter(|entry| entry.is_conditional());
        Plan {
            blanks,
            shared,
            own_bytes,
            scanned,
            main: view.without_keywords(&keywords, ignore_case),
            apart,
            shadows,
            guarded_starts,
            keywords: KeywordTable::new(lexer, &words, ignore_case),
            contextual_keywords: contextual_words.filter_map(|entry| entry.token).collect::<Vec<_>>(),
            has_conditional_tokens: entries.iter().any(|entry| entry.is_conditional()),
            skips_byte_order_mark: lexer.skips_byte_order_mark(),
        }
    }
}

/// `kept` gives the part of a ranking that the main automaton has.
fn shadow(lexer: &Lexer, id: EntryId, kept: &dyn Fn(&[EntryId]) -> Vec<EntryId>) -> Option<Shadow> {
    let plain_token = |id: EntryId| lexer.entries[id].token.filter(|_| lexer.entries[id].scanner.is_none());
    let winners = |ranking: &Vec<EntryId>| lexer.contenders(&kept(ranking)).to_vec();
    let (with, without): (Vec<_>, Vec<_>) = lexer.rankings.iter().partition(|ranking| ranking.contains(&id));
    let mut over = IdSet::new();
    for winners in with.into_iter().map(winners) {
        winners.last().filter(|&&last| !lexer.entries[last].is_conditional())?;
        over.extend(winners);
    }
    let is_always = !without.into_iter().flat_map(winners).any(|winner| over.contains(winner));
    let guard = lexer.entries[id].guard.filter(|_| is_always && !lexer.entries[id].is_conditional())?;
    Some(Shadow { token: plain_token(id)?, guard, over: over.iter().map(plain_token).collect::<Option<_>>()? })
}
