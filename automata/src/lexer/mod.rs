//! The lexer's automaton: one minimal DFA for all tokens and skips, over classes of characters.
//!
//! A *character* is a code point, or a byte under `#[bytes]`. An *entry* is a token or a skip.

mod alphabet;
mod dfa;
mod edges;
mod example;
pub mod fast;
mod hir;
mod layout;
mod minimise;
mod nfa;
mod pack;
mod pattern;
mod rank;
mod rewrite;
mod swallow;

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::ids::{IdVec, Place, TokenId, id};
use crate::notation::{Closure, Matcher, Mode, Notation, Scanner, Surface, print};
use alphabet::Alphabet;
use dfa::Dfa;
pub use edges::Edges;
use layout::Layout;
use nfa::Nfa;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

id! {
    /// A token or a skip.
    EntryId
}

#[derive(Clone, Debug)]
struct Entry {
    /// `None` for a skip.
    token: Option<TokenId>,
    /// As messages show it.
    name: String,
    /// `None` for a pattern.
    literal: Option<Vec<u8>>,
    mode: Mode,
    /// An index into [`Lexer::scanners`].
    scanner: Option<usize>,
    /// An index into [`Lexer::guards`].
    guard: Option<usize>,
    joins_lines: bool,
    /// For a skip with a name, its index among the grammar's skips.
    named_skip: Option<usize>,
    place: Place,
}

impl Entry {
    /// Whether it is recognised only where the parser can accept it.
    fn is_conditional(&self) -> bool {
        self.mode != Mode::Reserved
    }

    /// Whether it makes no difference to the tokens that this skip takes a text, and not another.
    fn only_skips(&self) -> bool {
        self.token.is_none() && self.scanner.is_none() && self.guard.is_none() && !self.joins_lines
    }

    /// As [`only_skips`](Self::only_skips), and it has no name that `tree` would show.
    fn is_plain_skip(&self) -> bool {
        self.only_skips() && self.named_skip.is_none()
    }
}

#[derive(Clone, Debug)]
pub struct Lexer {
    entries: IdVec<EntryId, Entry>,
    alphabet: Alphabet,
    /// Its labels index `rankings`.
    dfa: Dfa,
    /// The entries that match one text, best first. The first ranking is empty.
    rankings: Vec<Vec<EntryId>>,
    contextual_ties: Vec<(TokenId, TokenId, String)>,
    scanners: Vec<Scanner>,
    guards: Vec<Closure>,
    token_names: IdVec<TokenId, String>,
    layout: Option<Layout>,
}

/// What is wrong with each pattern by itself, for a grammar whose other errors keep it from having a lexer.
pub fn pattern_errors(surface: &Surface) -> impl Iterator<Item = Diagnostic> {
    let matchers = surface.tokens.iter().map(|token| &token.matcher);
    matchers.chain(surface.skips.iter().map(|skip| &skip.matcher)).filter_map(|matcher| match matcher {
        Matcher::Pattern(pattern) => pattern::set_of_texts(pattern, surface.header.bytes).err(),
        _ => None,
    })
}

/// Builds the lexer of the used tokens and the skips.
pub fn build(grammar: &Grammar) -> Result<Lexer, Vec<Diagnostic>> {
    let (mut entries, mut scanners, mut errors) = (IdVec::<EntryId, Entry>::new(), Vec::new(), Vec::new());
    let (mut nfa, mut guards) = (Nfa::new(grammar.header.bytes), Vec::new());
    let tokens = grammar.tokens.enumerate().filter(|(_, token)| token.used || token.error.is_some()).filter_map(
        |(id, token)| {
            Some((Some(id), token.matcher.as_ref()?, &token.guard, &token.scanner, token.mode, false, token.place))
        },
    );
    let skips = grammar
        .skips
        .iter()
        .map(|skip| (None, &skip.matcher, &skip.guard, &skip.scanner, Mode::Reserved, skip.joins_lines, skip.place));
    for (token, matcher, guard, scanner, mode, joins_lines, place) in tokens.chain(skips) {
        let (literal, written) = match matcher {
            Matcher::Literal(literal) => (Some(literal.bytes.clone()), literal.written.clone()),
            Matcher::Pattern(pattern) => (None, print::raw_string(&pattern.regex)),
            Matcher::External(_) | Matcher::Layout(_) => continue,
        };
        let name = token.map_or_else(|| format!("skip {written}"), |token| grammar.tokens[token].name.clone());
        let scanner = scanner.as_ref().map(|code| {
            scanners.push(code.clone());
            scanners.len() - 1
        });
        let guard = guard.as_ref().map(|closure| {
            guards.push(closure.clone());
            guards.len() - 1
        });
        let named_skip =
            grammar.skips.iter().position(|skip| token.is_none() && skip.place == place && skip.name.is_some());
        let id = entries.push(Entry { token, name, literal, mode, scanner, guard, joins_lines, named_skip, place });
        let added = match matcher {
            Matcher::Pattern(pattern) => pattern::parse(pattern, &entries[id], grammar.header.bytes)
                .and_then(|hir| nfa.add(id, &entries[id], &hir)),
            _ => nfa.add_literal(id, &entries[id], grammar.header.ignore_case),
        };
        errors.extend(added.err());
        if nfa.is_full() {
            break;
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }

    let (alphabet, classes_of_sets) = Alphabet::new(&nfa.sets, grammar.header.bytes);
    let (dfa, rankings) = dfa::determinise(&nfa, &classes_of_sets, alphabet.len())
        .map_err(|culprit| vec![dfa::too_large(&entries[culprit])])?;
    let token_names = grammar.tokens.iter().map(|token| token.name.clone()).collect();
    let mut lexer = Lexer {
        entries,
        alphabet,
        dfa,
        rankings,
        contextual_ties: Vec::new(),
        scanners,
        guards,
        token_names,
        layout: None,
    };
    let mut errors = rank::rank(&mut lexer);
    if errors.is_empty() {
        errors = swallow::check(&lexer);
    }
    lexer.layout = Layout::of(grammar, &lexer, &mut errors);
    // In the other notations a terminal's text is only its name, which its author cannot be asked to change.
    if grammar.notation == Notation::Rust && !errors.is_empty() {
        return Err(errors);
    }
    // Where a verbatim token is acceptable any other may be passed over, so the whole ranking counts.
    let keep_all = lexer.entries.iter().any(|entry| entry.mode == Mode::Verbatim);
    (lexer.dfa, lexer.rankings) =
        lexer.reranked(|ranking| if keep_all { ranking.to_vec() } else { lexer.trimmed(ranking) });
    Ok(lexer)
}

impl Lexer {
    /// The functions after `then`, in the order in which the tables number them.
    pub fn scanners(&self) -> &[Scanner] {
        &self.scanners
    }

    /// The closures after `if`, in the order in which the tables number them.
    pub fn guards(&self) -> &[Closure] {
        &self.guards
    }

    /// Pairs of contextual tokens that tie, each with a text that both match. They must never be acceptable at once.
    pub fn contextual_ties(&self) -> &[(TokenId, TokenId, String)] {
        &self.contextual_ties
    }

    /// The states of the minimal automaton, without the dead one.
    #[cfg(feature = "tools")]
    pub fn state_count(&self) -> usize {
        self.dfa.len() - 1
    }

    fn skips_byte_order_mark(&self) -> bool {
        let has_mark = |entry: &Entry| entry.literal.as_ref().is_some_and(|text| text.starts_with(BYTE_ORDER_MARK));
        !self.alphabet.bytes && !self.entries.iter().any(|entry| entry.token.is_some() && has_mark(entry))
    }

    fn ranking(&self, state: dfa::State) -> &[EntryId] {
        &self.rankings[self.dfa.label(state)]
    }

    /// The part of a ranking that can win: up to the first entry that depends on neither the parser nor a guard.
    fn contenders<'a>(&self, ranking: &'a [EntryId]) -> &'a [EntryId] {
        let last = ranking
            .iter()
            .position(|&entry| !self.entries[entry].is_conditional() && self.entries[entry].guard.is_none());
        last.map_or(ranking, |last| &ranking[..=last])
    }

    /// The contenders, and after a literal also the runner-up: the pattern that a keyword is told from.
    fn trimmed(&self, ranking: &[EntryId]) -> Vec<EntryId> {
        let mut kept = self.contenders(ranking).to_vec();
        if kept.last().is_some_and(|&last| self.entries[last].literal.is_some()) {
            kept.extend_from_slice(self.contenders(&ranking[kept.len()..]));
        }
        kept
    }

    /// The minimal automaton in which each ranking is replaced, and its rankings.
    fn reranked(&self, replace: impl Fn(&[EntryId]) -> Vec<EntryId>) -> (Dfa, Vec<Vec<EntryId>>) {
        // It makes no difference which of two skips takes a text.
        let first_skip = self.entries.enumerate().find(|(_, entry)| entry.is_plain_skip()).map(|(id, _)| id);
        let unify = |entry: EntryId| first_skip.filter(|_| self.entries[entry].is_plain_skip()).unwrap_or(entry);
        let mut rankings = dfa::Interner::starting_with(Vec::new());
        let labels = self
            .rankings
            .iter()
            .map(|ranking| rankings.intern(replace(ranking).into_iter().map(unify).collect::<Vec<_>>()))
            .collect::<Vec<_>>();
        (self.dfa.minimised(|state| labels[self.dfa.label(state)]), rankings.items)
    }
}
