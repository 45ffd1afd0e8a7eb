//! Puts keys and headers together into tables, under the rule that nothing is defined twice.

use super::value::{Name, Origin, Table, Value};
use std::borrow::Cow;
use std::collections::btree_map::Entry;
use std::mem;

/// Values are printed and dropped by recursion. The parser limits brackets, but dotted keys nest without any.
const MAX_DEPTH: usize = 128;

/// `a.b.c` has the parents `a` and `b`.
pub struct Key<'input> {
    pub parents: Vec<Cow<'input, str>>,
    pub name: Cow<'input, str>,
}

#[derive(Default)]
pub struct Document {
    root: Table,
    /// The key in the latest header.
    header: Vec<String>,
    /// That header's table. It is kept out of `root` until the next header, so that no line has to search for it.
    section: Table,
}

impl Document {
    /// `key = value`
    pub fn insert(&mut self, (key, value): (Key, Value)) -> Result<(), String> {
        insert(&mut self.section, key, value)
    }

    /// `[key]`
    pub fn open_table(&mut self, key: Key) -> Result<(), String> {
        self.open(key, |entry| match entry.or_insert_with(|| empty(Origin::Implied)) {
            Value::Table(table) if table.origin == Origin::Implied => Some(table),
            _ => None,
        })
    }

    /// `[[key]]`
    pub fn append_table(&mut self, key: Key) -> Result<(), String> {
        self.open(key, |entry| match entry {
            Entry::Vacant(entry) => open_to_headers(entry.insert(Value::Array(vec![empty(Origin::Header)]))),
            Entry::Occupied(entry) => {
                // An array in `[…]` is complete: its tables are inline, if it has any.
                let Value::Array(tables) = entry.into_mut() else { return None };
                let Some(Value::Table(Table { origin: Origin::Header, .. })) = tables.last() else { return None };
                tables.push(empty(Origin::Header));
                open_to_headers(tables.last_mut()?)
            }
        })
    }

    pub fn finish(mut self) -> Table {
        self.close_section();
        self.root
    }

    /// `define` gives the new section's table, or `None` if the key is taken.
    fn open(&mut self, key: Key, define: fn(Entry<String, Value>) -> Option<&mut Table>) -> Result<(), String> {
        self.close_section();
        check_depth(key.parents.len() + 1)?;
        let parent = descend(&mut self.root, &key.parents, open_to_headers)?;
        let table = define(parent.entries.entry(key.name.to_string()));
        let table = table.ok_or_else(|| defined_twice(&key.parents, &key.name))?;
        table.origin = Origin::Header;
        self.section = mem::take(table);
        self.header.clear();
        self.header.extend(key.parents.into_iter().chain([key.name]).map(Cow::into_owned));
        Ok(())
    }

    fn close_section(&mut self) {
        let place = descend(&mut self.root, &self.header, open_to_headers).expect("the header has made its table");
        *place = mem::take(&mut self.section);
    }
}

/// `{ key = value, … }`
pub fn inline_table(pairs: Vec<(Key, Value)>) -> Result<Table, String> {
    let mut table = Table { origin: Origin::Inline, ..Table::default() };
    for (key, value) in pairs {
        insert(&mut table, key, value)?;
    }
    Ok(table)
}

fn insert(table: &mut Table, Key { parents, name }: Key, value: Value) -> Result<(), String> {
    check_depth(parents.len() + 1 + value.depth())?;
    match descend(table, &parents, open_to_dotted_keys)?.entries.insert(name.to_string(), value) {
        Some(_) => Err(defined_twice(&parents, &name)),
        None => Ok(()),
    }
}

/// Follows `path`, and makes the tables that are missing. `enter` refuses the values that may not be added to.
fn descend<'a>(
    mut table: &'a mut Table,
    path: &[impl AsRef<str>],
    enter: fn(&mut Value) -> Option<&mut Table>,
) -> Result<&'a mut Table, String> {
    for (index, name) in path.iter().map(AsRef::as_ref).enumerate() {
        let value = table.entries.entry(name.to_owned()).or_insert_with(|| empty(Origin::Implied));
        table = enter(value).ok_or_else(|| defined_twice(&path[..index], name) + ", and cannot be added to here")?;
    }
    Ok(table)
}

/// A header goes into any table that is not inline, and into the last of an array of such tables.
fn open_to_headers(value: &mut Value) -> Option<&mut Table> {
    let table = match value {
        Value::Array(items) => items.last_mut()?,
        other => other,
    };
    match table {
        Value::Table(table) if table.origin != Origin::Inline => Some(table),
        _ => None,
    }
}

/// A dotted key defines each table that it goes into, so nothing else may have done that.
fn open_to_dotted_keys(value: &mut Value) -> Option<&mut Table> {
    let Value::Table(table @ Table { origin: Origin::Implied | Origin::DottedKey, .. }) = value else { return None };
    table.origin = Origin::DottedKey;
    Some(table)
}

fn empty(origin: Origin) -> Value {
    Value::Table(Table { origin, ..Table::default() })
}

fn check_depth(depth: usize) -> Result<(), String> {
    if depth > MAX_DEPTH { Err(format!("tables and arrays nest over {MAX_DEPTH} deep here")) } else { Ok(()) }
}

fn defined_twice(parents: &[impl AsRef<str>], name: &str) -> String {
    let parts: Vec<String> =
        parents.iter().map(AsRef::as_ref).chain([name]).map(|part| Name(part).to_string()).collect();
    format!("`{}` is already defined", parts.join("."))
}
