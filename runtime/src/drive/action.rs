//! What the code around a user's action needs.

use crate::{ParseError, Span};
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::marker::PhantomData;

/// What `?` makes of any error, in a grammar without `type Error`. It is one word, to keep results small.
#[expect(clippy::box_collection, reason = "a `String` is three words")]
pub struct Message(Box<String>);

impl<E: Display> From<E> for Message {
    #[cold]
    fn from(error: E) -> Self {
        Message(Box::new(error.to_string()))
    }
}

/// Keeps an action's error, and stops the parse.
#[cold]
pub fn fail<T, E>(failure: &mut Option<ParseError<E>>, source: &[u8], span: Span, error: E) -> Option<T> {
    *failure = Some(ParseError::from_action(source, span, error));
    None
}

#[cold]
pub fn fail_with_message<T>(failure: &mut Option<ParseError>, source: &[u8], span: Span, error: Message) -> Option<T> {
    *failure = Some(ParseError::from_message(source, span, *error.0));
    None
}

/// Calls a closure whose parameters have no written types: passing the values first lets rustc infer them.
#[inline(always)]
pub fn apply<A, T>(arguments: A, action: impl FnOnce(A) -> T) -> T {
    action(arguments)
}

/// Tells rustc the type of a value. The next two make the witness, for a type that has no name.
#[inline(always)]
pub fn typed<T>(value: T, _: PhantomData<T>) -> T {
    value
}

#[inline(always)]
pub fn items_of<T>(_: &[T]) -> PhantomData<T> {
    PhantomData
}

#[inline(always)]
pub fn result_of<A, T>(_: impl FnOnce(A) -> T) -> PhantomData<T> {
    PhantomData
}

/// An argument that the grammar takes by value. `get` copies it if it can, and else lends it.
pub struct Argument<'a, T>(pub &'a mut T);

impl<T: Copy> Argument<'_, T> {
    #[inline(always)]
    pub fn get(self) -> T {
        *self.0
    }
}

/// Found only where the inherent method does not apply.
pub trait Borrowed<'a, T> {
    fn get(self) -> &'a mut T;
}

impl<'a, T> Borrowed<'a, T> for Argument<'a, T> {
    #[inline(always)]
    fn get(self) -> &'a mut T {
        self.0
    }
}

/// As `unreachable!()`, but with a type other than `!`.
pub fn unreachable<T>() -> T {
    unreachable!("only `if true` leads here")
}

/// Generated code imports this under the names of its variables, to hide the user's constants of those names.
pub fn variable() {}
