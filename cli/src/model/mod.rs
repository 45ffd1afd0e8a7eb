//! What the commands show, as data and as single phrases. Nothing here prints, or lays out a page.

pub mod classes;
pub mod expected;
pub mod forest;
pub mod input;
pub mod parser;
pub mod runtime;
pub mod steps;
pub mod tables;
pub mod tokeniser;
pub mod vocabulary;
pub mod words;
