"""Asks rust-analyzer what an editor would ask about a `grammar!`. `run` starts this, and says how."""

import re
import sys
from pathlib import Path

from client import CHECKOUT, opened

HERE = Path(__file__).resolve().parent

# The probes that no macro can pass.
LIMITS = {
    "unsaved unused rule": "rust-analyzer does not report the use of a deprecated item, which is how a macro warns",
    "rules in the outline": "rust-analyzer makes the outline without expanding macros",
    "rename an entry point and the uses of its module": "rust-analyzer writes the new name as it is, never in another case",
    "rename a rule's type and variant from the user's type": "outside a macro, a name has only one definition",
    "rename a rule's type and variant from the user's variant": "outside a macro, a name has only one definition",
}

failures = []


def report(name, works, seen):
    if name in LIMITS and not works:
        print(f"limit {name}: {LIMITS[name]}")
    elif works:
        print(f"ok    {name}")
    else:
        failures.append(name)
        print(f"FAIL  {name}: {str(seen)[:600]}")


def diagnostics(small, full, large):
    for name, buffer in {"small": small, "full": full, **large}.items():
        found = buffer.diagnostics()
        report(f"no false diagnostics, {name}", not found, found)
    for name, old, new, expected in [
        ("conflict", 'left "*";', "", "ambiguous"),
        ("unknown rule", "body:Block", "body:Blok", "Blok"),
        ("missing ;", "Function | Constant ;", "Function | Constant", ";"),
        ("unused rule", "    Word:", '    Spare ::= "spare" ;\n    Word:', "Spare"),
        ("wrong method in an action", "word.len()", "word.len(1)", "argument"),
        ("wrong type in an action", "shout(id)", "id", "expected"),
    ]:
        small.edit(old, new)
        found = small.diagnostics()
        report(f"unsaved {name}", any(expected in line for line in found), found)
    small.edit("body:Block", "body:Blok")
    found = small.diagnostics()
    report("one mistake is shown once", len(found) == 1, found)
    small.edit('body:Block ;\n    Constant ::= "const"', 'body:Blok ;\n    Constant ::= ""')
    found = small.diagnostics()
    report("a mistake in the notation does not hide one in a name", len(found) == 2, found)


def navigation(small, full, _):
    for name, place, word, line, count in [
        ("derived rule, use", "body:B‸lock", "Block", 23, 4),
        ("derived rule, head", "B‸lock ::=", "Block", 23, 4),
        ("typed rule, use", "value:S‸um", "Sum", 39, 3),
        ("typed rule, head", "S‸um: i64", "Sum", 39, 3),
        ("<rule>, use", "args:<a‸rg-list>", "arg", 27, 3),
        ("token, use", "callee:N‸AME", "NAME", 10, 8),
        ("token, head", "token N‸UM", "NUM", 9, 3),
        ("binding in an action", "{ w‸ord.len()", "word", 42, 2),
        ("function in an action", "{ s‸hout(id)", "shout", 47, 2),
    ]:
        found = small.places(small.ask("definition", place))
        report(f"definition of {name}", any(f.startswith(f"{line}:") and word in f for f in found), found)
        found = small.ask("references", place, context={"includeDeclaration": True})
        found = [each for each in found or [] if small.show(each["range"]).endswith(f":{word}")]
        report(f"references of {name}", len({str(each) for each in found}) == count, small.places(found))
        rename(small, name, place, None if word == "arg" else count)
        found = small.hover(place)
        report(f"hover on {name}", word in found and not found.startswith("let v"), found)
    for place, expected in [
        ("lang::Expr::A‸dd", "30:Add"),
        ("lang::E‸xpr::Add", "30:Expr"),
        ("lang::expr::p‸arse", "30:Expr"),
        ("lang::e‸xpr::parse", "30:Expr"),
        ("l‸ang::expr::parse", "5:lang"),
        ("function.n‸ame", "18:name"),
        ("Item::F‸unction(", "17:Function"),
        ("Vec<P‸aram>", "21:Param"),
    ]:
        found = small.places(small.ask("definition", place))
        report(f"definition of {place}", expected in found, found)
    found = small.places(small.ask("references", "=> A‸dd", context={"includeDeclaration": False}))
    report("references of => A‸dd", "53:Add" in found, found)
    rename(small, "a variant from user code", "lang::Expr::A‸dd", 2)
    rename(small, "a field from user code", "function.n‸ame", 2)
    rename(small, "a type from user code", "lang::P‸rogram", 2)
    rename(small, "a used type from user code", "lang::E‸xpr::Add", 11)
    rename(small, "a field from its binding", "c‸allee:NAME", 1)
    for place, expected in [
        ("w‸ord:Word", "String"),
        ("a‸ll:Atom+", "Vec<i64>"),
        ("o‸therwise:", "Option<"),
        ("|t‸ext|", "&str"),
        ("lang::expr::p‸arse", "fn parse"),
        ("pub E‸xpr ::=", "An expression."),
        ("token N‸UM", "A whole number."),
        ("lang::Expr::A‸dd", "Boxed<"),
    ]:
        found = small.hover(place)
        report(f"hover on {place}", expected in found, found)
    found = [symbol["name"] for symbol in small.ask("documentSymbol")]
    report("rules in the outline", "Block" in found, found)


def rename(buffer, name, place, count):
    """Works if it changes `count` places, all of which hold the old name; or with None, if it is refused."""
    word = re.search(r"\w*‸\w*", place)[0].replace("‸", "")
    text = buffer.rename(place, "Fresh")
    if count is None:
        report(f"refuse to rename {name}", text is None, changes(buffer, text))
    else:
        works = text and text.count("Fresh") == count and text.replace("Fresh", word) == buffer.text
        report(f"rename {name}", works, changes(buffer, text))


def changes(buffer, text):
    return text and [line.strip() for line in text.splitlines() if line not in buffer.text.splitlines()]


def every_place(small, full, _):
    """From each place of a name, all its places are found and renamed, and the first that defines it is reached."""
    for definition in [
        "newline ‸EOL", "indent ‸DEEPER", "DEEPER ‸SHALLOWER", "token ‸OPEN", "token ‸CLOSE", "token ‸MINUS",
        "token ‸IDENT", "token ‸ALIAS", "token ‸COLOUR", "right ‸NEGATION", "skip ‸REMARK", "{ ‸DIGIT", " ‸COMMA =",
        "‸Line ::=", "‸Term ::=", "‸Factor:", "‸Separated<Element>", "‸Count:", "‸Spare<", "=> ‸Print", "=> ‸Subtract",
        "=> ‸Shade", "‸said:", "‸lhs:", "‸paths:", "‸mark:", "‸factor:", "‸word:", "‸others:", "‸addends:", "|‸spelling",
        "(‸limit:", "‸log:", "state ‸known", "fn ‸to_end", "enum ‸Lexeme",
    ]:  # fmt: skip
        start = full.offset(definition)
        word = re.match(r"\w+", full.text[start:])[0]
        places = [match.start() for match in re.finditer(rf"\b{word}\b", full.text)]
        renamed, target = re.sub(rf"\b{word}\b", "Fresh", full.text), f"{full.position(start)['line'] + 1}:{word}"
        wrong = [changes(full, text) for at in places if (text := full.rename(at, "Fresh")) != renamed]
        report(f"rename {word} from each of {len(places)} places", not wrong, wrong)
        wrong = [full.position(at) for at in places if target not in full.places(full.ask("definition", at))]
        report(f"definition of {word} from each place", not wrong, wrong)
    rename(full, "a rule and the variant that is named after it", "‸Import ::=", 3)
    rename(full, "a field that an effect names", "text!(‸alias)", 2)
    rename(full, "a rule that is named as its type", "‸Word: Word", 2)
    rename(full, "a type that is named as its rule", "Word: ‸Word", 3)
    small.edit("    Block ::=", '    A ::= "a" ; B ::= A A | "b" ;\n    Use: u8 ::= B => { let _ = B::Alt1; 0 } ;\n    Block ::=')
    rename(small, "a rule whose name starts that of a variant", "B ::= ‸A A", 3)
    for name, place in [
        ("an entry module", "script::s‸cript::parse"),
        ("a generated function", "::p‸arse("),
        ("a numbered variant", "::A‸lt6"),
        ("the type of a <rule>", "::U‸nitList"),
        ("the second word of a <rule>", "<unit-l‸ist> ::="),
        ("the field of #[spans]", "import.s‸pan"),
        ("a parameter", "E‸lement+"),
    ]:
        rename(full, name, place, None)


def linked_names(small, full, others):
    """A rename takes along the names that depend on it, or is refused. It never leaves the grammar itself broken."""
    linked = others["linked"]
    for word in ["Dot", "amount", "nested", "enclosing", "common", "SIGN", "label", "width", "Unit", "Bound", "Marker", "bounce"]:
        renamed = re.sub(rf"\b{word}\b", "fresh", linked.text)
        places = [match.start() for match in re.finditer(rf"\b{word}\b", linked.text)]
        wrong = [changes(linked, text) for at in places if (text := linked.rename(at, "fresh")) != renamed]
        report(f"rename {word} from each of {len(places)} places", not wrong, wrong)
    renamed, end = re.sub(r"\bCircle\b", "Fresh", linked.text), linked.offset("‸pub fn size")
    places = [match.start() for match in re.finditer(r"\bCircle\b", linked.text)]
    wrong = [changes(linked, text) for at in places if at < end and (text := linked.rename(at, "Fresh")) != renamed]
    report("rename a rule, its type and its variant from each place in the grammar", not wrong, wrong)
    grammar = renamed[: renamed.index("pub fn size")]
    for name, place in [("type", "&shapes::C‸ircle"), ("variant", "shapes::Shape::C‸ircle")]:
        text = linked.rename(place, "Fresh")
        report(f"rename a rule's {name} in all of the grammar", text and text.startswith(grammar), changes(linked, text))
        report(f"rename a rule's type and variant from the user's {name}", text in (None, renamed), changes(linked, text))
    text = small.rename("pub E‸xpr", "Fresh")
    report("rename an entry point and the uses of its module", not text or "lang::fresh::parse" in text, changes(small, text))
    for name, place in [
        ("a token whose variant an action names", "token F‸IGURES"),
        ("a rule whose type the grammar spells otherwise", "m‸argin ::="),
        ("a parameter that names a variant", "::= F‸ormer"),
        ("a generic of the header", "nested<I‸tem"),
        ("a binding that is also a field", "a‸bscissa:amount"),
        ("an argument that is also a field", "(o‸rdinate:"),
    ]:
        rename(linked, name, place, None)
    for name, old, new in [
        ("an entry point whose module an action names", "pub amount: usize", 'pub A‸gain: bool ::= "=" => { shapes::again::parse("", 0).is_ok() } ;\n pub amount: usize'),
        ("the arena", "pub mod shapes(ordinate: usize);", '#[arena] pub mod shapes(ordinate: usize); Kept: &u8 ::= "k" => { a‸rena.alloc(1) } ;'),
    ]:  # fmt: skip
        linked.edit(old, new)
        rename(linked, name, new, None)
    linked.edit('pub Sized: (super::Unit, usize) ::= "x" =>', 'token HALF: (Unit, usize) = "x" => |_|')
    text = linked.rename("fn w‸idth", "fresh")
    report("rename in a grammar that has no rule yet", text == linked.text.replace("width", "fresh"), changes(linked, text))
    linked.edit()


def without_header(small, full, others):
    small.edit("pub mod lang;", "")
    found = small.diagnostics()
    report("a missing header is the only error", len(found) == 1 and "no header" in found[0], found)
    grammar = 'sentential::grammar! { Go ::= "go" ; }'
    for name, new in [
        ("in a function", f'fn run() {{ {grammar} inner::go::parse("").ok(); }}'),
        ("with a `crate::` path", f'{grammar} mod caller {{ fn run() {{ crate::small::outer::go::parse("").ok(); }} }}'),
    ]:
        small.edit("fn shout", f"{new}\nfn shout")
        found = small.diagnostics()
        report(f"a missing header is the only error {name}", len(found) == 1 and "no header" in found[0], found)


def imports(small, full, others):
    dialect, exported = others["dialect"], others["exported"]
    for place, target in [
        ("cells:P‸roduct", "pub ‸Product"), ("P‸roduct |=", "pub ‸Product"), ("override W‸eight", "‸Weight:"),
        ("digits:F‸IGURE", "token ‸FIGURE"), ('"%" S‸TAR', "token ‸STAR"), ("=> T‸imes", "=> ‸Times"),
        ("l‸eft:Product", "‸left:Product"),
    ]:  # fmt: skip
        found = [(each["uri"], each["range"]["start"]) for each in dialect.ask("definition", place) or []]
        report(f"definition of the imported {place}", (exported.uri, exported.position(target)) in found, found)
    found = dialect.hover("cells:P‸roduct")
    report("hover on an imported rule", "Factors." in found, found)
    for buffer, place in [(dialect, "override W‸eight"), (exported, "W‸eight:")]:
        changed = buffer.ask("rename", place, newName="Fresh").get("documentChanges", [])
        counts = {each["textDocument"]["uri"]: len(each["edits"]) for each in changed}
        report(f"rename {place} in both grammars", counts == {dialect.uri: 2, exported.uri: 2}, counts)
    changed = exported.ask("rename", "mod p‸roducts", newName="fresh").get("documentChanges", [])
    found = sorted(dialect.show(edit["range"]) for each in changed if each["textDocument"]["uri"] == dialect.uri for edit in each["edits"])
    report("rename an imported module", found == ["14:products", "5:products"], found)
    rename(dialect, "an imported state", "s‸een.len()", None)
    rename(exported, "an exported state", "state s‸een", None)
    rename(dialect, "an argument that an imported grammar needs", "(l‸imit:", None)
    rename(exported, "an argument of an exported grammar", "(l‸imit:", None)
    rename(dialect, "an argument that only the importer has", "l‸og: &mut", 2)
    dialect.edit("pub fn first", "fn is_weight(cell: terse::Cell) { let terse::Cell::Weight(_) = cell; }\npub fn first")
    rename(dialect, "a variant that is named after an imported rule", "Cell::W‸eight", None)
    for old, new, expected in [("cells:Product", "cells:We‸", "Weight"), ("seen.len()", "seen.‸", "len")]:
        dialect.edit(old, new)
        report(f"complete {new} in an importer", expected in dialect.completions(new), dialect.completions(new))
    dialect.edit()
    exported.edit("Weight => Factor", "Weight =>")
    found = dialect.hover("let r‸ow")
    report("an importer keeps its types while the imported grammar is half typed", "Row" in found, found)
    exported.edit()


def hovers(small, full, _):
    for buffer, place, parts in [
        (small, "value:S‸um", ["i64", "A constant, folded", 'Sum ::= Sum "-" Atom | Atom', 'FIRST(Sum) = NUM, "len", "max"']),
        (small, "value:E‸xpr", ["enum Expr", "An expression.", 'Expr "*" Expr', "FIRST(Expr) = "]),
        (small, "Atom: i64 ::= N‸UM", ["i64", "A whole number.", "[0-9]+"]),
        (small, "callee:N‸AME", ["&'input str", "[a-z]+"]),
        (small, "expr::p‸arse", ["pub fn parse<'input>(input: &'input str) -> Result<Expr<'input>, ParseError>"]),
        (full, '"do" E‸OL', ["Ends a statement.", "end of line"]),
        (full, "prec(N‸EGATION", ["right NEGATION;"]),
        (full, "contextual C‸OLOUR", ["usize", "%[0-9]+"]),
        (full, "<unit-l‸ist> =>", ["UnitList", 'FIRST(<unit-list>) = "px", ε']),
        (full, "E‸lement+", ["Element"]),
        (full, "from(f‸actor)", ["u8"]),
        (full, "(l‸imit:", ["usize"]),
    ]:  # fmt: skip
        found = buffer.hover(place)
        report(f"hover on {place} says all", all(part in found for part in parts) and "__rt" not in found, found)


def completion(small, full, _):
    for name, old, new, expected in [
        ("a method, in a whole action", "{ word.len() as", "{ word.le‸n() as", "len"),
        ("`a.`", "{ a.wrapping_sub(b) }", "{ a.‸ }", "wrapping_sub"),
        ("`a.wr`", "{ a.wrapping_sub(b) }", "{ a.wr‸ }", "wrapping_sub"),
        ("`let n = a.`", "{ a.wrapping_sub(b) }", "{ let n = a.‸ }", "wrapping_sub"),
        ("`text.` in a token", "{ text.parse()? }", "{ text.‸ }", "parse"),
        ("a binding", "{ word.len() as i64 }", "{ wo‸ }", "word"),
        ("an empty action", "{ word.len() as i64 }", "{ ‸ }", "word"),
        ("`String::`", "{ shout(id) }", "{ String::‸ }", "from"),
        ("`a.` before the rule has its `;`", "{ shout(id) } ;", "{ id.‸ }", "to_uppercase"),
        ("`a.` in a rule with a conflict", "b:Atom => { a.wrapping_sub(b) }", "b:Sum => { a.‸ }", "wrapping_sub"),
        ("`a.` beside an unknown rule", "b:Atom => { a.wrapping_sub(b) }", "b:Atm => { a.‸ }", "wrapping_sub"),
        ("a rule's type", "Word: String ::=", "Word: Str‸ ::=", "String"),
        ("a rule name", "body:Block ;", "body:Bl‸ ;", "Block"),
        ("a typed rule's name", "value:Sum", "value:Su‸", "Sum"),
        ("a token name", "callee:NAME", "callee:NA‸", "NAME"),
        ("`lang::Expr::`", "lang::Expr::Add { .. }", "lang::Expr::‸", "Add"),
        ("`lang::expr::`", "lang::expr::parse(text).unwrap()", "lang::expr::‸", "recover"),
    ]:
        small.edit(old, new)
        found = small.completions(new)
        report(f"complete {name}", expected in found, f"{len(found)} items {found[:8]}")
    for name, old, new, expected in [
        ("a symbol that is not begun", "lines:Line*", "lines: ‸", "Term"),
        ("a symbol before the rule has its `;`", "Element+ % \",\" ;", "Element+ % MI‸", "MINUS"),
        ("an argument", "Separated<IDENT>", "Separated<ID‸>", "IDENT"),
        ("a member of a level", "left MINUS;", "left MI‸;", "MINUS"),
        ("a level", "prec(NEGATION)", "prec(NE‸)", "NEGATION"),
        ("a contextual token", "contextual COLOUR", "contextual CO‸", "COLOUR"),
        ("a bracket", "brackets OPEN CLOSE", "brackets OPEN CL‸", "CLOSE"),
        ("a token that ends a line", "after IDENT CLOSE", "after IDENT CL‸", "CLOSE"),
        ("a token in place of a pattern", "= IDENT if", "= ID‸ if", "IDENT"),
        ("in a guard", "known.contains(spelling)", "known.‸", "contains"),
        ("in an effect", "known.remove(text!(mark))", "known.‸", "remove"),
        ("in a state's first value", "BTreeSet::new();", "BTreeSet::‸;", "new"),
        ("an argument of the header", "log.push(text!(word).to_owned());", "log.‸;", "push"),
        ("the value of a group", "usize::from(factor)", "factor.‸", "leading_zeros"),
        ("in a rule that is not used yet", "others.len()", "others.‸", "len"),
        ("in a grammar without a header", "pub mod sums;", "", "Total"),
    ]:
        full.edit(old, new)
        found = full.completions(new or "% C‸OMMA =>")
        report(f"complete {name}", expected in found, f"{len(found)} items {found[:8]}")
    full.edit()
    found = [f for f in full.completions("+ k‸nown.len()") if f.startswith("_")]
    report("an action with arguments, state and `text!` offers no internals", not found, found)
    small.edit("lang::expr::parse(text).unwrap()", "lang::;")
    found = small.completions("= lang::‸;")
    report("`lang::` offers only the public API", not any(f.startswith("_") for f in found), found)
    small.edit("{ word.len() as i64 }", "{ w }")
    found = [f for f in small.completions("{ w‸ }") if f.startswith("_")]
    report("an action offers no internals", not found, found)


def half_typed(small, full, _):
    for name, old, new in [
        ("a conflict", 'left "*";', ""),
        ("a missing ;", "Function | Constant ;", "Function | Constant"),
        ("an unknown rule", "body:Block", "body:Blo"),
        ("an unknown rule in Expr", "| Call", "| Cal"),
        ("a bare new name", "    Word:", "    Loop\n    Word:"),
        ("`Loop ::=`", "    Word:", "    Loop ::=\n    Word:"),
        ("`body:`", "body:Block", "body:"),
        ("`=>` alone", "=> Mul", "=>"),
        ("`a.` in an action", "a.wrapping_sub(b)", "a."),
        ("a half token", "    token NAME", "    token STR =\n    token NAME"),
        ("a bad pattern", '[a-z]+"', '[a-z"'),
        ("an empty literal", '"const"', '""'),
        ("a token without its pattern", 'r"[a-z]+"', ""),
        ("a half type", "Params: Vec<Param>", "Params: Vec<"),
        ("a half attribute", "    Function ::=", "    #\n    Function ::="),
        ("a half level", 'left "*";', 'left "*"; right'),
        ("a half state", "    token NAME", "    state depth:\n    token NAME"),
        ("a half list", 'Expr+ % ","', "Expr+ %"),
        ("a copy of a rule", "    Block ::=", '    Type ::= "x" ;\n    Block ::='),
        ("an action for a derived type", "=> Mul", "=> { todo!() }"),
    ]:
        small.edit(old, new)
        tree, field = small.hover("let t‸ree"), small.hover("function.n‸ame")
        found = small.diagnostics()
        works = "Expr" in tree and "str" in field and len(found) <= 1
        report(f"user code keeps its types with {name}", works, f"{tree[:24]!r} {field[:44]!r} {len(found)} {found}")


def colours(small, full, _):
    kinds = small.colours()
    for place in [
        "‸Block ::=", "body:‸Block", "‸Sum: i64", "value:‸Sum", "‸Expr ::=", "token ‸NUM", "callee:‸NAME", "| ‸NUM",
        "‸token NUM", "‸skip", "=> ‸Add", "‸body:", "‸word:Word", "word.‸len", '‸"const"', "Sum: ‸i64",
    ]:  # fmt: skip
        kind = kinds.get(tuple(small.position(place).values()))
        report(f"colour of {place}", kind not in (None, "generic", "variable", "unresolvedReference"), kind)


GROUPS = {
    each.__name__: each
    for each in [diagnostics, navigation, every_place, linked_names, without_header, imports, hovers, completion, half_typed, colours]
}


def main(root, *groups):
    files = {name: HERE / f"{name}.rs" for name in ["small", "full", "linked", "exported", "dialect"]}
    files |= {name: CHECKOUT / "examples" / name / "grammar.rs" for name in ["lua", "python", "c"]}
    with opened(Path(root) / "probes", CHECKOUT, files) as buffers:
        small, full = buffers.pop("small"), buffers.pop("full")
        for name in groups or GROUPS:
            GROUPS[name](small, full, buffers)
            small.edit()
            full.edit()
    sys.exit(f"failed: {', '.join(failures)}" if failures else 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
