#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: it checks every transition of hundreds of runs
"""lamc check passes on the vectors and on random terms, and keeps to its limits."""

import re
import resource
from concurrent.futures import ThreadPoolExecutor

from support import cases, shapes, tap, terms
from support.command import lamc, sanitized
from support.generate import Generator

OMEGA = r"(\x.x x) (\x.x x)"


def check(texts, *options, **settings):
    return lamc("check", "-", *options, stdin="".join(text + "\n" for text in texts), **settings)


def tally(result):
    """How often each property was checked, if none failed."""
    lines = re.findall(r"^(?:ok|-) +(\S.*?) +(\d+)  ", result.out, re.MULTILINE)
    return {name: int(count) for name, count in lines}


def expected_tally(vectors):
    def total(*kinds):
        return sum(case.counts[kind] for case in vectors for kind in kinds)

    steps, runs = total(*cases.KINDS), len(vectors)
    states = ("compatibility", "normal form", "backtracking free variables", "names", "closure",
              "subterm", "leftmost-outermost context")
    return (dict.fromkeys(states, steps + runs)
            | dict.fromkeys(("evaluation bound", "backtracking bound", "commutative bound"), steps)
            | {f"distillation of {kind}": total(kind) for kind in ("m", "e", "c4")}
            | {"distillation of other steps": total("c1", "c2", "c3", "c5", "c6"),
               "progress": runs, "beta steps": total("m") + runs, "interpreter": runs})


# The time is quadratic in the length of a run, so the longest takes as long as all the others.
vectors = sorted((case for case in cases.vectors() if case.steps < 2000 or not sanitized()),
                 key=lambda case: case.steps)
halves = vectors[:-1], vectors[-1:]
with ThreadPoolExecutor() as pool:
    results = pool.map(lambda half: check(case.text for case in half), halves)
    for half, result in zip(halves, results):
        tap.equal((result.status, tally(result)), (0, expected_tally(half)),
                  f"{len(half)} vectors: each property holds wherever it applies")

generator = Generator(5)
result = check([terms.show(generator.term(constants=("a", "x"))) for _ in range(200)],
               "--open", "--max-steps", 300)
tap.ok(result.status == 0 and len(tally(result)) == 17 and min(tally(result).values()) >= 50,
       "random terms with constants", result)

result = check([OMEGA, r"\x.x"], "--max-steps", 1000)
tap.equal((result.status, tally(result)["evaluation bound"], tally(result)["progress"]),
          (0, 1003, 1), "the first steps of a loop, and the term after it")
tap.contains(result.out, "Term 1: Stopped before the end of the run, after 1000", "it says so")
tap.ok("Stopped" not in check([r"\x.x"], "--max-steps", 3).out, "a run of exactly the limit ends")
tap.contains(check([OMEGA]).out, "after 20000 transitions (the default limit", "a default limit")

for option, value, cause in (("--timeout", "0.2", "time"), ("--max-memory", "256K", "memory")):
    result = check([r"(\x.x x x) (\x.x x x)"], "--max-steps", 10**12, option, value)
    tap.ok(result.status == 3 and f"out of {cause}" in result.err and tally(result),
           f"{option} exits 3 with the counts so far", result)

doubling = "; ".join(f"x{i + 1} = x{i} x{i}" for i in range(60))
result = check([rf"\x0. let {doubling} in (\u.x0) x60"])
tap.ok(result.status == 0 and tally(result)["progress"] == 1 and "not compared" in result.out,
       "β-reducts that explode are left off, and it says so", result)

result = check([shape(100_000)[0] for shape in shapes.SHAPES], "--max-steps", 3,
               limits={resource.RLIMIT_STACK: 1 << 19})
tap.equal((result.status, tally(result)["evaluation bound"]), (0, 3 * len(shapes.SHAPES)),
          "deep terms need no C stack")
tap.equal(check([r"\x.y"]).status, 2, "bad input exits 2")
tap.done()
