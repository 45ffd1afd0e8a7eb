//! Writes the states of the automaton as labelled blocks and loops.
//!
//! The code reads `__bytes` at `__i`, for a token that began at `__start` with `__byte`. It never falls through:
//! besides its [`Exits`], it may `break '__slow`. Where it has no such break, an `if true` around it keeps rustc
//! from reporting the code after it as unreachable.

use super::run;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::format_ident;
use sentential_core::ids::TokenId;
use sentential_core::lexer::fast::{Branch, ByteSet, Choice, Flow, FlowNode, Run};
use syn::Lifetime;

/// With more ranges than this, a byte is classified by a table and not by comparisons.
const MAX_RANGES_IN_TEST: usize = 2;
const MAX_RANGES_IN_MATCH: usize = 6;
const MIN_FIRST_BYTES_OF_NAMES: usize = 20;

/// What the code does with a match.
pub enum Exits<'a> {
    /// The token is known, and so is that `__byte` is one of `first_bytes`: returns its end.
    End { first_bytes: ByteSet },
    /// Breaks `'__found` with the token, or after a skip continues `'__next`.
    Tokens { contextual_keywords: &'a [TokenId] },
}

#[derive(Default)]
pub struct Writer {
    /// For each byte and the end of input, the number of the set that has it, from 1; or 0.
    tables: Vec<Vec<u8>>,
}

/// A pattern of ranges that matches just these bytes.
pub fn byte_pattern(bytes: ByteSet) -> TokenStream {
    let ranges = bytes.ranges().into_iter().map(|(first, last)| {
        let (from, to) = (Literal::u8_unsuffixed(first), Literal::u8_unsuffixed(last));
        if first == last { code!(#from) } else { code!(#from..=#to) }
    });
    code!(#(#ranges)|*)
}

/// The token that ends here whatever follows, if its number fits in a byte table.
fn only_token(flow: &Flow) -> Option<u8> {
    let Flow::Accept(choices) = flow else { return None };
    let choice = choices
        .first()
        .filter(|choice| !choice.is_conditional && !choice.may_be_keyword && choice.scanner.is_none())?;
    choice.token?.0.try_into().ok()
}

fn label(kind: &str, state: usize) -> Lifetime {
    Lifetime::new(&format!("'__{kind}_{state}"), Span::mixed_site())
}

fn table_name(index: usize) -> Ident {
    format_ident!("__BYTES_{index}")
}

impl Writer {
    /// The tables that the code so far refers to.
    pub fn byte_tables(&self) -> TokenStream {
        let tables = self.tables.iter().enumerate().map(|(index, table)| {
            let (name, table) = (table_name(index), Literal::byte_string(table));
            code!(static #name: [::core::primitive::u8; 257] = *#table;)
        });
        tables.collect()
    }

    fn table(&mut self, sets: &[ByteSet]) -> Ident {
        let mut table = vec![0; 257];
        for (set, number) in sets.iter().zip(1..=u8::MAX) {
            for (first, last) in set.ranges() {
                table[usize::from(first)..=usize::from(last)].fill(number);
            }
        }
        table_name(self.tables.iter().position(|known| *known == table).unwrap_or_else(|| {
            self.tables.push(table);
            self.tables.len() - 1
        }))
    }

    /// Whether `__byte` is one of `bytes`.
    pub fn test(&mut self, bytes: ByteSet) -> TokenStream {
        if bytes.is_empty() {
            code!(false)
        } else if bytes.ranges().len() <= MAX_RANGES_IN_TEST {
            let pattern = byte_pattern(bytes);
            code!(::core::matches!(__byte, #pattern))
        } else {
            self.look_up(bytes)
        }
    }

    /// Whether `__byte` is one of `bytes`, by a table.
    pub fn look_up(&mut self, bytes: ByteSet) -> TokenStream {
        let table = self.table(&[bytes]);
        code!(#table[__byte as ::core::primitive::usize] != 0)
    }

    /// The cheapest test that the printable bytes of `wanted` pass, and no byte of `unwanted` does.
    pub fn separate(&mut self, wanted: ByteSet, unwanted: ByteSet) -> TokenStream {
        let printable = wanted & ByteSet::range(b' ', b'~');
        let covering =
            (!unwanted).ranges().into_iter().find(|&(first, last)| !printable.intersects(!ByteSet::range(first, last)));
        match covering {
            Some((first, 0xFF)) => {
                let first = Literal::u8_unsuffixed(first);
                code!(__byte >= #first)
            }
            Some((first, last)) => self.test(ByteSet::range(first, last)),
            None => self.test(wanted),
        }
    }

    /// The code from a token's first byte, which is in `__byte`, to its exits.
    pub fn root(&mut self, root: &FlowNode, exits: &Exits) -> TokenStream {
        let Branch::OnByte { arms, otherwise } = &root.branch else { return self.node(root, exits) };
        let covered: ByteSet = arms.iter().map(|&(bytes, _)| bytes).collect();
        let branch = match (exits, arms.split_last()) {
            (Exits::End { first_bytes }, Some(((_, last), others))) if covered == *first_bytes => {
                let last = self.step(last, exits);
                self.on_byte(code!(__byte), others, last, exits)
            }
            (Exits::Tokens { .. }, _) => {
                let (single, mut others): (Vec<_>, Vec<_>) =
                    arms.iter().cloned().partition(|(_, then)| only_token(then).is_some());
                let (names, single) = (self.names(&mut others, exits), self.single_bytes(&single));
                let otherwise = self.flow(otherwise, exits);
                let others = self.on_byte(code!(__byte), &others, otherwise, exits);
                code!(#names #single #others)
            }
            _ => {
                let otherwise = self.flow(otherwise, exits);
                self.on_byte(code!(__byte), arms, otherwise, exits)
            }
        };
        self.joined(root, branch, exits)
    }

    /// Takes out an arm that a whole alphabet leads to. Such tokens are the most common, so they get the first test.
    fn names(&mut self, arms: &mut Vec<(ByteSet, Flow)>, exits: &Exits) -> Option<TokenStream> {
        let is_wide = |(bytes, _): &(ByteSet, Flow)| (*bytes & !ByteSet::HIGH).len() >= MIN_FIRST_BYTES_OF_NAMES;
        let (bytes, then) = arms.remove(arms.iter().position(is_wide)?);
        let (test, step) = (self.look_up(bytes), self.step(&then, exits));
        Some(code!(if #test { #step }))
    }

    /// Tokens of one byte are looked up. A jump would have to guess which of them comes next.
    fn single_bytes(&mut self, arms: &[(ByteSet, Flow)]) -> Option<TokenStream> {
        let mut sets = Vec::new();
        for (bytes, then) in arms {
            let number = only_token(then)?.into();
            sets.resize(sets.len().max(number), ByteSet::EMPTY);
            sets[number - 1] |= *bytes;
        }
        let table = (!sets.is_empty()).then(|| self.table(&sets))?;
        Some(code! {
            if let __token @ 1.. = #table[__byte as ::core::primitive::usize] {
                __i += 1;
                break '__found __token as ::core::primitive::u32;
            }
        })
    }

    fn node(&mut self, node: &FlowNode, exits: &Exits) -> TokenStream {
        let guard = node.may_overrun.then(|| {
            code!(if __lexer.has_overrun(__i) {
                break '__slow;
            })
        });
        let run = node.run.as_ref().map(|run| match run {
            Run::Until { spans, ascii_only, stop } => run::until(spans, *ascii_only, *stop),
            Run::While { spans } => run::within(spans),
            Run::Table(bytes) => {
                let table = self.table(&[*bytes]);
                code!(__i = __rt::skip_while(__bytes, __i, &#table);)
            }
        });
        let branch = match &node.branch {
            Branch::Exactly(bytes, then) => {
                let (length, bytes, then) = (bytes.len(), Literal::byte_string(bytes), self.flow(then, exits));
                code!(if !__rt::has_bytes(__bytes, __i, #bytes) { break '__slow; } __i += #length; #then)
            }
            Branch::OnByte { arms, otherwise } => {
                let otherwise = self.flow(otherwise, exits);
                self.on_byte(code!(__rt::byte_at(__bytes, __i)), arms, otherwise, exits)
            }
        };
        let body = self.joined(node, branch, exits);
        let label = label("loop", node.state);
        if node.is_loop { code!(#label: loop { #guard #run #body }) } else { code!(#guard #run #body) }
    }

    fn joined(&mut self, node: &FlowNode, branch: TokenStream, exits: &Exits) -> TokenStream {
        node.joins.iter().fold(branch, |inner, (state, then)| {
            let (label, then) = (label("join", *state), self.flow(then, exits));
            code!(#label: { #inner } #then)
        })
    }

    fn on_byte(
        &mut self,
        byte: TokenStream,
        arms: &[(ByteSet, Flow)],
        otherwise: TokenStream,
        exits: &Exits,
    ) -> TokenStream {
        let sets = arms.iter().map(|&(bytes, _)| bytes).collect::<Vec<_>>();
        let steps = arms.iter().map(|(_, then)| self.step(then, exits)).collect::<Vec<_>>();
        if arms.is_empty() {
            otherwise
        } else if sets.iter().map(|set| set.ranges().len()).sum::<usize>() <= MAX_RANGES_IN_MATCH {
            let patterns = sets.into_iter().map(byte_pattern);
            code!(match #byte { #(#patterns => { #steps })* _ => { #otherwise } })
        } else {
            let (table, numbers) = (self.table(&sets), (1..=sets.len()).map(Literal::usize_unsuffixed));
            code!(match #table[#byte as ::core::primitive::usize] { #(#numbers => { #steps })* _ => { #otherwise } })
        }
    }

    fn step(&mut self, then: &Flow, exits: &Exits) -> TokenStream {
        let then = self.flow(then, exits);
        code!(__i += 1; #then)
    }

    fn flow(&mut self, flow: &Flow, exits: &Exits) -> TokenStream {
        let jump = |keyword: TokenStream, label: Lifetime| code!(#keyword #label;);
        match flow {
            Flow::Slow => code!(break '__slow;),
            Flow::Accept(choices) => choices.iter().rev().fold(code!(break '__slow;), |otherwise, choice| {
                let taken = accept(choice, exits);
                match choice.token.filter(|_| choice.is_conditional) {
                    Some(TokenId(token)) => code!(if __acceptable.has(__rt::Token(#token)) { #taken } #otherwise),
                    None => taken,
                }
            }),
            Flow::Break(state) => jump(code!(break), label("join", *state)),
            Flow::Continue(state) => jump(code!(continue), label("loop", *state)),
            Flow::Node(node) => self.node(node, exits),
        }
    }
}

fn accept(choice: &Choice, exits: &Exits) -> TokenStream {
    let scan = choice.scanner.map(|scanner| {
        code! {
            let ::core::option::Option::Some(__end) = __lexer.run_scanner(#scanner, __start, __i) else { break '__slow };
            __i = __end;
        }
    });
    let exit = match (exits, choice.token) {
        (Exits::End { .. }, _) => code!(return ::core::option::Option::Some(__i);),
        (Exits::Tokens { .. }, None) => code!(continue '__next;),
        (Exits::Tokens { contextual_keywords }, Some(TokenId(token))) if choice.may_be_keyword => {
            let contextual = contextual_keywords.iter().map(|keyword| keyword.0);
            let check = (!contextual_keywords.is_empty()).then(|| {
                code!(if ::core::matches!(__word, #(#contextual)|*) && !__acceptable.has(__rt::Token(__word)) { break '__found #token; })
            });
            code!(let __word = __KEYWORDS.find(__bytes, __start, __i, #token); #check break '__found __word;)
        }
        (Exits::Tokens { .. }, Some(TokenId(token))) => code!(break '__found #token;),
    };
    code!(#scan #exit)
}
