//! What lowering needs to know of a type that the user wrote.

use super::Code;
use crate::ids::Place;
use std::collections::BTreeSet;
use std::sync::Arc;

#[derive(Debug)]
pub struct WrittenType {
    pub code: Code,
    /// The first place of its grammar. In another, the same text may be another type.
    pub origin: Place,
    pub form: Form,
    /// The type arguments of a path, the elements of a tuple, or what a reference, slice or array holds.
    pub parts: Vec<Arc<WrittenType>>,
    /// Its lifetimes and the first names of its paths, however deep. A lifetime that is left out counts as `'input`.
    pub names: BTreeSet<String>,
    /// Those of the names that are a whole path and are given no lifetime, as `Stmt` in `Vec<Stmt>`.
    pub bare_names: BTreeSet<String>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Form {
    /// A path of one name: `Expr`, `Vec<Stmt>`.
    Name(String),
    /// The last name of a path into the standard library or this crate: `std::vec::Vec<Stmt>`.
    Library(String),
    /// `&T`, `&'_ T` or `&'input T`.
    InputReference,
    /// Any other reference, with its lifetime.
    Reference(String),
    Tuple,
    Slice,
    Array,
    Other,
}

impl WrittenType {
    /// A type that was not read from Rust tokens.
    pub fn opaque(code: Code) -> Self {
        let form = if code.text == "()" { Form::Tuple } else { Form::Other };
        WrittenType {
            code,
            origin: Place(0),
            form,
            parts: Vec::new(),
            names: BTreeSet::new(),
            bare_names: BTreeSet::new(),
        }
    }

    /// Whether it is `()`.
    pub fn is_unit(&self) -> bool {
        self.form == Form::Tuple && self.parts.is_empty()
    }

    /// The last name of its path, if that may be one of the standard library's.
    pub fn name(&self) -> Option<&str> {
        match &self.form {
            Form::Name(name) | Form::Library(name) => Some(name),
            _ => None,
        }
    }
}
