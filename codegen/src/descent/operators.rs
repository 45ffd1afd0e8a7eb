//! The loop of a left-recursive rule, which climbs precedence where the rule has levels.

use super::Functions;
use super::decisions::Path;
use super::rules::Passing;
use crate::build::value_of;
use crate::scope::number;
use proc_macro2::TokenStream;
use sentential_core::descent::{Again, Context, Edge, Goal, PlanNodeId, RulePlan};
use sentential_core::ids::TokenId;
use sentential_core::set::TokenSet;
use std::collections::BTreeMap;

/// A `match` with fewer cases compiles to a branch for each, which has to guess among the operators of one level.
const MIN_JUMP_TABLE: usize = 4;

/// A branch that takes a token with no value, parses an operand, and reduces.
#[derive(Clone, Copy)]
struct Infix {
    token: TokenId,
    /// The nodes before and after the operand.
    nodes: [PlanNodeId; 2],
    operand: Goal,
}

/// Whether the context leaves all these tokens to its caller, or rejects them.
fn is_closed(context: &Context, tokens: &TokenSet) -> bool {
    tokens.difference(&context.stop).is_subset(&context.reject)
}

impl Functions<'_> {
    /// The body of a left-recursive rule: its first operand, and then a loop over its operators.
    pub(super) fn with_left_loop(&self, own: &RulePlan, again: Again, passing: Passing) -> TokenStream {
        let (first, mut path, left) =
            (self.block(self.tree(own.start, &Path::plain(true))), Path::plain(true), value_of(0));
        let (outer_marks, marks) = (self.marks(again.node, 0, &mut path), self.marks(again.node, 1, &mut path));
        let context = if passing == Passing::AsConstant { code!(__CONTEXT) } else { code!(context) };
        let closed_in = |tokens: &TokenSet| -> Vec<usize> {
            (0..own.contexts.len()).filter(|&index| is_closed(&own.contexts[index], tokens)).collect::<Vec<_>>()
        };
        let leave = |tokens: &TokenSet| {
            let closed = closed_in(tokens).into_iter().map(number).collect::<Vec<_>>();
            match passing {
                _ if closed.is_empty() => code!(),
                Passing::AsConstant => code!(if const { ::core::matches!(#context, #(#closed)|*) } {
                    break;
                }),
                _ => code!(if ::core::matches!(#context, #(#closed)|*) {
                    break;
                }),
            }
        };

        // Operators with the same operand share its code, and which of them it was matters only afterwards.
        let (mut arms, mut levels) = (Vec::new(), BTreeMap::<_, Vec<Infix>>::new());
        for (tokens, edge) in &self.plan.nodes[again.node].branches {
            match self.infix(*edge) {
                Some(infix) => {
                    let key = (infix.operand, self.calls.guarded.contains(infix.nodes[1]), closed_in(tokens));
                    levels.entry(key).or_default().push(infix);
                }
                None => arms.push(self.arm(again.node, tokens, *edge, &path, leave(tokens))),
            }
        }
        let has_few = arms.len() + levels.values().map(Vec::len).sum::<usize>() < MIN_JUMP_TABLE;
        for level in levels.values() {
            let tokens: TokenSet = level.iter().map(|infix| infix.token).collect();
            let pattern = has_few.then(|| self.bit_pattern(&tokens)).flatten().unwrap_or_else(|| self.pattern(&tokens));
            let (leave, operation) = (leave(&tokens), self.operation(level, &path));
            arms.push(code!(#pattern => { #leave #operation }));
        }
        let exceptions = self.exceptions(own, again, &context);
        code! {
            #outer_marks
            let mut #left = #first;
            loop {
                #marks
                #exceptions
                #left = match at.key { #(#arms)* _ => break };
            }
            #left
        }
    }

    fn infix(&self, edge: Edge) -> Option<Infix> {
        let Edge::Token(token, before) = edge else { return None };
        let (node, nodes) = (&self.plan.nodes[before], &self.plan.nodes);
        let ([(_, Edge::Call(operand, after))], None, [production]) =
            (&node.branches[..], node.otherwise, &node.productions[..])
        else {
            return None;
        };
        let has_value = self.builder.converts(token) || self.grammar.productions[*production].build.uses(1);
        let reduces = matches!(nodes[*after].otherwise, Some(Edge::Reduce(_)));
        (reduces && !has_value).then_some(Infix { token, nodes: [before, *after], operand: *operand })
    }

    fn operation(&self, level: &[Infix], path: &Path) -> TokenStream {
        let by_operator = |code: &dyn Fn(&Infix) -> TokenStream| {
            let patterns = level[1..].iter().map(|infix| self.pattern(&[infix.token].into_iter().collect()));
            let (first, others) = (code(&level[0]), level[1..].iter().map(code));
            code!(match operator { #(#patterns => { #others })* _ => { #first } })
        };
        let advance = self.advance(&by_operator(&|infix| self.end_of(infix.token)), None);
        let marks = level.iter().map(|infix| self.marks(infix.nodes[0], 2, &mut path.clone()));
        let (right, operand) = (value_of(2), self.symbol(level[0].operand, level[0].nodes[1], true));
        let value = by_operator(&|infix| self.tree(infix.nodes[1], path));
        code!(let operator = at.key; #advance #(#marks)* let #right = #operand; #value)
    }

    /// What the arms leave: `nonassoc`, and branches whose tokens have different levels.
    fn exceptions(&self, own: &RulePlan, again: Again, context: &TokenStream) -> Option<TokenStream> {
        let mut arms = Vec::new();
        for (index, each) in own.contexts.iter().enumerate() {
            let open = self.plan.nodes[again.node].branches.iter().filter(|(tokens, _)| !is_closed(each, tokens));
            let open: TokenSet = open.flat_map(|(tokens, _)| tokens.iter()).collect();
            for (tokens, action) in
                [(&each.reject, code!(return __rt::None)), (&open.intersection(&each.stop), code!(break))]
            {
                if !tokens.is_empty() {
                    let (index, pattern) = (number(index), self.pattern(tokens));
                    arms.push(code!((#index, #pattern) => #action,));
                }
            }
        }
        (!arms.is_empty()).then(|| code!(match (#context, at.key) { #(#arms)* _ => {} }))
    }
}
