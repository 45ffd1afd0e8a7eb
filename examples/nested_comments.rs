//! Comments that nest, as Rust's do. No pattern can count, so a scanner takes over after the opening.
//!
//! `cargo run --example nested_comments -- "one /* two /* three */ four */ five"`

sentential::grammar! {
    mod text;

    skip r"\s+";
    skip r"//.*";
    skip "/*" then rest_of_comment;

    token WORD = r"\w+";

    pub Words: Vec<&'input str> ::= WORD* ;
}

/// How many bytes of `rest` are in the comment, or `None` if it never ends.
fn rest_of_comment(_opening: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut length) = (1_usize, 0);
    while depth > 0 {
        (depth, length) = match rest.as_bytes().get(length..length + 2)? {
            b"/*" => (depth + 1, length + 2),
            b"*/" => (depth - 1, length + 2),
            _ => (depth, length + 1),
        };
    }
    Some(length)
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or("one /* two /* three */ four */ five".to_owned());
    match text::words::parse(&input) {
        Ok(words) => println!("{words:?}"),
        Err(error) => {
            eprintln!("{}", error.render("input", &input));
            std::process::exit(1);
        }
    }
}

#[test]
fn comments_nest() {
    for input in ["a /* x /* y */ z */ b", "a/**/b/***/", "a /*/ é */ b", "a // /* x\n b", "a /* // */ b"] {
        assert_eq!(text::words::parse(input), Ok(vec!["a", "b"]), "{input}");
    }
}

#[test]
fn an_open_comment_is_an_error_where_it_starts() {
    let error = text::words::parse("a\n  /* x /* y */ b").unwrap_err();
    assert_eq!(error.to_string(), "2:3: unterminated `/*`");
}

#[test]
fn the_lossless_tree_keeps_comments() {
    let (tree, _) = text::words::tree("a/* x /* y */ */b");
    assert_eq!(tree.root().children().map(|node| node.text()).collect::<Vec<_>>(), ["a", "/* x /* y */ */", "b"]);
}
