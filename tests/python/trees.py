"""Compares the example's tree with that of `ast`, node by node: kind, span, and name, operator or value.

Where the two differ by design, as the example's README lists, the comments here say what is compared.
"""

import ast
import codecs
import itertools
import json
import math
import re
import unicodedata
from collections import Counter

HEADLINE = "Call FunctionDef Lambda Assign AugAssign AnnAssign ListComp SetComp DictComp GeneratorExp BinOp".split()
SINGLETONS = {"None": None, "True": True, "False": False, "Ellipsis": ...}
STRINGS = {"Str", "Bytes", "FString", "Concatenation"}
AST_NAMES = {
    **{"And": "BoolOp", "Or": "BoolOp", "Reraise": "Raise", "ImportAll": "ImportFrom", "Plain": "arg", "Annotated": "arg"},
    **{"MatchAny": "MatchAs", "MatchCapture": "MatchAs", "Keyword": "keyword", "Keywords": "keyword"},
}
# Its children are compared, but `ast` has no node with a span for it.
NOT_IN_AST = {"Finally", "Except", "ExceptGroup", "Required", "Optional", "VarArgs", "KwArgs", "Positional", "Key", "Rest"}
NOT_IN_AST |= {"Absolute", "Relative", "Text"}


def line_starts(source):
    starts = [0, *itertools.accumulate(map(len, source.splitlines(keepends=True)))]
    return [len(codecs.BOM_UTF8), *starts[1:]] if source.startswith(codecs.BOM_UTF8) else starts


def only(variant):
    """The name and the content of a variant, as serde writes it."""
    [item] = variant.items()
    return item


def number(value):
    match only(value):
        case "BigInt", words:
            return sum(word << 64 * place for place, word in enumerate(words))
        case "Int", whole:
            return whole
        case kind, real:
            real = math.inf if real is None else real
            return complex(0, real) if kind == "Imaginary" else real


def text(value):
    match only(value):
        case "Pieces", pieces:
            return "".join(map(text, pieces))
        case "Surrogate", code:
            return chr(code)
        case "Named", name:
            return unicodedata.lookup(name)
        case _, plain:
            return plain


class Ours:
    def __init__(self, source):
        self.source = source
        self.nodes = Counter()

    def add(self, kind, node, detail=None):
        self.nodes[kind, node["span"]["start"], node["span"]["end"], ascii(detail)] += 1

    def walk(self, value):
        if isinstance(value, list):
            for item in value:
                self.walk(item)
        elif isinstance(value, dict) and len(value) == 1:
            kind, node = only(value)
            if isinstance(node, list) or kind in NOT_IN_AST:
                self.walk(node)
            elif "span" in node or kind in SINGLETONS or kind in ("Pass", "Break", "Continue", "Reraise", "MatchAny"):
                self.variant(kind, node if "span" in node else {"span": node})
        elif isinstance(value, dict):
            if "catch" in value:
                self.add("ExceptHandler", value)
            elif "asname" in value:
                self.add("alias", value)
            self.walk(list(value.values()))

    def variant(self, kind, node):
        if kind in STRINGS:
            return self.strings(kind, node)
        if kind == "Number" or kind in SINGLETONS:
            return self.add("Constant", node, number(node["value"]) if kind == "Number" else SINGLETONS[kind])
        if kind == "MatchValue" and only(node["value"])[0] in SINGLETONS:
            return self.add("MatchSingleton", node)
        definition = node.get("function") or kind == "ClassDef" and node["class"] or node
        if definition.get("decorators"):
            # Only the end: the example's span starts at the first decorator.
            node["span"]["start"] = None
        name = definition.get("id") or definition.get("attr") or definition.get("name")
        operators = [node["op"]] if "op" in node else [op for op, _ in node["rest"]] if kind == "Compare" else []
        operators = [kind] if kind in ("And", "Or") else [only(op)[0] for op in operators]
        if not (kind == "Keyword" and "pattern" in node):
            self.add(AST_NAMES.get(kind, kind), node, operators or name and unicodedata.normalize("NFKC", name))
        self.walk([child for key, child in node.items() if key != "span"])

    def strings(self, kind, node):
        """Adjacent literals are one node in `ast`."""
        literals = map(only, [node["first"], *node["rest"]]) if kind == "Concatenation" else [(kind, node)]
        kinds, literals = zip(*literals)
        if "Bytes" in kinds:
            self.add("Constant", node, b"".join(bytes(literal["value"]) for literal in literals))
        else:
            texts = (self.parts(each["parts"]) if "parts" in each else text(each["value"]) for each in literals)
            self.add("JoinedStr" if "FString" in kinds else "Constant", node, "".join(texts))

    def parts(self, parts):
        """The text of an f-string, with `{}` for each field."""
        texts = []
        for kind, part in map(only, parts):
            if kind == "Text":
                texts.append(text(part["text"]))
                continue
            field = part["field"]
            if field["debug"]:
                equals = self.source.rindex(b"=", 0, field["span"]["end"]) + 1
                blanks = re.sub(rb"#.*", b"", re.compile(rb"(\s|#.*)*").match(self.source, equals)[0])
                texts.append((self.source[part["span"]["start"] + 1 : equals] + blanks).decode().replace("\r\n", "\n"))
            texts.append("{}")
            self.add("FormattedValue", part, self.parts(part.get("format", [])))
            self.walk(field["value"])
        return "".join(texts)


def template(joined):
    return "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in joined.values) if joined else ""


def detail(node):
    match node:
        case ast.Constant():
            return node.value
        case ast.JoinedStr():
            return template(node)
        case ast.FormattedValue():
            return template(node.format_spec)
        case ast.NamedExpr(target=name) | ast.TypeAlias(name=name):
            return name.id
        case ast.BinOp() | ast.UnaryOp() | ast.AugAssign() | ast.BoolOp() | ast.Compare():
            return [type(op).__name__ for op in getattr(node, "ops", None) or [node.op]]
        case ast.ExceptHandler() | ast.alias():
            return None
    return next((getattr(node, field) for field in ("id", "attr", "name", "arg") if hasattr(node, field)), None)


def theirs(source):
    nodes, starts, left_out = Counter(), line_starts(source), set()
    for node in ast.walk(ast.parse(source)):
        # The example has these as plain fields, and the text of an f-string is compared as a whole.
        match node:
            case ast.NamedExpr(target=part) | ast.TypeAlias(name=part) | ast.FormattedValue(format_spec=part):
                left_out.add(part)
            case ast.JoinedStr():
                left_out.update(part for part in node.values if isinstance(part, ast.Constant))
            case ast.alias(name="*"):
                continue
        if not hasattr(node, "lineno") or node in left_out:
            continue
        start, end = starts[node.lineno - 1] + node.col_offset, starts[node.end_lineno - 1] + node.end_col_offset
        kind = type(node).__name__.removeprefix("Async").replace("TryStar", "Try")
        if not (kind == "If" and source.startswith(b"elif", start)):
            nodes[kind, None if getattr(node, "decorator_list", None) else start, end, ascii(detail(node))] += 1
    return nodes


def compare(line, source, counts):
    """Yields the first difference between a line of `--json` and `ast`'s tree, and counts the nodes of each kind."""
    ours, expected = Ours(source), theirs(source)
    ours.walk(json.loads(line)["body"])
    counts.update(kind for kind, *_ in expected.elements())
    if ours.nodes != expected:
        extra, missing = (str(list(nodes)[:2])[:300] for nodes in (ours.nodes - expected, expected - ours.nodes))
        yield f"the example has {extra} where ast has {missing}"
