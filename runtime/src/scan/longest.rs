//! The longest match, in linear time over a whole input (Reps, "Maximal-munch tokenization in linear time", 1998).
//!
//! A search that ran far past its match leaves a *trail*. A later search that is in the same state at the same place
//! knows what lies ahead, and stops. A trail is a fact about the input alone, so searches may come in any order.
//!
//! With the tokens `"a"` and `r"a+b"`, each search in `aaaa…` would read to the end for a `b`, and then match one `a`.
//! Only the first does. Each later one is on its trail after two bytes.

use super::tables::{Candidate, DEAD, LexerTables, Ranking, State};
use alloc::vec::Vec;

/// A state of the automaton at a position of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Point {
    position: usize,
    state: State,
}

#[derive(Debug)]
struct Trail {
    /// Moves up with the searches, so that memory does not grow with the input.
    from: Point,
    /// Keeps pace with the current search.
    cursor: Point,
    /// The last point before the automaton dies.
    end: Point,
    /// All that matches on the way, and where it last does. It was not eligible then, but may be now.
    passed: Vec<(Ranking, usize)>,
}

#[derive(Debug, Default)]
pub(super) struct Matcher {
    trails: Vec<Trail>,
    /// No trail goes beyond this position.
    pub horizon: usize,
    /// The matches that the last search passed over after its result, and where each last ended.
    pub passed: Vec<(Ranking, usize)>,
    /// Where the automaton died in the last search.
    pub reach: usize,
    /// Its state there.
    pub last_state: State,
}

impl Matcher {
    /// The longest match from a state and position that is `eligible`, and its end.
    #[inline]
    pub fn longest(
        &mut self,
        tables: &LexerTables,
        input: &[u8],
        (first_state, start): (State, usize),
        mut eligible: impl FnMut(Candidate) -> bool,
    ) -> Option<(Candidate, usize)> {
        if !self.trails.is_empty() {
            self.catch_up(tables, input, start);
        }
        self.passed.clear();
        let mut here = Point { position: start, state: first_state };
        let (mut best, mut matched) = (None, here);
        let (mut judged, mut verdict, mut known_end) = (None, None, None);
        while here.position < input.len() {
            let (state, mut position) = tables.step(here.state, input, here.position);
            if state == DEAD {
                break;
            }
            let on_trails = position < self.horizon;
            if state == here.state && !on_trails {
                position = tables.stay(state, input, position);
            }
            here = Point { position, state };
            if let Some(ranking) = tables.ranking(state) {
                if judged != Some(ranking) {
                    (judged, verdict) = (Some(ranking), tables.best(ranking, &mut eligible));
                }
                if verdict.is_some() {
                    (best, matched) = (verdict, here);
                    if !self.passed.is_empty() {
                        self.passed.clear();
                    }
                    continue;
                }
                note(&mut self.passed, ranking, position);
            }
            if on_trails {
                known_end = self.join_trail(tables, input, here, &mut eligible);
                if known_end.is_some() {
                    break;
                }
            }
        }
        let end = known_end.unwrap_or(here);
        (self.reach, self.last_state) = (end.position, end.state);
        // A shorter overrun costs no more to repeat than to remember.
        if here.position - matched.position > tables.depth + 4 {
            self.trails.push(Trail { from: matched, cursor: matched, end, passed: self.passed.clone() });
            self.horizon = self.horizon.max(self.reach);
        }
        Some((best?, matched.position))
    }

    /// Moves the trails up to `start`, and drops those that have ended or run together.
    fn catch_up(&mut self, tables: &LexerTables, input: &[u8], start: usize) {
        self.trails.retain_mut(|trail| {
            if trail.end.position > start {
                advance(&mut trail.from, tables, input, start);
                trail.cursor = trail.from;
            }
            trail.end.position > start
        });
        if self.trails.len() > 1 {
            self.trails.sort_unstable_by_key(|trail| trail.from);
            self.trails.dedup_by_key(|trail| trail.from);
        }
    }

    /// If a trail shows that nothing eligible matches beyond `here`, returns its end.
    fn join_trail(
        &mut self,
        tables: &LexerTables,
        input: &[u8],
        here: Point,
        eligible: &mut impl FnMut(Candidate) -> bool,
    ) -> Option<Point> {
        for trail in self.trails.iter_mut().filter(|trail| here.position <= trail.end.position) {
            advance(&mut trail.cursor, tables, input, here.position);
            if trail.cursor == here {
                let ahead = trail.passed.iter().filter(|&&(_, end)| end > here.position);
                if ahead.clone().any(|&(ranking, _)| tables.best(ranking, eligible).is_some()) {
                    return None;
                }
                ahead.for_each(|&(ranking, end)| note(&mut self.passed, ranking, end));
                return Some(trail.end);
            }
        }
        None
    }
}

fn advance(point: &mut Point, tables: &LexerTables, input: &[u8], to: usize) {
    while point.position < to {
        (point.state, point.position) = tables.step(point.state, input, point.position);
    }
}

fn note(passed: &mut Vec<(Ranking, usize)>, ranking: Ranking, end: usize) {
    match passed.iter_mut().find(|(known, _)| *known == ranking) {
        Some(known) => known.1 = end,
        None => passed.push((ranking, end)),
    }
}
