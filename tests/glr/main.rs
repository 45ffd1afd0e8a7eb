//! Generated parsers under `glr`.

mod limits;
mod readings;

#[path = "../support/stack.rs"]
mod stack;
