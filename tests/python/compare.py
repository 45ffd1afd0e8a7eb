"""Compares the Python example with the CPython 3.13 that runs this script.

Usage: python3.13 compare.py EXAMPLE [library] [layout] [mutants] [repair]

EXAMPLE is the built program. The default is all the comparisons. SENTENTIAL_SEED gives other mutants.
"""

import ast
import io
import os
import re
import subprocess
import sys
import sysconfig
import tempfile
import tokenize
import warnings
from collections import Counter
from itertools import islice
from pathlib import Path

import mutate
import trees

RARE = Path(__file__).with_name("rare.py")
SEED = int(os.environ.get("SENTENTIAL_SEED", 0))
MUTANTS = 10_000
MISTAKES = 200  # of each kind

# What CPython refuses by more than its grammar, and the example accepts. Its README has the same list.
BEYOND_THE_GRAMMAR = {
    "unknown Unicode character name": r"\N{…} with an unknown name",
    "f-string: expressions nested too deeply": "formats nested more than twice",
}


def run(flags, paths):
    """The example's output, and the errors of each file that it rejects."""
    output, errors = [], {}
    for start in range(0, len(paths), 500):
        batch = [str(path) for path in paths[start : start + 500]]
        done = subprocess.run([sys.argv[1], *flags, *batch], capture_output=True)
        named = re.findall(r"^(/.+?\.py):(\d+:.*)", done.stderr.decode(), re.MULTILINE)
        if done.returncode != (1 if named else 0):
            sys.exit(f"the example exits with {done.returncode}:\n{done.stderr.decode()[-2000:]}")
        for path, message in named:
            errors.setdefault(Path(path), []).append(message)
        output.append(done.stdout.decode())
    return "".join(output), errors


def reference(source):
    """The tree of `ast`, or its error."""
    try:
        return ast.parse(source)
    except (SyntaxError, ValueError) as error:
        return error


def library_files():
    """The UTF-8 files of the standard library that `ast` accepts."""
    root = Path(sysconfig.get_path("stdlib"))
    files = []
    for path in [RARE.resolve(), *sorted(root.rglob("*.py"))]:
        source = path.read_bytes()
        is_utf8 = source.decode(errors="ignore").encode() == source
        if is_utf8 and "site-packages" not in path.parts and isinstance(reference(source), ast.AST):
            files.append(path)
    if len(files) < 500:
        sys.exit(f"{root} has only {len(files)} files")
    return files


def compare_trees(paths, counts):
    """Yields each fault of the example on these valid files, and counts their nodes."""
    for start in range(0, len(paths), 100):
        batch = paths[start : start + 100]
        output, errors = run(["--json"], batch)
        yield from (f"{path}:{messages[0]}" for path, messages in errors.items())
        accepted = [path for path in batch if path not in errors]
        for path, line in zip(accepted, output.split("\n")[:-1], strict=True):
            source = path.read_bytes()
            yield from (f"{path}: {fault}" for fault in trees.compare(line, source, counts))


def library(files):
    counts = Counter()
    yield from compare_trees(files, counts)
    print(f"library: {len(files)} files, {counts.total():,} nodes")
    print("  " + ", ".join(f"{counts[kind]:,} {kind}" for kind in trees.HEADLINE))


def layout_of_tokenize(source):
    """Each layout token, with the offset of the next token that has text."""
    names = {tokenize.NEWLINE: "NL", tokenize.INDENT: "INDENT", tokenize.DEDENT: "DEDENT"}
    lines, starts = source.splitlines(keepends=True), trees.line_starts(source)
    found, waiting = [], []
    for token in tokenize.tokenize(io.BytesIO(source).readline):
        if token.type in names:
            waiting.append(names[token.type])
        elif waiting and token.type not in (tokenize.NL, tokenize.COMMENT, tokenize.ENDMARKER):
            line, column = token.start
            offset = starts[line - 1] + len(lines[line - 1].decode()[:column].encode())
            found += [(name, offset) for name in waiting]
            waiting = []
    return found + [(name, None) for name in waiting]


def layout_of_example(listing):
    found, waiting = [], []
    for line in listing:
        start, end, name = line.split(" ", 2)
        if start == end:
            waiting.append(name)
        else:
            found += [(name, int(start)) for name in waiting]
            waiting = []
    return found + [(name, None) for name in waiting]


def compare_layout(paths, counts):
    output, errors = run(["--tokens"], paths)
    yield from (f"{path}:{messages[0]}" for path, messages in errors.items())
    lines = iter(output.split("\n"))
    for path in (path for path in paths if path not in errors):
        ours, theirs = layout_of_example(iter(lines.__next__, "")), layout_of_tokenize(path.read_bytes())
        counts.update(name for name, _ in theirs)
        if ours != theirs:
            first = next(pair for pair in zip(ours + [None], theirs + [None]) if pair[0] != pair[1])
            yield f"{path}: the example has {first[0]} where tokenize has {first[1]}"


def layout(files):
    counts = Counter()
    yield from compare_layout(files, counts)
    print(f"layout: {len(files)} files; " + ", ".join(f"{count:,} {name}" for name, count in counts.items()))


def save(sources, folder):
    files = {Path(folder, f"{number}.py"): source for number, source in enumerate(sources)}
    for path, source in files.items():
        path.write_bytes(source)
    return files


def mixes_tabs(source):
    """Whether a block's indentation does not start with that of the block around it."""
    blocks = [""]
    for token in tokenize.tokenize(io.BytesIO(source).readline):
        if token.type == tokenize.DEDENT:
            blocks.pop()
        elif token.type == tokenize.INDENT:
            blocks.append(token.string.rpartition("\f")[2])
            if not blocks[-1].startswith(blocks[-2]):
                return True
    return False


def mutants(files):
    with tempfile.TemporaryDirectory() as folder:
        sources = save(islice(mutate.mutants(files[1:], RARE, SEED), MUTANTS), folder)
        _, errors = run([], list(sources))
        valid, excused = [], Counter()
        for path, source in sources.items():
            theirs = reference(source)
            if isinstance(theirs, ast.AST):
                if path in errors and "indentation" in errors[path][0] and mixes_tabs(source):
                    excused["tabs and spaces in another order than in the block around"] += 1
                elif path in errors:
                    yield f"{source!r}\n  ast accepts it, but the example says {errors[path][0]}"
                else:
                    valid.append(path)
            elif path not in errors:
                if kind := next((kind for text, kind in BEYOND_THE_GRAMMAR.items() if text in str(theirs)), None):
                    excused[kind] += 1
                else:
                    yield f"{source!r}\n  the example accepts it, but ast says {theirs}"
        for compare in compare_trees, compare_layout:
            for fault in compare(valid, Counter()):
                yield f"{sources[Path(fault.split(':')[0])]!r}\n  {fault}"
    print(f"mutants: {len(sources):,} with seed {SEED}, of which {len(valid):,} are valid")
    for kind, count in excused.items():
        print(f"  beyond the grammar: {count} of {kind}")


def repair(files):
    """One common mistake in a whole file should be one error."""
    for kind in mutate.MISTAKES:
        broken = (source for source in mutate.mistakes(files[1:], kind, SEED) if isinstance(reference(source), SyntaxError))
        with tempfile.TemporaryDirectory() as folder:
            sources = save(islice(broken, MISTAKES), folder)
            _, errors = run([], list(sources))
        counts = Counter(len(errors.get(path, [])) for path in sources)
        summary = f"{kind.__name__}: {counts[1]} of {MISTAKES} files give one error; the most is {max(counts)}"
        print(f"repair, {summary}")
        if counts[0] or counts[1] < 0.98 * MISTAKES:
            yield summary


def main():
    comparisons = {comparison.__name__: comparison for comparison in (library, layout, mutants, repair)}
    chosen = sys.argv[2:] or comparisons
    if sys.version_info[:2] != (3, 13) or len(sys.argv) < 2 or not set(chosen) <= set(comparisons):
        sys.exit(__doc__)
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(10_000)
    files = library_files()
    faults = [fault for name in chosen for fault in comparisons[name](files)]
    print(*faults[:40], f"{len(faults)} differences", sep="\n")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
