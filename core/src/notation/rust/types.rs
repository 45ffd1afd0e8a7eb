//! Recognises Rust's types, generics and `where` clauses, after the Rust Reference's grammar.
//!
//! `syn` can do it, but only with the feature `derive`, which every user would wait for. Each function moves the cursor
//! past what it reads. If it fails, the cursor is at the fault, or at the bracket that has it. Expressions are left to rustc.

use super::cursor::{Cursor, flatten};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

/// A generic parameter of the header.
pub struct Parameter {
    pub kind: ParameterKind,
    /// `'a`, `T` or `N`.
    pub name: TokenStream,
    /// With its bounds.
    pub declaration: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ParameterKind {
    Lifetime,
    Type,
    Const,
}

pub(super) fn ty(cursor: &mut Cursor) -> Option<()> {
    if cursor.eat("!") || cursor.eat_word("_") {
        Some(())
    } else if cursor.eat("&") {
        lifetime(cursor);
        cursor.eat_word("mut");
        ty(cursor)
    } else if cursor.eat("*") {
        require(cursor.eat_word("const") || cursor.eat_word("mut"))?;
        ty(cursor)
    } else if cursor.eat_word("dyn") || cursor.eat_word("impl") {
        require(bounds(cursor)? > 0)
    } else if ["for", "unsafe", "extern", "fn"].iter().any(|word| cursor.at_word(word)) {
        function_pointer(cursor)
    } else if cursor.group(Delimiter::Parenthesis).is_some() {
        inside(cursor, Delimiter::Parenthesis, &|inner| list(inner, &mut ty))
    } else if cursor.group(Delimiter::Bracket).is_some() {
        inside(cursor, Delimiter::Bracket, &|inner| {
            ty(inner)?;
            require(!inner.eat(";") || !inner.take_rest().is_empty())
        })
    } else if cursor.eat("<") {
        ty(cursor)?;
        if cursor.eat_word("as") {
            path(cursor)?;
        }
        require(cursor.eat(">") && cursor.at_joined("::"))?;
        path(cursor)
    } else {
        path(cursor)?;
        require(!cursor.eat("!") || eat_if(cursor, &|token| matches!(token, TokenTree::Group(_))))
    }
}

/// `<'a, T: Clone>`.
pub(super) fn generics(cursor: &mut Cursor) -> Option<Vec<Parameter>> {
    let mut parameters = Vec::new();
    in_angles(cursor, &mut |cursor| parameter(cursor).map(|parameter| parameters.push(parameter)))?;
    Some(parameters)
}

/// What follows `where`.
pub(super) fn predicates(cursor: &mut Cursor) -> Option<()> {
    list(cursor, &mut |cursor| {
        if !lifetime(cursor) {
            binder(cursor)?;
            ty(cursor)?;
        }
        require(cursor.eat(":"))?;
        bounds(cursor).map(drop)
    })
}

/// `a::b::c`.
pub(super) fn plain_path(cursor: &mut Cursor) -> Option<()> {
    cursor.eat("::");
    segment(cursor)?;
    if cursor.at_joined("::") { plain_path(cursor) } else { Some(()) }
}

/// Whether Rust takes it as a name: it is no keyword.
pub(super) fn is_name(word: &Ident) -> bool {
    syn::parse2::<Ident>(TokenTree::from(word.clone()).into()).is_ok()
}

fn parameter(cursor: &mut Cursor) -> Option<Parameter> {
    let whole = *cursor;
    cursor.skip_attributes();
    let kind = match cursor.eat_word("const") {
        true => ParameterKind::Const,
        false if cursor.at("'") => ParameterKind::Lifetime,
        false => ParameterKind::Type,
    };
    let start = *cursor;
    require(if kind == ParameterKind::Lifetime { lifetime(cursor) } else { name(cursor) })?;
    let name = cursor.since(start).iter().cloned().collect();
    if kind == ParameterKind::Const {
        require(cursor.eat(":"))?;
        ty(cursor)?;
    } else if cursor.eat(":") {
        bounds(cursor)?;
    }
    Some(Parameter { kind, name, declaration: cursor.since(whole).iter().cloned().collect() })
}

fn path(cursor: &mut Cursor) -> Option<()> {
    cursor.eat("::");
    segment(cursor)?;
    if cursor.at("<") || cursor.at_joined("::<") {
        cursor.eat("::");
        in_angles(cursor, &mut argument)?;
    }
    if cursor.at_joined("::") && cursor.after(2).ident().is_some() { path(cursor) } else { Some(()) }
}

fn segment(cursor: &mut Cursor) -> Option<()> {
    require(["self", "Self", "super", "crate", "$crate"].iter().any(|word| cursor.eat_word(word)) || name(cursor))
}

fn argument(cursor: &mut Cursor) -> Option<()> {
    if lifetime(cursor) || constant(cursor) {
        return Some(());
    }
    ty(cursor)?;
    if cursor.eat("=") && !constant(cursor) {
        ty(cursor)?;
    } else if cursor.eat(":") {
        bounds(cursor)?;
    }
    Some(())
}

fn constant(cursor: &mut Cursor) -> bool {
    let sign = usize::from(cursor.at("-"));
    let found = matches!(cursor.after(sign).peek(), Some(TokenTree::Literal(_)))
        || cursor.group(Delimiter::Brace).is_some()
        || cursor.at_word("true")
        || cursor.at_word("false");
    cursor.take(if found { sign + 1 } else { 0 });
    found
}

/// How many there are.
fn bounds(cursor: &mut Cursor) -> Option<usize> {
    let mut count = 0;
    while !(cursor.is_done() || cursor.at(",") || cursor.at(">")) {
        bound(cursor)?;
        count += 1;
        if !cursor.eat("+") {
            break;
        }
    }
    Some(count)
}

fn bound(cursor: &mut Cursor) -> Option<()> {
    if lifetime(cursor) {
        return Some(());
    } else if cursor.group(Delimiter::Parenthesis).is_some() {
        return inside(cursor, Delimiter::Parenthesis, &bound);
    }
    cursor.eat("?");
    binder(cursor)?;
    path(cursor)?;
    if cursor.group(Delimiter::Parenthesis).is_some() { signature(cursor) } else { Some(()) }
}

fn function_pointer(cursor: &mut Cursor) -> Option<()> {
    binder(cursor)?;
    cursor.eat_word("unsafe");
    if cursor.eat_word("extern") {
        eat_if(cursor, &|token| matches!(token, TokenTree::Literal(_)));
    }
    require(cursor.eat_word("fn"))?;
    signature(cursor)
}

/// `(name: A, B) -> C`.
fn signature(cursor: &mut Cursor) -> Option<()> {
    inside(cursor, Delimiter::Parenthesis, &|inner| {
        list(inner, &mut |cursor| {
            let is_named = cursor.ident().is_some_and(|word| word == "_" || is_name(word))
                && cursor.after(1).at(":")
                && !cursor.after(1).at_joined("::");
            cursor.take(if is_named { 2 } else { 0 });
            if cursor.eat("...") { Some(()) } else { ty(cursor) }
        })
    })?;
    if cursor.eat("->") { ty(cursor) } else { Some(()) }
}

/// `for<'a>`, if it is there.
fn binder(cursor: &mut Cursor) -> Option<()> {
    if cursor.eat_word("for") { generics(cursor).map(drop) } else { Some(()) }
}

fn lifetime(cursor: &mut Cursor) -> bool {
    let found = cursor.at("'");
    cursor.take(if found { 2 } else { 0 });
    found
}

fn name(cursor: &mut Cursor) -> bool {
    eat_if(cursor, &|token| matches!(token, TokenTree::Ident(word) if is_name(word)))
}

type Item<'a> = &'a mut dyn FnMut(&mut Cursor) -> Option<()>;

/// Items with commas between or after them, up to the end or a `>`.
fn list(cursor: &mut Cursor, item: Item) -> Option<()> {
    while !cursor.is_done() && !cursor.at(">") {
        item(cursor)?;
        if !cursor.eat(",") {
            break;
        }
    }
    Some(())
}

fn in_angles(cursor: &mut Cursor, item: Item) -> Option<()> {
    require(cursor.eat("<"))?;
    list(cursor, item)?;
    require(cursor.eat(">"))
}

fn inside(cursor: &mut Cursor, delimiter: Delimiter, contents: &dyn Fn(&mut Cursor) -> Option<()>) -> Option<()> {
    let tokens = flatten(cursor.group(delimiter)?.stream());
    let mut inner = Cursor::new(&tokens, cursor.here());
    contents(&mut inner)?;
    require(inner.is_done())?;
    cursor.take(1);
    Some(())
}

fn eat_if(cursor: &mut Cursor, test: &dyn Fn(&TokenTree) -> bool) -> bool {
    let found = cursor.peek().is_some_and(test);
    cursor.take(usize::from(found));
    found
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}
