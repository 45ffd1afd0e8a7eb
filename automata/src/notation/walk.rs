//! Ways to visit the terms of a [`Surface`].

use super::{Alternative, Rule, Surface, Term, TermKind};

impl Term {
    /// The terms directly inside this one.
    pub fn children(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Literal(_) | TermKind::Error | TermKind::Span => Vec::new(),
            TermKind::Name { arguments, .. } => arguments.iter().collect::<Vec<_>>(),
            TermKind::Group(alternatives) => {
                alternatives.iter().flat_map(|alternative| &alternative.terms).collect::<Vec<_>>()
            }
            TermKind::Optional { item, .. } => vec![item],
            TermKind::Repeat { item, separator, .. } => {
                [&**item].into_iter().chain(separator.iter().map(|separator| &*separator.term)).collect::<Vec<_>>()
            }
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.kind {
            TermKind::Literal(_) | TermKind::Error | TermKind::Span => Vec::new(),
            TermKind::Name { arguments, .. } => arguments.iter_mut().collect::<Vec<_>>(),
            TermKind::Group(group) => {
                group.iter_mut().flat_map(|alternative| &mut alternative.terms).collect::<Vec<_>>()
            }
            TermKind::Optional { item, .. } => vec![item],
            TermKind::Repeat { item, separator, .. } => [&mut **item]
                .into_iter()
                .chain(separator.iter_mut().map(|separator| &mut *separator.term))
                .collect::<Vec<_>>(),
        }
    }
}

impl Rule {
    /// Its own alternatives, and then those of its groups.
    pub fn all_alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.alternatives.iter().chain(self.all_terms().into_iter().flat_map(|term| match &term.kind {
            TermKind::Group(alternatives) => alternatives.as_slice(),
            _ => &[],
        }))
    }

    /// Its terms at every depth, outer ones first.
    pub fn all_terms(&self) -> Vec<&Term> {
        let mut terms = self.alternatives.iter().flat_map(|alternative| &alternative.terms).collect::<Vec<_>>();
        let mut visited = 0;
        while let Some(term) = terms.get(visited) {
            terms.extend(term.children());
            visited += 1;
        }
        terms
    }
}

impl Surface {
    /// Calls `visit` on every alternative, also those of groups.
    pub fn each_alternative(&mut self, visit: &mut dyn FnMut(&mut Alternative)) {
        self.rules.iter_mut().flat_map(|rule| &mut rule.alternatives).for_each(&mut *visit);
        self.each_term(&mut |term| {
            if let TermKind::Group(alternatives) = &mut term.kind {
                alternatives.iter_mut().for_each(&mut *visit);
            }
        });
    }

    /// Outer terms come before those inside them.
    pub fn each_term(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        let alternatives = self.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
        let mut pending = alternatives.flat_map(|alternative| &mut alternative.terms).collect::<Vec<_>>();
        while let Some(term) = pending.pop() {
            visit(term);
            pending.extend(term.children_mut());
        }
    }
}
