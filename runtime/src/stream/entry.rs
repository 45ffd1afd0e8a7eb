//! What the generated code of an entry point's stream is made of.

use super::Seams;
use crate::scan::Source;

/// What a stream has to know of its entry point.
pub struct StreamEntry {
    pub(super) index: usize,
    /// Whether the parser may see the text after a sentence, as it has to for some lexers.
    pub(super) sees_rest: bool,
    /// Whether a reading can go on after a push. Not if its state borrows the text.
    pub(super) resumes: bool,
    pub(super) seams: Option<Seams>,
}

impl StreamEntry {
    pub const fn new(index: usize, sees_rest: bool, resumes: bool, seams: Option<Seams>) -> Self {
        StreamEntry { index, sees_rest, resumes, seams }
    }
}

/// The result of `parse`, as a stream wants it.
#[inline]
pub fn to_end<S: Source + ?Sized, T, E>(input: &S, parsed: Result<T, E>) -> Result<(T, usize), Option<E>> {
    parsed.map(|value| (value, input.bytes().len())).map_err(Some)
}

/// No type has this, so that a grammar with `extern token` can say why it has no streams.
#[diagnostic::on_unimplemented(
    message = "a grammar with `extern token` has no streams",
    label = "a stream takes bytes, and has to know where a token might go on",
    note = "collect your lexer's tokens, and call `parse_prefix` for each sentence"
)]
pub trait HasOwnLexer {}

/// An entry point's `stream()` and `Stream`, but for its `next`. The last argument is the state that it keeps.
#[doc(hidden)]
#[macro_export]
macro_rules! __stream {
    ($function:ident, $stream:ident, $is_text:literal $(, $state:ty)?) => {
        /// Parses one sentence after another, from input that comes in pieces.
        #[inline]
        pub fn $function() -> $stream {
            $stream($crate::StreamBuffer::__new($is_text) $(, ::core::cell::RefCell::new(::core::option::Option::<$state>::None))?)
        }

        /// Takes input in pieces, and gives its sentences. After an error it gives none until `skip_past`.
        pub struct $stream($crate::StreamBuffer $(, ::core::cell::RefCell<::core::option::Option<$state>>)?);

        impl ::core::ops::Deref for $stream {
            type Target = $crate::StreamBuffer;

            #[inline]
            fn deref(&self) -> &$crate::StreamBuffer {
                &self.0
            }
        }

        impl ::core::ops::DerefMut for $stream {
            #[inline]
            fn deref_mut(&mut self) -> &mut $crate::StreamBuffer {
                &mut self.0
            }
        }

        impl ::core::fmt::Debug for $stream {
            #[inline]
            fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, __formatter)
            }
        }
    };
}
