//! What the code around a user's action needs.

use crate::Span;
use crate::scan::Source;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::marker::PhantomData;
use core::ops::{Index, Range};

/// What `?` makes of any error, in a grammar without `type Error`. It is one word, to keep results small.
#[expect(clippy::box_collection, reason = "a `String` is three words")]
pub struct Message(Box<String>);

impl<E: Display> From<E> for Message {
    #[cold]
    fn from(error: E) -> Self {
        Message(Box::new(error.to_string()))
    }
}

impl Message {
    pub fn into_string(self) -> String {
        *self.0
    }
}

/// Calls a closure whose parameters have no written types: passing the values first lets rustc infer them.
#[inline(always)]
pub fn apply<A, T>(arguments: A, action: impl FnOnce(A) -> T) -> T {
    action(arguments)
}

/// Tells rustc the type of a value. A witness stands for a type that has no name.
#[inline(always)]
pub fn typed<T>(value: T, _: PhantomData<T>) -> T {
    value
}

/// The witness for the type of a stack's items.
#[inline(always)]
pub fn items_of<T>(_: &[T]) -> PhantomData<T> {
    PhantomData
}

/// The witness for the type that a closure returns.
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

/// What `report!` does within an action. The caller hands the errors on.
#[cold]
pub fn report<X, E: From<X>>(error: X, reported: &mut Vec<E>) {
    reported.push(E::from(error));
}

/// The text of an `extern` token's span, which need not lie in the source.
#[inline]
pub fn text_or_none<S>(input: &S, span: Span) -> &S
where
    S: Source + Index<Range<usize>, Output = S> + ?Sized,
{
    &input[if span.end <= input.bytes().len() { span.range() } else { 0..0 }]
}
