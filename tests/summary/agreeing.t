#!/usr/bin/env -S PYTHONPATH=tests python3
"""Summaries give the interpreter's results and counts by each route: pieces, totals and graphs."""

import json
import random
import re
import resource

from support import cases, engines, shapes, tap
from support.command import DATA, lamc, sanitized
from support.generate import Generator
from support.terms import show

FORMATS = [("named",), ("size",), ("bits",), ("nat",), ("let",), ("size", "--eta")]


def records(command, path, *options):
    result = lamc(command, path, "--batch", "--max-steps", 300_000, *options)
    return [json.loads(line) for line in result.out.splitlines()]


def outcome(record):
    """Counts at a limit or a refusal are only those so far."""
    return record if record["status"] == "ok" else record["status"]


def check(texts, what, *options, formats=FORMATS):
    """Terms that the interpreter does not finish are left out."""
    lines = records("interp", engines.source_file(texts), "--format", "size", *options,
                    "--max-steps", 100_000)
    finished = [text for text, line in zip(texts, lines) if line["status"] == "ok"]
    tap.ok(len(finished) > len(texts) // 2, f"most {what} have a normal form")
    path = engines.source_file(finished)
    for name in formats:
        expected = records("interp", path, "--format", *name, *options)
        got = records("run", path, "--summaries", "only", "--format", *name, *options)
        wrong = [(text, a, b) for text, a, b in zip(finished, got, expected)
                 if outcome(a) != outcome(b)]
        tap.ok(len(got) == len(expected) == len(finished) and not wrong,
               f"{len(finished)} {what} as {' '.join(name)}", wrong[:1])


def smaller(term, size):
    """The term with its first numeral set to that size, and the others to no more."""
    term = re.sub(r"\b\d+\b", str(size), term, count=1)
    return re.sub(r"\b\d+\b", lambda number: str(min(int(number[0]), max(size, 2))), term)


def body(chance, names, size):
    """A term of so many variables and binders."""
    if size <= 1:
        return chance.choice(names)
    if chance.random() < 0.15:
        return f"(\\v{size}.{body(chance, [*names, f'v{size}'], size - 1)})"
    left = chance.randint(1, size - 1)
    return f"({body(chance, names, left)} {body(chance, names, size - left)})"


lines = (DATA / "exploding.jsonl").read_text().splitlines()
families = [json.loads(line)["term"] for line in lines]
check([smaller(term, size) for term in families for size in range(7)], "small exploding terms")
check([rf"\y z.{count} {base} (\b.b {arguments}) {start}" for count in (3, 5) for base in (2, 3)
       for arguments in (r"(\a b.b) (\a b.a)", r"y (\a b.a) z", r"(\a.a)", r"(\a b.b) b y")
       for start in (r"(\a b.a)", r"(\a.a)", "y", r"(\a b c d e f g h.y h a)")
       if "b y" not in arguments or (count, base) == (3, 2)], "terms with long spines")
check([case.text for case in cases.vectors()], "vectors")

generator = Generator("summaries")
count = 150 if sanitized() else 500
closed = [show(generator.term()) for _ in range(count)]
check(closed, "random terms")
check([rf"(\t f.f (t f) (t 2) (2 t (\x.f x x)) (t (\a b.a))) ({text})" for text in closed],
      "random functions that are applied often")
bodies = random.Random(0)
check([rf"\y.{times} (\n f x.{body(bodies, ['n', 'n', 'f', 'x', 'y'], 7)}) {start}"
       for _ in range(count // 5) for times in ("3", "2 2")
       for start in ("2", r"(\f x.y x)", "y")], "random compositions")
check([show(generator.term(("g", "h"))) for _ in range(count // 4)], "open terms", "--open",
      formats=[("named",), ("size",), ("let",)])

# An argument that has no normal form lies under a hole that drops it.
check([r"\g.(\t.g (t g g) (t g g) (t (\x.g) (\x.(\y.y y) (\y.y y)))) (\a b.g (a (b g)))",
       r"\g.(\t.g (t (\x.g)) (t (\x.g)) (t (\x.g))) (\a.g (a ((\y.y y) (\y.y y))))"],
      "dropped loops")

STACK = {resource.RLIMIT_STACK: 512 << 10}
for term, size in shapes.deep_runs(25):
    results = [lamc("run", "-e", term, "--summaries", "only", "--format", name, limits=STACK)
               for name in ("size", "debruijn")]
    tap.equal([results[0].out, results[1].status], [f"{size}\n", 0], f"{term} on a small stack")
tap.done()
