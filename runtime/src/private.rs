//! What generated code names. None of it is public interface: the macro's version is pinned exactly.

pub use crate::boxed::{Boxed, Detach, Pending};
pub use crate::drive::*;
pub use crate::{ParseError, Tree};
pub use alloc::vec::Vec;
pub use core::convert::Infallible;
pub use core::marker::PhantomData;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

pub use crate::general::{Cold, Engine, General};
pub use crate::scan::*;
pub use crate::tables::{ChartTables, OperatorTables};

pub use crate::error::Reporter;
pub use crate::event::{Event, Events, Outcome};
pub use crate::interpret::{EventStream, Interpreter, Nesting};
pub use crate::probe::Probe;
pub use crate::tables::{GrammarTables, MachineTables, Production, Rule, State, Step, Symbol};
pub use crate::tree::TreeBuilder;

pub use crate::span::Span;

pub use crate::token::{Lexeme, Lexer, Token};
