//! One mistake in a real file is one error of `tree`. `compare.py` tries the same on the standard library.

use crate::grammar::python;
use crate::trees::assert_sound;

const FILE: &str = include_str!("mutate.py");

/// Makes each change that `change` gives for a line and the one before it.
fn assert_one_error_each(change: fn(&str, &str) -> Option<String>) {
    let lines = Vec::from_iter(FILE.lines().filter(|line| !line.is_empty()));
    let mut tried = 0;
    for at in 1..lines.len() {
        let Some(changed) = change(lines[at - 1], lines[at]) else { continue };
        let source = [&lines[..at], &[&changed], &lines[at + 1..]].concat().join("\n");
        if python::module::parse(&source).is_err() {
            let (tree, errors) = python::module::tree(&source);
            assert_sound(&tree, &errors, source.as_bytes());
            assert_eq!(errors.len(), 1, "{changed}\n{errors:#?}");
            tried += 1;
        }
    }
    assert!(tried >= 10, "{tried}");
}

fn depth(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

#[test]
fn a_missing_colon() {
    assert_one_error_each(|_, line| line.strip_suffix(':').map(str::to_owned));
}

#[test]
fn an_unclosed_parenthesis() {
    assert_one_error_each(|_, line| line.strip_suffix(')').map(str::to_owned));
}

#[test]
fn a_bad_dedent() {
    assert_one_error_each(|before, line| (depth(line) < depth(before)).then(|| format!("  {line}")));
}

#[test]
fn a_stray_indent() {
    assert_one_error_each(|before, line| (depth(line) == depth(before)).then(|| format!("    {line}")));
}

fn messages(source: &str) -> Vec<String> {
    python::module::tree(source).1.iter().map(ToString::to_string).collect()
}

#[test]
fn a_badly_dedented_line_may_belong_to_an_outer_block() {
    let source = "try:\n    if a:\n        b\n  finally:\n    c\n    d\ne\n";
    assert_eq!(messages(source).len(), 1, "{:#?}", messages(source));
}

#[test]
fn no_quote_is_inserted_that_would_hide_the_next_mistake() {
    let rest = "a = b\n".repeat(20);
    let source = format!("c = $ ? $\n{rest}d = = e\n{rest}");
    let lines = Vec::from_iter(python::module::tree(&source).1.iter().map(|error| error.line()));
    assert_eq!(lines, [1, 22], "{:#?}", messages(&source));
}

#[test]
fn a_late_error_is_the_same_from_parse_and_recover() {
    crate::late_errors::assert_found_alike(&FILE.repeat(2), &[")", "(", "\n  ", "'''", "$"], |source| {
        [python::module::parse(source).err(), python::module::recover(source).1.pop()]
    });
}
