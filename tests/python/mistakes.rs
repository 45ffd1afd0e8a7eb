//! What a newcomer to Python reads.

use crate::{python, snapshot};
use std::path::Path;

#[test]
fn common_mistakes_name_the_missing_or_wrong_thing() {
    let mistakes = [
        ("if x > 1\n    pass\n", "`:`"),
        ("def f(a, b)\n    pass\n", "`:`"),
        ("for x in xs\n    pass\n", "`:`"),
        ("for x xs:\n    pass\n", "`in`"),
        ("if x = 1:\n    pass\n", "found `=`"),
        ("if a && b:\n    pass\n", "`and`"),
        ("if a:\n    pass\nelse if b:\n    pass\n", "found `if`"),
        ("print 'hello'\n", "found `'hello'`"),
        ("total = f(1,\n    2\nprint(total)\n", "`)`"),
        ("xs = [1, 2, 3)\n", "`]`"),
        ("f(a b)\n", "`,`"),
        ("d = {'a': 1, 'b'}\n", "`:`"),
        ("def f():\nreturn 1\n", "an indented line"),
        ("x = 1\n    y = 2\n", "found an indented line"),
        ("if x:\n        a\n    b\n", "indentation"),
        ("s = 'hello\n", "no closing quote"),
        ("i++\n", "an operand"),
        ("x = a if b\n", "`else`"),
        ("try:\n    f()\nx = 1\n", "`except`"),
        ("x = 010\n", "cannot start with 0"),
    ];
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("python/mistakes.txt");
    snapshot::check(&path, &mistakes, |source| python::module::parse(source).unwrap_err());
}

#[test]
fn a_known_mistake_is_plain_text_in_an_f_string() {
    python::module::parse("f'&&{a}||'").unwrap();
}
