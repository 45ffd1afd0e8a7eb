//! `glr`: finds out which step to take in a cell that has several, by reading ahead. It runs no action.
//!
//! With `Expr ::= "(" NAME ")" "=>" Expr | "(" Expr ")" | NAME`, the parser of `(x) => 1` forks after `( x`: it can
//! shift the `)`, or reduce `x` to an `Expr` first. Both readings take the `)`, and only the first takes the `=>`.
//! So the choice is to shift, and the parser, which has not moved, goes on with its one stack. The choices at any
//! forks on the way come with it, so no stretch is searched twice.
//!
//! `branches` follows a few readings as separate stacks, which settles most forks. If they multiply, or two of them
//! meet, `graph` starts again from the fork.

mod branches;
mod code;
mod graph;
mod history;
mod level;

pub(crate) use branches::Branches;
pub(crate) use code::ForkCode;
pub(crate) use graph::{Graph, Stack};
pub(crate) use history::Tie;

use crate::probe::{Branch, Probe};
use crate::tables::{Production, State, Step};
use crate::token::{Lexeme, Token};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// The steps that any input may take beyond its share of `#[max_work]`.
const ALLOWANCE: u64 = 1 << 20;
pub(crate) const DEFAULT_MAX_WORK: u64 = 256;

/// Gives a token by its number, from 0 at the fork. It may ask which tokens some open reading accepts, and for
/// [`Token::ANY_VERBATIM`].
pub(crate) type Tokens<'a> = dyn FnMut(usize, &mut dyn FnMut(Token) -> bool) -> Token + 'a;

/// The token with this number in `lexemes`, or the one after the last, which is then added.
pub(crate) fn buffered<C: Copy>(
    lexemes: &mut VecDeque<Lexeme<C>>,
    number: usize,
    lex: impl FnOnce(C) -> Lexeme<C>,
) -> Token {
    if number == lexemes.len() {
        lexemes.push_back(lex(lexemes[number - 1].next));
    }
    lexemes[number].token
}

/// Why reading ahead ended while several readings were open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// None of them takes the token.
    Unexpected,
    TooDeep,
    TooComplex,
}

/// Steps that are counted against `#[max_work]`.
pub(crate) struct Work {
    pub per_token: u64,
    pub spent: u64,
    /// How many tokens have been read. Going back to a fork does not lower it.
    pub tokens: usize,
}

impl Work {
    /// How many more steps are allowed, once this many tokens have been read.
    #[inline]
    pub fn left(&mut self, tokens: usize) -> Option<u64> {
        self.tokens = self.tokens.max(tokens);
        self.per_token.saturating_mul(self.tokens as u64).saturating_add(ALLOWANCE).checked_sub(self.spent)
    }
}

pub(crate) struct Forks {
    /// The step to take at each of the next forks.
    pub choices: VecDeque<Step>,
    /// Where the last reading that was chosen is no better than another.
    pub ties: Vec<Tie>,
    pub work: Work,
    /// How many tokens came before the fork.
    pub tokens_before: usize,
    pub limits_depth: bool,
    /// After [`Obstacle::Unexpected`], it has all the readings that were open.
    pub graph: Graph,
    branches: Branches<Trail>,
    /// Each choice that a branch has made, with the one before it.
    trails: Vec<(Step, Trail)>,
}

/// The last choice of a branch, as an index into `Forks::trails`.
type Trail = Option<usize>;

impl Forks {
    #[inline]
    pub fn new(probe: &Probe) -> Self {
        Forks {
            choices: VecDeque::new(),
            ties: Vec::new(),
            work: Work { per_token: probe.grammar.max_work().unwrap_or(DEFAULT_MAX_WORK), spent: 0, tokens: 0 },
            tokens_before: 0,
            limits_depth: true,
            graph: Graph::new(probe.grammar, probe.machine),
            branches: Branches::default(),
            trails: Vec::new(),
        }
    }

    /// Finds the choices from the fork on top of `stack`. `productions` are those that its symbols were reduced by,
    /// if the order of tied readings matters.
    ///
    /// An obstacle comes with the number of its token. The choices then lead one of the readings up to there.
    #[inline]
    pub fn decide(
        &mut self,
        probe: &mut Probe,
        stack: &[State],
        productions: &[Option<Production>],
        tokens: &mut Tokens,
    ) -> Result<(), (Obstacle, usize)> {
        self.choices.clear();
        self.ties.clear();
        if self.follow_branches(probe, stack, tokens).is_some() {
            return Ok(());
        }
        let stack = Stack { lower: stack, upper: &[], productions };
        self.graph.start(probe.recovers);
        let outcome = self.follow_graph(stack, tokens);
        self.graph.read_out(stack, &mut self.choices, &mut self.ties);
        outcome
    }

    #[inline]
    fn follow_branches(&mut self, probe: &mut Probe, stack: &[State], tokens: &mut Tokens) -> Option<()> {
        let Forks { branches, trails, work, .. } = self;
        trails.clear();
        branches.restart([(Branch::of(stack), None)]);
        for number in 0.. {
            let accepts = |probe: &mut Probe, branch: &Branch, token| match token {
                Token::ANY_VERBATIM => probe.machine.may_precede_verbatim(branch.state(stack)),
                _ => probe.accepts_on(stack, branch, token),
            };
            let token = tokens(number, &mut |token| branches.open.iter().any(|(each, _)| accepts(probe, each, token)));
            let is_whole = branches.advance(probe, stack, token, &mut |before, step| {
                trails.push((step, before));
                Some(trails.len() - 1)
            });
            work.spent += branches.open.len() as u64;
            work.left(self.tokens_before + number)?;
            match branches.open[..] {
                _ if !is_whole => return None,
                [(_, mut trail)] => {
                    while let Some((step, before)) = trail.map(|last| trails[last]) {
                        self.choices.push_front(step);
                        trail = before;
                    }
                    break;
                }
                [] => return None,
                _ if token == Token::END || branches.have_met(stack) || branches.are_tall() => return None,
                _ => {}
            }
        }
        Some(())
    }

    #[inline]
    fn follow_graph(&mut self, stack: Stack, tokens: &mut Tokens) -> Result<(), (Obstacle, usize)> {
        let graph = &mut self.graph;
        // Measuring takes a walk down the stack, so it is done each time its height has doubled.
        let mut next_measure = graph.grammar.max_depth().max(stack.len());
        for number in 0.. {
            let token = tokens(number, &mut |token| token == Token::ANY_VERBATIM || graph.accepts(stack, token));
            let allowed = self.work.left(self.tokens_before + number).unwrap_or(0);
            if self.limits_depth && graph.least_height(stack) > next_measure {
                next_measure = next_measure.saturating_mul(2);
                if graph.is_too_deep(stack) {
                    return Err((Obstacle::TooDeep, number));
                }
            }
            let (steps, outcome) = graph.advance(stack, token, allowed);
            self.work.spent += steps;
            outcome.map_err(|obstacle| (obstacle, number))?;
            if graph.has_one_reading() {
                break;
            }
        }
        Ok(())
    }
}
