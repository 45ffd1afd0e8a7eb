//! Finds the grammars in a Rust file.

use super::imports::Library;
use super::origin::Origin;
use super::{Found, Source};
use crate::{Failure, Result};
use proc_macro2::TokenTree::{self, Group, Ident, Punct};
use proc_macro2::{Delimiter, Span, TokenStream};
use sentential_core::diagnostic::Diagnostic;
use sentential_core::ids::Place;
use sentential_core::notation::{rust::Read, yacc::Expected};
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

pub struct Invocation {
    /// The macro's name.
    pub span: Span,
    /// From its path to its last bracket or `;`.
    pub whole: Range<usize>,
    pub body: TokenStream,
}

pub struct RustFile {
    pub source: Rc<Source>,
    /// At least one.
    pub invocations: Vec<Invocation>,
}

impl RustFile {
    /// Fails if the file is not made of Rust tokens, or has no `grammar!`.
    pub fn read(mut source: Source) -> Result<RustFile> {
        blank_script_header(&mut source.text);
        let tokens = source.text.parse().map_err(|error: proc_macro2::LexError| {
            let diagnostic = Diagnostic::error(Place(0), "this file cannot be split into Rust tokens")
                .help("look for a quote or a bracket that is not closed, or a character that Rust does not allow");
            let start = error.span().byte_range().start;
            Failure::Diagnostics(source.render(&diagnostic, &|_| start..start + 1))
        })?;
        match invocations(tokens) {
            none if none.is_empty() => Err(Failure::Call(format!("{} has no `grammar!` in it", source.name))),
            invocations => Ok(RustFile { source: Rc::new(source), invocations }),
        }
    }
}

/// The grammars of a file, at least one. Imported grammars may also be in the files of `with`.
pub fn grammars(source: Source, with: &[PathBuf]) -> Result<Vec<Found>> {
    let (mut library, RustFile { source, invocations }) = (Library::default(), RustFile::read(source)?);
    let own = Vec::from_iter(invocations.into_iter().map(|it| (it.span, library.add(source.clone(), it.body))));
    for path in with {
        let RustFile { source: other, invocations: all } = RustFile::read(Source::read(path)?.with_unix_lines())?;
        if other.name != source.name {
            all.into_iter().for_each(|invocation| _ = library.add(other.clone(), invocation.body));
        }
    }
    let found = |(span, (index, alone)): (Span, (usize, Read))| {
        let mut read = library.complete(index, alone);
        let files = read.partial.imports.iter().zip(&read.module.parts);
        let files = files.filter_map(|(imported, part)| Some((imported.clone(), library.source_of(part)?.clone())));
        let elsewhere = files.filter(|(_, file)| !Rc::ptr_eq(file, &source)).collect();
        let origin = Origin { elsewhere, ..Origin::of_rust(source.clone(), read.places, span) };
        // So that they are printed as they were written, and not token by token.
        let tokens = read.surface.iter_mut().flat_map(|surface| &mut surface.tokens);
        for code in tokens.flat_map(|token| {
            token.conversion.iter_mut().chain(token.scanner.iter_mut().map(|scanner| &mut scanner.code))
        }) {
            code.text = origin.text(code.place).to_owned();
        }
        let (name, expected, epilogue) = (read.partial.header.name.text, Expected::default(), String::new());
        Found { name, surface: read.surface, origin, diagnostics: read.diagnostics, expected, glr: None, epilogue }
    };
    Ok(own.into_iter().map(found).collect())
}

/// Blanks a script's shebang line and its manifest between `---` fences, which are not made of tokens.
fn blank_script_header(text: &mut String) {
    let has_shebang = text.starts_with("#!") && !text[2..].trim_start().starts_with('[');
    let mut lines = text.split_inclusive('\n').enumerate().skip(has_shebang.into());
    let opening = lines.find(|(_, line)| !line.trim().is_empty()).filter(|(_, line)| line.starts_with("---"));
    let fence = opening.map(|(_, line)| &line[..line.len() - line.trim_start_matches('-').len()]);
    let closing = fence.and_then(|fence| lines.find(|(_, line)| line.trim_end() == fence));
    let count = closing.map_or(has_shebang.into(), |(index, _)| index + 1);
    let end = text.split_inclusive('\n').take(count).map(str::len).sum();
    let blank = String::from_iter(text[..end].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    text.replace_range(..end, &blank);
}

/// Every `grammar!` at any depth, in written order. Those in a `macro_rules!` are only templates.
fn invocations(file: TokenStream) -> Vec<Invocation> {
    let mut found = Vec::new();
    let mut pending = vec![file];
    while let Some(stream) = pending.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let Group(group) = token else { continue };
            // Any path may lead to the macro, as it can be renamed or re-exported, but `$grammar!` is a macro's parameter.
            match &tokens[..index] {
                [.., Punct(dollar), Ident(_), Punct(_)] if dollar.as_char() == '$' => pending.push(group.stream()),
                [.., Ident(name), Punct(bang)] if name == "grammar" && bang.as_char() == '!' => {
                    let semicolon =
                        tokens.get(index + 1).filter(|next| matches!(next, Punct(it) if it.as_char() == ';'));
                    let whole = start_of_path(&tokens[..index - 1])..semicolon.unwrap_or(token).span().byte_range().end;
                    found.push(Invocation { span: name.span(), whole, body: group.stream() });
                }
                [.., Ident(keyword), Punct(bang), _] if keyword == "macro_rules" && bang.as_char() == '!' => {}
                [.., Punct(hash)] if hash.as_char() == '#' && group.delimiter() == Delimiter::Bracket => {}
                _ => pending.push(group.stream()),
            }
        }
    }
    found.sort_by_key(|invocation| invocation.span.byte_range().start);
    found
}

/// Where the path starts that these tokens end with.
fn start_of_path(mut tokens: &[TokenTree]) -> usize {
    while let [before @ .., Punct(a), Punct(b), _] = tokens
        && [a.as_char(), b.as_char()] == [':'; 2]
    {
        if !matches!(before.last(), Some(Ident(_))) {
            return a.span().byte_range().start;
        }
        tokens = before;
    }
    tokens.last().map_or(0, |first| first.span().byte_range().start)
}
