//! The Lua example as a crate, for timing the rebuild of a whole language's grammar.

#[path = "../../../../examples/lua/grammar.rs"]
pub mod grammar;

pub fn is_valid(code: &[u8]) -> bool {
    grammar::lua::block::parse(code).is_ok()
}
