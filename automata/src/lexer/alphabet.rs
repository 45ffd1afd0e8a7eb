//! Classes of characters that no pattern tells apart.

/// Sorted, disjoint, inclusive ranges of characters.
pub type CharSet = Vec<(u32, u32)>;

const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;

/// From most to least fit to appear in an example.
const READABLE: &[u8] =
    b"abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ_+-*/.,:;=<>!?#$%&@^~|()[]{}\"'`\\ \n\t\r";

#[derive(Clone, Debug)]
pub struct Alphabet {
    pub bytes: bool,
    /// The first character of each stretch, and its class. One stretch starts at 0, and one at 0x80.
    pub stretches: Vec<(u32, usize)>,
    /// Each class with its most readable member, the most readable first.
    pub readable: Vec<(usize, u32)>,
}

impl Alphabet {
    /// Also returns the classes that make up each set.
    pub fn new(sets: &[CharSet], bytes: bool) -> (Self, Vec<Vec<usize>>) {
        let limit = if bytes { 0x100 } else { char::MAX as u32 + 1 };
        // No text has a surrogate, so they must not get a class of their own.
        let after = |last: u32| if last + 1 == SURROGATES.start { SURROGATES.end } else { last + 1 };
        let mut starts = vec![0, 0x80];
        starts.extend(sets.iter().flatten().flat_map(|&(first, last)| [first, after(last)]).filter(|&c| c < limit));
        starts.sort_unstable();
        starts.dedup();
        let stretches_of = |set: &CharSet| -> Vec<usize> {
            let index = |c: u32| starts.partition_point(|&start| start < c);
            set.iter().flat_map(|&(first, last)| index(first)..index(after(last))).collect::<Vec<_>>()
        };
        let covered = sets.iter().map(stretches_of).collect::<Vec<_>>();

        // Each set moves its part of every class to a new class.
        let mut class = vec![0; starts.len()];
        let mut moved_by: Vec<Option<(usize, usize)>> = vec![None];
        for (set, stretches) in covered.iter().enumerate() {
            for &stretch in stretches {
                let old = class[stretch];
                class[stretch] = match moved_by[old] {
                    Some((mover, new)) if mover == set => new,
                    _ => {
                        moved_by[old] = Some((set, moved_by.len()));
                        moved_by.push(None);
                        moved_by.len() - 1
                    }
                };
            }
        }
        let (mut dense, mut firsts) = (vec![None; moved_by.len()], Vec::new());
        for (class, &start) in class.iter_mut().zip(&starts) {
            *class = *dense[*class].get_or_insert_with(|| {
                firsts.push(start);
                firsts.len() - 1
            });
        }

        let classes_of = |stretches: &Vec<usize>| {
            let mut classes = stretches.iter().map(|&stretch| class[stretch]).collect::<Vec<_>>();
            classes.sort_unstable();
            classes.dedup();
            classes
        };
        let classes_of_sets = covered.iter().map(classes_of).collect::<Vec<_>>();
        let mut alphabet =
            Alphabet { bytes, stretches: starts.into_iter().zip(class).collect::<Vec<_>>(), readable: Vec::new() };
        let mut seen = vec![false; firsts.len()];
        let accented = ['é' as u32].into_iter().filter(|_| !bytes);
        for c in READABLE.iter().map(|&byte| u32::from(byte)).chain(accented).chain(firsts) {
            let class = alphabet.class_of(c);
            if !std::mem::replace(&mut seen[class], true) {
                alphabet.readable.push((class, c));
            }
        }
        (alphabet, classes_of_sets)
    }

    /// The number of classes.
    pub fn len(&self) -> usize {
        self.readable.len()
    }

    pub fn class_of(&self, c: u32) -> usize {
        self.stretches[self.stretches.partition_point(|&(start, _)| start <= c) - 1].1
    }

    /// The stretches from 0x80 on.
    pub fn beyond_ascii(&self) -> &[(u32, usize)] {
        &self.stretches[self.stretches.partition_point(|&(start, _)| start < 0x80)..]
    }

    /// Appends `c` to `text`, as UTF-8 or as one byte.
    pub fn encode(&self, c: u32, text: &mut Vec<u8>) {
        match char::from_u32(c) {
            Some(c) if !self.bytes => text.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            _ => text.push(c as u8),
        }
    }
}

/// The characters of a text.
pub fn decode(text: &[u8], bytes: bool) -> Vec<u32> {
    if bytes {
        text.iter().map(|&byte| u32::from(byte)).collect::<Vec<_>>()
    } else {
        String::from_utf8_lossy(text).chars().map(u32::from).collect::<Vec<_>>()
    }
}
