#!/usr/bin/env -S PYTHONPATH=tests python3
"""`lamc run` moves to compiled code at any moment, and nothing is repeated or lost."""

import random

from support import cases, engines, tap
from support.command import EXAMPLES, lamc

DATA = random.Random(2).randbytes(300)
LINES = b"one\ntwo\n" * 20
RUNS = {
    "a long normal form": (["-e", r"9 (\s f. f s s) (\x.x)"], b""),
    "ARGs": ([EXAMPLES / "power.lam", "3", "7"], b""),
    "bytes that pass through": ([EXAMPLES / "cat.lam", "--io", "bytes"], DATA),
    "bytes that are looked at": ([EXAMPLES / "reverse-lines.lam", "--io", "bytes"], LINES),
    "bits": ([EXAMPLES / "thirds.lam", "--io", "bits"], b"1101" * 200),
}


def outcome(result):
    return result.status, result.out, [cases.counts_of(line) for line in cases.stats(result)]


for what, (arguments, stdin) in RUNS.items():
    expected = outcome(lamc("interp", *arguments, "--stats=json", stdin=stdin))
    # Collecting at every chance makes the turns short.
    found = [outcome(lamc("run", *arguments, "--stats=json", stdin=stdin,
                          env={"LAMC_JIT_AFTER": str(turns)} | engines.COLLECT_ALWAYS))
             for turns in (0, 1, 2, 4)]
    tap.ok(expected[0] == 0 and found == [expected] * 4, f"{what}: after 0, 1, 2 and 4 turns",
           f"{expected}\n{found}"[:3000])

for engine in engines.named("c-O0", "c-O1", "llvm-O2"):
    for what in ("bytes that pass through", "bytes that are looked at"):
        (path, *options), stdin = RUNS[what]
        results = [engine.load(path).run(*options, "--stats=json", stdin=stdin, env=env)
                   for env in (None, engines.COLLECT_ALWAYS)]
        expected = outcome(lamc("interp", path, *options, "--stats=json", stdin=stdin))
        tap.equal([outcome(result) for result in results], [expected] * 2,
                  f"{engine.name}: the counts of {what} are those of the list written out")
tap.done()
