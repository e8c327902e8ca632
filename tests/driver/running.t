#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: it waits for limits and signals on five engines
"""The run options, limits and failures, on every engine."""

import json
import os
import resource
import select
import signal
import subprocess

from support import engines, tap
from support.command import lamc, plain_posix, run, sanitized, scratch
from support.interactive import Terminal, finish, read_until, screen, start, wait_for

LOOP = r"(\x.x x) (\x.x x)"
ENDLESS = r"\f.(\x.f (x x)) (\x.f (x x))"
LOOPS_AFTER_OUTPUT = rf"\f.f ({LOOP})"
GROWING = r"\i.12 12 (\g.g i) i"
STOPS = r"\f.(\x.f x) (\y.y)"
IGNORED = "warning: ignoring 15 bytes after a BLC term"
folder = scratch()


def counts(errors):
    return json.loads(errors.splitlines()[-1])


def test_arguments(name, program):
    (folder / "power.lam").write_text(r"\a b. b a")
    result = program.run(f"@{folder}/power.lam", "3", "--format", "nat", "4", "--stats=json")
    whole = lamc("interp", "-e", r"(\p.p) (\a b. b a) (3) (4)", "--stats=json")
    tap.equal((result.out, result.err), ("81\n", whole.err), f"{name}: ARGs and their counts")
    tap.equal(program.run("3", "--format", "size").out, "9\n", f"{name}: --format size")
    tap.equal(program.run("3", "--format", "bool").status, 1, f"{name}: a wrong shape exits 1")


def test_limits(name, program):
    total = sum(counts(program.run(STOPS, "--stats=json").err).values()) - 11
    tap.equal([program.run(STOPS, "--max-steps", total + more).status for more in (-1, 0)], [3, 0],
              f"{name}: --max-steps is exact")
    result = program.run(LOOP, "--max-steps", "1000", "--stats=json")
    tap.ok(result.status == 3 and counts(result.err)["m"] > 0, f"{name}: counts at a limit", result)
    result = program.run(LOOP, "--timeout", "0.05")
    tap.ok(result.status == 3 and "out of time" in result.err, f"{name}: --timeout", result)
    result = program.run(r"12 12 (\g a.g) 0", "--max-memory", "4M")
    tap.ok(result.status == 3 and "out of memory" in result.err,
           f"{name}: --max-memory covers printing", result.err)


def test_signals(name, program):
    process = start(*program.argv, LOOPS_AFTER_OUTPUT, "--stats=json")
    tap.equal(read_until(process.stdout.fileno(), b".f").strip(), b"\\f.f",
              f"{name}: output appears as it is found")
    process.send_signal(signal.SIGINT)
    status, errors = finish(process)
    tap.ok(status == -signal.SIGINT and counts(errors)["c2"] == 1,
           f"{name}: Ctrl-C prints the counts and ends by the signal", (status, errors))

    process = start(*program.argv, ENDLESS, restore_signals=False)
    read_until(process.stdout.fileno(), b"f (f (f")
    process.stdout.close()
    tap.equal(finish(process), (-signal.SIGPIPE, ""), f"{name}: a closed pipe is quiet")

    process = start(*program.argv, ENDLESS)
    wait_for(lambda: select.select([process.stdout], [], [], 0)[0])
    process.send_signal(signal.SIGINT)
    tap.equal(finish(process), (-signal.SIGINT, ""), f"{name}: Ctrl-C with nobody reading")


def test_full_disk(name, program):
    for words in ([ENDLESS], ["1"], ["1", "--format=size"], ["--help"]):
        with open("/dev/full", "wb") as full:
            status, errors = finish(start(*program.argv, *words, stdout=full))
        tap.ok(status == 2 and errors.count("No space left") == 1,
               f"{name}: a full disk with {words}", (status, errors))


def test_streams(name, program):
    result = program.run("--io", "bytes", "--stats=json", stdin=b"a\0\xff")
    reference = lamc("interp", "-e", r"\p.p", "--io", "bytes", "--stats=json", stdin=b"a\0\xff")
    tap.equal((result.out_bytes, result.err), (b"a\0\xff", reference.err), f"{name}: --io bytes")
    tap.equal(program.run("--io", "bits", stdin="01ab").out.strip(), "0110", f"{name}: --io bits")
    status, errors = finish(start(*program.argv, "--io", "bytes", "--timeout", "0.05"))
    tap.ok(status == 3 and "out of time" in errors, f"{name}: --timeout while waiting for input",
           (status, errors))
    if name == "interp":
        return
    process = start(*program.argv, "--io", "bytes")
    for line in (b"ping\n", b"pong\n"):
        process.stdin.write(line)
        tap.equal(read_until(process.stdout.fileno(), b"\n"), line, f"{name}: answers at once")
    process.send_signal(signal.SIGINT)
    tap.equal(finish(process), (-signal.SIGINT, ""), f"{name}: Ctrl-C while waiting for input")


def test_without_counts(name, program):
    for option in ("--stats", "--stats=json", "--max-steps=9"):
        result = program.run(option)
        tap.ok(result.status == 2 and "--no-counts" in result.err, f"{name}: {option}", result)
    tap.equal(program.run("3", "--format", "size").out, "9\n", f"{name}: --format size")


def test_trace(name, program, level):
    result = program.run(STOPS, "--trace")
    if level == 0:
        tap.equal(result.err.split(), "c1 m e c2 c1 m c1 c3 c6 e c2 c3 c4 c5 c4".split(),
                  f"{name}: --trace")
    else:
        tap.ok(result.status == 2 and "-O0" in result.err, f"{name}: refuses --trace", result)


# All engines share the driver. Applied to an ARG, the identity runs any term through it.
for engine in engines.named("interp", "run", "c-O0", "llvm-O2", "c-O2-no-counts"):
    identity = engine.load(engines.source_file([r"\p.p"]))
    if not tap.equal(identity.failure, None, f"{engine.name}: loads"):
        continue
    test_trace(engine.name, identity, engine.level)
    for test in (test_arguments, test_limits, test_full_disk, test_streams,
                 test_signals) if engine.counts else (test_without_counts,):
        test(engine.name, identity)

# But each must stop its own code: a loop that takes no memory, and one that takes all.
for engine in engines.every():
    several = engine.load(engines.source_file([r"\a.a", rf"\a.a ({LOOP}) ({GROWING})", r"\a.a"]))
    for cause, words, limits in [("out of time", [r"\a b.a", "--timeout=0.05"], None),
                                 ("8 MiB", ["0", "--max-memory=8M"], None),
                                 ("out of memory", ["0"], {resource.RLIMIT_AS: 64 << 20})]:
        description = f"{engine.name}: {'ulimit -v' if limits else words[1]}"
        if limits and sanitized():
            tap.skip(description, "ASan needs all of the address space")
            continue
        result = several.failure or run(*several.argv, *words, "--format=size", env=several.env,
                                        limits=limits)
        # The terms end at the one that meets the limit; time may run out before it.
        tap.ok(result.status == 3 and cause in result.err
               and result.out in ("3\n", "" if cause == "out of time" else None)
               and (result.out == "" or ("\nm=" in result.err) == engine.counts), description,
               result)

# The heap, the stack, the printer and the JIT draw on the same addresses, and none hoards them.
LINKS = 13 ** 6
for engine in [] if sanitized() else engines.named("jit", "c-O2"):
    hungry = engine.load(engines.source_file([
        r"6 13 (\k t. k (\z. z t t)) (\t a.a) 0", r"\f. 6 13 (\g. g f f) f",
        r"\f. 6 13 (\g. f g f) f"]))
    result = run(*hungry.argv, "--format=blc", env=hungry.env,
                 limits={resource.RLIMIT_AS: 768 << 20})
    tap.equal((result.status, [len(line) for line in result.out.splitlines()]),
              (0, [4, 8 * LINKS + 4, 8 * LINKS + 4]),
              f"{engine.name}: under ulimit -v, each part has what the others do not use")

for engine in engines.named("interp", "run", "c-O2"):
    (folder / "echo.Blc").write_bytes(b"\x20from the file, ")
    echo = engine.load(folder / "echo.Blc")
    result = echo.run("--io", "bytes", stdin="then input")
    tap.equal((result.out, result.err), ("from the file, then input", ""),
              f"{engine.name}: what follows a BLC term comes first")
    result = echo.run()
    tap.equal((result.status, result.out, result.err.count(IGNORED)), (0, "\\a.a\n", 1),
              f"{engine.name}: without --io it is ignored, with a warning")

for words in (["trace"], ["check"], ["equal", "-e", r"\x.x"]):
    result = lamc(*words, folder / "echo.Blc")
    tap.equal((result.status, result.err.count(IGNORED)), (0, 1), f"{words[0]} warns of it too")
tap.contains(lamc("interp", "-e", r"\x.x", f"@{folder}/echo.Blc").err, IGNORED, "so does an ARG")
tap.contains(lamc("repl", stdin=f":load {folder}/echo.Blc\n").err, IGNORED, "so does :load")

INTERP = engines.INTERP.load("-e").argv
on_terminal = Terminal(*INTERP, f"1; {LOOP}", "--stats", "--timeout=600")
held_back = Terminal(*INTERP, LOOPS_AFTER_OUTPUT, "--timeout=1.4")
piped = start(*INTERP, LOOP, "--timeout=1.4")
unread = start(*INTERP, ENDLESS, "--timeout=0.2")
unfed = start(*engines.INTERP.load("-").argv, "--timeout=0.05")

shown = on_terminal.expect("size=" if plain_posix() else " a second, ")
on_terminal.type("\x03")
status, rest = on_terminal.finish()
tap.equal((status, [line[:4] for line in screen(shown + rest)][:2], len(screen(shown + rest))),
          (-signal.SIGINT, ["\\f.\\", "m=0 "], 3), "a progress line comes and goes on a terminal")
tap.equal(" a second, " in shown + rest, not plain_posix(), "unless a write cannot erase it")
tap.ok(" steps, " not in held_back.finish()[1], "none breaks into a result")
tap.ok(" steps, " not in finish(piped)[1], "none goes to a pipe")
tap.equal(finish(unread)[0], 3, "--timeout while nobody reads")
tap.equal(finish(unfed)[0], 3, "--timeout while the source has not come")

with open(folder / "limited", "wb") as limited:
    result = subprocess.run([*INTERP, ENDLESS], stdout=limited, stderr=subprocess.PIPE,
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99)))
tap.equal(result.returncode, 2, "a file at its size limit is a failed write")

reader, writer = os.pipe()
os.set_blocking(writer, False)
process = start(*INTERP, "100000", "--format=blc", stdout=writer)
os.close(writer)
tap.equal((len(read_until(reader)), finish(process)), (500007, (0, "")), "a non-blocking pipe")
tap.done()
