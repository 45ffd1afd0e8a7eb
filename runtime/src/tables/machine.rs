//! The steps and gotos of a stack machine.

use super::{Hint, Lists, Production, Rule, Sections, State, Word, word};
use crate::fork::ForkCode;
use crate::token::Token;

/// `static MACHINE: MachineTables = MachineTables::new(b"…");` with the bytes of `pack::machine`.
pub struct MachineTables {
    starts: &'static [Word],
    /// The base of its row of steps, its default step, the base of its row of gotos, and its open frame.
    states: &'static [[Word; 4]],
    steps: &'static [Cell],
    gotos: &'static [Cell],
    /// Beside each goto, the parent frame, above a bit for whether it nests.
    parents: &'static [Word],
    /// A rule and a height. Frames are numbered from 1, and 0 is none.
    frames: &'static [[Word; 2]],
    /// A state and a token, in order. Most grammars have none.
    dead_ends: &'static [[Word; 2]],
    /// The steps of each fork. Only `glr` has any.
    forks: Lists,
    fork_code: Option<&'static ForkCode>,
    /// The weight of each production, unless all are 0.
    weights: &'static [Word],
    /// For each state, the hints whose symbol is next. Empty if the grammar has none.
    hints: Lists,
    /// For each state, 0 if no verbatim token can come next. Empty if the grammar has none.
    before_verbatim: &'static [u8],
    /// For each token, whether it is verbatim.
    verbatim: &'static [u8],
}

/// See `Step` in `sentential-automata`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Shift(State),
    /// Pops a state for each symbol, then takes the goto on the production's rule.
    Reduce(Production),
    /// Pushes the state, and takes no input.
    Enter(State),
    /// Pops two states, then takes the goto on the rule.
    Leave(Rule),
    Accept,
    Error,
    Fork(Fork),
}

/// The steps of a cell that has several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fork(pub u32);

impl Step {
    #[inline(always)]
    fn decode(code: u32) -> Self {
        match code & 7 {
            0 => Step::Shift(State(code >> 3)),
            1 => Step::Reduce(Production(code >> 3)),
            2 => Step::Enter(State(code >> 3)),
            3 => Step::Leave(Rule(code >> 3)),
            4 => Step::Accept,
            6 => Step::Fork(Fork(code >> 3)),
            _ => Step::Error,
        }
    }
}

/// An open production of `rule`, which began in the state at index `begin` of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    pub rule: Rule,
    pub begin: usize,
}

type Cell = [u8; 6];

/// The column and the value.
#[inline(always)]
fn unpack(&[a, b, c, d, e, f]: &Cell) -> (u32, u32) {
    (word([a, b, c, d]) & 0xF_FFFF, word([c, d, e, f]) >> 4)
}

/// The steps of one state.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    steps: &'static [Cell],
    base: u32,
    default: u32,
}

impl Row {
    #[inline(always)]
    fn own_code(self, token: Token) -> Option<u32> {
        let (column, value) = unpack(self.steps.get(self.base.wrapping_add(token.0) as usize)?);
        (column == token.0).then_some(value)
    }

    /// Whether the state has no step of its own for `token`.
    #[inline(always)]
    pub fn takes_default(self, token: Token) -> bool {
        self.own_code(token).is_none()
    }

    #[inline]
    pub fn default_step(self) -> Step {
        Step::decode(self.default)
    }
}

impl MachineTables {
    #[inline]
    pub const fn new(packed: &'static [u8]) -> Self {
        MachineTables { fork_code: Some(&ForkCode::ALL), ..Self::without_forks(packed) }
    }

    /// For a machine that is known to have none.
    pub const fn without_forks(packed: &'static [u8]) -> Self {
        let mut sections = Sections(packed);
        MachineTables {
            starts: sections.words(),
            states: sections.records(),
            steps: sections.bytes().as_chunks().0,
            gotos: sections.bytes().as_chunks().0,
            parents: sections.words(),
            frames: sections.records(),
            dead_ends: sections.records(),
            forks: sections.lists(),
            fork_code: None,
            weights: sections.words(),
            hints: sections.lists(),
            before_verbatim: sections.bytes(),
            verbatim: sections.bytes(),
        }
    }

    /// The bottom state of an entry point.
    #[inline]
    pub fn start(&self, entry: usize) -> State {
        State(word(self.starts[entry]))
    }

    /// Text that is not a token gets the state's default step, which is never a shift.
    #[inline]
    pub fn step(&self, state: State, token: Token) -> Step {
        let row = self.row(state);
        Step::decode(row.own_code(token).unwrap_or(row.default))
    }

    #[inline(always)]
    pub(crate) fn row(&self, state: State) -> Row {
        let record = &self.states[state.0 as usize];
        Row { steps: self.steps, base: word(record[0]), default: word(record[1]) }
    }

    /// Whether a verbatim token can come after `state` on some stack.
    #[inline]
    pub(crate) fn may_precede_verbatim(&self, state: State) -> bool {
        self.before_verbatim.get(state.0 as usize) != Some(&0)
    }

    /// Whether `token` is a verbatim one that cannot come after `state`. Trying it would take every default reduction.
    #[inline]
    pub(crate) fn rules_out(&self, state: State, token: Token) -> bool {
        !self.may_precede_verbatim(state) && self.verbatim.get(token.0 as usize) == Some(&1)
    }

    /// As [`step`](Self::step), but unless the parser `recovers`, no shift that leads only to an `error` alternative.
    #[inline]
    pub(crate) fn live_step(&self, state: State, token: Token, recovers: bool) -> Step {
        match self.step(state, token) {
            Step::Shift(_) if self.is_dead_end(state, token) && !recovers => Step::Error,
            step => step,
        }
    }

    /// The live steps of the fork that `state` has for `token`.
    pub(crate) fn steps_at(
        &self,
        fork: Fork,
        state: State,
        token: Token,
        recovers: bool,
    ) -> impl Iterator<Item = Step> {
        let is_live = move |step: &Step| !matches!(step, Step::Shift(_)) || recovers || !self.is_dead_end(state, token);
        self.forks.words(fork.0).map(Step::decode).filter(is_live)
    }

    #[inline]
    pub(crate) fn has_forks(&self) -> bool {
        self.forks.len() > 0
    }

    /// What to run at a fork. It panics for a machine that was made [`without_forks`](Self::without_forks).
    #[inline]
    pub(crate) fn fork_code(&self) -> &'static ForkCode {
        self.fork_code.expect("a machine with forks has their code")
    }

    /// Whether some shift leads only to an `error` alternative.
    pub(crate) fn has_dead_ends(&self) -> bool {
        !self.dead_ends.is_empty()
    }

    /// The hints whose symbol is next in `state`.
    pub(crate) fn hints(&self, state: State) -> impl Iterator<Item = Hint> + use<> {
        self.hints.words(state.0).map(Hint)
    }

    /// The production's `#[weight]`, or 0.
    pub(crate) fn weight(&self, production: Production) -> i64 {
        self.weights.get(production.0 as usize).map_or(0, |&weight| i32::from_le_bytes(weight).into())
    }

    /// The state must have a goto on the rule, as it does after any reduction.
    #[inline]
    pub fn goto(&self, state: State, rule: Rule) -> State {
        State(unpack(&self.gotos[self.goto_index(state, rule)]).1)
    }

    /// Whether only `error` can finish the parse once `state` has shifted `token`.
    #[inline]
    fn is_dead_end(&self, state: State, token: Token) -> bool {
        !self.dead_ends.is_empty()
            && self.dead_ends.binary_search_by_key(&[state.0, token.0], |pair| pair.map(word)).is_ok()
    }

    pub(crate) fn has_goto(&self, state: State, rule: Rule) -> bool {
        self.gotos.get(self.goto_index(state, rule)).is_some_and(|cell| unpack(cell).0 == rule.0)
    }

    #[inline(always)]
    fn goto_index(&self, state: State, rule: Rule) -> usize {
        word(self.states[state.0 as usize][2]) as usize + rule.0 as usize
    }

    #[inline]
    pub(crate) fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The productions that are open on `stack`, innermost first.
    pub(crate) fn open_frames(&self, stack: &[State]) -> impl Iterator<Item = Frame> {
        core::iter::successors(self.innermost(stack), |&frame| Some(self.parent(stack, frame)?.0))
    }

    /// The last production to open on `stack` that is still open.
    pub(crate) fn innermost(&self, stack: &[State]) -> Option<Frame> {
        let top = stack.len() - 1;
        self.frame(word(self.states[stack[top].0 as usize][3]), top)
    }

    /// Whether the symbol that `state` is pushed for is the first of its production.
    pub(crate) fn opens_a_production(&self, state: State) -> bool {
        let number = word(self.states[state.0 as usize][3]) as usize;
        number > 0 && word(self.frames[number - 1][1]) == 1
    }

    /// The frame that waits for `child`, and whether it has more to match after that.
    pub(crate) fn parent(&self, stack: &[State], child: Frame) -> Option<(Frame, bool)> {
        let code = word(self.parents[self.goto_index(stack[child.begin], child.rule)]);
        Some((self.frame(code >> 1, child.begin)?, code & 1 == 1))
    }

    fn frame(&self, number: u32, index: usize) -> Option<Frame> {
        let [rule, height] = self.frames[number.checked_sub(1)? as usize];
        Some(Frame { rule: Rule(word(rule)), begin: index - word(height) as usize })
    }
}
