//! What generated code, the command line and the tests name. None of it is public interface: the crates pin each
//! other's exact version.

pub use crate::__stream as stream;
#[cfg(feature = "arena")]
pub use crate::arena::*;
pub use crate::boxed::{Boxed, Detach, Pending};
pub use crate::drive::*;
pub use crate::event::{Event, Events, Goal, Outcome, Shifted};
pub use crate::general::{ChartStop, Cold, Engine, General, rule_ends};
pub use crate::interpret::{Fate, Interpreter, Nesting};
pub use crate::probe::Probe;
pub use crate::scan::*;
pub use crate::stream::{Bytes, HasOwnLexer, Reading, Seams, StreamEntry, to_end};
pub use crate::tables::{
    ChartTables, Fork, GrammarTables, MachineTables, OperatorTables, Production, Rule, State, Step, Symbol,
};
pub use crate::token::{Cursor, Lexeme, Lexer, Token};
pub use crate::version::is_version;
pub use crate::{ParseError, Span, Spanned, StreamBuffer, Tree};
pub use alloc::boxed::Box;
pub use alloc::vec::Vec;
pub use core::cell::RefCell;
pub use core::convert::Infallible;
pub use core::marker::PhantomData;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};
