//! Repetitions, as loops. Items are gathered on a stack shared by all lists of their type, and then moved to a
//! `Vec` of the exact size: one allocation a list, and no regrowth.

use super::Functions;
use super::decisions::Path;
use crate::arena;
use proc_macro2::TokenStream;
use sentential_core::descent::{Again, Edge, PlanNodeId};
use sentential_core::grammar::value::{Build, Type};

impl Functions<'_> {
    /// The loop for a repetition. If `is_wanted`, its value is the list.
    pub(super) fn list(&self, start: PlanNodeId, again: Again, is_wanted: bool) -> TokenStream {
        let list = &self.grammar.rules[again.rule];
        let finish = |items: TokenStream, start: TokenStream, plain: TokenStream| {
            let arena = arena::argument();
            if self.grammar.values.has_arena { code!(__rt::split_to_arena(#arena, &mut #items, #start)) } else { plain }
        };
        let (begin, gathered, finish) = match &list.ty {
            Type::List(item) if is_wanted => match self.scratch.get(&**item) {
                Some(items) => (
                    code!(let base = self.#items.len();),
                    code!(self.#items),
                    finish(code!(self.#items), code!(base), code!(self.#items.split_off(base))),
                ),
                None => (
                    code!(let mut items = __rt::Vec::new();),
                    code!(items),
                    finish(code!(items), code!(0), code!(items)),
                ),
            },
            _ => Default::default(),
        };

        let push = |_, edge, _: &Path| {
            let Edge::Reduce(id) = edge else { return None };
            let production = &self.grammar.productions[id];
            let Build::Append { item, .. } = &production.build else { return None };
            let item = self.builder.expression(item, production, &self.site());
            is_wanted.then(|| code!(let item = #item; #gathered.push(item);))
        };
        let item = self.block(self.tree(start, &Path { special: &push, ..Path::plain(is_wanted) }));

        // After the separator comes the same item as the first, so the loop goes round instead.
        let lengths =
            self.grammar.productions_of(again.rule).map(|(_, production)| production.rhs.len()).collect::<Vec<_>>();
        let item_position = lengths[0] - lengths[1];
        let go_round = |node, edge: Edge, _: &Path| match edge {
            Edge::Reduce(_) | Edge::Exit => Some(code!(break)),
            _ => (self.plan.nodes[node].matched == item_position).then(|| code!(continue)),
        };
        let separator = self.tree(again.node, &Path { special: &go_round, ..Path::plain(false) });
        code!(#begin loop { #item; #separator } #finish)
    }
}
