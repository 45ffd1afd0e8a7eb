//! Turns each EBNF form, and each use of a rule with parameters, into a nameless rule.

use super::work::{Choice, Symbol, Work, WorkRuleId};
use crate::diagnostic::Diagnostic;
use crate::ids::{Id, IdVec};
use crate::notation::{Alternative, MAX_GROUP_NESTING, Name, Notation, Surface, Term, TermKind, print};
use std::collections::{BTreeMap, HashMap};

/// Bounds the text of one use of a rule with parameters, which can double at each step.
const MAX_INSTANCE_BYTES: usize = 4096;
/// In symbols. An instance costs more than those that it has, and there may be no end of instances.
const INSTANCE_COST: usize = 200;

struct Importer<'a> {
    work: Work<'a>,
    named: BTreeMap<&'a str, usize>,
    literals: HashMap<Vec<u8>, Symbol>,
    /// Other terms, by their text.
    known: HashMap<String, Symbol>,
    /// Nameless rules whose choices are still to be made.
    pending: Vec<WorkRuleId>,
    left_recursive_lists: bool,
}

impl<'a> Work<'a> {
    /// The grammar in plain BNF, with right-recursive lists.
    pub fn import(surface: &'a Surface) -> Result<Self, Diagnostic> {
        Self::import_with(surface, false)
    }

    pub fn import_with(surface: &'a Surface, left_recursive_lists: bool) -> Result<Self, Diagnostic> {
        let work = Work { surface, rules: IdVec::new(), tokens: IdVec::new(), symbols_written: 0, steps: 0 };
        let named = surface.rules.iter().enumerate().map(|(index, rule)| (rule.name.text.as_str(), index)).collect();
        let mut importer = Importer {
            work,
            named,
            literals: HashMap::new(),
            known: HashMap::new(),
            pending: vec![],
            left_recursive_lists,
        };
        for index in 0..surface.rules.len() {
            importer.work.add(index, "", None);
        }
        for (index, rule) in surface.rules.iter().enumerate().filter(|(_, rule)| rule.parameters.is_empty()) {
            let mut choices = importer.choices(&rule.alternatives, index);
            choices.iter_mut().enumerate().for_each(|(position, choice)| choice.original = Some(position));
            importer.work.rules[WorkRuleId::new(index)].choices = choices;
        }
        let mut done = 0;
        while let Some(&rule) = importer.pending.get(done) {
            importer.work.rules[rule].choices = importer.unfold(rule)?;
            done += 1;
        }
        Ok(importer.work)
    }
}

impl Importer<'_> {
    fn choices(&mut self, alternatives: &[Alternative], owner: usize) -> Vec<Choice> {
        let choice = |alternative: &Alternative| {
            let terms = alternative.terms.iter().filter(|term| !matches!(term.kind, TermKind::Span));
            Choice::of(alternative, terms.map(|term| self.symbol(term, owner)).collect::<Vec<_>>())
        };
        alternatives.iter().map(choice).collect::<Vec<_>>()
    }

    fn symbol(&mut self, term: &Term, owner: usize) -> Symbol {
        let unbound = || Term::new(term.kind.clone(), term.place);
        let (owner, suffix) = match &term.kind {
            TermKind::Literal(literal) => {
                let key = literal.folded(&self.work.surface.header);
                let new = || Symbol::Token(self.work.tokens.push(unbound()));
                return *self.literals.entry(key).or_insert_with(new);
            }
            TermKind::Name { name, arguments } => match self.named.get(name.text.as_str()) {
                Some(&rule) if arguments.is_empty() => return Symbol::Rule(WorkRuleId::new(rule)),
                Some(&rule) => (rule, Some("Of")),
                None => (owner, None),
            },
            TermKind::Error | TermKind::Span => (owner, None),
            TermKind::Group(_) => (owner, Some("Group")),
            TermKind::Optional { .. } => (owner, Some("Opt")),
            TermKind::Repeat { .. } => (owner, Some("List")),
        };
        *self.known.entry(print::term(&unbound(), Notation::Rust)).or_insert_with(|| match suffix {
            None => Symbol::Token(self.work.tokens.push(unbound())),
            Some(suffix) => {
                let rule = self.work.add(owner, suffix, Some(unbound()));
                self.pending.push(rule);
                Symbol::Rule(rule)
            }
        })
    }

    /// The alternatives of a group, or else the term as the only one.
    fn spread(&mut self, term: &Term, owner: usize) -> Vec<Choice> {
        match &term.kind {
            TermKind::Group(alternatives) => self.choices(alternatives, owner),
            _ => vec![Choice::new(vec![self.symbol(term, owner)], term.place)],
        }
    }

    fn unfold(&mut self, rule: WorkRuleId) -> Result<Vec<Choice>, Diagnostic> {
        let owner = self.work.rules[rule].owner;
        let Some(form) = self.work.rules[rule].form.clone() else { return Ok(Vec::new()) };
        let empty = Choice::new(Vec::new(), form.place);
        let taken = |choices: &[Choice], prefer: &Option<_>, before: &[Symbol], after: &[Symbol]| -> Vec<Choice> {
            let take = |choice: &Choice| Choice {
                prefer: prefer.or(choice.prefer),
                ..choice.with(&[before, &choice.symbols, after])
            };
            choices.iter().map(take).collect::<Vec<_>>()
        };
        let choices = match &form.kind {
            TermKind::Name { arguments, .. } => {
                let template = &self.work.surface.rules[owner];
                if depth(&form) > MAX_GROUP_NESTING || print::term(&form, Notation::Rust).len() > MAX_INSTANCE_BYTES {
                    return Err(self.work.too_large(rule));
                }
                let mut alternatives = template.alternatives.clone();
                for term in alternatives.iter_mut().flat_map(|alternative| &mut alternative.terms) {
                    substitute(term, &template.parameters, arguments);
                }
                self.choices(&alternatives, owner)
            }
            TermKind::Optional { item, prefer } => {
                [taken(&self.spread(item, owner), prefer, &[], &[]), vec![empty]].concat()
            }
            TermKind::Repeat { item, at_least_one, separator, prefer } if self.left_recursive_lists => {
                let between = separator.iter().map(|separator| self.symbol(&separator.term, owner)).collect::<Vec<_>>();
                let has_trailing = separator.as_ref().is_some_and(|separator| separator.trailing);
                let list = if *at_least_one && !has_trailing { rule } else { self.work.add(owner, "List", None) };
                let (items, whole) = (self.spread(item, owner), [Symbol::Rule(list)]);
                let rounds =
                    [taken(&items, prefer, &[], &[]), taken(&items, prefer, &[&whole[..], &between].concat(), &[])]
                        .concat();
                if list == rule {
                    return Ok(rounds);
                }
                self.work.rules[list].choices = rounds;
                let mut choices = vec![empty.with(&[&whole])];
                choices.extend(has_trailing.then(|| Choice { prefer: *prefer, ..empty.with(&[&whole, &between]) }));
                choices.extend((!at_least_one).then_some(empty));
                choices
            }
            TermKind::Repeat { item, at_least_one: false, separator: None, prefer } => {
                [taken(&self.spread(item, owner), prefer, &[], &[Symbol::Rule(rule)]), vec![empty]].concat()
            }
            TermKind::Repeat { item, at_least_one, separator, prefer } => {
                let items = self.spread(item, owner);
                let tail = self.work.add(owner, "Tail", None);
                let rest = [Symbol::Rule(tail)];
                let between = separator.iter().map(|separator| self.symbol(&separator.term, owner)).collect::<Vec<_>>();
                let mut more = taken(&items, prefer, &between, &rest);
                if separator.as_ref().is_some_and(|separator| separator.trailing) {
                    // Factored, so that the result stays LL(1).
                    let after = self.work.add(owner, "Tail", None);
                    self.work.rules[after].choices = [taken(&items, prefer, &[], &rest), vec![empty.clone()]].concat();
                    more = taken(std::slice::from_ref(&empty), prefer, &between, &[Symbol::Rule(after)]);
                }
                self.work.rules[tail].choices = [more, vec![empty.clone()]].concat();
                match at_least_one {
                    true => taken(&items, &None, &[], &rest),
                    false => [taken(&items, prefer, &[], &rest), vec![empty]].concat(),
                }
            }
            _ => self.spread(&form, owner),
        };
        let cost = if matches!(form.kind, TermKind::Name { .. }) { INSTANCE_COST } else { 0 };
        self.work.spend(rule, cost + choices.len())?;
        Ok(choices)
    }
}

fn depth(term: &Term) -> usize {
    1 + term.children().into_iter().map(depth).max().unwrap_or(0)
}

fn substitute(term: &mut Term, parameters: &[Name], arguments: &[Term]) {
    if let TermKind::Name { name, .. } = &term.kind
        && let Some((_, argument)) = parameters.iter().zip(arguments).find(|(parameter, _)| parameter.text == name.text)
    {
        term.kind = argument.kind.clone();
        return;
    }
    term.children_mut().into_iter().for_each(|child| substitute(child, parameters, arguments));
}
