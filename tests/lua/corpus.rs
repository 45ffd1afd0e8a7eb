//! Real Lua files, and seeded mistakes in them.

use crate::grammar::{code, lua};
use crate::rng::Rng;
use sentential::{NodeKind, Span};
use std::collections::BTreeMap;
use std::path::PathBuf;

pub struct File {
    pub path: PathBuf,
    pub code: Vec<u8>,
    pub tokens: Vec<Span>,
}

pub struct Corpus {
    pub files: Vec<File>,
    /// A text for each kind of token.
    kinds: Vec<Vec<u8>>,
}

/// Where an inserted token comes from.
#[derive(Clone, Copy, Debug)]
pub enum Draw {
    /// Any token of the same file, so names and brackets are common.
    FromFile,
    /// Any kind of token with the same odds, so keywords are common.
    ByKind,
}

impl Corpus {
    pub fn read() -> Corpus {
        let root = std::env::var_os("SENTENTIAL_REAL_INPUTS").expect("SENTENTIAL_REAL_INPUTS names a folder");
        let (mut paths, mut files, mut kinds) = (vec![PathBuf::from(root).join("lua")], Vec::new(), BTreeMap::new());
        while let Some(path) = paths.pop() {
            if path.is_dir() {
                paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
                continue;
            }
            let file = std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
            files.push(File { path, code: code(&file).to_vec(), tokens: Vec::new() });
        }
        files.sort_by(|a, b| a.path.cmp(&b.path));
        for file in &mut files {
            let tree = lua::block::tree(&file.code).0;
            for token in tree.root().descendants().filter(|node| node.kind() == NodeKind::Token) {
                file.tokens.push(token.span());
                kinds.entry(token.name()).or_insert_with(|| token.bytes().to_vec());
            }
        }
        for rare in ["\"goto\"", "\"::\""] {
            kinds.insert(rare, rare.trim_matches('"').into());
        }
        Corpus { files, kinds: kinds.into_values().collect() }
    }

    fn pick(&self, rng: &mut Rng) -> &File {
        std::iter::repeat_with(|| rng.pick(&self.files)).find(|file| !file.tokens.is_empty()).unwrap()
    }

    /// A file with one token deleted, inserted or replaced.
    pub fn with_token_changed(&self, rng: &mut Rng, draw: Draw) -> Vec<u8> {
        let file = self.pick(rng);
        let Span { start, end } = *rng.pick(&file.tokens);
        let new = match draw {
            Draw::FromFile => &file.code[rng.pick(&file.tokens).range()],
            Draw::ByKind => rng.pick(&self.kinds).as_slice(),
        };
        let (new, end) = *rng.pick(&[(&[][..], end), (new, start), (new, end)]);
        [&file.code[..start], b" ", new, b" ", &file.code[end..]].concat()
    }

    /// A file with one byte in or next to a token deleted, inserted or replaced.
    pub fn with_byte_changed(&self, rng: &mut Rng) -> Vec<u8> {
        let file = self.pick(rng);
        let token = *rng.pick(&file.tokens);
        let start = token.start + rng.below(token.len() + 1);
        let new = [*rng.pick(b"\\\"'[]=-.<>~:#!09aexpzu_{} \n\r\0\xff")];
        let (new, removed) = *rng.pick(&[(&[][..], 1), (&new, 0), (&new, 1)]);
        [&file.code[..start], new, file.code.get(start + removed..).unwrap_or_default()].concat()
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_file_parses() {
    let corpus = Corpus::read();
    assert_eq!(corpus.files.len(), 1135);
    for File { path, code, .. } in &corpus.files {
        if let Err(error) = lua::block::parse(code) {
            panic!("{}", error.render(path.display(), code));
        }
        let (tree, errors) = lua::block::tree(code);
        assert_eq!(errors, []);
        crate::trees::assert_sound(&tree, &errors, code);
    }
}
