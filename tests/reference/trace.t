#!/usr/bin/env -S PYTHONPATH=tests python3
"""lamc trace in the formats text, kinds and json, and in each view."""

import json
import resource
import subprocess
from collections import Counter

from support import cases, shapes, tap
from support.command import LAMC, lamc

OMEGA = r"(\x.x x) (\x.x x)"


def trace(texts, *options, **settings):
    return lamc("trace", "-", *options, stdin="".join(text + "\n" for text in texts), **settings)


def runs(texts, *options):
    """The rows of each term."""
    found = []
    for line in trace(texts, "--format", "json", *options).out.splitlines():
        row = json.loads(line)
        found += [[]] * (row["run"] - len(found))
        found[-1].append(row)
    return found


def counted(rows):
    return Counter(row["transition"] for row in rows[1:])


def normal_forms(texts, *options):
    return lamc("interp", "-", "--format", "blc", *options, stdin="\n".join(texts)).out.split()


tap.equal(trace([r"\f.(\x.f x) (\y.y)"]).out, """\
Step Rule │ Frame           │ Code               │ Stack │ Environment                    │ Phase
──────────┼─────────────────┼────────────────────┼───────┼────────────────────────────────┼──────
   0      │ ε               │ λf.(λx.f x) (λy.y) │ ε     │ ε                              │ ▼
   1 c2   │ f               │ (λx.f x) (λy.y)    │ ε     │ ▼f                             │ ▼
   2 c1   │ f               │ λx.f x             │ λy.y  │ ▼f                             │ ▼
   3 m    │ f               │ f x                │ ε     │ [x←λy.y] : ▼f                  │ ▼
   4 c1   │ f               │ f                  │ x     │ [x←λy.y] : ▼f                  │ ▼
   5 c3   │ f               │ f                  │ x     │ [x←λy.y] : ▼f                  │ ▲
   6 c6   │ (f, ε) : f      │ x                  │ ε     │ [x←λy.y] : ▼f                  │ ▼
   7 e    │ (f, ε) : f      │ λy₁.y₁             │ ε     │ [x←λy.y] : ▼f                  │ ▼
   8 c2   │ y₁ : (f, ε) : f │ y₁                 │ ε     │ ▼y₁ : [x←λy.y] : ▼f            │ ▼
   9 c3   │ y₁ : (f, ε) : f │ y₁                 │ ε     │ ▼y₁ : [x←λy.y] : ▼f            │ ▲
  10 c4   │ (f, ε) : f      │ λy₁.y₁             │ ε     │ ▲y₁ : ▼y₁ : [x←λy.y] : ▼f      │ ▲
  11 c5   │ f               │ f (λy₁.y₁)         │ ε     │ ▲y₁ : ▼y₁ : [x←λy.y] : ▼f      │ ▲
  12 c4   │ ε               │ λf.f (λy₁.y₁)      │ ε     │ ▲f : ▲y₁ : ▼y₁ : [x←λy.y] : ▼f │ ▲
""", "the text of a run with every transition")
tap.contains(trace([r"\中中中.中中中"]).out, "\n   1 c2   │ 中中中 │ 中中中         │", "wide letters")
tap.equal(runs([r"\f.(\x.f x f) (\y.y)"], "--decode")[0][7],
          {"run": 1, "step": 7, "transition": "c6", "position": 6, "frame": ["(f, f)", "f"],
           "code": "x", "stack": [], "environment": ["[x←λy.y]", "▼f"], "phase": "evaluate",
           "decoding": "λf.(f x f)[x←λy.y]"}, "a state in JSON")
tap.equal([row["term"] for row in runs([r"(\x.x x) (\y.y)"], "--view", "lsc")[0]],
          ["(λx.x x) (λy.y)", "(x x)[x←λy.y]", "((λy₁.y₁) x)[x←λy.y]", "y₁[y₁←x][x←λy.y]",
           "x[y₁←x][x←λy.y]", "(λy₂.y₂)[y₁←x][x←λy.y]"], "a linear reduction")

vectors = [case for case in cases.vectors() if case.steps < 100]
texts, results = [case.text for case in vectors], [case.normal_form for case in vectors]
machine, lsc, beta = (runs(texts, "--view", view) for view in ("machine", "lsc", "beta"))
tap.equal([counted(rows) for rows in machine], [+Counter(case.counts) for case in vectors],
          f"the machine has the counts of {len(vectors)} vectors")
tap.equal(trace(texts, "--format", "kinds").out.split(),
          [row["transition"] for rows in machine for row in rows[1:]], "kinds has its transitions")
tap.equal([[row["transition"] for row in rows[1:]] for rows in lsc],
          [[row["transition"] for row in rows if row["transition"] in ("m", "e")]
           for rows in machine], "linear reduction makes its m and e steps, in order")
tap.equal([len(rows) - 1 for rows in beta], [case.counts["m"] for case in vectors],
          "β-reduction takes m steps")
tap.equal(normal_forms(rows[-1]["code"] for rows in machine), results, "final codes read back")
tap.equal(normal_forms(row["term"] for rows in beta for row in rows),
          [result for result, rows in zip(results, beta) for _ in rows], "β-reducts read back")

clashes = [r"\x x₁ x'₁.(\y.y y) (\x.x x₁ x'₁)", r"(\y.y y) (\a.\c.c a) c"]
tap.equal(normal_forms((rows[-1]["code"] for rows in runs(clashes, "--open")), "--open"),
          normal_forms(clashes, "--open"), "fresh names avoid source names and constants")

for options in (["text"], ["kinds"], ["json"], ["text", "--view", "lsc"]):
    with subprocess.Popen([LAMC, "trace", "-e", OMEGA, "--timeout", "120", "--format", *options],
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        start = process.stdout.read(300_000)
        process.stdout.close()
        tap.equal((len(start), process.stderr.read()), (300_000, b""), f"{options} streams")

for format_, lines in (("kinds", 0), ("json", 1), ("text", 3)):
    ends = [trace([r"\x.x"], "--format", format_, "--max-steps", steps) for steps in (2, 3)]
    tap.equal([(end.status, end.out.count("\n") - lines) for end in ends], [(3, 2), (0, 3)],
              f"{format_} stops at exactly --max-steps")

result = trace([OMEGA], "--format", "kinds", "--timeout", "0.1")
tap.ok(result.status == 3 and "out of time" in result.err, "--timeout", result.err)
doubling = "; ".join(f"x{i + 1} = x{i} x{i}" for i in range(60))
result = trace([rf"\x0. let {doubling} in x60"], "--view", "beta", "--max-memory", "4M")
tap.ok(result.status == 3 and "out of memory" in result.err, "an exploding reduct", result.err)

deep = [shape(100_000)[0] for shape in (shapes.binders, shapes.spine, shapes.let_chain)]
for options in (["--decode"], ["--view", "lsc"], ["--view", "beta"], ["--format", "html"]):
    result = trace(deep, *options, "--max-steps", 4,
                   limits={resource.RLIMIT_STACK: 1 << 19})
    tap.ok(result.status == 3 and "out of steps" in result.err and len(result.out) > 100_000,
           f"{options}: deep terms need no C stack", result.err)

with open("/dev/full", "wb") as full:
    process = subprocess.run([LAMC, "trace", "-e", OMEGA], stdout=full, stderr=subprocess.PIPE)
tap.ok(process.returncode == 2 and b"cannot write" in process.stderr, "a full disk", process)
tap.equal([trace([OMEGA], "--decode", *options).status
           for options in (["--view", "beta"], ["--format", "kinds"])], [2, 2],
          "--decode is refused where there is nothing to decode")
tap.done()
