//! The stacks of indented blocks that cursors stand in. Each is made once, so equal stacks have one ID, and memory
//! grows only with the number of different ones.

use crate::Span;
use crate::scan::skip_spaces;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// A block, with those around it. The whole input is number 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct BlockId(pub u32);

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Block<'input> {
    parent: BlockId,
    /// How many blocks are around it.
    depth: usize,
    indentation: &'input [u8],
    /// Whether that has anything but spaces.
    has_tabs: bool,
    /// After a repair, another indentation that counts as this one. A mistake then gives one error, however many
    /// lines have it.
    tolerated: Option<&'input [u8]>,
}

/// How a line stands to the innermost block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Same,
    Deeper,
    Tolerated {
        is_deeper: bool,
    },
    /// It belongs to a block further out.
    Outside,
    /// It belongs to none. The nearest block is the outermost one that is too deep for it.
    Between {
        is_nearest: bool,
    },
}

/// Where a line leads from the innermost block.
pub(super) enum PlainStep {
    Stay,
    Into(BlockId),
    OutTo(BlockId),
}

pub(super) struct Blocks<'input> {
    input: &'input [u8],
    /// From number 1, each with the block that was last opened in it.
    blocks: Vec<(Block<'input>, BlockId)>,
    ids: BTreeMap<Block<'input>, BlockId>,
    last_in_input: BlockId,
}

impl<'input> Blocks<'input> {
    #[inline]
    pub fn new(input: &'input [u8]) -> Self {
        Blocks { input, blocks: Vec::new(), ids: BTreeMap::new(), last_in_input: BlockId(0) }
    }

    #[inline(always)]
    fn get(&self, id: BlockId) -> Block<'input> {
        id.0.checked_sub(1).map_or_else(Block::default, |index| self.blocks[index as usize].0)
    }

    #[inline]
    pub fn parent(&self, id: BlockId) -> BlockId {
        self.get(id).parent
    }

    /// For a line that is indented by so many spaces and nothing else. `None` leaves it to [`Self::relation`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plain_step(&self, id: BlockId, spaces: usize) -> Option<PlainStep> {
        let width = |block: Block| (!block.has_tabs && block.tolerated.is_none()).then_some(block.indentation.len());
        let mut block = self.get(id);
        let (own, parent) = (width(block)?, block.parent);
        if spaces == own {
            return Some(PlainStep::Stay);
        } else if spaces > own {
            let last = id.0.checked_sub(1).map_or(self.last_in_input, |index| self.blocks[index as usize].1);
            return (width(self.get(last))? == spaces).then_some(PlainStep::Into(last));
        }
        while width(block)? > spaces {
            block = self.get(block.parent);
        }
        (block.indentation.len() == spaces).then_some(PlainStep::OutTo(parent))
    }

    /// The indentation of `id` and of each block around it, where that block was first met.
    #[inline]
    pub fn indentations(&self, id: BlockId) -> Vec<Span> {
        let chain = core::iter::successors(Some(self.get(id)), |block| Some(self.get(block.parent)));
        let span = |Block { indentation, .. }| {
            let start = <[u8]>::as_ptr(indentation).addr() - self.input.as_ptr().addr();
            Span::new(start, start + indentation.len())
        };
        chain.take_while(|block| block.depth > 0).map(span).collect()
    }

    /// As [`Self::relation`], for the end of input, which closes every block.
    #[inline]
    pub fn relation_to_end(&self, id: BlockId) -> Relation {
        if self.get(id).depth == 0 { Relation::Same } else { Relation::Outside }
    }

    /// Where a line with the indentation at `line` belongs, seen from the block `id`.
    #[inline]
    pub fn relation(&self, id: BlockId, line: Span) -> Relation {
        let (line, innermost) = (&self.input[line.range()], self.get(id));
        let is_deeper = line.starts_with(innermost.indentation);
        if is_deeper && line.len() == innermost.indentation.len() {
            return Relation::Same;
        } else if innermost.tolerated == Some(line) {
            return Relation::Tolerated { is_deeper };
        } else if is_deeper {
            return Relation::Deeper;
        }
        let mut outer = innermost.parent;
        loop {
            let block = self.get(outer);
            if block.indentation == line || block.tolerated == Some(line) {
                return Relation::Outside;
            } else if line.starts_with(block.indentation) {
                return Relation::Between { is_nearest: outer == innermost.parent };
            }
            outer = block.parent;
        }
    }

    /// The block within `parent` that has the indentation at `line`.
    #[inline]
    pub fn open(&mut self, parent: BlockId, line: Span) -> BlockId {
        let (depth, indentation) = (self.get(parent).depth + 1, &self.input[line.range()]);
        let has_tabs = skip_spaces(self.input, line.start) < line.end;
        let block = Block { parent, depth, indentation, has_tabs, tolerated: None };
        let last = *self.last_in(parent);
        if self.get(last) != block {
            *self.last_in(parent) = self.id_of(block);
        }
        *self.last_in(parent)
    }

    #[inline]
    fn last_in(&mut self, id: BlockId) -> &mut BlockId {
        id.0.checked_sub(1).map_or(&mut self.last_in_input, |index| &mut self.blocks[index as usize].1)
    }

    /// A block within `id` with the same indentation, so it lasts as long.
    #[inline]
    pub fn reopen(&mut self, id: BlockId) -> BlockId {
        self.id_of(Block { parent: id, depth: self.get(id).depth + 1, tolerated: None, ..self.get(id) })
    }

    /// The parent, which takes over the lines that are indented as `line`, or else as the block.
    #[inline]
    pub fn close_early(&mut self, id: BlockId, line: Option<Span>) -> BlockId {
        let Block { parent, indentation, .. } = self.get(id);
        let tolerated = Some(line.map_or(indentation, |line| &self.input[line.range()]));
        self.id_of(Block { tolerated, ..self.get(parent) })
    }

    /// The parent, changed so that `line` closes every block that is too deep for it, and belongs to the next.
    #[inline]
    pub fn close_down_to(&mut self, id: BlockId, line: Span) -> BlockId {
        let (mut too_deep, mut outer) = (Vec::new(), self.parent(id));
        while !self.input[line.range()].starts_with(self.get(outer).indentation) {
            too_deep.push(self.get(outer));
            outer = self.parent(outer);
        }
        let home = self.tolerating(outer, line);
        too_deep.into_iter().rfold(home, |parent, block| self.id_of(Block { parent, ..block }))
    }

    /// The block `id`, changed to count the indentation at `line` as its own.
    #[inline]
    pub fn tolerating(&mut self, id: BlockId, line: Span) -> BlockId {
        self.id_of(Block { tolerated: Some(&self.input[line.range()]), ..self.get(id) })
    }

    #[inline]
    fn id_of(&mut self, block: Block<'input>) -> BlockId {
        *self.ids.entry(block).or_insert_with(|| {
            self.blocks.push((block, BlockId(0)));
            BlockId(self.blocks.len() as u32)
        })
    }
}
