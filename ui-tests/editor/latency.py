"""Prints the CPU time from an edit in a rule to the file's diagnostics, also for the checkouts that are given."""

import statistics
import sys
from contextlib import ExitStack
from pathlib import Path

from client import CHECKOUT, opened

LITERALS = {"lua": "goto", "python": "nonlocal"}
ROUNDS = 9


def main(root, *others):
    times = {}
    with ExitStack() as stack:
        for index, checkout in enumerate([CHECKOUT, *(Path(other).resolve() for other in others)]):
            files = {name: checkout / "examples" / name / "grammar.rs" for name in LITERALS}
            files = {name: file for name, file in files.items() if file.exists()}
            for name, buffer in stack.enter_context(opened(Path(root) / f"latency-{index}", checkout, files)).items():
                buffer.diagnostics()
                times[checkout, name, buffer] = []
        for number in range(ROUNDS):
            for (_, name, buffer), each in times.items():
                start = buffer.server.cpu_seconds()
                buffer.edit(f'"{LITERALS[name]}"', f'"{LITERALS[name]}{number}"')
                buffer.diagnostics()
                each.append(buffer.server.cpu_seconds() - start)
    for (checkout, name, _), each in times.items():
        print(f"{name} in {checkout}: {statistics.median(each):.2f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
