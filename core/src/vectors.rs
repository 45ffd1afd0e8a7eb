//! `collect` and `extend` for vectors, as plain loops that are quick to compile.
//!
//! Every user builds this crate, and the standard library's versions add about fifteen functions to it for each type of
//! iterator, which is to say for each closure. These add one.

pub trait CollectVec: Iterator + Sized {
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        // `for` would add `into_iter`.
        #[expect(clippy::while_let_on_iterator)]
        while let Some(item) = self.next() {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}

pub trait PushAll<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}
