//! How the interpreter passes a fork: it has the readings followed, and then takes the same tokens again.

use super::{Interpreter, Progress};
use crate::error::{Expected, States};
use crate::fork::{Forks, Obstacle, Stack, Tie, buffered};
use crate::tables::{Production, Rule, State};
use crate::token::{Lexeme, Token};
use crate::{ParseError, Span};
use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;

/// Only a machine with forks has this.
pub(crate) struct Ahead {
    pub forks: Forks,
    /// The next tokens, as far as they are known. They were read with all readings open, so they are not read again.
    pub lexemes: VecDeque<Lexeme>,
    /// Whether a token that no reading takes counts as the end of input.
    pub ends_early: bool,
    /// What reading ahead ran into, after how many tokens of the input; and the tokens that could come there.
    obstacle: Option<(Obstacle, usize, Expected)>,
    /// Beside the stack: where the text of each symbol starts, and what it was reduced by.
    starts: Vec<usize>,
    productions: Vec<Option<Production>>,
    /// Of the last token.
    end: usize,
    ties: Vec<(Span, Rule)>,
}

impl Ahead {
    pub fn new(forks: Forks) -> Self {
        let (lexemes, obstacle, starts, productions, ties) = Default::default();
        Ahead { forks, lexemes, ends_early: false, obstacle, starts, productions, end: 0, ties }
    }

    /// The input will not go on as it was read.
    pub fn forget(&mut self) {
        self.lexemes.clear();
        self.forks.choices.clear();
        self.obstacle = None;
    }

    /// What keeps all readings from taking the next token, if reading ahead has found that out.
    pub fn obstacle(&self) -> Option<(Obstacle, &Expected)> {
        let (obstacle, tokens, expected) = self.obstacle.as_ref()?;
        (*tokens == self.forks.tokens_before).then_some((*obstacle, expected))
    }

    #[inline]
    fn match_stack(&mut self, height: usize, next: Span) {
        self.starts.resize(height, next.start);
        self.productions.resize(height, None);
    }

    #[inline]
    fn span_of(&self, Tie { start, end, .. }: Tie) -> Span {
        let end = end.checked_sub(1).map_or(self.end, |last| self.lexemes[last].span.end);
        let start = match usize::try_from(start) {
            Ok(token) => self.lexemes[token].span.start,
            Err(_) => self.starts[self.starts.len() - start.unsigned_abs()],
        };
        Span::new(start.min(end), end)
    }
}

impl Interpreter<'_, '_> {
    /// Goes one reduction or shift further with `lexeme`, which is acceptable.
    /// It stays at a fork only if the readings take too much work before they have taken the token.
    #[inline]
    pub(crate) fn step(&mut self, lexeme: Lexeme) -> Progress {
        let progress = match self.ahead {
            Some(_) => (self.parser.machine.fork_code().step)(self, lexeme),
            None => self.parser.step(lexeme.token, None),
        };
        match (&progress, &mut self.spans) {
            (Progress::Shifted, spans) => {
                self.brackets.take(lexeme.token, lexeme.span);
                spans.iter_mut().for_each(|spans| spans.shift(lexeme.span, true));
            }
            (&Progress::Reduced(production), Some(spans)) => {
                if self.parser.grammar.has_effect(production) {
                    self.lexer.run_effect(production, spans);
                }
                spans.merge(self.parser.grammar.len(production));
            }
            _ => {}
        }
        progress
    }

    #[inline]
    pub(crate) fn step_among_forks(&mut self, lexeme: Lexeme) -> Progress {
        let Some(mut ahead) = self.ahead.take() else { return Progress::Forked };
        ahead.match_stack(self.parser.stack().len(), lexeme.span);
        let mut progress = self.parser.step(lexeme.token, None);
        if let Progress::Forked = progress {
            if ahead.forks.choices.is_empty() && ahead.obstacle().is_none() {
                self.read_ahead(&mut ahead, lexeme);
            }
            progress = self.parser.step(lexeme.token, ahead.forks.choices.pop_front());
        }
        let height = self.parser.stack().len();
        ahead.match_stack(height, lexeme.span);
        match progress {
            Progress::Reduced(production) => ahead.productions[height - 1] = Some(production),
            Progress::Shifted => {
                ahead.lexemes.pop_front();
                ahead.forks.tokens_before += 1;
                ahead.end = lexeme.span.end;
            }
            Progress::Accepted | Progress::Forked => {}
        }
        self.ahead = Some(ahead);
        progress
    }

    #[inline]
    fn read_ahead(&mut self, ahead: &mut Ahead, next: Lexeme) {
        let Ahead { forks, lexemes, ends_early, productions, .. } = ahead;
        if lexemes.is_empty() {
            lexemes.push_back(next);
        }
        let (grammar, (probe, stack)) = (self.parser.grammar, self.parser.probe_and_stack());
        let outcome = forks.decide(probe, stack, productions, &mut |number, acceptable| {
            buffered(lexemes, number, |cursor| {
                let lexeme = self.lexer.lex(cursor, acceptable);
                let is_end = *ends_early && !acceptable(lexeme.token) && acceptable(Token::END);
                if is_end { Lexeme { token: Token::END, ..lexeme } } else { lexeme }
            })
        });
        ahead.obstacle = outcome.err().map(|(obstacle, number)| {
            let (graph, stack) = (&mut forks.graph, Stack { lower: stack, upper: &[], productions: &[] });
            graph.forbid_recovery();
            let marks =
                Expected::marks(grammar, &mut |token| obstacle == Obstacle::Unexpected && graph.accepts(stack, token));
            let states = |token, visit: &mut dyn FnMut(State, usize)| graph.states_before(stack, token, visit);
            let expected = Expected::new(grammar, &marks, &mut States(grammar, probe.machine, states));
            (obstacle, forks.tokens_before + number, expected)
        });
        for &tie in &ahead.forks.ties {
            ahead.ties.push((ahead.span_of(tie), tie.rule));
        }
    }

    /// The error that ends the parse before `next`, if reading ahead has run into a limit there.
    pub(crate) fn limit_before(&mut self, next: Lexeme) -> Option<ParseError> {
        match self.ahead.as_ref()?.obstacle()?.0 {
            Obstacle::Unexpected => None,
            Obstacle::TooDeep => Some(self.reporter.too_deep(next.span)),
            Obstacle::TooComplex => Some(self.reporter.too_complex(next.span)),
        }
    }

    /// An error for each text that had two best readings, in input order. Of texts that overlap, the smallest counts.
    #[inline]
    pub(crate) fn ambiguities(&mut self) -> Vec<ParseError> {
        let mut ties = self.ahead.as_mut().map(|ahead| core::mem::take(&mut ahead.ties)).unwrap_or_default();
        ties.sort_by_key(|&(span, _)| (span.len(), span.start));
        let mut apart = BTreeMap::<Span, Rule>::new();
        for (span, rule) in ties {
            let before = apart.range(..Span::new(span.end, span.end)).next_back();
            if before.is_none_or(|(other, _)| other.end <= span.start) {
                apart.entry(span).or_insert(rule);
            }
        }
        apart.into_iter().map(|(span, rule)| self.reporter.ambiguous(span, rule)).collect()
    }

    /// The one that `parse` reports: the first of the smallest.
    pub(crate) fn smallest_ambiguity(&mut self) -> Option<ParseError> {
        let &(span, rule) = self.ahead.as_ref()?.ties.iter().min_by_key(|(span, _)| (span.len(), span.start))?;
        Some(self.reporter.ambiguous(span, rule))
    }
}
