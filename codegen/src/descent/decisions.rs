//! The code for a tree of decisions.

use super::Functions;
use crate::build::{Site, value_of};
use crate::scope::local;
use crate::user_code::as_if_returning;
use proc_macro2::{Ident, TokenStream};
use sentential_core::descent::{Edge, Goal, PlanNodeId};
use sentential_core::grammar::Production;
use sentential_core::grammar::value::Build;
use sentential_core::ids::TokenId;
use sentential_core::set::TokenSet;
use std::ops::Range;

/// Fewer keywords than this keep an arm each, which saves a second jump.
const MIN_SHARING_WORDS: usize = 4;

/// The way from the root of a tree to one of its nodes.
#[derive(Clone)]
pub struct Path<'a> {
    /// Whether anything takes the value. Actions run either way.
    pub is_wanted: bool,
    /// The variables declared on the way.
    pub live: Vec<Ident>,
    /// Gives the code for an edge, if this tree has its own for it.
    pub special: &'a dyn Fn(PlanNodeId, Edge, &Path) -> Option<TokenStream>,
}

impl Path<'_> {
    pub fn plain(is_wanted: bool) -> Self {
        Path { is_wanted, live: Vec::new(), special: &|_, _, _| None }
    }
}

/// Where the symbol at this position starts.
fn start_of(position: usize) -> Ident {
    local(format!("__start_{position}"))
}

/// Where the last token before this position ends.
fn end_before(position: usize) -> Ident {
    local(format!("__end_{position}"))
}

impl Functions<'_> {
    pub(super) fn site(&self) -> Site<'static> {
        fn span(range: Range<usize>) -> TokenStream {
            let (start, end) = (start_of(range.start), end_before(range.end));
            code!(__rt::between(#start, #end))
        }
        Site { span: &span, failure: code!(&mut self.failure), witness: &|_| None }
    }

    /// The productions that go through a node, less those that have nothing to do here.
    fn productions(&self, node: PlanNodeId, is_wanted: bool) -> impl Iterator<Item = &Production> {
        let productions = self.plan.nodes[node].productions.iter().map(|&id| &self.grammar.productions[id]);
        productions.filter(move |production| is_wanted || production.has_action())
    }

    /// Notes the offsets at `position` that the productions through `node` need for their spans.
    pub(super) fn marks(&self, node: PlanNodeId, position: usize, path: &mut Path) -> TokenStream {
        let mut marks = TokenStream::new();
        if self.builder.uses_spans {
            let ranges =
                self.productions(node, path.is_wanted).flat_map(|each| self.builder.ranges(each)).collect::<Vec<_>>();
            let starts =
                ranges.iter().any(|range| range.start == position).then(|| (start_of(position), code!(at.start)));
            let ends = ranges
                .iter()
                .any(|range| range.end == position)
                .then(|| (end_before(position), code!(self.previous_end)));
            for (name, offset) in starts.into_iter().chain(ends) {
                marks.extend(code!(let #name = #offset;));
                path.live.push(name);
            }
        }
        marks
    }

    /// Statements, then the value.
    pub(super) fn tree(&self, node: PlanNodeId, path: &Path) -> TokenStream {
        let (mut out, mut node, mut path) = (TokenStream::new(), node, path.clone());
        // A long alternative is a long run of statements, not a deep recursion.
        loop {
            let current = &self.plan.nodes[node];
            out.extend(self.marks(node, current.matched, &mut path));
            let (check, edge) = match (&current.branches[..], current.otherwise) {
                ([], Some(edge)) | (&[(_, edge @ Edge::Call(..))], None) => (code!(), edge),
                ([(tokens, edge)], None) => {
                    let pattern = self.pattern(tokens);
                    (code!(let (#pattern) = at.key else { return __rt::None };), *edge)
                }
                (branches, otherwise) => {
                    let arms = self.arms(node, branches, &path);
                    let otherwise =
                        otherwise.map_or_else(|| code!(return __rt::None), |edge| self.branch(node, edge, &path));
                    return code!(#out match at.key { #arms _ => { #otherwise } });
                }
            };
            out.extend(check);
            match self.step(node, edge, &mut path) {
                (step, Some(next)) => {
                    out.extend(step);
                    node = next;
                }
                (last, None) => return code!(#out #last),
            }
        }
    }

    /// Keywords that each end an alternative share one arm, and so one copy of the code that reads the next token.
    pub(super) fn arms(&self, node: PlanNodeId, branches: &[(TokenSet, Edge)], path: &Path) -> TokenStream {
        let last_word = |edge: Edge| match edge {
            Edge::Token(token, next) if self.lexer?.is_always_scanned(token) => {
                let ends = self.plan.nodes[next].only_reduces();
                (ends && (path.special)(node, edge, path).is_none()).then_some((token, next))
            }
            _ => None,
        };
        let words = Vec::from_iter(branches.iter().filter_map(|&(_, edge)| last_word(edge)));
        let is_shared = words.len() >= MIN_SHARING_WORDS;
        let own = branches.iter().filter(|&&(_, edge)| !is_shared || last_word(edge).is_none());
        let mut arms: TokenStream = own.map(|(tokens, edge)| self.arm(node, tokens, *edge, path, code!())).collect();
        if is_shared {
            arms.extend(self.shared_arm(node, &words, path));
        }
        arms
    }

    fn shared_arm(&self, node: PlanNodeId, words: &[(TokenId, PlanNodeId)], path: &Path) -> TokenStream {
        let mut endings: Vec<(String, TokenStream, TokenSet)> = Vec::new();
        for &(token, next) in words {
            let mut path = path.clone();
            let position = self.keep_value(node, Some(next), &mut path);
            let (value, rest) = (self.token_value(token, position, &code!(word)), self.tree(next, &path));
            let ending = code!(#value #rest);
            let text = ending.to_string();
            match endings.iter_mut().find(|(known, ..)| *known == text) {
                Some((.., tokens)) => _ = tokens.insert(token),
                None => endings.push((text, ending, [token].into_iter().collect())),
            }
        }
        let (patterns, endings): (Vec<_>, Vec<_>) =
            endings.into_iter().map(|(_, ending, tokens)| (self.pattern(&tokens), ending)).unzip();
        let advance = self.advance(&code!(self.lexer.end), None);
        code!(#(#patterns)|* => {
            let word = at;
            #advance
            match word.key { #(#patterns => { #endings })* _ => return __rt::None }
        })
    }

    /// If something after `next` uses the value of the symbol before it, the position of that symbol.
    fn keep_value(&self, node: PlanNodeId, next: Option<PlanNodeId>, path: &mut Path) -> Option<usize> {
        let position = self.plan.nodes[node].matched;
        self.productions(next?, path.is_wanted).find(|each| each.build.uses(position))?;
        path.live.push(value_of(position));
        Some(position)
    }

    pub(super) fn arm(
        &self,
        node: PlanNodeId,
        tokens: &TokenSet,
        edge: Edge,
        path: &Path,
        first: TokenStream,
    ) -> TokenStream {
        let (pattern, branch) = (self.pattern(tokens), self.branch(node, edge, path));
        code!(#pattern => { #first #branch })
    }

    fn branch(&self, node: PlanNodeId, edge: Edge, path: &Path) -> TokenStream {
        let mut path = path.clone();
        let (mut step, next) = self.step(node, edge, &mut path);
        step.extend(next.map(|next| self.tree(next, &path)));
        step
    }

    /// The code of one edge, and the node to go on from.
    fn step(&self, node: PlanNodeId, edge: Edge, path: &mut Path) -> (TokenStream, Option<PlanNodeId>) {
        if let Some(special) = (path.special)(node, edge, path) {
            return (special, None);
        }
        let position = self.keep_value(node, edge.next(), path);
        let step = match edge {
            Edge::Token(token, _) => self.take(token, position),
            Edge::Call(goal, next) => {
                let name = position.map(value_of).map_or_else(|| code!(_), |name| code!(#name));
                let value = self.symbol(goal, next, position.is_some());
                code!(let #name = #value;)
            }
            Edge::Reduce(id) => match &self.grammar.productions[id] {
                production if path.is_wanted => self.builder.production(production, &self.site()),
                production if matches!(production.build, Build::Action(..)) => {
                    let value = self.builder.expression(&production.build, production, &self.site());
                    code!(let _ = #value;)
                }
                _ => code!(),
            },
            Edge::Exit => code!(break),
        };
        (step, edge.next())
    }

    /// The value of a rule. A helper is written out in place.
    pub(super) fn symbol(&self, goal: Goal, after: PlanNodeId, is_wanted: bool) -> TokenStream {
        let own = &self.plan.rules[&goal.rule];
        let body = match own.again {
            _ if !self.grammar.rules[goal.rule].is_helper() => {
                let call = if self.calls.guarded.contains(after) {
                    self.guarded_call(goal)
                } else {
                    self.call(goal, &code!(self))
                };
                code!(let (value, next) = #call?; at = next; value)
            }
            Some(again) => self.list(own.start, again, is_wanted),
            None if self.plan.nodes[own.start].productions.is_empty() => code!(return __rt::None),
            None => self.tree(own.start, &Path::plain(is_wanted)),
        };
        self.block(body)
    }

    /// With `error`, a rule may have no way to match, and then its code never ends.
    pub(super) fn block(&self, body: TokenStream) -> TokenStream {
        let block = code!({ #body });
        if self.grammar.tokens[TokenId::ERROR].used { as_if_returning(&block) } else { block }
    }
}
