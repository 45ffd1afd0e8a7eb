//! Ordered maps and sets, and a stable sort, that are quick to compile.
//!
//! Every user builds this crate, and the compiler copies the standard library's B-tree and sort for each type that they
//! are used with: tens of kilobytes of code each time. Here the algorithms work on indices and exist once. Use the
//! standard ones only where entries are removed, and in code that the macro does not need.

mod map;
mod order;
mod set;

pub use map::SortedMap;
pub use set::SortedSet;

pub trait SortStably<T> {
    /// As `sort_by_key`.
    fn sort_stably<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> SortStably<T> for [T] {
    fn sort_stably<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let indices = order::sorted(self.len(), &|a, b| key(&self[a]).cmp(&key(&self[b])));
        order::permute(indices, &mut |a, b| self.swap(a, b));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::{BTreeMap, BTreeSet};

    #[test]
    fn they_agree_with_the_standard_library() {
        let scrambled = |index: usize| (index * index + 7).wrapping_mul(2_654_435_761) % 4_001;
        for length in [0, 1, 2, 9, 6_000] {
            for key in [scrambled, |index| index / 2, |index| (6_000 - index) / 2] as [fn(usize) -> usize; 3] {
                let pairs = Vec::from_iter((0..length).map(|index| (key(index), index)));
                let (mut ours, mut theirs) = (SortedMap::new(), BTreeMap::new());
                for &(key, value) in &pairs {
                    assert_eq!(ours.get(&(key + 1)), theirs.get(&(key + 1)));
                    assert_eq!(ours.insert(key, value), theirs.insert(key, value));
                    assert_eq!(ours.entry(key / 3).or_insert(value), theirs.entry(key / 3).or_insert(value));
                }
                assert!(ours.len() == theirs.len() && ours.iter().eq(&theirs));
                assert!(ours.into_iter().eq(theirs));

                let keys = || pairs.iter().map(|pair| pair.0);
                assert!(SortedSet::from_iter(keys()).into_iter().eq(BTreeSet::from_iter(keys())));
                assert_eq!(SortedSet::from_iter(keys()), SortedSet::from_iter(keys().rev()));

                let (mut ours, mut theirs) = (pairs.clone(), pairs.clone());
                ours.sort_stably(|pair| pair.0);
                theirs.sort_by_key(|pair| pair.0);
                assert_eq!(ours, theirs);
            }
        }
    }
}
