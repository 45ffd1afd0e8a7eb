//! The box of derived trees.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::ops::{Deref, DerefMut};

/// Dropping recurses through this many boxes, and keeps the deeper ones on the heap.
const MAX_RECURSION: u32 = 16;

/// A box in a derived tree, where a type would contain itself.
///
/// It derefs like [`Box`], and [`into_inner`](Self::into_inner) moves the value out. Unlike a `Box`, it drops
/// a tree of any height without recursion. It holds only the types that `grammar!` derives.
///
/// ```
/// sentential::grammar! {
///     mod sums;
///     token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };
///     pub Sum ::= left:Sum "+" right:NUM => Add | NUM => Num;
/// }
///
/// let Ok(sums::Sum::Add { left, right }) = sums::sum::parse("1+2") else { panic!() };
/// assert_eq!((left.into_inner(), right), (sums::Sum::Num(1), 2));
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Boxed<T: Detach>(Option<Box<T>>);

impl<T: Detach> Boxed<T> {
    /// Moves the value to the heap.
    #[inline]
    pub fn new(value: T) -> Self {
        Boxed(Some(Box::new(value)))
    }

    /// Moves the value out.
    #[inline]
    pub fn into_inner(mut self) -> T {
        *self.0.take().expect(EMPTY)
    }
}

const EMPTY: &str = "a box is empty only while it is dropped";

impl<T: Detach> Deref for Boxed<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.as_ref().expect(EMPTY)
    }
}

impl<T: Detach> DerefMut for Boxed<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().expect(EMPTY)
    }
}

impl<T: Detach> AsRef<T> for Boxed<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T: Detach> AsMut<T> for Boxed<T> {
    fn as_mut(&mut self) -> &mut T {
        self
    }
}

impl<T: Detach> From<T> for Boxed<T> {
    fn from(value: T) -> Self {
        Boxed::new(value)
    }
}

impl<T: Detach + fmt::Debug> fmt::Debug for Boxed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

impl<T: Detach + fmt::Display> fmt::Display for Boxed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

#[cfg(feature = "serde")]
impl<T: Detach + serde::Serialize> serde::Serialize for Boxed<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::serialize(self, serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de, T: Detach + serde::Deserialize<'de>> serde::Deserialize<'de> for Boxed<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(deserializer).map(Boxed::new)
    }
}

impl<T: Detach> Drop for Boxed<T> {
    #[inline]
    fn drop(&mut self) {
        if self.0.is_some() {
            let mut pending = Pending { boxes: Vec::new(), depth: 0 };
            self.detach(&mut pending);
            while let Some(mut deep) = pending.boxes.pop() {
                deep.detach(&mut pending);
            }
        }
    }
}

/// The boxes that are still to be dropped.
pub struct Pending<'a> {
    boxes: Vec<Box<dyn Detach + 'a>>,
    depth: u32,
}

/// A part of a derived tree.
#[diagnostic::on_unimplemented(
    message = "`Boxed` holds only the types that `grammar!` derives, and `{Self}` is not one"
)]
pub trait Detach {
    /// Empties every box in it, so that dropping it goes no deeper.
    fn detach<'a>(&mut self, pending: &mut Pending<'a>)
    where
        Self: 'a;
}

impl<T: Detach> Detach for Boxed<T> {
    fn detach<'a>(&mut self, pending: &mut Pending<'a>)
    where
        Self: 'a,
    {
        match self.0.take() {
            Some(deep) if pending.depth == MAX_RECURSION => pending.boxes.push(deep),
            Some(mut inner) => {
                pending.depth += 1;
                T::detach(&mut inner, pending);
                pending.depth -= 1;
            }
            None => {}
        }
    }
}

impl<T: Detach> Detach for Vec<T> {
    fn detach<'a>(&mut self, pending: &mut Pending<'a>)
    where
        Self: 'a,
    {
        for item in self {
            item.detach(pending);
        }
    }
}
