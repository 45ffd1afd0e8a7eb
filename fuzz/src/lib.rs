//! What must hold for any input, shared by the targets.

pub mod grammars;
pub mod parsers;
pub mod words;
