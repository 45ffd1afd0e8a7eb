//! Says what input a settled conflict loses: in a warning for a level, and in a note for `#[prefer]` and `contextual`.

use super::example::Examples;
use super::loss::{Finder, Fork, Loss, Reason, Sentence, SettledParser};
use super::words;
use crate::analysis::production_text;
use crate::check::Checked;
use crate::diagnostic::{Diagnostic, Lint, Note};
use crate::grammar::{Grammar, RuleKind};
use crate::ids::{Place, ProductionId, TokenId};
use crate::lr::Action;
use crate::notation::Notation;
use std::collections::{BTreeMap, BTreeSet};

/// The steps of the search for one cause, and for all. The macro takes them at every build, so they are few.
const WARNING_STEPS: Steps = Steps { each: 4_000, all: 12_000 };
#[cfg(feature = "tools")]
const NOTE_STEPS: Steps = Steps { each: 20_000, all: 200_000 };
/// With many causes, the first get this many steps, and the last none.
const LEAST_STEPS: usize = 500;

struct Steps {
    each: usize,
    all: usize,
}

/// What the forks of one report have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    /// A level ends this alternative early.
    Ends(Place),
    /// A level takes this token, which also comes after the rule.
    Takes(TokenId),
    Prefer(Place),
}

/// The shortest text that is found for each cause among the levels.
pub fn level_losses(parser: &SettledParser) -> Vec<Loss> {
    let mut losses = search(parser, by_cause(parser, |reason| matches!(reason, Reason::Level(_))), WARNING_STEPS);
    // One alternative that loses to several tokens is one mistake too.
    let mut places = BTreeSet::new();
    losses.sort_by_key(|loss| loss.sentence.tokens.len());
    losses.retain(|loss| places.insert(place(&parser.grammar, loss.fork.reason)));
    losses.sort_by_key(|loss| place(&parser.grammar, loss.fork.reason));
    losses
}

/// The shortest text that is found for each `#[prefer]`, and then for each contextual keyword.
#[cfg(feature = "tools")]
pub fn intended_losses(parser: &SettledParser) -> Vec<Loss> {
    let mut causes = by_cause(parser, |reason| matches!(reason, Reason::Prefer(_)));
    causes.extend(parser.keyword_forks().into_iter().filter(|forks| !forks.is_empty()));
    search(parser, causes, NOTE_STEPS)
}

/// A warning for each level that is found to lose input.
pub(super) fn warnings(checked: &Checked) -> Vec<Diagnostic> {
    if checked.grammar.levels.is_empty() {
        return Vec::new();
    }
    describe_all(checked, level_losses)
}

/// What each `#[prefer]` and each contextual keyword loses. That is often meant, so the macro says nothing.
#[cfg(feature = "tools")]
pub fn notes(checked: &Checked) -> Vec<Diagnostic> {
    describe_all(checked, intended_losses)
}

fn describe_all(checked: &Checked, find: fn(&SettledParser) -> Vec<Loss>) -> Vec<Diagnostic> {
    let is_allowed = Lint::LostInput.is_allowed_by(&checked.grammar.header.allow);
    let Some(parser) = (!is_allowed).then(|| SettledParser::of(checked)).flatten() else { return Vec::new() };
    let (losses, examples) = (find(&parser), std::cell::LazyCell::new(|| Examples::new(&parser.grammar)));
    losses.iter().map(|loss| describe(&parser.grammar, &examples, loss)).collect()
}

fn by_cause(parser: &SettledParser, is_wanted: fn(Reason) -> bool) -> Vec<Vec<Fork>> {
    let (grammar, mut causes) = (&*parser.grammar, BTreeMap::<Cause, Vec<Fork>>::new());
    for fork in parser.settled_forks().into_iter().filter(|fork| is_wanted(fork.reason) && !is_allowed(grammar, fork)) {
        let cause = match (fork.reason, fork.loser) {
            (Reason::Level(_), Some(Action::Reduce(_))) => Cause::Takes(fork.token),
            (Reason::Level(_), _) => Cause::Ends(place(grammar, fork.reason)),
            _ => Cause::Prefer(place(grammar, fork.reason)),
        };
        causes.entry(cause).or_default().push(fork);
    }
    causes.into_values().collect()
}

/// On the rule of either side, or on either precedence line.
fn is_allowed(grammar: &Grammar, fork: &Fork) -> bool {
    let (Reason::Level(id) | Reason::Prefer(id)) = fork.reason else { return false };
    let production = &grammar.productions[id];
    let levels = [production.level, grammar.tokens[fork.token].level].into_iter().flatten();
    let lines = levels.filter(|_| fork.reason == Reason::Level(id)).map(|id| &grammar.levels[id].attributes.allow[..]);
    lines.chain([grammar.allowed_in(production)]).any(|allowed| Lint::LostInput.is_allowed_by(allowed))
}

fn search(parser: &SettledParser, causes: Vec<Vec<Fork>>, Steps { each, mut all }: Steps) -> Vec<Loss> {
    let (mut finder, mut losses) = (None, Vec::new());
    for (index, forks) in causes.iter().enumerate() {
        let share = (all / (causes.len() - index)).clamp(LEAST_STEPS, each).min(all);
        let mut steps = share;
        losses.extend(finder.get_or_insert_with(|| Finder::new(parser)).shortest_loss(forks, &|_| true, &mut steps));
        all -= share - steps;
    }
    losses
}

fn place(grammar: &Grammar, reason: Reason) -> Place {
    match reason {
        Reason::Level(id) => grammar.productions[id].place,
        Reason::Prefer(id) => grammar.productions[id].prefer.unwrap_or(grammar.productions[id].place),
        Reason::Keyword(token) => grammar.tokens[token].place,
    }
}

fn describe(grammar: &Grammar, examples: &Examples, loss: &Loss) -> Diagnostic {
    let Loss { fork, sentence: Sentence { entry, tokens }, position } = loss;
    let (place, token) = (place(grammar, fork.reason), words::token(grammar, fork.token));
    let text = if tokens.is_empty() { "the empty text".to_owned() } else { format!("`{}`", examples.spell(tokens)) };
    let at = match &tokens[..*position] {
        [] => "at the start".to_owned(),
        before => format!("after `{}`", examples.spell(before)),
    };
    let derives = format!("{} derives this text, but", words::rule(grammar, grammar.entries[*entry]));
    match fork.reason {
        Reason::Level(id) => {
            let (choice, advice) = match fork.loser {
                Some(Action::Reduce(_)) => (
                    format!("takes {token} instead of ending {}", alternative(grammar, id)),
                    format!("consider using a rule here that cannot continue with {token}"),
                ),
                _ => (
                    format!("ends {} instead of taking {token}", alternative(grammar, id)),
                    format!(
                        "consider giving this alternative a looser level than {token}, or writing a rule for each level"
                    ),
                ),
            };
            let warning =
                Diagnostic::warning(Lint::LostInput, place, format!("precedence makes the parser reject {text}"));
            let warning = warning.note(format!("{derives} {at} the parser {choice}")).help(advice);
            match grammar.notation {
                Notation::Rust => {
                    warning.help("if this is intended, put `#[allow(lost_input)]` on the rule or the precedence line")
                }
                Notation::Yacc | Notation::Textbook => warning,
            }
        }
        Reason::Prefer(_) => {
            let mark = if grammar.notation == Notation::Rust { "#[prefer]" } else { "%prefer" };
            Diagnostic::remark(place, format!("this `{mark}` makes the parser reject {text}"))
                .with(Note::Note(format!("{derives} {at}, with {token} next, it needs the other reading")))
        }
        Reason::Keyword(keyword) => {
            let keyword = words::token(grammar, keyword);
            Diagnostic::remark(place, format!("the contextual keyword {keyword} makes the parser reject {text}"))
                .note(format!("{derives} {at} the parser takes {keyword} as the keyword instead of as {token}"))
        }
    }
}

fn alternative(grammar: &Grammar, id: ProductionId) -> String {
    let production = &grammar.productions[id];
    match grammar.rules[production.lhs].is_helper() {
        true if grammar.rules[production.lhs].kind == RuleKind::List => {
            format!("an item of {}", words::rule(grammar, production.lhs))
        }
        true => words::rule(grammar, production.lhs),
        false => format!("`{}`", production_text(grammar, id)),
    }
}
