//! The lexer for text: a table form that does everything, and helpers for the generated code that is faster.

mod hooks;
mod inline;
mod layout;
mod longest;
mod open;
mod tables;
mod text;

pub use hooks::{Hook, Hooks};
pub use inline::{At, Keywords, byte_at, has_bytes, skip_run, skip_spaces, skip_while};
pub(crate) use layout::LayoutState;
pub use layout::{LayoutLexer, LayoutTables};
pub use open::OpenLexer;
pub(crate) use open::{HOOK_LOOKAHEAD, Outlook, Stall};
pub use tables::{LexerTables, Scanner};
pub(crate) use text::BYTE_ORDER_MARK;
pub use text::{Piece, Source, TextLexer};
