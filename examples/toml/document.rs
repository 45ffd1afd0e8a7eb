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

pub type Pair<'input> = (Key<'input>, Value<'input>);

#[derive(Default)]
pub struct Document<'input> {
    root: Table<'input>,
    /// The key in the latest header.
    header: Vec<Cow<'input, str>>,
    /// That header's table. It is kept out of `root` until the next header, so that no line has to search for it.
    section: Table<'input>,
}

impl<'input> Document<'input> {
    /// `key = value`
    pub fn insert(&mut self, pair: Pair<'input>) -> Result<(), String> {
        insert(&mut self.section, pair)
    }

    /// `[key]`
    pub fn open_table(&mut self, key: Key<'input>) -> Result<(), String> {
        self.open(key, |entry| match entry.or_insert_with(|| empty(Origin::Implied)) {
            Value::Table(table) if table.origin == Origin::Implied => Some(table),
            _ => None,
        })
    }

    /// `[[key]]`
    pub fn append_table(&mut self, key: Key<'input>) -> Result<(), String> {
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

    pub fn finish(mut self) -> Table<'input> {
        self.close_section();
        self.root
    }

    /// `define` gives the new section's table, or `None` if the key is taken.
    fn open(
        &mut self,
        key: Key<'input>,
        define: for<'a> fn(Entry<'a, Cow<'input, str>, Value<'input>>) -> Option<&'a mut Table<'input>>,
    ) -> Result<(), String> {
        self.close_section();
        check_depth(key.parents.len() + 1)?;
        let parent = descend(&mut self.root, &key.parents, open_to_headers)?;
        let table = define(parent.entries.entry(key.name.clone()));
        let table = table.ok_or_else(|| defined_twice(&key.parents, &key.name))?;
        table.origin = Origin::Header;
        self.section = mem::take(table);
        self.header.clear();
        self.header.extend(key.parents.into_iter().chain([key.name]));
        Ok(())
    }

    fn close_section(&mut self) {
        let place = descend(&mut self.root, &self.header, open_to_headers).expect("the header has made its table");
        *place = mem::take(&mut self.section);
    }
}

/// `{ key = value, … }`
pub fn inline_table(pairs: Vec<Pair>) -> Result<Table, String> {
    let mut table = Table { origin: Origin::Inline, ..Table::default() };
    for pair in pairs {
        insert(&mut table, pair)?;
    }
    Ok(table)
}

fn insert<'input>(table: &mut Table<'input>, (Key { parents, name }, value): Pair<'input>) -> Result<(), String> {
    check_depth(parents.len() + 1 + value.depth())?;
    match descend(table, &parents, open_to_dotted_keys)?.entries.insert(name.clone(), value) {
        Some(_) => Err(defined_twice(&parents, &name)),
        None => Ok(()),
    }
}

/// Follows `path`, and makes the tables that are missing. `enter` refuses the values that may not be added to.
fn descend<'a, 'input>(
    mut table: &'a mut Table<'input>,
    path: &[Cow<'input, str>],
    enter: fn(&'a mut Value<'input>) -> Option<&'a mut Table<'input>>,
) -> Result<&'a mut Table<'input>, String> {
    for (index, name) in path.iter().enumerate() {
        let value = table.entries.entry(name.clone()).or_insert_with(|| empty(Origin::Implied));
        table = enter(value).ok_or_else(|| defined_twice(&path[..index], name) + ", and cannot be added to here")?;
    }
    Ok(table)
}

/// A header goes into any table that is not inline, and into the last of an array of such tables.
fn open_to_headers<'a, 'input>(value: &'a mut Value<'input>) -> Option<&'a mut Table<'input>> {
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
fn open_to_dotted_keys<'a, 'input>(value: &'a mut Value<'input>) -> Option<&'a mut Table<'input>> {
    let Value::Table(table @ Table { origin: Origin::Implied | Origin::DottedKey, .. }) = value else { return None };
    table.origin = Origin::DottedKey;
    Some(table)
}

fn empty<'input>(origin: Origin) -> Value<'input> {
    Value::Table(Table { origin, ..Table::default() })
}

fn check_depth(depth: usize) -> Result<(), String> {
    if depth > MAX_DEPTH { Err(format!("tables and arrays nest over {MAX_DEPTH} deep here")) } else { Ok(()) }
}

fn defined_twice(parents: &[Cow<str>], name: &str) -> String {
    let parts: Vec<String> =
        parents.iter().map(AsRef::as_ref).chain([name]).map(|part| Name(part).to_string()).collect();
    format!("`{}` is already defined", parts.join("."))
}
