//! Follows `import` lines, as the macro does. A path means the exported grammar that has its last name.

use super::Source;
use proc_macro2::TokenStream;
use sentential_core::notation::rust::{self, BROKEN, Read, with_imported};
use std::collections::BTreeSet;
use std::rc::Rc;

/// The grammars of all the files that are given.
#[derive(Default)]
pub struct Library {
    grammars: Vec<Entry>,
}

struct Entry {
    source: Rc<Source>,
    body: TokenStream,
    name: String,
    is_exported: bool,
    /// Whether its own imports are being followed.
    is_open: bool,
    /// What it hands to an importer, once that is known.
    parts: Option<TokenStream>,
}

/// Longer chains of imports than this would stop rustc too.
const MAX_DEPTH: usize = 128;

impl Library {
    /// Gives its index, and what can be read of it alone.
    pub fn add(&mut self, source: Rc<Source>, body: TokenStream) -> (usize, Read) {
        let read = rust::read(body.clone());
        let (name, is_exported) = (read.module.name.to_string(), read.module.export.is_some());
        self.grammars.push(Entry { source, body, name, is_exported, is_open: false, parts: None });
        (self.grammars.len() - 1, read)
    }

    /// The file of one of the parts of a grammar.
    pub fn source_of(&self, part: &rust::Part) -> Option<&Rc<Source>> {
        Some(&self.grammars.get(part.id.parse::<usize>().ok()?)?.source)
    }

    /// Reads a grammar again, with all that it imports.
    pub fn complete(&mut self, index: usize, mut read: Read) -> Read {
        let mut input = self.grammars[index].body.clone();
        self.grammars[index].is_open = true;
        while let Some(import) = &read.pending {
            let name = import.path.clone().into_iter().last().map(|name| name.to_string()).unwrap_or_default();
            match self.find(&name, index) {
                Ok(found) => input = with_imported(self.parts(found), input),
                Err(help) => {
                    read.diagnostics = read.diagnostics.into_iter().map(|error| error.help(&help)).collect();
                    break;
                }
            }
            read = rust::read(input.clone());
        }
        self.grammars[index].is_open = false;
        read
    }

    fn parts(&mut self, index: usize) -> TokenStream {
        self.grammars[index].parts.clone().unwrap_or_else(|| {
            let body = self.grammars[index].body.clone();
            let read = self.complete(index, rust::read(body.clone()));
            let offers = BTreeSet::from_iter(read.surface.is_none().then(|| BROKEN.to_owned()));
            self.grammars[index].parts.insert(read.as_parts(&index.to_string(), &offers, body)).clone()
        })
    }

    /// The index of the exported grammar `name`, or else the help for the error.
    fn find(&self, name: &str, importer: usize) -> Result<usize, String> {
        let named =
            Vec::from_iter(self.grammars.iter().enumerate().filter(|&(at, it)| it.name == name && at != importer));
        let exported = Vec::from_iter(named.iter().filter(|(_, entry)| entry.is_exported));
        match exported[..] {
            [(_, entry)] if entry.is_open => Err("it imports this grammar, and imports cannot form a cycle".to_owned()),
            [_] if self.grammars.iter().filter(|entry| entry.is_open).count() > MAX_DEPTH => {
                Err(format!("imports are nested more than {MAX_DEPTH} levels deep"))
            }
            [&(index, _)] => Ok(index),
            [] if named.is_empty() => Err("name the file that has it with `--with FILE`".to_owned()),
            [] => Err(format!("put `#[export]` before `mod {name}`")),
            _ => Err(format!("several exported grammars are named `{name}`, and only that name is looked for")),
        }
    }
}
