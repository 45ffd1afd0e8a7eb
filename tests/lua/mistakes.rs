//! What a newcomer to Lua reads.

use crate::{grammar::lua, snapshot};
use std::path::Path;

#[test]
fn common_mistakes_name_the_missing_or_wrong_thing() {
    let mistakes = [
        ("if x > 1\n  print(x)\nend\n", "`then`"),
        ("while x < n\n  x = x + 1\nend\n", "`do`"),
        ("if x != 1 then end\n", "`~=`"),
        ("if x = 1 then end\n", "found `=`"),
        ("if a && b then end\n", "`and`"),
        ("if a then\n  f()\nelse if b then\n  g()\nend\n", "`end`"),
        ("function f()\n  return 1\n\nprint(2)\n", "`end`"),
        ("function f()\n  g()\n\nprint(2)\n", "`end`"),
        ("function f(a b) end\n", "`,`"),
        ("repeat\n  f()\nend\n", "`until`"),
        ("for i = 1 do end\n", "`,`"),
        ("for k, v pairs(t) do end\n", "`in`"),
        ("x += 1\n", "compound assignment"),
        ("x = 1 +\n", "an expression"),
        ("x = 3x\n", "number"),
        ("t = {a = 1 b = 2}\n", "`,`"),
        ("t = {\n  1,\n  2\nprint(t)\n", "`}`"),
        ("print(f(1,\n  2)\nx = 1\n", "`)`"),
        ("s = 'hello\n", "no closing quote"),
        ("local end = 1\n", "a name"),
    ];
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/lua/mistakes.txt");
    snapshot::check(&path, &mistakes, |source| lua::block::parse(source.as_bytes()).unwrap_err());
}
