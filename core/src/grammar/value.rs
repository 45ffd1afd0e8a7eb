//! The types of symbols, and how each production builds its value.

#[derive(Clone, Debug, Default)]
pub struct Values {}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// No value.
    None,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Build {
    Nothing,
}
