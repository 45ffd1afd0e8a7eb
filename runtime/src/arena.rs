//! What `#[arena]` allocates with.

use alloc::vec::Vec;

/// Where a grammar with `#[arena]` puts its boxed fields and its lists: bumpalo's `Bump`.
///
/// ```
/// sentential::grammar! {
///     #[arena]
///     mod lists;
///     pub List ::= "(" items:List* ")" ;
/// }
///
/// let arena = sentential::Arena::new();
/// let list = lists::list::parse("(()())", &arena).unwrap();
/// assert_eq!(list.items, [lists::List { items: &[] }, lists::List { items: &[] }]);
/// ```
pub type Arena = bumpalo::Bump;

/// Generated code checks each type that it can name, and points at it. This is for the others.
const fn assert_needs_no_drop<T>() {
    assert!(!core::mem::needs_drop::<T>(), "a value in the arena must not need dropping, as the arena never drops it");
}

#[inline]
pub fn to_arena<T>(arena: &Arena, value: T) -> &T {
    const { assert_needs_no_drop::<T>() };
    arena.alloc(value)
}

/// Moves the items from `start` on to the arena.
#[inline]
pub fn split_to_arena<'arena, T>(arena: &'arena Arena, stack: &mut Vec<T>, start: usize) -> &'arena [T] {
    const { assert_needs_no_drop::<T>() };
    if start == stack.len() { &[] } else { arena.alloc_slice_fill_iter(stack.drain(start..)) }
}

/// Moves the last `count` items of `stack` into a slice in the arena.
#[inline]
pub fn last_to_arena<'arena, T>(arena: &'arena Arena, stack: &mut Vec<T>, count: usize) -> &'arena [T] {
    split_to_arena(arena, stack, stack.len() - count)
}

/// For the type of a list of such items.
pub fn slice_of<'arena, T>(_: T) -> &'arena [T] {
    &[]
}

/// What `VisitMut` requires under `#[arena]`. Nothing implements it.
#[diagnostic::on_unimplemented(
    message = "`VisitMut` cannot be used with `#[arena]`",
    note = "the children of a node in the arena are shared references; use `Visit`, or remove `#[arena]`"
)]
pub trait OwnsItsNodes {}
