#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: it runs the benchmark's programs
"""The benchmark's programs give their expected results on each engine that is quick on them."""

import hashlib

from support import cases, engines, tap
from support.command import EXAMPLES

# These allocate without end and keep next to nothing.
STREAMING = ("numeral", "tree", "parity")


def is_quick(engine, row):
    # The C back end runs the same lowered form on the others.
    if engine is engines.WALKER or engine.name in ("llvm-O0", "llvm-O1", "llvm-O2-no-counts"):
        return row["name"] in ("queens", "primes")
    if engine.level == 2:
        return True
    if row["e"] == "overflow":
        return False
    # -O1 crosses a chain of variables in one move, so its time goes by m.
    return engine.level == 1 or int(row["e"]) < 6e7


def check(engine, row):
    name = row["name"]
    options = ["--format", "blc", *["--stats=json"] * engine.counts]
    options += ["--max-memory", "64M" if name in STREAMING and engine.level > 0 else "4G"]
    result = engine.load(EXAMPLES / f"{name}.lam").run(*options)
    got = {"status": result.status, "sha256": hashlib.sha256(result.out_bytes).hexdigest()}
    expected = {"status": 0, "sha256": row["sha256_of_blc_output"]}
    if engine.counts and result.status == 0:
        line, = cases.stats(result)
        got |= {"m": line["m"], "e": line["e"], "nodes": line["c2"] + line["c3"] + line["c6"]}
        expected |= {kind: None if row[kind] == "overflow" else int(row[kind]) for kind in "me"}
        expected["nodes"] = int(row["normal_form_nodes"])
    tap.ok(got == expected, f"{engine.name}: {name}",
           f"     got: {got}\nexpected: {expected}\n{result.err}")


for engine in engines.every(when_sanitized=("run",), also=("walker",)):
    # On runs this long, it is the same as `run`.
    if engine is not engines.JIT:
        for row in cases.table("workloads.tsv"):
            if is_quick(engine, row):
                check(engine, row)
tap.done()
