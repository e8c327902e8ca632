#!/usr/bin/env -S PYTHONPATH=tests python3
"""The teaching examples do what their comments say. workloads.t has the rest of examples/."""

import random

from support import cases, engines, tap
from support.command import EXAMPLES

DATA = random.Random(1).randbytes(5000)
NUMBER = 2 ** 80 + 12345

# For each example, its runs: the arguments, standard input and standard output.
RUNS = {
    "power": [(["3", "4", "--format", "nat"], b"", b"81\n"),
              (["5", "0", "--format", "nat"], b"", b"1\n")],
    "gcd": [([a, b, "--format", "nat"], b"", result) for a, b, result in (
        ("12", "18", b"6\n"), ("35", "14", b"7\n"), ("9", "9", b"9\n"), ("0", "5", b"5\n"))],
    "booleans": [(["--format", "bool"], b"", b"false\ntrue\ntrue\nfalse\n")],
    "strong": [(["--format", "debruijn"], b"", b"\\1 (\\1)\n\\1\n\\\\2 1\n")],
    "cat": [(["--io", "bytes"], DATA, DATA), (["--io", "bytes"], b"", b"")],
    "reverse-lines": [(["--io", "bytes"], b"lambda\n\nno end", b"adbmal\n\ndne on")],
    "thirds": [(["--io", "bits"], b"1111", b"0101"),
               (["--io", "bits"], f"{NUMBER:b}".encode(), f"{NUMBER // 3:081b}".encode())],
}

for engine in engines.every(when_sanitized=("interp", "run", "c-O2")):
    for name, runs in RUNS.items():
        program = engine.load(EXAMPLES / f"{name}.lam")
        results = [program.run(*arguments, stdin=stdin) for arguments, stdin, _ in runs]
        tap.equal([(result.status, result.out_bytes, result.err) for result in results],
                  [(0, output, "") for _, _, output in runs], f"{engine.name}: {name}")

for engine in engines.named("run", "c-O2"):
    result = engine.load(EXAMPLES / "sharing.lam").run("--stats=json")
    steps = sum(sum(cases.counts_of(line).values()) for line in cases.stats(result))
    tap.ok(result.out == "\\y.y\n" and steps > 10 ** 15, f"{engine.name}: sharing", result)
tap.done()
