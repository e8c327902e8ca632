#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: it runs enumerations, also in parallel
"""--batch and -j: the records, their limits and their order, and how a run ends."""

import json
import os
import resource
import select
import shutil
import signal
import subprocess
from pathlib import Path

from support import cases, engines, tap
from support.command import EXAMPLES, LAMC, lamc, run, sanitized, scratch
from support.interactive import finish, read_until, start, wait_for

LOOP = r"(\x.x x) (\x.x x)"
GROWING = r"\i.12 12 (\g.g i) i"
JOBS = ([], ["-j", "3"])
folder = scratch()


def records(text):
    return [json.loads(line) for line in text.splitlines()]


def brief(result):
    return result.status, [(record["status"], record["result"]) for record in records(result.out)]


def source(name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def children(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


def gone(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] in "ZX"
    except OSError:
        return True


MIXED = source("mixed.lam", f"-- a comment\nid = \\x.x\n\nid\n  2\n{LOOP}\n\\a b.a\n\\é.é\n")
HUNGRY = source("hungry.lam", f"{GROWING}\n1\n40 2\n2\n")
for engine in engines.named("interp", "run", "c-O2"):
    mixed = engine.load(MIXED)
    for jobs in JOBS:
        name = " ".join([engine.name, *jobs])
        result = mixed.run("--batch", "--max-steps=999", *jobs)
        tap.equal((result.err, [(own["term"], own["line"]) for own in records(result.out)]),
                  ("", [(1, 4), (2, 6), (3, 7), (4, 8)]), f"{name}: terms and their lines")
        tap.equal(brief(result), (3, [("ok", r"\f.\x.f (f x)"), ("max-steps", None),
                                      ("ok", r"\a.\b.a"), ("ok", r"\é.é")]),
                  f"{name}: a limit does not end the run")
        tap.equal(brief(mixed.run("--batch", "--timeout=0.05", "--format=nat", *jobs)),
                  (3, [("ok", "2"), ("timeout", None), ("no", None), ("ok", "1")]),
                  f"{name}: --timeout holds for each term")
    result = mixed.run("--batch", "--max-steps=999", "3", "--format=size")
    alone = lamc("interp", "-e", r"\é.é", "3", "--stats=json")
    tap.equal(records(result.out)[3],
              {"term": 4, "line": 8, "status": "ok", "result": "9", **json.loads(alone.err)},
              f"{engine.name}: a record with an ARG has the keys of --stats=json")
    hungry = engine.load(HUNGRY)
    tap.equal(brief(hungry.run("--batch", "--max-memory=8M", "--format=debruijn", "-j2")),
              (3, [("max-memory", None), ("ok", r"\\2 1"), ("max-memory", None),
                   ("ok", r"\\2 (2 1)")]), f"{engine.name}: --max-memory covers a result")

for engine in engines.named("c-O2-no-counts"):
    record = records(engine.load(source("one.lam", "1\n")).run("--batch").out)[0]
    tap.equal([record[key] for key in ("result", *cases.KINDS, "size")],
              [r"\f.\x.f x", *[None] * 8, 5], "without counts, they are null")

tap.equal([lamc("run", "--batch", "--format=bool", "-e", text).status for text in ("0", "0; 2")],
          [0, 1], "the exit code of ok, and of no")
record = records(lamc("run", "--batch", "-e", r"70 (\x.x x) (\y.y)").out)[0]
tap.equal([record[key] for key in ("status", "m", "e", "c1", "c2")], ["ok", None, None, None, 1],
          "counts that overflow are null")
tap.contains(records(lamc("run", "--batch", "--format=svg", "-e", "2").out)[0]["result"], '"',
             "quotes in a result are escaped")
for words, cause in [(["-j2"], "needs --batch"), (["--batch", "-j0"], "at least 1"),
                     (["--batch", "--io=bits"], "no --batch"), (["--batch", "--trace"], "--trace"),
                     (["--loops", "--io=bits"], "no --io")]:
    result = lamc("interp", "-e1", *words)
    tap.ok(result.status == 2 and not result.out and cause in result.err, f"refuses {words}",
           result)

# Every small term, with loops among them, and names that differ from term to term.
SMALL = run(EXAMPLES / "closed-terms", 24, "--syntax=lam").out.splitlines()
MANY = source("many.lam", "".join(
    (line.replace("a", f"x{number}") if number % 7 == 0 else line) + "\n"
    for number, line in enumerate(SMALL)))
for limit in (9, 2000):
    expected = lamc("interp", "--batch", MANY, "--max-steps", limit)
    tap.equal((expected.status, expected.out.count("\n")), (3, 8574), "a record for each term")
    for jobs in JOBS:
        tap.ok(lamc("run", "--batch", MANY, "--max-steps", limit, *jobs) == expected,
               f"run {jobs} gives the interpreter's records within {limit} steps")
tap.ok(lamc("run", "--batch", "-", "--max-steps", limit, "-j2", stdin=MANY.read_text()) == expected,
       "so it does from a pipe")
HALTING = source("halting.lam", "".join(
    line + "\n" for line, record in zip(MANY.read_text().splitlines(), records(expected.out))
    if record["result"]))
tap.ok(lamc("run", HALTING).out.splitlines()
       == [record["result"] for record in records(expected.out) if record["result"]],
       "a result is the line of a run without --batch")

if shutil.which("parallel"):
    spread = run("parallel", "--will-cite", "--pipe", "--keep-order", "--block", "60k", "-j2", LAMC,
                 "run", "--batch", "--max-steps", limit, "-", stdin=MANY.read_text(),
                 env={"PARALLEL_HOME": str(folder), "HOME": str(folder)})
    theirs, ours = ([record | {"term": 0, "line": 0} for record in records(result.out)]
                    for result in (spread, expected))
    tap.ok(theirs == ours and spread.out.count('"term":1,') > 1,
           "GNU parallel gives the records of -j, numbered by block", spread.err)
else:
    tap.skip("GNU parallel", "it is not installed")

BAD = source("bad.lam", "1\n" * 3000 + "\\x.x )\n2\n")
for jobs in JOBS:
    result = run("sh", "-c", '"$@" 2>&1', "sh", LAMC, "run", "--batch", BAD, *jobs)
    before, _, message = result.out.partition(f"{BAD}:3001:")
    tap.ok(result.status == 2 and len(records(before)) == 3000 and "{" not in message,
           f"{jobs}: a bad term is reported after the records before it", result.out[-500:])
    result = lamc("run", "--batch", "--open", "--format=blc", "-e", "1\nfree\nother\n2", *jobs)
    tap.ok((result.status, len(records(result.out)), result.err.count("\n")) == (2, 1, 1)
           and "line 2" in result.err, f"{jobs}: so is one that cannot be printed", result)

    process = start(LAMC, "run", "--batch", "--from=blc", "-", *jobs)
    process.stdin.write(b"0010\n0010\n0010\n")
    first = read_until(process.stdout.fileno(), b"\n")
    process.send_signal(signal.SIGINT)
    tap.equal((records(first.decode())[0]["result"], finish(process)),
              (r"\a.a", (-signal.SIGINT, "")), f"{jobs}: a pipe is answered before it ends")

    # The pipe fills, and Ctrl-C comes in a write: among short records, and within a long one.
    for text, waits in (("2\n" * 9000, False), ("1\n" + "30000\n" * 3, True)):
        process = start(LAMC, "run", "--batch", source("full.lam", text), *jobs)
        out = read_until(process.stdout.fileno(), b'"term":2,') if waits else b""
        wait_for(lambda: select.select([process.stdout], [], [], 0)[0])
        process.send_signal(signal.SIGINT)
        if not waits:
            wait_for(lambda: process.poll() is not None)
        out += read_until(process.stdout.fileno())
        # A reader that keeps up also gets the records that were ready, which may be all.
        tap.ok(finish(process) == (-signal.SIGINT, "") and out.endswith(b"}\n")
               and 0 < len(records(out.decode())) < text.count("\n") + waits,
               f"{jobs}: Ctrl-C leaves {'long' if waits else 'short'} records whole", out[-200:])

    with open(folder / "limited", "wb") as limited:
        result = subprocess.run(
            [LAMC, "run", "--batch", HALTING, *jobs], stdout=limited, stderr=subprocess.PIPE,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999)))
    text = (folder / "limited").read_text()
    tap.ok(result.returncode == 2 and text.endswith("}\n") and records(text),
           f"{jobs}: a full file ends with a whole record", (result, text))

# Each slow term gets a worker, though all are read at once. However the run ends, they do too.
SLOW = source("slow.lam", "1\n" * 500 + f"{LOOP}\n" * 3)
for number in (signal.SIGINT, signal.SIGKILL, None):
    process = start(LAMC, "interp", "--batch", "-j3", SLOW)
    out = read_until(process.stdout.fileno(), b'"term":500,')
    wait_for(lambda: [Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0]
                      for pid in children(process)] == ["R"] * 3)
    workers = children(process)
    os.kill(process.pid if number else int(workers[0]), number or signal.SIGKILL)
    status, errors = finish(process)
    wait_for(lambda: all(map(gone, workers)))
    tap.ok((status, errors) == (-number, "") if number else status == 2 and "Killed" in errors,
           f"no worker outlives {number.name if number else 'a lost worker'}", (status, errors))

for jobs in [] if sanitized() else JOBS:
    result = run(LAMC, "run", "--batch", "--from=blc", "--format=size", "-", *jobs,
                 stdin=("00" * 30 + "10\n") * 300_000,
                 limits={resource.RLIMIT_DATA: 16 << 20})
    tap.equal((result.status, result.out.count('"31"')), (0, 300_000),
              f"{jobs}: the input may be larger than memory")

if not sanitized():
    # So many workers have the least share, 128 MiB, and a result may take a third of that.
    wide = [lamc("run", "--batch", "--format=blc", "-e", "1; 2; 6 9; 3; 6 9; 4", *jobs)
            for jobs in ([], ["-j1024"])]
    tap.ok(wide[0].status == 0 and wide[0] == wide[1],
           "a term that needs more than a worker's share of memory gets it", wide[1].out[:300])
tap.done()
