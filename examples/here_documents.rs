//! A shell's here-documents. The text of `<<END` starts on the next line, so a pipe or another `<<` may come first.
//!
//! `cargo run --example here_documents -- $'cat <<END | wc -l\nhello\nEND\n'`

use shell::{Command, Line, Part};

sentential::grammar! {
    mod shell;

    // The words that end the documents which this line has opened.
    state open: Vec<&'input str> = Vec::new();

    skip r"[ \t]+";
    token WORD = r"[^\s|<]+";
    token NEWLINE = "\n" if |_| { open.is_empty() };
    // Where documents are open, the line's end takes them all.
    #[display("a here-document")]
    token DOCUMENTS = "\n" if |_| { !open.is_empty() } then |_, rest| { Some(documents(open, rest)?.1) };

    pub Script: Vec<Line> ::= Finished* ;

    // An action runs after its own effect, so the words are cleared one rule further out.
    Finished: Line ::= Line @{ open.clear() } ;

    Line    ::= pipeline:Command* % "|" documents:Documents ;
    Command ::= Part+ ;
    Part    ::= WORD                                          => Word
              | "<<" end:WORD @{ open.push(text!(end)) }      => Document ;

    Documents: Vec<&str> ::= NEWLINE        => { Vec::new() }
                           | text:DOCUMENTS => { documents(open, &text[1..]).ok_or("a document has no end")?.0 } ;
}

/// The text before each of `ends`, which is a line of its own, and the length of all that.
fn documents<'a>(ends: &[&str], text: &'a str) -> Option<(Vec<&'a str>, usize)> {
    let (mut found, mut length) = (Vec::new(), 0);
    let mut lines = text.split_inclusive('\n');
    for end in ends {
        let start = length;
        let last =
            lines.by_ref().inspect(|line| length += line.len()).find(|line| line.trim_end_matches('\n') == *end)?;
        found.push(&text[start..length - last.len()]);
    }
    Some((found, length))
}

/// The pipeline, with each document's text in the place of its `<<`.
fn show(Line { pipeline, documents }: &Line) -> String {
    let mut documents = documents.iter();
    let mut show_part = |part: &Part| match part {
        Part::Word(word) => word.to_string(),
        Part::Document { .. } => format!("{:?}", documents.next().unwrap_or(&"")),
    };
    let commands = pipeline.iter().map(|Command(parts)| Vec::from_iter(parts.iter().map(&mut show_part)).join(" "));
    Vec::from_iter(commands).join(" | ")
}

fn run(input: &str) -> Result<Vec<String>, sentential::ParseError> {
    Ok(shell::script::parse(input)?.iter().map(show).collect())
}

fn main() {
    let mut input = std::env::args().nth(1).unwrap_or("cat <<END | wc -l\nhello | world\nEND\nls\n".to_owned());
    if !input.ends_with('\n') {
        input.push('\n');
    }
    match run(&input) {
        Ok(lines) => println!("{}", lines.join("\n")),
        Err(error) => {
            eprintln!("{}", error.render("input", &input));
            std::process::exit(1);
        }
    }
}

#[test]
fn a_pipe_may_follow_the_operator() {
    assert_eq!(run("cat <<END | wc -l\na | <<b\nEND\nls\n").unwrap(), [r#"cat "a | <<b\n" | wc -l"#, "ls"]);
}

#[test]
fn documents_come_in_the_order_of_their_operators() {
    let lines = run("cat <<A <<B | diff <<A\nB\n A\nA\nB\n3\nA\ncat <<B\n4\nB").unwrap();
    assert_eq!(lines, [r#"cat "B\n A\n" "" | diff "3\n""#, r#"cat "4\n""#]);
}

#[test]
fn a_document_without_its_end_asks_for_more() {
    let error = run("ls\ncat <<END | wc\ntext\nENDS\n").unwrap_err();
    assert_eq!((error.span().start, error.is_incomplete()), (17, true), "{error}");
}

#[test]
fn the_lossless_tree_has_the_same_tokens() {
    let (tree, errors) = shell::script::tree("cat <<END | wc\n| |\nEND\nls\n");
    let documents = tree.root().descendants().filter(|node| node.name() == "DOCUMENTS").map(|node| node.text());
    assert_eq!(Vec::from_iter(documents), ["\n| |\nEND\n"]);
    assert_eq!(errors, []);
}
