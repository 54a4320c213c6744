//! A table that is bounded in size and in time, for whatever is kept between packets.

use std::hash::Hash;
use std::time::Duration;

use foldhash::HashMap;

/// Two generations: when the young one is full or old enough, the old one is dropped.
///
/// An entry thus lasts for `span` after its last use, unless `capacity` others come sooner.
pub struct ExpiringMap<K, V> {
    young: HashMap<K, V>,
    old: HashMap<K, V>,
    born: Duration,
    capacity: usize,
    span: Duration,
}

impl<K: Eq + Hash, V> ExpiringMap<K, V> {
    pub fn new(capacity: usize, span: Duration) -> Self {
        Self {
            young: HashMap::default(),
            old: HashMap::default(),
            born: Duration::ZERO,
            capacity,
            span,
        }
    }

    /// Hands each entry that is dropped to `dropped`. Call it before adding one.
    pub fn age(&mut self, now: Duration, mut dropped: impl FnMut(V)) {
        let age = now.abs_diff(self.born);
        if age >= self.span || self.young.len() >= self.capacity {
            self.old.drain().for_each(|(_, value)| dropped(value));
            std::mem::swap(&mut self.old, &mut self.young);
            if age >= 2 * self.span {
                self.old.drain().for_each(|(_, value)| dropped(value));
            }
            self.born = now;
        }
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let old = self.old.remove(&key);
        self.young.insert(key, value).or(old)
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        self.young.get(key).or_else(|| self.old.get(key))
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        self.young.remove(key).or_else(|| self.old.remove(key))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_bounded_in_size_and_in_time() {
        let (mut table, mut dropped) = (ExpiringMap::new(10, Duration::from_secs(5)), 0);
        for n in 0..1_000 {
            table.age(Duration::ZERO, |()| dropped += 1);
            table.insert(n, ());
        }
        assert!(dropped >= 980 && table.get(&990).is_some());
        table.age(Duration::from_secs(10), |()| dropped += 1);
        assert_eq!(dropped, 1_000);
    }
}
