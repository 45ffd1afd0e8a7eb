//! One run of the chart over one input: its errors, and its derivation.

use super::chart::{Chart, has};
use super::choose::first_derivation;
use super::depth::{self, Depth};
use super::derivation::{Derivation, Move};
use crate::error::{Brackets, Expected, Place, Reporter, Surroundings};
use crate::event::{Goal, Shifted};
use crate::fork::Work;
use crate::tables::{ChartTables, GrammarTables, Hint, Rule};
use crate::token::{Change, Cursor, Lexeme, Lexer, Token};
use crate::{ParseError, Span};
use alloc::vec;
use alloc::vec::Vec;

pub(super) struct Search<'input, 'lexer> {
    pub grammar: &'static GrammarTables,
    pub chart: Chart,
    pub reporter: Reporter<'input>,
    pub source: &'input [u8],
    pub lexer: &'lexer mut dyn Lexer,
    /// Where the next lexeme is read from.
    pub position: Cursor,
    /// The tokens that could come next at the last [`peek`](Self::peek).
    pub acceptable: Vec<u32>,
    pub brackets: Brackets,
    pub errors: Vec<ParseError>,
    /// For each `error` among the tokens, its column and its index in `errors`.
    pub recovered: Vec<(usize, usize)>,
    /// Not if a machine has checked the depth already.
    pub limits_depth: bool,
}

impl<'input, 'lexer> Search<'input, 'lexer> {
    #[inline]
    pub fn new(
        grammar: &'static GrammarTables,
        tables: &'static ChartTables,
        entry: usize,
        source: &'input [u8],
        lexer: &'lexer mut dyn Lexer,
    ) -> Self {
        Search {
            grammar,
            chart: Chart::new(tables, grammar.rule_count(), entry),
            reporter: Reporter::new(grammar, source),
            source,
            lexer,
            position: Cursor::default(),
            acceptable: vec![0; tables.width],
            brackets: Brackets::new(grammar),
            errors: Vec::new(),
            recovered: Vec::new(),
            limits_depth: true,
        }
    }

    /// The derivation for `goal`, or one that has only the errors.
    #[inline]
    pub fn run(mut self, goal: Goal) -> Derivation {
        // Measuring takes a walk down the open calls, so it is done each time the input has doubled.
        let mut next_measure = self.grammar.max_depth();
        loop {
            let lexeme = self.peek();
            let is_wrong = !self.accepts(lexeme.token);
            let is_end = if is_wrong { goal == Goal::Prefix } else { lexeme.token == Token::END };
            if is_end && self.accepts(Token::END) {
                break;
            }
            let taken = self.chart.tokens.len();
            if self.limits_depth && (taken > next_measure || (is_wrong && self.errors.is_empty())) {
                next_measure = 2 * taken;
                if let Some(column) = depth::exceeded(self.grammar, &self.chart) {
                    self.report_too_deep(column);
                    return Derivation::failed(self.errors);
                }
            }
            if self.runs_out_of_work(lexeme) {
                return Derivation::failed(self.errors);
            }
            if !is_wrong {
                self.take(lexeme);
                continue;
            }
            self.report_unexpected(lexeme);
            if goal != Goal::Recover || self.recover().is_none() {
                return Derivation::failed(self.errors);
            }
        }
        let (moves, is_too_deep) = self.conclude();
        if is_too_deep {
            return Derivation::failed(self.errors);
        }
        let recovered = self.recovered.iter().map(|&(_, error)| self.errors[error].clone()).collect();
        Derivation::new(moves, self.chart.tokens, recovered, self.errors)
    }

    /// Reports it, if the chart has taken more steps than `#[max_work]` allows.
    #[inline]
    pub fn runs_out_of_work(&mut self, next: Lexeme) -> bool {
        let Some(per_token) = self.grammar.max_work() else { return false };
        let is_over = Work { per_token, spent: self.chart.steps, tokens: 0 }.left(self.chart.tokens.len()).is_none();
        if is_over {
            self.reporter.too_complex(next.span).insert_into(&mut self.errors);
        }
        is_over
    }

    /// The next lexeme, as it reads among the tokens that can come next.
    #[inline]
    pub fn peek(&mut self) -> Lexeme {
        self.chart.acceptable(&mut self.acceptable);
        self.lexer.lex(self.position, &mut |token| has(&self.acceptable, token))
    }

    /// Whether `token` could come next at the last [`peek`](Self::peek).
    #[inline]
    pub fn accepts(&self, token: Token) -> bool {
        has(&self.acceptable, token)
    }

    /// Adds a column for `lexeme`, which must be acceptable.
    #[inline]
    pub fn take(&mut self, lexeme: Lexeme) {
        self.chart.close(lexeme.token);
        self.brackets.take(lexeme.token, lexeme.span);
        self.chart.shift(Shifted { token: lexeme.token, span: lexeme.span, position: self.position.offset });
        self.position = lexeme.next;
    }

    /// Passes over `lexeme`. Returns the text that goes with it.
    #[inline]
    pub fn skip(&mut self, lexeme: Lexeme) -> Span {
        self.position = self.lexer.after(self.position, Change::Skip(lexeme));
        lexeme.extent(self.source)
    }

    /// Ends the input, which must be able to end here. Returns the derivation, and whether it is too deep.
    #[inline]
    pub fn conclude(&mut self) -> (Vec<Move>, bool) {
        self.chart.close(Token::END);
        let accepting = self.chart.accepting_item().expect("the end of input was acceptable");
        let mut depth = Depth::new(self.grammar);
        let moves = first_derivation(&mut self.chart, accepting, &mut depth);
        let too_deep = depth.exceeded_at.filter(|_| self.limits_depth);
        if let Some(column) = too_deep {
            self.report_too_deep(column);
        }
        (moves, too_deep.is_some())
    }

    #[inline]
    fn report_too_deep(&mut self, column: u32) {
        let end = Span::new(self.source.len(), self.source.len());
        let span = self.chart.tokens.get(column as usize).map_or(end, |taken| taken.span);
        self.reporter.too_deep(span).insert_into(&mut self.errors);
    }

    /// Adds the error that `found` cannot come next.
    #[inline]
    pub fn report_unexpected(&mut self, found: Lexeme) {
        let marks = Expected::marks(self.grammar, &mut |token| self.accepts(token));
        let expected = Expected::new(self.grammar, &marks, self);
        let opened_at = self.brackets.innermost([].into_iter());
        let (could_change, span) = (self.lexer.could_change(found), self.lexer.place_of(found));
        let error =
            self.reporter.unexpected(Lexeme { span, ..found }, Surroundings { expected, opened_at, could_change });
        self.errors.push(error);
    }

    /// The tokens from `column` on are given up.
    #[inline]
    pub fn discard_brackets(&mut self, column: usize) {
        self.chart.tokens.get(column).into_iter().for_each(|first| self.brackets.discard_from(first.span.start));
    }
}

impl Place for Search<'_, '_> {
    #[inline]
    fn can_start(&mut self, rule: Rule, token: Token) -> bool {
        self.chart.close(token);
        let is_called = self.chart.call_here(rule).is_some();
        self.chart.rewind(self.chart.tokens.len());
        is_called
    }

    #[inline]
    fn hints(&mut self, token: Token, visit: &mut dyn FnMut(Hint, usize)) {
        let (grammar, chart) = (self.grammar, &mut self.chart);
        chart.close(token);
        for item in chart.items_of(chart.tokens.len() as u32).map(|id| chart.item(id)) {
            let place = chart.tables.production(item.slot).map(|production| (production, chart.tables.dot(item.slot)));
            let own = grammar.hints().filter(|&hint| Some(grammar.hint_place(hint)) == place);
            own.for_each(|hint| visit(hint, chart.call(item.call).column as usize));
        }
        chart.rewind(chart.tokens.len());
    }
}
