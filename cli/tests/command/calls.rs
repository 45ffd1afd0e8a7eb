//! Exit statuses, pipes and wrong calls.

use crate::{Folder, command, finish, run, textbook};
use std::path::Path;
use std::process::Stdio;

#[test]
fn a_wrong_call_or_an_unreadable_file_is_status_2() {
    let (folder, file) = (Folder::new(), textbook("expr-ll1"));
    run("check", Path::new("no-such-file.bnf"), &[]).has(2, &["cannot read no-such-file.bnf"]);
    run("check", folder.0.path(), &[]).has(2, &["cannot read"]);
    run("check", &folder.file("noise.bnf", b"\x7fELF\x02\x01\x00\xff\xfe\x00\x00"), &[]).has(2, &["not valid text"]);
    run("check", &folder.file("empty.rs", "fn main() {}"), &[]).has(2, &["no `grammar!`"]);
    let cases = [
        ("check --algorithm lalr2", "lalr1"),
        ("parse", "--input"),
        ("transform", "--left-factor"),
        ("transform --inline X", "no rule named `X`"),
        ("analyze --first Q", "no symbol named `Q`"),
        ("table --algorithm backtrack", "has no table"),
        ("table --algorithm ll1 --items", "LR algorithms"),
        ("parse --start T --input id", "no entry point named `T`"),
        ("parse --input-file no-such-input", "cannot read no-such-input"),
    ];
    for (words, message) in cases {
        assert_eq!(run(words, &file, &[]).has(2, &[message]).out, "");
    }
}

#[test]
fn errors_in_the_grammar_or_the_input_are_status_1() {
    let folder = Folder::new();
    run("analyze", &folder.file("compact.bnf", "\nS->aSb|ε"), &[]).has(1, &["compact.bnf:2:4", "--compact"]);
    run("check", &textbook("no-base-case"), &[]).has(1, &["can never match"]);
    run("generate", &textbook("no-base-case"), &[]).has(1, &["the language is empty"]);
    run("parse --algorithm ll1 --input id", &textbook("expr-flat"), &[]).has(1, &["left-recursive"]);
    for algorithm in ["auto", "ll1", "ll1_table", "slr1", "lalr1", "lr1", "backtrack"] {
        let parse = |input| run(&format!("parse --algorithm {algorithm} --input"), &textbook("expr-ll1"), &[input]);
        parse("( id").has(1, &["expected `+`, `*` or `)`, found end of input", "rejected"]);
        parse("id + x").has(1, &["1:6", "found `x`, which is not a token"]);
    }
    run("analyze", &textbook("expr-ambiguous"), &[]).has(0, &["LR(1): no"]);
}

#[test]
fn a_long_input_is_parsed_under_every_algorithm() {
    let folder = Folder::new();
    let input = folder.file("input", "id + ".repeat(5_000) + "id");
    for (algorithm, grammar) in
        [("ll1", "expr-ll1"), ("backtrack", "expr-ll1"), ("lr1", "expr-flat"), ("operator_precedence", "expr-flat")]
    {
        run(
            &format!("parse --tree --algorithm {algorithm} --input-file"),
            &textbook(grammar),
            &[input.to_str().unwrap()],
        )
        .has(0, &["accepted"]);
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    for words in [
        "generate --count 100000000",
        "table --algorithm lr1 --items",
        "analyze --format json",
        "convert --to rust",
        "check",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(finish(command(words, &textbook("expr-ll1"), &[]).stdout(writer)).has(0, &[]).err, "", "{words}");
    }
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    finish(command("check", &textbook("expr-ambiguous"), &[]).stdout(writer.try_clone().unwrap()).stderr(writer))
        .has(1, &[]);
}

#[test]
fn a_dash_is_standard_input_and_a_pipe_gets_no_colour() {
    let from = |name| Stdio::from(std::fs::File::open(textbook(name)).unwrap());
    let output = finish(command("check", Path::new("-"), &[]).stdin(from("dangling-else"))).has(1, &["<stdin>:2:"]);
    assert!(!output.err.contains('\u{1b}'));
    finish(command("parse --input-file -", Path::new("-"), &[]).stdin(from("two-as"))).has(2, &["both"]);
}
