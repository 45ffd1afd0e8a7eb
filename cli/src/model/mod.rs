//! What the commands show, as data and as single phrases. Nothing here lays out a page.

pub mod classes;
pub mod input;
pub mod run;
pub mod steps;
pub mod tables;
pub mod words;
