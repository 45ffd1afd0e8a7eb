#!/usr/bin/env python3
"""Fills corpus/TARGET from the repository's own grammars, samples and tests."""

import hashlib
import pathlib
import re
import subprocess

FUZZ = pathlib.Path(__file__).resolve().parent
ROOT = FUZZ.parent
SUFFIXES = {
    ".bnf": "textbook",
    ".y": "yacc",
    ".json": "json",
    ".lua": "lua",
    ".toml": "toml",
    ".jsonl": "stream",
    ".py": "layout",
}
# The tests in a folder of this name have input for that target.
FOLDERS = {"json": "json", "lua": "lua", "toml": "toml", "python": "layout", "glr": "glr", "streams": "stream"}
# A `grammar!` ends at the first brace that is indented as its own line is.
GRAMMAR = re.compile(r"^( *)[\w:]*grammar! \{\n(.*?)^\1\}", re.M | re.S)
STRING = re.compile(r"""'\\?.'|r([#]*)"(.*?)"\1|"((?:[^"\\]|\\.)*)" """, re.S | re.X)
ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "\n": ""}


def strings(code):
    for _, raw, plain in STRING.findall(code):
        yield raw or re.sub(r"\\(.)", lambda match: ESCAPES.get(match[1], match[1]), plain, flags=re.S)


def seeds(path, text):
    if path.suffix in SUFFIXES:
        yield SUFFIXES[path.suffix], text
        return
    for _, body in GRAMMAR.findall(text):
        yield "notation", re.sub(r" {2,}", " ", body)
    if "tests" not in path.parts:
        return
    for string in strings(text):
        if folders := FOLDERS.keys() & {path.stem, *path.parts}:
            yield FOLDERS[min(folders)], string
        elif "::=" in string:
            yield "notation", string if "mod " in string else "mod m; " + string
        elif "%%" in string:
            yield "yacc", string
        elif "->" in string or "→" in string:
            yield "textbook", string


for name in subprocess.check_output(["git", "ls-files"], cwd=ROOT, text=True).splitlines():
    path = pathlib.Path(name)
    if path.suffix in {".rs", ".md", *SUFFIXES}:
        for target, seed in seeds(path, (ROOT / path).read_text("utf-8", "replace")):
            folder = FUZZ / "corpus" / target
            folder.mkdir(parents=True, exist_ok=True)
            (folder / hashlib.sha1(seed.encode()).hexdigest()).write_bytes(seed.encode())
