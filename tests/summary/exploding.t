#!/usr/bin/env -S PYTHONPATH=tests python3
"""Terms that no machine finishes: their answers, their counts, and the limits on the way."""

import json
import math
import resource
import signal
import subprocess
import sys

from support import tap
from support.cases import KINDS, counts_of, stats
from support.command import DATA, LAMC, lamc, sanitized

sys.set_int_max_str_digits(0)
ONLY = ("--summaries", "only")
IDLE = r"100 2 (\x.x)"  # the identity, at a great cost
VECTORS = [json.loads(line) for line in (DATA / "exploding.jsonl").read_text().splitlines()]


def run(term, *options, **how):
    return lamc("run", "-e", term, *options, **how)


for vector in VECTORS:
    counts = {kind: int(vector[kind]) for kind in KINDS}
    formats = [name for name in ("size", "bits", "nat") if vector.get(name)]
    for mode, names in (("only", formats), ("auto", formats[-1:])):
        results = [run(vector["term"], "--format", name, "--stats=json", "--exact", "--summaries",
                       mode) for name in names]
        tap.equal([(got.status, got.out, *map(counts_of, stats(got))) for got in results],
                  [(0, vector[name] + "\n", counts) for name in names], f"{mode}: {vector['name']}")
    if vector.get("has_small_graph"):
        shared = run(vector["term"], "--format", "let").out
        tap.equal(lamc("equal", "-", "-e", vector["term"], stdin=shared).out, "equal\n",
                  f"{vector['name']} reads back from --format let")

tap.equal(run(r"\a b. b a", "3", "3 3", "--format", "nat").out, f"{3 ** 27}\n", "ARGs")
tap.equal([run(rf"{IDLE} (\p.p 2 (\y.y))").out, run(rf"{IDLE} (\a b.b)", "--format", "bool").out],
          ["\\p.p (\\f.\\x.f (f x)) (\\y.y)\n", "false\n"], "small normal forms are printed")
tap.equal(run(rf"\g.g (5 5) ({IDLE} g) (4 4)").out, run(r"\g.g (5 5) g (4 4)").out,
          "summaries go on from where the machine is stuck")
tap.equal(run(rf"\g.g ({IDLE} g) (5 5)", "--format", "blc").out,
          run(r"\g.g g (5 5)", "--format", "blc").out, "and to the end")
tap.equal([run(rf"64 {base} (\b.b (\a b.b) (\a b.a)) (\a b.a)", "--format", "bool").out
           for base in (2, 3)], ["true\n", "false\n"], "a hole with 2^65 arguments")
for term, number in [("factorial 20", math.factorial(20)), ("pred (pow 2 64)", 2 ** 64 - 1),
                     ("pow 3 40 (add 2) 1", 2 * 3 ** 40 + 1)]:
    tap.equal(run(f'import "prelude.lam"; {term}', "--format", "nat").out, f"{number}\n", term)
for body in ("f", "(f x x)", "(x x)", r"(\y.x)", "(x f)"):
    result = run(rf"\f x.100 2 f {body}", "--format", "nat")
    tap.ok(result.status == 1 and not result.out and "not a Church numeral" in result.err,
           f"2^100 applications that end in {body} are no numeral", result)
tap.equal([run(r"\f.100 (\t.f t (\y.t y)) f", "--eta", "--format", "size").out,
           run("3 3 3", "--eta", "--format", "nat").out], [f"{2 ** 102 - 2}\n", f"{3 ** 27}\n"],
          "--eta")
result = run(rf"{IDLE} (\y.20 y c)", "--open", "--format", "bits")
tap.ok(result.status == 2 and "'c'" in result.err, "a constant has no bits", result)

BEAVERS = r"(\x.x x x) 2; (\x.x x) (\x.x x); (\x.x x x) 3; (\x.x x x) (\x.x x x)"
result = run(BEAVERS, "--batch", "--format", "bits", "--loops", "--max-memory", "8M")
tap.equal([json.loads(line)["result"] for line in result.out.splitlines()],
          ["86", None, "38127987424941", None], "--batch finds the busy beaver of 35 bits")

line = stats(run(r"\x.64 (\x.x x) x", "--format", "size", "--stats=json"))[0]
tap.equal(counts_of(line), dict(m=None, e=None, c1=None, c2=1, c3=None, c4=1, c5=2 ** 64 - 1,
                                c6=2 ** 64 - 1), "without --exact, a count past 2^64 - 1 is null")
SHARED = r"\y.70 (\x.x x) (\x.x) y"  # the machine finishes it at once
tap.equal(run(SHARED, "--stats").err, run(SHARED, "--stats", *ONLY).err, "overflow reads the same")
exact = run(SHARED, "--stats", "--exact")
tap.ok(exact.out == "\\y.y\n" and "overflow" not in exact.err and
       exact == run(SHARED, "--stats", "--exact", *ONLY), "--exact after the machine", exact)

tower = next(vector for vector in VECTORS if vector["name"] == "tower")
steps = sum(int(tower[kind]) for kind in KINDS)
for mode in ("auto", "only"):
    results = [run(tower["term"], "--format", "nat", "--max-steps", limit, "--summaries", mode)
               for limit in (steps, steps - 1, 10 ** 6)]
    tap.equal([(result.status, result.out, "out of steps" in result.err) for result in results],
              [(0, tower["nat"] + "\n", False), (3, "", True), (3, "", True)],
              f"{mode}: --max-steps keeps its verdict")
for term in (r"(\x.x x) (\x.x x)", r"\f.(\x.f (x x)) (\x.f (x x))", f"{IDLE} 2"):
    for name in ("size", "bool")[:1 + (term[0] != "\\")]:
        result = run(term, "--format", name, "--max-steps", 5000, *ONLY)
        tap.ok((result.status, result.out) == (3, "") and "out of steps" in result.err,
               f"--max-steps stops {term} as {name}", result)

SQUARING = r"\y.40 2 (\x.y x x) y"  # has 2^2^40 variables
for term, name in [(SQUARING, "size"), ("3 3 3", "let"), (r"\f.30 2 (\x.f x f) f", "let"),
                   (r"(\x.x x x) (\x.x x x)", "named")]:
    result = run(term, "--format", name, "--max-memory", "4M", *ONLY)
    tap.ok((result.status, result.out) == (3, "") and "out of memory" in result.err,
           f"--max-memory stops {term} as {name}", result)
if not sanitized():
    result = run(SQUARING, "--format", "size", *ONLY, limits={resource.RLIMIT_AS: 48 << 20})
    tap.ok(result.status == 3 and "out of memory" in result.err, "ulimit -v", result)
PILING = r"\f.100 2 (\x.f x f) f"  # the machine keeps a frame for each level
results = [run(PILING, "--format", "size", "--max-memory", "12M", "--summaries", mode)
           for mode in ("off", "auto")]
tap.equal([(result.status, result.out) for result in results], [(3, ""), (0, f"{2 ** 102 + 2}\n")],
          "summaries go on when the machine has run out of memory")

ENDLESS = r"\y.200 (\x.y x x) y"  # is walked in little memory
process = subprocess.Popen([LAMC, "run", "-e", ENDLESS, *ONLY], stdout=subprocess.PIPE,
                           preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
process.stdout.read(1)
process.send_signal(signal.SIGINT)
process.communicate(timeout=60)
tap.equal(process.returncode, -signal.SIGINT, "Ctrl-C")
result = run(ENDLESS, "--timeout", "0.05", *ONLY)
tap.ok(result.status == 3 and "out of time" in result.err, "--timeout", result.err)
tap.done()
