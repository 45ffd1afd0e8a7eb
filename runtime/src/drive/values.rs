//! The stacks of values.

use alloc::vec::Vec;

const FIRST_CAPACITY: usize = 8;

/// Comes before a value is built, for [`push_in_room`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn make_room<T>(stack: &mut Vec<T>) {
    if stack.len() == stack.capacity() {
        stack.reserve(FIRST_CAPACITY);
    }
}

/// With `push`, a value is built aside and then copied, in case growing panics and it must be dropped. That copy has
/// to wait for the stores before it. This one is built in its place.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push_in_room<T>(stack: &mut Vec<T>, value: T) {
    if stack.len() == stack.capacity() {
        core::mem::forget(value);
        unreachable!("room has been made");
    }
    stack.push(value);
}

/// Among hundreds of productions each seems rare, and the compiler would call `Vec::push`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    make_room(stack);
    push_in_room(stack, value);
}

/// Moves the last `count` items to a vector of just that size.
#[inline]
pub fn take_last<T>(stack: &mut Vec<T>, count: usize) -> Vec<T> {
    match count {
        0 => Vec::new(),
        // The commonest length, and a copy of known size needs no call.
        1 => stack.pop().map_or_else(Vec::new, |item| alloc::vec![item]),
        _ => stack.split_off(stack.len() - count),
    }
}

/// Drops the last `count` items.
#[inline]
pub fn drop_last<T>(stack: &mut Vec<T>, count: usize) {
    stack.truncate(stack.len() - count);
}

#[inline]
pub fn map_list<T, U>(list: Vec<T>, convert: impl FnMut(T) -> U) -> Vec<U> {
    list.into_iter().map(convert).collect()
}
