#!/usr/bin/env -S PYTHONPATH=tests python3
"""As --max-memory or ulimit -v rises, a run goes from `out of memory` to its answer, and stays.

$LAMC_SWEEP_STEPS is the number of limits that are tried; the default is 8.
"""

import os
import resource

from support import tap
from support.command import LAMC, lamc, run, sanitized, scratch

STEPS = int(os.environ.get("LAMC_SWEEP_STEPS", 8))
LEAST, MOST = 8 << 20, 160 << 20
LIMITS = [int(LEAST * (MOST / LEAST) ** (i / (STEPS - 1))) for i in range(STEPS)]

FRAMES = r"\f.18 2 (\x.f x f) f"  # the machine keeps a frame for each level
NUMBERS = r"\y.18 2 (\x.y x x) y"  # summaries need 26 MiB, and GMP's scratch memory
SIZE = ("--format", "size")

program = scratch() / "frames"
lamc("-e", FRAMES, "-o", program)
COMMANDS = {
    "interp": [LAMC, "interp", "-e", FRAMES, *SIZE],
    "the machine": [LAMC, "run", "-e", FRAMES, *SIZE, "--summaries", "off"],
    "the race": [LAMC, "run", "-e", NUMBERS, *SIZE],
    "summaries": [LAMC, "run", "-e", NUMBERS, *SIZE, "--summaries", "only"],
    "a graph": [LAMC, "run", "-e", r"\f.3000 (\t.f t t) f", "--format", "let", "--summaries",
                "only"],
    "equal": [LAMC, "equal", "-e", r"\f.16 2 (\x.f x f) f", "-e", r"\f.8 4 (\x.f x f) f",
              "--summaries", "off"],
    "the check of equal": [LAMC, "equal", "-e", "1000 2", "-e", "500 4", "--summaries", "only"],
    "a compiled program": [program, *SIZE],
    "-j": [LAMC, "run", "--batch", "-j", 3, "-e", f"{FRAMES}; {NUMBERS}; 2", *SIZE]}


def verdict(result, answer):
    if (result.status, result.out) == (0, answer):
        return "+"
    refused = "out of memory" in result.err or '"max-memory"' in result.out
    return "-" if result.status == 3 and refused else f"({result.status} {result.err})"


for name, argv in COMMANDS.items():
    answer = run(*argv).out
    sweeps = {"--max-memory": [run(*argv, "--max-memory", limit) for limit in LIMITS]}
    if not sanitized():
        sweeps["ulimit -v"] = [run(*argv, limits={resource.RLIMIT_AS: limit}) for limit in LIMITS]
    for kind, results in sweeps.items():
        row = "".join(verdict(result, answer) for result in results)
        tap.ok(set(row.lstrip("-")) == {"+"}, f"{name} under {kind}: {row}", LIMITS)

# Under these caps the nursery has less room than a label may allocate past its end.
TOWER = r"2000 2 (\x.x) (\x.x)"
for limit in ("2M", "3M", "4M", "6M"):
    result = lamc("run", "-e", TOWER, "--summaries", "off", "--max-memory", limit, "--max-steps",
                  10 ** 8)
    tap.ok(result.status == 3, f"the nursery stays in its room under {limit}", result)
tap.done()
