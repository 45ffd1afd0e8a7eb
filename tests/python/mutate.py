"""Statements of real files, each with one small change."""

import ast
import io
import keyword
import random
import token
import tokenize

LONGEST = 25  # lines
WORDS = [
    *keyword.kwlist,
    *keyword.softkwlist,
    *token.EXACT_TOKEN_TYPES,
    *["x", "1", "1.5", "1j", "'s'", "b's'", "f'{x}'", "\n"],
]
CHARACTERS = " \t\f\n\\#'\"{}()[]:=!,.*_019bejfrxuNé$?"


def statements(path):
    """The text of each short statement that has its lines to itself, moved to the margin."""
    source = path.read_bytes()
    lines = source.splitlines(keepends=True)
    found = {}
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.stmt) and node.end_lineno - node.lineno < LONGEST:
            first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
            margin = lines[node.lineno - 1][: node.col_offset]
            if not margin.strip() and not lines[first - 1].lstrip().startswith(b"elif"):
                text = b"".join(line.removeprefix(margin) for line in lines[first - 1 : node.end_lineno])
                found[text.decode("utf-8-sig")] = None
    return list(found)


def token_ranges(text):
    starts = [0]
    for line in text.split("\n"):
        starts.append(starts[-1] + len(line) + 1)
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    return [[starts[line - 1] + column for line, column in (t.start, t.end)] for t in tokens if t.string.strip()]


def change_token(text, rng):
    ranges = token_ranges(text)
    index = rng.randrange(len(ranges))
    (start, end), (next_start, next_end) = ranges[index], ranges[min(index + 1, len(ranges) - 1)]
    own, new = text[start:end], rng.choice([rng.choice(WORDS), text[slice(*rng.choice(ranges))]])
    return rng.choice([
        text[:start] + text[end:],
        text[:start] + text[next_end:],
        f"{text[:start]}{new} {text[start:]}",
        f"{text[:start]}{new}{text[end:]}",
        f"{text[:start]}({text[start:next_end]}){text[next_end:]}",
        text[:start] + text[next_start:next_end] + text[end:next_start] + own + text[next_end:],
    ])


def change_character(text, rng):
    at, new = rng.randrange(len(text)), rng.choice(CHARACTERS)
    return text[:at] + rng.choice(["", new, new + text[at]]) + text[at + 1 :]


def change_line(text, rng):
    lines = text.splitlines(keepends=True)
    at = rng.randrange(len(lines))
    line = lines[at]
    lines[at] = rng.choice(["", line * 2, " " + line, "    " + line, "\t" + line, line[1:], line[4:], line.rstrip()])
    return "".join(lines)


def mutants(library, rare, seed):
    """An endless series of different mutants, half of them from `rare`."""
    rng = random.Random(seed)
    pools = [[text for path in rng.sample(library, 150) for text in statements(path)], statements(rare)]
    seen = set()
    while True:
        text = rng.choice(rng.choice(pools))
        change = rng.choices([change_token, change_character, change_line], [6, 3, 1])[0]
        mutant = change(text, rng)
        if mutant != text and mutant not in seen:
            seen.add(mutant)
            yield (mutant.replace("\n", "\r\n") if rng.random() < 0.1 else mutant).encode()


def missing_colon(tokens):
    return [(t, "") for t, after in zip(tokens, tokens[1:]) if t.string == ":" and after.type == token.NEWLINE]


def unclosed_parenthesis(tokens):
    return [(t, "") for t in tokens if t.exact_type == token.RPAR]


def bad_dedent(tokens):
    """The first line after a block moves to the right, but not as far as the block."""
    return [(t, "  " + t.string) for before, t in zip(tokens, tokens[1:]) if before.type == token.DEDENT and t.string]


def stray_indent(tokens):
    starts = [t for before, t in zip(tokens, tokens[1:]) if before.type == token.NEWLINE and t.type == token.NAME]
    return [(t, "    " + t.string) for t in starts]


MISTAKES = [missing_colon, unclosed_parenthesis, bad_dedent, stray_indent]


def mistakes(library, kind, seed):
    """An endless series of whole files, each with one mistake of that kind."""
    rng = random.Random(seed)
    while True:
        lines = io.StringIO(rng.choice(library).read_text(encoding="utf-8-sig")).readlines()
        if places := kind(list(tokenize.generate_tokens(iter(lines).__next__))):
            old, new = rng.choice(places)
            row, column = old.start
            lines[row - 1] = lines[row - 1][:column] + lines[row - 1][column:].replace(old.string, new, 1)
            yield "".join(lines).encode()
