#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: its terms have a million nodes
"""Deep and wide terms, and deep runs, need no C stack and get the interpreter's results."""

import os
import subprocess

from support import cases, engines, shapes, tap
from support.command import sanitized

FORMAT = ("--format", "debruijn")


def interpret(sized_terms, what):
    texts, sizes = zip(*sized_terms)
    found = cases.interpret(texts, *FORMAT)
    tap.equal([case.counts["c2"] + case.counts["c3"] + case.counts["c6"] for case in found],
              list(sizes), f"interp: the sizes of the normal forms of {what}")
    return found


def check_endless(engine):
    """An endless normal form is written as it is found, until its reader has had enough."""
    what = f"{engine.name}: an endless normal form streams"
    program = engine.load(engines.source_file([r"\f.(\x.f (x x)) (\x.f (x x))"]))
    if program.failure:
        tap.ok(False, what, program.failure)
        return
    with subprocess.Popen([*program.argv, "--timeout", "120"], stdout=subprocess.PIPE,
                          env=os.environ | program.env) as process:
        start = process.stdout.read(3 + 3 * 3000)
    tap.equal(start, b"\\f." + b"f (" * 3000, what)


huge_nodes, root = (100_000, 40) if sanitized() else (1_000_000, 64)
wide = interpret([shape(600) for shape in shapes.SHAPES], "wide terms")
deep = interpret(shapes.deep_runs(root), "deep runs")
for engine in engines.every(also=("walker",)):
    if engine is not engines.INTERP:
        cases.check(engine, wide, "wide terms", *FORMAT, stress=True)
        cases.check(engine, deep, "deep runs", *FORMAT)
    check_endless(engine)

# The interpreter copies every argument that it uses, which is quadratic on nested identities.
huge = interpret([shape(huge_nodes) for shape in shapes.SHAPES if shape is not shapes.identities],
                 f"terms of {huge_nodes} nodes")
for engine in engines.named("run"):
    cases.check_program(engine, cases.load(engine, huge), huge, "huge terms", *FORMAT)

# Such a term is past the compile budget, so the program holds only its table.
for engine, case in zip(engines.named("c-O2", "llvm-O1"), huge):
    program = engine.load(engines.source_file([case.text]))
    cases.check_program(engine, program, [case], "a huge term", *FORMAT)

nested = engines.source_file([shapes.identities(3 * huge_nodes)[0]])
for engine in engines.named("run"):
    result = engine.load(nested).run("--stats=json")
    tap.equal((result.status, result.out, [(line["m"], line["e"]) for line in cases.stats(result)]),
              (0, "\\y.y\n", [(huge_nodes, huge_nodes)]), f"run: {huge_nodes} nested redexes")
tap.done()
