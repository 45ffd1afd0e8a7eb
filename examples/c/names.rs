//! Which names are types at the place that the parser has reached.
//!
//! Each declaration keeps its offset. So a scope needs no effect at its start: its end forgets all from that offset on.

use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};

/// The types that GCC knows without a declaration. They are no keywords, since glibc declares some for other compilers.
const BUILT_IN: &str = "__builtin_va_list __int128_t __uint128_t __float80 __float128 __bf16 \
    _Float16 _Float32 _Float32x _Float64 _Float64x _Float128 _Decimal32 _Decimal64 _Decimal128";

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Type,
    /// A variable, a function, a parameter or an enumerator.
    Value,
}

/// A declaration that made a type of a name, or hid one. No other kind matters to the syntax.
struct Change<'input> {
    name: &'input str,
    offset: usize,
}

/// A declarator whose name is read, but not yet in scope: in `int T[sizeof(T)]`, the second `T` is still the type.
struct Pending<'input> {
    name: &'input str,
    offset: usize,
    /// What the first parameter list after the name changed.
    parameters: Option<Vec<Change<'input>>>,
}

pub struct Names<'input> {
    types: HashSet<&'input str, BuildHasherDefault<Fnv>>,
    changes: Vec<Change<'input>>,
    /// Innermost last: a parameter's declarator is within its function's.
    pending: Vec<Pending<'input>>,
}

impl Default for Names<'_> {
    fn default() -> Self {
        Names { types: BUILT_IN.split(' ').collect(), changes: Vec::new(), pending: Vec::new() }
    }
}

impl<'input> Names<'input> {
    pub fn is_type(&self, name: &str) -> bool {
        self.types.contains(name)
    }

    pub fn declare(&mut self, name: &'input str, offset: usize, meaning: Meaning) {
        if self.is_type(name) != (meaning == Meaning::Type) {
            self.flip(name);
            self.changes.push(Change { name, offset });
        }
    }

    /// Ends the scope that began at `start`.
    pub fn forget_since(&mut self, start: usize) {
        while let Some(change) = self.changes.pop_if(|change| change.offset >= start) {
            self.flip(change.name);
        }
        while self.pending.pop_if(|pending| pending.offset >= start).is_some() {}
    }

    pub fn begin_declarator(&mut self, name: &'input str, offset: usize) {
        self.pending.push(Pending { name, offset, parameters: None });
    }

    pub fn end_declarator(&mut self, meaning: Meaning) {
        if let Some(Pending { name, offset, .. }) = self.pending.pop() {
            self.declare(name, offset, meaning);
        }
    }

    /// Members have a name space of their own, so they hide no type.
    pub fn end_member(&mut self) {
        self.pending.pop();
    }

    /// Ends the scope of a parameter list. The first after a name is kept, since a body may follow:
    /// that of `int (*f(int a))(int b)` sees `a`.
    pub fn end_parameters(&mut self, start: usize) {
        let outer = self.changes.iter().rposition(|change| change.offset < start).map_or(0, |last| last + 1);
        let parameters = self.changes.split_off(outer);
        parameters.iter().for_each(|change| self.flip(change.name));
        if let Some(function) = self.pending.last_mut() {
            function.parameters.get_or_insert(parameters);
        }
    }

    /// Brings a function's parameters into scope again.
    pub fn begin_body(&mut self) {
        for Change { name, offset } in self.pending.last_mut().and_then(|it| it.parameters.take()).unwrap_or_default() {
            self.declare(name, offset, Meaning::Value);
        }
    }

    /// After a mistake in a declaration, its names still count, but not those of a parameter list that is left open.
    pub fn end_broken(&mut self, start: usize, meaning: Meaning) {
        if let Some(&Pending { name, offset, .. }) = self.pending.iter().find(|pending| pending.offset >= start) {
            self.forget_since(offset);
            self.declare(name, offset, meaning);
        }
    }

    fn flip(&mut self, name: &'input str) {
        if !self.types.remove(name) {
            self.types.insert(name);
        }
    }
}

/// The FNV-1a hash. Every name in the input is looked up, and on short text this is faster than the default.
struct Fnv(u64);

impl Default for Fnv {
    fn default() -> Self {
        Fnv(0xcbf2_9ce4_8422_2325)
    }
}

impl Hasher for Fnv {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
