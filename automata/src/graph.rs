//! Directed graphs, as a list of successors for each node.

use crate::ids::Id;
use crate::set::IdSet;

/// The strongly connected components. An edge never leads to a later one.
pub struct Components {
    /// The component of each node.
    pub of: Vec<u32>,
    /// The nodes, component by component.
    pub order: Vec<u32>,
}

/// Tarjan, "Depth-first search and linear graph algorithms" (1972), with an explicit stack.
pub fn components(edges: &[Vec<u32>]) -> Components {
    const NONE: u32 = u32::MAX;
    let mut of = vec![NONE; edges.len()];
    let mut low = vec![NONE; edges.len()];
    let (component, low) = (of.as_mut_slice(), low.as_mut_slice());
    let mut order = Vec::with_capacity(edges.len());
    let mut open: Vec<u32> = Vec::new();
    let mut calls: Vec<(usize, usize, u32)> = Vec::new();
    let mut count = 0;
    for root in 0..edges.len() {
        if low[root] == NONE {
            calls.push((root, 0, 0));
        }
        'calls: while let Some((node, mut next, height)) = calls.pop() {
            if low[node] == NONE {
                low[node] = height;
                open.push(node as u32);
            }
            let successors = edges[node].as_slice();
            while next < successors.len() {
                let successor = successors[next] as usize;
                if low[successor] == NONE {
                    calls.push((node, next, height));
                    calls.push((successor, 0, open.len() as u32));
                    continue 'calls;
                }
                if component[successor] == NONE && low[successor] < low[node] {
                    low[node] = low[successor];
                }
                next += 1;
            }
            if low[node] == height {
                while open.len() > height as usize {
                    let member = open.pop().expect("the stack is above its height");
                    component[member as usize] = count;
                    order.push(member);
                }
                count += 1;
            }
        }
    }
    Components { of, order }
}

/// Adds to each node's set those of all the nodes that it reaches.
///
/// This is `Digraph` of DeRemer and Pennello, "Efficient computation of LALR(1) look-ahead sets" (1982).
pub fn propagate<I: Id>(edges: &[Vec<u32>], sets: &mut [IdSet<I>]) {
    let Components { of, order } = components(edges);
    let of = of.as_slice();
    for members in order.chunk_by(|&a, &b| of[a as usize] == of[b as usize]) {
        let leader = members[0] as usize;
        if members.len() == 1 && edges[leader].is_empty() {
            continue;
        }
        let mut union = std::mem::take(&mut sets[leader]);
        for &member in members {
            union.union_with(&sets[member as usize]);
            for &successor in &edges[member as usize] {
                union.union_with(&sets[successor as usize]);
            }
        }
        for &member in &members[1..] {
            sets[member as usize] = union.clone();
        }
        sets[leader] = union;
    }
}
