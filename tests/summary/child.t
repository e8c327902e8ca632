#!/usr/bin/env -S PYTHONPATH=tests python3
"""Summaries in a child process: what comes back from it, what it may hold, and how it ends."""

import contextlib
import json
import os
import resource
import signal
from pathlib import Path

from support import tap
from support.command import LAMC, lamc, plain_posix, sanitized
from support.interactive import comes_true, finish, process_state, read_until, start, wait_for

ONLY = ("--summaries", "only")
# This takes summaries over 1 MiB, so that they go on in a child also where they run alone.
IDLE = r"500 2 (\x.x)"
ENDLESS = r"(\x.x x) (\x.x x)"


def children(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


def frozen_child(process):
    """Stops the child, which is then as good as in a step that never ends."""
    def freeze():
        for pid in children(process):
            if Path(f"/proc/{pid}/fd/2").exists():  # it has not set itself up yet
                continue
            os.kill(int(pid), signal.SIGSTOP)
            if comes_true(lambda: process_state(pid) in "TZX") and process_state(pid) == "T":
                found.append(int(pid))
        return found
    found = []
    wait_for(freeze)
    return found[0]


for term, options in [(r"\g.g (5 5) (@ g) (4 4)", ()), (r"\f.@ (12 (\t.f t (\y.t y)) f)", ()),
                      (r"\f.@ (700 (\t.f t (\y.t c y)) f)", ("--open", "--format", "let")),
                      (r"@ (\f.9 (\t.f t (\y.t y)) f)", ("--eta",)),
                      ("@ 5 3", ("--format", "nat")), (r"@ (\a b.a)", ("--format", "nat"))]:
    expected = lamc("run", "-e", term.replace("@", r"(\x.x)"), *options, *ONLY)
    tap.equal([lamc("run", "-e", term.replace("@", f"({IDLE})"), *options, "--summaries", mode)
               for mode in ("auto", "only")], [expected] * 2, f"{term} {' '.join(options)}")
result = lamc("run", "-e", rf"{IDLE} (\x.x)", "--stats=json", "--exact")
tap.equal(json.loads(result.err)["m"], 3 * 2 ** 500, "the digits of the counts")

tap.equal(lamc("equal", "-e", "2000 2", "-e", "1000 4", "--timeout", 100).out, "equal\n",
          "the check of `equal` may have as much memory as it needs")

# Each took memory for the cube of its width, as holes were united or removed one at a time.
names = " ".join(f"x{i}" for i in range(1000))
for what, term, size in [("binders", rf"\{names}.{names} (100 2 (\x.x) (\y.y))", 3002),
                         ("arguments", rf"\f {names}.2 (\g.g {names}) f", 5002)]:
    result = lamc("run", "-e", term, "--format", "size", "--max-memory", "96M", *ONLY)
    tap.equal(result.out, f"{size}\n", f"a thousand {what}")

if not sanitized():
    TOWER = r"4000 2 (\x.x) (\x.x)"
    results = [lamc("run", "-e", TOWER, "--batch", "--timeout", 100, "-j", jobs,
                    limits={resource.RLIMIT_AS: 1 << 30}) for jobs in (1, 64)]
    tap.ok(results[0].status == 0 and results[0] == results[1], "-j does not divide ulimit -v",
           results)

process = start(LAMC, "run", "-e", ENDLESS, *ONLY, "--timeout", 1)
child = frozen_child(process)
status, errors = finish(process)
tap.ok(status == 3 and "out of time" in errors and process_state(child) == "X",
       "--timeout does not wait for a step", errors)
for number in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
    for command in (["run", "-e", ENDLESS], ["equal", "-e", ENDLESS, "-e", "1"]):
        process = start(LAMC, *command)
        child = frozen_child(process)
        process.send_signal(number)
        ended = finish(process)
        if plain_posix():  # a child must run to notice that its parent has gone
            with contextlib.suppress(ProcessLookupError):
                os.kill(child, signal.SIGCONT)
        tap.ok(ended == (-number, "") and comes_true(lambda: process_state(child) in "ZX"),
               f"no child of {command[0]} outlives {number.name}")

# The child's end is that of GMP when it is refused memory.
process = start(LAMC, "run", "-e", ENDLESS, *ONLY)
os.kill(frozen_child(process), signal.SIGKILL)
status, errors = finish(process)
tap.ok(status == 3 and "out of memory" in errors, "a lost child is out of memory", errors)
process = start(LAMC, "run", "-e", "24 2", "--format", "blc")  # it waits for its reader
out = read_until(process.stdout.fileno(), b"0")
while not children(process) and process.poll() is None:
    out += os.read(process.stdout.fileno(), 65536)
os.kill(int(children(process)[0]), signal.SIGKILL)
tap.equal((len(out) + len(process.stdout.readall()), finish(process)),
          (6 + 5 * 2 ** 24 + 1, (0, "")), "the machine goes on without it")

# A process that has waited for a child has that child's page faults on its account.
for mode in ("auto", "only"):
    process = start(LAMC, "run", "--batch", "--from", "blc", "-", "--summaries", mode)
    process.stdin.write(b"0100100010\n" * 200)
    read_until(process.stdout.fileno(), b'"term":100,')
    faults = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()[8]
    process.stdin.close()
    tap.equal((faults, finish(process)), ("0", (0, "")), f"{mode}: small terms start no process")
tap.done()
