"""Compares the example's tree with that of `ast`."""

import ast
import itertools
import re
from collections import Counter

HEADLINE = "Call FunctionDef Lambda Assign AugAssign AnnAssign ListComp SetComp DictComp GeneratorExp BinOp".split()


def line_starts(source):
    return [0, *itertools.accumulate(map(len, source.splitlines(keepends=True)))]


def compare(line, source, counts):
    ours = Counter(re.findall(r'"(?:[^"\\]|\\.)*"|(\w+) \{', line))
    theirs = Counter(type(node).__name__.removeprefix("Async") for node in ast.walk(ast.parse(source)))
    counts.update(theirs)
    for kind in HEADLINE:
        if ours[kind] != theirs[kind]:
            yield f"{ours[kind]} {kind}, where ast has {theirs[kind]}"
