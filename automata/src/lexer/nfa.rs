//! Thompson's construction ("Regular expression search algorithm", 1968), built from the end backwards.

use super::alphabet::{CharSet, decode};
use super::{Entry, EntryId};
use crate::diagnostic::Diagnostic;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;
use std::collections::HashMap;

/// The most nodes of all tokens together, with counted repetitions written out.
const MAX_NODES: usize = 100_000;

pub type NfaNodeId = usize;

pub enum NfaNode {
    /// Takes a character of `Nfa::sets[set]`.
    Char {
        set: usize,
        next: NfaNodeId,
    },
    Fork(Vec<NfaNodeId>),
    Accept(EntryId),
}

pub struct Nfa {
    pub nodes: Vec<NfaNode>,
    pub sets: Vec<CharSet>,
    pub starts: Vec<NfaNodeId>,
    /// The nodes of an entry are consecutive: this is the first of each.
    pub owners: Vec<(NfaNodeId, EntryId)>,
    set_ids: HashMap<CharSet, usize>,
    /// The sets of the classes of the current pattern, by address: a repeated class is looked up once.
    class_sets: HashMap<*const Class, usize>,
    bytes: bool,
}

struct Full;

impl Nfa {
    pub fn new(bytes: bool) -> Self {
        let (set_ids, class_sets) = Default::default();
        Nfa { nodes: Vec::new(), sets: Vec::new(), starts: Vec::new(), owners: Vec::new(), set_ids, class_sets, bytes }
    }

    /// Whether it has reached its limit of nodes.
    pub fn is_full(&self) -> bool {
        self.nodes.len() >= MAX_NODES
    }

    /// Adds a pattern that accepts as `id`. Fails if the automaton grows too large.
    pub fn add(&mut self, id: EntryId, entry: &Entry, hir: &Hir) -> Result<(), Diagnostic> {
        self.class_sets = HashMap::new();
        self.add_with(id, entry, |nfa, accept| nfa.compile(hir, accept))
    }

    pub fn add_literal(&mut self, id: EntryId, entry: &Entry, ignore_case: bool) -> Result<(), Diagnostic> {
        let text = entry.literal.as_deref().unwrap_or_default();
        if text.is_empty() {
            let error = Diagnostic::error(entry.place, "a literal cannot be empty");
            return Err(error.help("to match nothing, write `ε` or leave the alternative empty"));
        }
        self.add_with(id, entry, |nfa, accept| nfa.text(text, ignore_case, accept))
    }

    fn add_with(
        &mut self,
        id: EntryId,
        entry: &Entry,
        build: impl FnOnce(&mut Self, NfaNodeId) -> Result<NfaNodeId, Full>,
    ) -> Result<(), Diagnostic> {
        self.owners.push((self.nodes.len(), id));
        let start = self.push(NfaNode::Accept(id)).and_then(|accept| build(self, accept)).map_err(|Full| {
            Diagnostic::error(entry.place, format!("`{}` makes the lexer too large", entry.name))
                .note(format!("with their repetitions written out, all tokens together may have {MAX_NODES} parts"))
                .help("repeat with `*` or `+`, and check the length in the token's conversion")
        })?;
        self.starts.push(start);
        Ok(())
    }

    fn push(&mut self, node: NfaNode) -> Result<NfaNodeId, Full> {
        if self.is_full() {
            return Err(Full);
        }
        self.nodes.push(node);
        Ok(self.nodes.len() - 1)
    }

    fn intern(&mut self, set: CharSet) -> usize {
        *self.set_ids.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() - 1
        })
    }

    fn char(&mut self, set: CharSet, next: NfaNodeId) -> Result<NfaNodeId, Full> {
        let set = self.intern(set);
        self.push(NfaNode::Char { set, next })
    }

    fn text(&mut self, text: &[u8], ignore_case: bool, mut next: NfaNodeId) -> Result<NfaNodeId, Full> {
        for c in decode(text, self.bytes).into_iter().rev() {
            next = self.char(if ignore_case { cases_of(c, self.bytes) } else { vec![(c, c)] }, next)?;
        }
        Ok(next)
    }

    /// The pattern parser bounds the depth of this recursion.
    fn compile(&mut self, hir: &Hir, next: NfaNodeId) -> Result<NfaNodeId, Full> {
        match hir.kind() {
            // A node even here, so that the size limit also ends a repetition of nothing.
            HirKind::Empty | HirKind::Look(_) => self.push(NfaNode::Fork(vec![next])),
            HirKind::Literal(literal) => self.text(&literal.0, false, next),
            HirKind::Class(Class::Unicode(class)) if self.bytes => self.utf8(class, next),
            HirKind::Class(class) => {
                let known = self.class_sets.get(&std::ptr::from_ref(class)).copied();
                let set = known.unwrap_or_else(|| self.intern(ranges_of(class)));
                self.class_sets.insert(class, set);
                self.push(NfaNode::Char { set, next })
            }
            HirKind::Capture(capture) => self.compile(&capture.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.compile(part, next)),
            HirKind::Alternation(parts) => {
                let starts = parts.iter().map(|part| self.compile(part, next)).collect::<Result<_, _>>()?;
                self.push(NfaNode::Fork(starts))
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
        }
    }

    fn repeat(&mut self, Repetition { min, max, sub, .. }: &Repetition, next: NfaNodeId) -> Result<NfaNodeId, Full> {
        let (mut start, mut required) = (next, *min);
        if let Some(max) = max {
            for _ in *min..*max {
                let item = self.compile(sub, start)?;
                start = self.push(NfaNode::Fork(vec![item, next]))?;
            }
        } else {
            let again = self.push(NfaNode::Fork(Vec::new()))?;
            let item = self.compile(sub, again)?;
            self.nodes[again] = NfaNode::Fork(vec![item, next]);
            (start, required) = if required == 0 { (again, 0) } else { (item, required - 1) };
        }
        (0..required).try_fold(start, |next, _| self.compile(sub, next))
    }

    /// A class of code points in a grammar of bytes. Sequences share their common ends.
    fn utf8(&mut self, class: &ClassUnicode, next: NfaNodeId) -> Result<NfaNodeId, Full> {
        let (mut starts, mut shared) = (Vec::new(), HashMap::new());
        for sequence in class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())) {
            let mut node = next;
            for range in sequence.as_slice().iter().rev() {
                let key = (u32::from(range.start), u32::from(range.end), node);
                node = match shared.get(&key) {
                    Some(&known) => known,
                    None => self.char(vec![(key.0, key.1)], node)?,
                };
                shared.insert(key, node);
            }
            starts.push(node);
        }
        self.push(NfaNode::Fork(starts))
    }
}

pub fn ranges_of(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect::<Vec<_>>()
        }
        Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect::<Vec<_>>(),
    }
}

/// By Unicode's simple case folding; among bytes, by ASCII's.
fn cases_of(c: u32, bytes: bool) -> CharSet {
    match char::from_u32(c) {
        Some(letter) if bytes && letter.is_ascii_alphabetic() => vec![(c & !0x20, c & !0x20), (c | 0x20, c | 0x20)],
        Some(letter) if !bytes => {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
            class.case_fold_simple();
            ranges_of(&Class::Unicode(class))
        }
        _ => vec![(c, c)],
    }
}
