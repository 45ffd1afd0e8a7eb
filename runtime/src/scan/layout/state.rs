//! What a grammar declares about lines, and what a cursor knows of them.

use super::blocks::BlockId;
use crate::token::{Cursor, Lexeme, Token};

/// The roles of a token, as `pack::layout` in `sentential-automata` writes them.
const OPENS: u8 = 1;
const CLOSES: u8 = 2;
const ENDS_LINE: u8 = 4;
pub(super) const STARTS_LINE: u8 = 8;

/// `static LAYOUT: LayoutTables = LayoutTables::new(b"…");` with the bytes of `pack::layout`.
#[derive(Debug)]
pub struct LayoutTables {
    pub(super) newline: Token,
    /// `INDENT` and `DEDENT`.
    pub(super) blocks: Option<[Token; 2]>,
    pub(super) is_contextual: bool,
    pub(super) if_needed: bool,
    pub(super) has_verbatim: bool,
    roles: &'static [u8],
    /// The bytes that a `#[joins_lines]` skip can start with.
    pub(super) joiners: &'static [u8],
}

impl LayoutTables {
    pub const fn new(packed: &'static [u8]) -> Self {
        const fn word(packed: &[u8], index: usize) -> u32 {
            u32::from_le_bytes(packed.as_chunks().0[index])
        }
        let (flags, indent, dedent) = (word(packed, 0), Token(word(packed, 2)), Token(word(packed, 3)));
        let (roles, joiners) = packed.split_at(20).1.split_at(word(packed, 4) as usize);
        LayoutTables {
            newline: Token(word(packed, 1)),
            blocks: if flags & 1 == 0 { None } else { Some([indent, dedent]) },
            is_contextual: flags & 2 != 0,
            if_needed: flags & 4 != 0,
            has_verbatim: flags & 8 != 0,
            roles,
            joiners,
        }
    }

    /// Without clauses every token may end a line. Text that is not a token always may.
    #[inline(always)]
    pub(super) fn roles(&self, token: Token) -> u8 {
        self.roles.get(token.0 as usize).copied().unwrap_or(ENDS_LINE)
    }

    #[inline(always)]
    pub(super) fn with_text(&self, before: LayoutState, Lexeme { token, span, next }: Lexeme<usize>) -> Lexeme {
        Lexeme { token, span, next: Cursor { offset: next, layout: before.after(self.roles(token)) } }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    /// No token with text has come since the last `NL`, or since the start.
    LineStart,
    /// The same, on a line whose bad indentation has been skipped.
    Forgiven,
    InLine,
    /// The same, after a token that makes a line break count.
    MayEndLine,
}

/// What a cursor knows beside its offset. The default is the state at the start of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LayoutState {
    /// The innermost open block, above two bits for the phase. That keeps a cursor at two words.
    block_and_phase: u32,
    /// How many are open.
    brackets: u32,
}

impl LayoutState {
    #[inline(always)]
    pub fn is_in_brackets(self) -> bool {
        self.brackets > 0
    }

    /// The innermost open block.
    #[inline(always)]
    pub(super) fn block(self) -> BlockId {
        BlockId(self.block_and_phase >> 2)
    }

    #[inline(always)]
    pub(super) fn phase(self) -> Phase {
        [Phase::LineStart, Phase::Forgiven, Phase::InLine, Phase::MayEndLine][self.block_and_phase as usize & 3]
    }

    /// Whether a token with text has come on this line.
    #[inline(always)]
    pub(super) fn is_in_line(self) -> bool {
        self.block_and_phase & Phase::InLine as u32 != 0
    }

    #[inline(always)]
    pub(super) fn with(self, block: BlockId, phase: Phase) -> Self {
        LayoutState { block_and_phase: block.0 << 2 | phase as u32, ..self }
    }

    #[inline(always)]
    pub(super) fn in_phase(self, phase: Phase) -> Self {
        self.with(self.block(), phase)
    }

    /// The state after a token with these roles.
    #[inline(always)]
    pub(super) fn after(self, roles: u8) -> Self {
        let brackets =
            self.brackets.saturating_add((roles & OPENS).into()).saturating_sub((roles & CLOSES != 0).into());
        let phase = Phase::InLine as u32 + u32::from(roles & ENDS_LINE != 0);
        LayoutState { brackets, block_and_phase: self.block_and_phase & !3 | phase }
    }

    /// The state with the brackets that were open before a token with these roles.
    #[inline]
    pub(super) fn before(self, roles: u8) -> Self {
        let brackets =
            self.brackets.saturating_add((roles & CLOSES != 0).into()).saturating_sub((roles & OPENS).into());
        LayoutState { brackets, ..self }
    }
}
