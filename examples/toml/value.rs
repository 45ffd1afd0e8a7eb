//! TOML's values. They borrow from the input where they can, and print as TOML.

use super::Datetime;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter, Write};

#[derive(Clone, Debug)]
pub enum Value<'input> {
    Boolean(bool),
    Integer(i64),
    Float(f64),
    Datetime(Datetime),
    String(Cow<'input, str>),
    Array(Vec<Value<'input>>),
    Table(Table<'input>),
}

#[derive(Clone, Debug, Default)]
pub struct Table<'input> {
    pub entries: BTreeMap<Cow<'input, str>, Value<'input>>,
    pub(super) origin: Origin,
}

/// How a table was made, which decides what may add to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Origin {
    /// As `a` by `[a.b]`. It may still be defined.
    #[default]
    Implied,
    /// By `[a]` or `[[a]]`.
    Header,
    /// As `a` by `a.b = 1`.
    DottedKey,
    /// By `a = { … }`. Nothing may add to it.
    Inline,
}

impl Value<'_> {
    /// How many levels of arrays and tables it has.
    pub fn depth(&self) -> usize {
        match self {
            Value::Array(items) => 1 + items.iter().map(Value::depth).max().unwrap_or(0),
            Value::Table(table) => 1 + table.entries.values().map(Value::depth).max().unwrap_or(0),
            _ => 0,
        }
    }
}

impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { ", " };
        match self {
            Value::Boolean(boolean) => boolean.fmt(f),
            Value::Integer(n) => n.fmt(f),
            Value::Float(x) if x.is_nan() => f.write_str("nan"),
            Value::Float(x) => write!(f, "{x:?}"),
            Value::Datetime(when) => when.fmt(f),
            Value::String(text) => quote(text, f),
            Value::Array(items) => {
                f.write_char('[')?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_char(']')
            }
            Value::Table(table) => {
                f.write_char('{')?;
                for (index, (key, value)) in table.entries.iter().enumerate() {
                    write!(f, "{}{} = {value}", comma(index), Name(key))?;
                }
                f.write_char('}')
            }
        }
    }
}

/// As a document, with a line for each key.
impl Display for Table<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.entries.iter().try_for_each(|(key, value)| writeln!(f, "{} = {value}", Name(key)))
    }
}

/// Prints a part of a key, in quotes if it needs them.
pub(super) struct Name<'a>(pub &'a str);

impl Display for Name<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let is_bare = !self.0.is_empty() && self.0.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
        if is_bare { f.write_str(self.0) } else { quote(self.0, f) }
    }
}

fn quote(text: &str, f: &mut Formatter) -> fmt::Result {
    f.write_char('"')?;
    for c in text.chars() {
        match c {
            '"' | '\\' | '\t' | '\n' | '\r' => c.escape_default().fmt(f)?,
            _ if c.is_control() => write!(f, "\\u{:04X}", u32::from(c))?,
            _ => f.write_char(c)?,
        }
    }
    f.write_char('"')
}
