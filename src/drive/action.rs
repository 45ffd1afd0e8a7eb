//! What the code around a user's action needs.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::Display;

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
pub fn apply<A, T, E>(arguments: A, action: impl FnOnce(A) -> Result<T, E>) -> Result<T, E> {
    action(arguments)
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
