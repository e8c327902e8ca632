#!/usr/bin/env -S PYTHONPATH=tests python3
"""Code is compiled only when the run pays for it."""

from support import cases, engines, tap
from support.command import lamc

NOT = r"(\p a b. p b a)"


def padded(text, nodes):
    return rf"(\unused. {text}) {nodes // 2}"


def blocks(text, *options):
    program = engines.RUN.load(engines.source_file([text]))
    return [position for kind, position, _ in program.log("--format", "size", *options)
            if kind == "block"]


alternating = r"\g h x." + "g (h (" * 30_000 + "x" + "))" * 30_000
for what, text in {"a numeral": "60000", "a chain of two variables": alternating}.items():
    tap.equal(blocks(text, "--max-memory", "64M"), [], f"{what} runs once, and is not compiled")
huge = engines.RUN.load(engines.source_file([r"\f. 100000 f (100000 f f)"]))
tap.ok(sum(labels for _, _, labels in huge.log("--format", "size")) < 5000,
       "nor is more than a scrap of a chain that is too large to compile whole")
if engines.HAS_EMITTER:
    tap.equal(blocks(padded(rf"14 3 {NOT} (\a b.a)", 4000)), [0],
              "a term that runs for long is compiled whole")

# The run starts again after its first walk, which has printed some of the normal form.
restarting = cases.interpret([padded(rf"\f. 300 f (f (13 3 {NOT} (\a b.a)) (700 f f))", 2000),
                              padded(r"\f. 7 9 f (9 2 (\t. f t) f)", 2000)], max_steps=10 ** 9)
cases.check(engines.RUN, restarting, "terms that start again")
tap.equal([blocks(case.text) for case in restarting], [[0] * engines.HAS_EMITTER] * 2,
          "and they do")
steps = sum(restarting[0].counts.values())
tap.equal([lamc("run", "-e", restarting[0].text, *engines.MACHINE, "--max-steps", most).status
           for most in (steps - 1, steps)], [3, 0], "--max-steps is exact after a restart")

tap.done()
