//! Chooses among repairs by how far the parse gets after each.
//!
//! An error often shows some tokens after the mistake, as at the `then` of a lost `if`. A repair at the error then
//! leads to another, so single edits of the tokens before it are tried too.

use super::scout::Scout;
use super::search::Configuration;
use super::{CONFIRMING_SHIFTS, Candidate, LOOK_BACK, Move};
use crate::probe::Branch;
use crate::token::{Change, Cursor, Lexeme, Token};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// How many tokens past the error a repair is followed when the budget is low.
const SHORT_HORIZON: usize = 16;
/// What replacing a token costs: an insertion and a deletion.
const REPLACEMENT_COST: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    /// The position of the next error.
    ErrorAt(usize),
    NoError,
}

struct Race {
    /// Where the token of the error is read from.
    start: usize,
    /// Stacks that earlier runs had at certain positions. A run that meets one can do no better than that did.
    milestones: BTreeSet<Configuration>,
    best: Option<(Reach, Candidate)>,
}

/// `found`, read from `position`, is the error, and `pending` are the tokens before it. Of equals, the first wins.
#[inline]
pub(super) fn best_repair(
    scout: &mut Scout,
    cheapest: Vec<Candidate>,
    pending: &[Lexeme],
    position: Cursor,
    found: Lexeme,
) -> Option<Candidate> {
    let mut race = Race { start: position.offset, milestones: BTreeSet::new(), best: None };
    for candidate in cheapest {
        if race.is_won() || race.best.is_some() && scout.budget.left() <= 0 {
            break;
        }
        if let Some((reach, _)) = race.run(scout, &candidate) {
            race.offer(reach, candidate);
        }
    }
    // Input that is cut short is completed, whatever else would make it a sentence.
    if found.token != Token::END && scout.budget.is_ample() {
        let costly = race.best.take_if(|(_, best)| cost(best) > REPLACEMENT_COST);
        if costly.is_some() {
            race.milestones.clear();
        }
        if !race.is_won() {
            race.try_single_edits(scout, pending);
        }
        if let Some((reach, candidate)) = costly {
            race.offer(reach, candidate);
        }
    }
    race.best.map(|(_, candidate)| candidate)
}

#[inline]
fn cost(candidate: &Candidate) -> usize {
    candidate.moves.iter().filter(|step| !matches!(step, Move::Shift(_))).count()
}

impl Race {
    #[inline]
    fn is_won(&self) -> bool {
        matches!(self.best, Some((Reach::NoError, _)))
    }

    #[inline]
    fn offer(&mut self, reach: Reach, candidate: Candidate) {
        if self.best.as_ref().is_none_or(|(best, _)| reach > *best) {
            self.best = Some((reach, candidate));
        }
    }

    /// Inserts or deletes one token, nearest to the error first; then replaces one.
    #[inline]
    fn try_single_edits(&mut self, scout: &mut Scout, pending: &[Lexeme]) {
        let mut places = Vec::with_capacity(LOOK_BACK + 1);
        let (mut branch, mut position) = (Branch::of(scout.interpreter.parser.stack()), scout.interpreter.position);
        for (kept, lexeme) in pending.iter().enumerate() {
            if kept + LOOK_BACK >= pending.len() {
                places.push((kept, branch.clone(), position));
            }
            scout.advance(&mut branch, lexeme.token);
            position = lexeme.next;
        }
        places.push((pending.len(), branch, position));

        for replaces in [false, true] {
            for &(kept, ref branch, position) in places.iter().rev() {
                let lexeme = scout.read(branch, position);
                let insertions = scout.insertable().map(Some);
                for inserted in insertions.chain((!replaces).then_some(None)) {
                    if self.is_won() || !scout.budget.is_ample() {
                        return;
                    }
                    let after = inserted.map_or_else(|| Some(branch.clone()), |token| scout.after(branch, token));
                    let Some(branch) = after else { continue };
                    let must_finish = inserted.is_some() && scout.opens_verbatim(&branch);
                    let deleted = (replaces || inserted.is_none()).then_some(lexeme);
                    let moves = inserted.map(Move::Insert).into_iter().chain(deleted.map(Move::Delete)).collect();
                    // Deleted first, since an inserted bracket can change what the next lexeme is.
                    let changes = deleted.map(Change::Delete).into_iter().chain(inserted.map(Change::Insert));
                    let position = changes.fold(position, |position, change| scout.after_edit(position, change));
                    let candidate = Candidate { kept, moves, branch, position };
                    match self.run(scout, &candidate) {
                        Some((reach, shifts))
                            if reach == Reach::NoError || !must_finish && shifts >= CONFIRMING_SHIFTS =>
                        {
                            self.offer(reach, candidate);
                        }
                        _ => {}
                    }
                }
            }
        }
    }

    /// How far the parse gets, and how many tokens it shifts from the error on; `None` if it joins an earlier run.
    #[inline]
    fn run(&mut self, scout: &mut Scout, candidate: &Candidate) -> Option<(Reach, usize)> {
        let (mut branch, mut position, mut shifts) = (candidate.branch.clone(), candidate.position, 0);
        while shifts < SHORT_HORIZON || scout.budget.is_ample() {
            let lexeme = scout.read(&branch, position);
            if !scout.advance(&mut branch, lexeme.token) {
                return Some((Reach::ErrorAt(position.offset), shifts));
            }
            if lexeme.token == Token::END {
                break;
            }
            if position.offset >= self.start {
                shifts += 1;
                // Milestones lie where the distance from the error doubles.
                let magnitude = |cursor: Cursor| (cursor.offset - self.start).leading_zeros();
                let doubles = magnitude(position) != magnitude(lexeme.next);
                if doubles && shifts >= CONFIRMING_SHIFTS {
                    branch.normalize(scout.interpreter.parser.stack());
                    if !self.milestones.insert(Configuration::new(lexeme.next, branch.clone())) {
                        return None;
                    }
                }
            }
            position = lexeme.next;
        }
        Some((Reach::NoError, shifts))
    }
}
