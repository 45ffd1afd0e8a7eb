//! Which bytes the tokens start and end with, and what a line break can be part of.

use super::Lexer;
use super::dfa::{DEAD, START};
use super::fast::ByteSet;
use super::fast::view::{View, columns};
use crate::ids::{IdVec, TokenId};
use crate::set::TokenSet;

/// In text, the bytes beyond ASCII are not told apart.
pub struct Edges {
    pub first: IdVec<TokenId, ByteSet>,
    pub last: IdVec<TokenId, ByteSet>,
    /// The bytes that some token can have anywhere.
    pub in_tokens: ByteSet,
    /// All the bytes of skips, if each is a skip by itself, and no token starts or ends with one.
    pub blanks: Option<ByteSet>,
    /// If every `\n` ends a token, and those tokens end in no other way: those tokens.
    pub line_ends: Option<TokenSet>,
}

impl Lexer {
    /// The bytes at the ends of tokens, from which `seams` tells where a sentence can end.
    pub fn edges(&self) -> Edges {
        let (dfa, columns, newline) = (&self.dfa, &columns(self), ByteSet::range(b'\n', b'\n'));
        let tokens = |state| self.ranking(state).iter().filter_map(|&id| self.entries[id].token);
        let skips = |state| self.ranking(state).iter().any(|&id| self.entries[id].token.is_none());
        let (to_skip, to_token) = (dfa.distances(skips), dfa.distances(|state| tokens(state).next().is_some()));

        let mut first = IdVec::filled(ByteSet::EMPTY, self.token_names.len());
        let (mut last, mut in_tokens, mut in_skips) = (first.clone(), ByteSet::EMPTY, ByteSet::EMPTY);
        let (mut lone_skips, mut line_ends) = (ByteSet::EMPTY, Some(TokenSet::new()));
        let starters = View { lexer: self, dfa, rankings: &self.rankings, columns }.starters();
        for (&(bytes, ref classes), starters) in columns.iter().zip(starters) {
            starters.iter().filter_map(|id| self.entries[id].token).for_each(|token| first[token] |= bytes);
            let steps =
                (START..dfa.len()).flat_map(|state| classes.iter().map(move |&class| (state, dfa.next(state, class))));
            for (state, next) in steps.filter(|&(_, next)| next != DEAD) {
                tokens(next).for_each(|token| last[token] |= bytes);
                let only_if = |holds: bool| if holds { bytes } else { ByteSet::EMPTY };
                in_tokens |= only_if(to_token[next].is_some());
                in_skips |= only_if(to_skip[next].is_some());
                lone_skips |= only_if(state == START && skips(next));
                if bytes.intersects(newline) {
                    line_ends = line_ends.filter(|_| !skips(next) && dfa.successors(next).is_empty());
                    line_ends.iter_mut().for_each(|ends| ends.extend(tokens(next)));
                }
            }
        }
        let at_edges: ByteSet = first.iter().chain(last.iter()).copied().collect();
        let blanks = Some(in_skips).filter(|&all| all == lone_skips && !all.intersects(at_edges));
        let line_ends = line_ends.filter(|ends| ends.iter().all(|token| last[token] == newline));
        Edges { first, last, in_tokens, blanks, line_ends }
    }
}
