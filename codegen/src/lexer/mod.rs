//! The lexer as code. Its items expect `__rt` to name the runtime's hidden module.

mod apart;
mod flow;
mod run;

use crate::scope::Scope;
use flow::{Exits, Writer, byte_pattern};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote_spanned};
use sentential_core::grammar::Grammar;
use sentential_core::ids::{IdVec, TokenId};
use sentential_core::lexer::Lexer;
use sentential_core::lexer::fast::{ByteSet, Plan, Shadow};
use sentential_core::notation::Code;
use sentential_core::set::TokenSet;

/// A token's scanner is inlined where it is called if it has no more states than this.
const MAX_INLINE_STATES: usize = 12;
/// The runtime's `At::key_of(Token::END)`.
const FIRST_TOKEN_KEY: u32 = 0x100;

/// Which functions a parser reads its tokens with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    /// Only `__LEXER`.
    Tables,
    /// `__peek`, and a function for each token. Not for grammars with contextual or verbatim tokens.
    Peek { is_inlined: bool },
    /// `__lex`.
    Lex,
}

pub struct LexerCode {
    plan: Plan,
    tables: TokenStream,
    /// `str` or `[u8]`.
    input: TokenStream,
    tokens: Vec<TokenId>,
    /// What of each token's name can be part of a function's, for those who read the expansion.
    words: IdVec<TokenId, String>,
}

fn word(name: &str) -> String {
    let letters = name.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "");
    if letters.is_empty() { letters } else { format!("_{letters}") }
}

/// The token that the states find. They may lack either break, so rustc is kept from seeing that they never end.
fn found(states: &TokenStream) -> TokenStream {
    code!('__found: { if true { #states } if true { break '__slow; } __rt::unreachable() })
}

impl LexerCode {
    pub fn new(grammar: &Grammar, lexer: &Lexer, code: &dyn Fn(&Code) -> TokenStream) -> Self {
        let (input, kind) = if grammar.header.bytes {
            (code!([::core::primitive::u8]), code!(Bytes))
        } else {
            (code!(::core::primitive::str), code!(Text))
        };
        let scanners = lexer.scanners().iter().map(|scanner| {
            if scanner.with_state(&grammar.header).is_some() {
                return code!(__rt::Scanner::Hook);
            }
            let scanner = code(&scanner.code);
            // So that a function of the wrong type is reported where it is named.
            let span = scanner.clone().into_iter().next().map_or_else(Span::call_site, |token| token.span());
            let argument = quote_spanned!(span=> (#scanner));
            Scope::in_parser(code!(__rt::Scanner::#kind #argument))
        });
        let packed = Literal::byte_string(&lexer.pack());
        let layout = lexer.pack_layout().into_iter().map(|packed| Literal::byte_string(&packed));
        let tables = code! {
            static __LEXER: __rt::LexerTables = __rt::LexerTables::new(#packed, &[#(#scanners),*]);
            #(static __LAYOUT: __rt::LayoutTables = __rt::LayoutTables::new(#layout);)*
        };
        let tokens = grammar.used_tokens().filter(|&token| token != TokenId::ERROR).collect::<Vec<_>>();
        let words = grammar.tokens.iter().map(|token| word(&token.name)).collect();
        LexerCode { plan: Plan::new(lexer, grammar.header.ignore_case), tables, input, tokens, words }
    }

    /// With `needs_lex`, [`Interface::Peek`] has `__lex` too.
    pub fn items(&self, interface: Interface, needs_lex: bool) -> TokenStream {
        let mut writer = Writer::default();
        let functions = match interface {
            Interface::Tables => return self.tables.clone(),
            Interface::Lex => self.lex(&mut writer),
            Interface::Peek { is_inlined } => {
                let mut functions = self.peek(is_inlined, &mut writer);
                functions.extend(self.tokens.iter().map(|&token| self.take_function(token, &mut writer)));
                functions.extend(needs_lex.then(|| self.lex_by_peeking()));
                functions
            }
        };
        let (tables, byte_tables, keywords) = (&self.tables, writer.byte_tables(), self.keywords());
        code!(#tables #byte_tables #keywords #functions)
    }

    /// The first bytes that stand for these tokens, and their other keys.
    fn key_parts(&self, tokens: &TokenSet) -> (ByteSet, Vec<u32>) {
        let bytes = tokens.iter().map(|token| self.plan.own_bytes[token]).collect();
        let scanned = tokens.iter().filter(|&token| token == TokenId::END || self.plan.scanned.contains(token));
        (bytes, scanned.map(|token| FIRST_TOKEN_KEY + token.0).collect::<Vec<_>>())
    }

    /// The keys of these tokens, in order.
    pub fn keys(&self, tokens: &TokenSet) -> Vec<u32> {
        let (bytes, scanned) = self.key_parts(tokens);
        bytes
            .ranges()
            .into_iter()
            .flat_map(|(first, last)| first..=last)
            .map(u32::from)
            .chain(scanned)
            .collect::<Vec<_>>()
    }

    /// The pattern for the keys of these tokens.
    pub fn key_pattern(&self, tokens: &TokenSet) -> TokenStream {
        let (bytes, scanned) = self.key_parts(tokens);
        let keys = scanned.into_iter().map(Literal::u32_unsuffixed).map(|key| code!(#key));
        let patterns = (!bytes.is_empty()).then(|| byte_pattern(bytes)).into_iter().chain(keys).collect::<Vec<_>>();
        // No lexer yields `error`, so its key stands in for an empty set.
        let never = Literal::u32_unsuffixed(FIRST_TOKEN_KEY + TokenId::ERROR.0);
        if patterns.is_empty() { code!(#never) } else { code!(#(#patterns)|*) }
    }

    /// Whether `__peek` has to read all of this token to know it.
    pub fn is_always_scanned(&self, token: TokenId) -> bool {
        token != TokenId::END && self.plan.own_bytes[token].is_empty()
    }

    /// The function that finds the end of this token.
    pub fn take(&self, token: TokenId) -> Ident {
        format_ident!("__take_{}{}", token.0, self.words[token])
    }

    fn keywords(&self) -> Option<TokenStream> {
        let table = self.plan.keywords.as_ref()?;
        let (slots, tails) = (Literal::byte_string(&table.slots), Literal::byte_string(&table.tails));
        let (multiplier, probes, ignore_case) = (table.multiplier, table.probes, table.ignore_case);
        Some(code! {
            const __KEYWORDS: __rt::Keywords = __rt::Keywords {
                slots: #slots, tails: #tails, multiplier: #multiplier, probes: #probes, ignore_case: #ignore_case,
            };
        })
    }

    /// The start of a function, up to its third parameter and what follows.
    fn function(&self, inline: bool, name: &Ident, parameters: TokenStream, result: TokenStream) -> TokenStream {
        let input = &self.input;
        let inline =
            if inline { code!(#[cfg_attr(not(debug_assertions), inline(always))]) } else { code!(#[inline(never)]) };
        code! {
            #inline
            fn #name(__lexer: &mut __rt::TextLexer<'_>, __input: &#input, #parameters) -> #result
        }
    }

    /// A loop that leaves `__i` at the first byte that is not blank, and that byte in `__byte`. `quick` may leave it early.
    fn skip_blanks(&self, quick: TokenStream, writer: &mut Writer) -> TokenStream {
        let blanks = self.plan.blanks;
        if blanks.is_empty() {
            return code!(let __byte = __rt::byte_at(__bytes, __i); #quick);
        }
        let mut others = blanks;
        let mut case = |byte: u8, step: TokenStream| {
            others = others & !ByteSet::range(byte, byte);
            let literal = Literal::u8_unsuffixed(byte);
            blanks.contains(byte).then(|| code!(if __byte == #literal { #step; continue; }))
        };
        let space = case(b' ', code!(__i += 1));
        // Long runs of spaces come after line ends.
        let newline = space.as_ref().and_then(|_| case(b'\n', code!(__i = __rt::skip_spaces(__bytes, __i + 1))));
        // As comparisons, the three cases would be compiled to an indirect jump, which is slower for the first two.
        let others = (!others.is_empty()).then(|| writer.look_up(others)).into_iter();
        code! {
            let __byte = loop {
                let __byte = __rt::byte_at(__bytes, __i);
                #quick #space #newline
                #(if #others { __i += 1; continue; })*
                break __byte;
            };
        }
    }

    fn peek(&self, is_inlined: bool, writer: &mut Writer) -> TokenStream {
        let Plan { blanks, shared, .. } = self.plan;
        let from = || code!(__from: ::core::primitive::usize);
        let peek = self.function(is_inlined, &format_ident!("__peek"), from(), code!(__rt::At));
        let prologue = code!(let __bytes = __rt::Source::bytes(__input); let mut __i = __from;);
        let known = code!(__rt::At { start: __i, key: __byte });
        let own: ByteSet = self.plan.own_bytes.iter().copied().collect();
        let is_known = writer.separate(own, blanks | shared);
        let skip = self.skip_blanks(code!(if #is_known { return #known; }), writer);
        if shared.is_empty() {
            return code!(#peek { #prologue #skip #known });
        }

        let scan = self.function(false, &format_ident!("__scan"), from(), code!(__rt::At));
        let is_shared = writer.test(shared);
        let states = writer.root(&self.plan.main.flow(shared).0, &Exits::Tokens { contextual_keywords: &[] });
        let found = found(&states);
        let quick_skip = self.skip_blanks(self.leave_blanks(), writer);
        code! {
            #peek { #prologue #skip __scan(__lexer, __input, __i) }
            #scan {
                #prologue
                '__next: loop {
                    #quick_skip
                    if !(#is_shared) { return #known; }
                    let __start = __i;
                    '__slow: {
                        let __token = #found;
                        __lexer.end = __i;
                        return __rt::At { start: __start, key: __rt::At::key_of(__rt::Token(__token)) };
                    }
                    if let ::core::option::Option::Some(__at) = __lexer.peek_slowly(__start) { return __at; }
                    __i = __lexer.end;
                }
            }
        }
    }

    /// One comparison that most bytes of tokens pass.
    fn leave_blanks(&self) -> TokenStream {
        let highest = self.plan.blanks.ranges().pop().map(|(_, last)| Literal::u8_unsuffixed(last)).into_iter();
        code!(#(if __byte > #highest { break __byte; })*)
    }

    fn take_function(&self, token: TokenId, writer: &mut Writer) -> TokenStream {
        let (some, own) = (code!(::core::option::Option::Some), self.plan.own_bytes[token]);
        let (body, states) = if token == TokenId::END {
            (code!(#some(__at.start)), 0)
        } else if own.is_empty() {
            (code!(#some(__lexer.end)), 0)
        } else {
            let (root, states) = self.plan.main.flow(own);
            let states_code = writer.root(&root, &Exits::End { first_bytes: own });
            let scanned = self
                .plan
                .scanned
                .contains(token)
                .then(|| code!(if __byte >= __rt::At::END { return #some(__lexer.end); }));
            let body = code! {
                let (__bytes, __start, __byte) = (__rt::Source::bytes(__input), __at.start, __at.key);
                let mut __i = __start;
                #scanned
                '__slow: { if true { #states_code } }
                __lexer.take_slowly(__start)
            };
            (body, states)
        };
        let result = code!(::core::option::Option<::core::primitive::usize>);
        let head = self.function(states <= MAX_INLINE_STATES, &self.take(token), code!(__at: __rt::At), result);
        code!(#head { #body })
    }

    fn lex_head(&self, acceptable: TokenStream) -> TokenStream {
        let parameters = code!(__from: ::core::primitive::usize, #acceptable: __rt::Acceptable<'_>);
        self.function(true, &format_ident!("__lex"), parameters, code!(__rt::Lexeme<::core::primitive::usize>))
    }

    /// It tells text that is not a token only by `Token::INVALID`, without its extent.
    fn lex_by_peeking(&self) -> TokenStream {
        let arms = self.tokens.iter().map(|&token @ TokenId(number)| {
            let (keys, take) = (self.key_pattern(&[token].into_iter().collect()), self.take(token));
            code!(#keys => (#number, #take(__lexer, __input, __at)),)
        });
        let head = self.lex_head(code!(_));
        code! {
            #head {
                let __at = __peek(__lexer, __input, if __from == 0 { __lexer.first_position() } else { __from });
                let (__token, __end) = match __at.key { #(#arms)* _ => (0, ::core::option::Option::None) };
                __at.lexeme(__rt::Token(__token), __end)
            }
        }
    }

    fn lex(&self, writer: &mut Writer) -> TokenStream {
        let (plan, head) = (&self.plan, self.lex_head(code!(mut __acceptable)));
        let (verbatim, contextual, functions) =
            (self.verbatim(writer), self.contextual(writer), self.functions_apart(writer));
        // The table form knows about the byte-order mark.
        let mark = if plan.skips_byte_order_mark { ByteSet::range(0xEF, 0xEF) } else { ByteSet::EMPTY };
        let exits = Exits::Tokens { contextual_keywords: &plan.contextual_keywords };
        let states = writer.root(&plan.main.flow(!(plan.blanks | mark)).0, &exits);
        let found = found(&states);
        let skip = self.skip_blanks(self.leave_blanks(), writer);
        let is_guarded = (!plan.guarded_starts.is_empty()).then(|| writer.test(plan.guarded_starts)).into_iter();
        let shadows = plan.shadows.iter().map(|Shadow { token: TokenId(token), guard, over }| {
            let over = over.iter().map(|token| token.0);
            code!(#(#over)|* if __lexer.guard(#guard, __start, __i) => #token,)
        });
        let shadows =
            (!plan.shadows.is_empty()).then(|| code!(let __token = match __token { #(#shadows)* _ => __token };));
        // What escapes stays out of registers.
        let acceptable = if plan.has_conditional_tokens { code!(__acceptable.as_fn()) } else { code!(|_| true) };
        code! {
            #functions
            #head {
                let __bytes = __rt::Source::bytes(__input);
                let mut __i = __from;
                #verbatim
                '__next: loop {
                    #skip
                    let __start = __i;
                    #contextual
                    '__slow: {
                        #(if #is_guarded { break '__slow; })*
                        let __token = #found;
                        #shadows
                        return __rt::Lexeme { token: __rt::Token(__token), span: __rt::Span::new(__start, __i), next: __i };
                    }
                    if __byte == __rt::At::END {
                        return __rt::Lexeme { token: __rt::Token::END, span: __rt::Span::new(__start, __start), next: __start };
                    }
                    return __lexer.lex_slowly(__start, &mut #acceptable).in_registers();
                }
            }
        }
    }
}
