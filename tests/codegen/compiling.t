#!/usr/bin/env -S PYTHONPATH=tests python3
"""What a compile writes, what it leaves alone, and how it fails."""

import os
import resource
import shlex
import signal
import stat
from pathlib import Path

from support import tap
from support.command import LAMC, lamc, run, sanitized, scratch
from support.interactive import Terminal, finish, read_until, screen, start, wait_for

work, tools, temporary = scratch(), scratch(), scratch()
os.chdir(work)
os.environ["TMPDIR"] = str(temporary)
COMPILER = os.environ.get("CC", "clang")
SOURCES = {"four.lam": 'import "two.lam"\ntwo two\n', "two.lam": "two = 2\n", "bare": "1\n"}
for name, text in SOURCES.items():
    Path(name).write_text(text)


def tool(name, script):
    """A stand-in for the C compiler. It has no answer when it is asked for its target."""
    path = tools / name
    path.write_text(f'#!/bin/sh\n[ "$1" = -E ] && exit\n{script}\n')
    path.chmod(0o755)
    return path


def take_new_files():
    """The files that have appeared, here or as temporaries. They are removed."""
    files = {path.name: path.is_file() and path.read_bytes()
             for path in work.iterdir() if path.name not in SOURCES}
    for name in files:
        Path(name).unlink()
    return files | {path.name: None for path in temporary.iterdir()}


def prints_four(path):
    return Path(path).exists() and run(work / path, "--format", "nat").out == "4\n"


def refused(result, *causes):
    return result.status == 2 and all(cause in result.err for cause in causes)


# The default names, and compiles side by side.
side_by_side = [start(LAMC, "four.lam"), start(LAMC, "four.lam", "--backend", "llvm"),
                start(LAMC, "-e", "2 2")]
tap.equal([finish(process) for process in side_by_side], [(0, "")] * 3, "compiles side by side")
tap.ok(prints_four("four") and prints_four("a.out"), "the program is the stem, or a.out")
tap.ok(Path("four").exists() and run("./four", "--help").out.startswith("Usage: ./four "),
       "a program has --help")
tap.equal(sorted(take_new_files()), ["a.out", "four"], "nothing else is left")

for words, name, mark in [(["c"], "four.c", b"lamc_main"), (["llvm"], "four.ll", b"define "),
                          *[([kind, "--backend", backend], name, mark) for backend in ("c", "llvm")
                            for kind, name, mark in (("asm", "four.s", b"main:"),
                                                     ("obj", "four.o", b"\x7fELF"))]]:
    result = lamc("four.lam", "--emit", *words)
    files = take_new_files()
    tap.ok(list(files) == [name] and mark in files[name], f"--emit {' '.join(words)}", result)
    if name == "four.c":
        tap.ok(lamc("four.lam", "--emit", "c", "-o", "-").out_bytes == files.get(name), "-o -")
result = lamc("-e", "1; 2", "--emit", "table")
tap.ok(result.out.count("\n\n") == 1 and not take_new_files(), "tables go to the output", result)

# The inputs are safe.
Path("link").symlink_to("four.lam")
os.link("four.lam", "twin")
for words in (["bare"], ["four.lam", "-o", "./four.lam"], ["four.lam", "-o", "link"],
              ["four.lam", "-o", "twin"], ["four.lam", "-o", "two.lam"],
              ["-e", 'import "four.lam"; 1', "--emit", "table", "-o", "two.lam"]):
    result = lamc(*words)
    tap.ok(refused(result, "overwrite"), f"{words} would overwrite an input", result)
with open("bare") as source:
    tap.equal(finish(start(LAMC, "-", "-o", "bare", stdin=source))[0], 2, "so would <FILE")
tap.equal({name: Path(name).read_text() for name in SOURCES}, SOURCES, "the inputs are whole")
take_new_files()

# Outputs that are not plain files.
TABLE = ["four.lam", "--emit", "table"]
table = lamc(*TABLE).out_bytes
os.mkfifo("fifo")
reader = os.open("fifo", os.O_RDONLY | os.O_NONBLOCK)
tap.equal((lamc(*TABLE, "-o", "fifo").status, read_until(reader)), (0, table), "-o a pipe")
tap.ok(stat.S_ISFIFO(os.stat("fifo").st_mode), "which stays a pipe")
Path("real").write_text("old")
Path("link").symlink_to("real")
lamc(*TABLE, "-o", "link")
tap.ok(Path("link").is_symlink() and Path("real").read_bytes() == table, "-o a symbolic link")
take_new_files()
with open("/dev/full", "wb") as full:
    status, errors = finish(start(LAMC, *TABLE, stdout=full))
tap.ok(status == 2 and "No space left" in errors, "a full disk", errors)
tap.ok(refused(lamc("four.lam", "-o", tools), "folder"), "-o a folder")
tap.ok(refused(lamc("four.lam", "-o", "no/such"), "no/such"), "-o into a missing folder")
tap.equal(Terminal(LAMC, "four.lam", "-o", "-").finish()[0], 2, "no program goes to a terminal")

# Failures leave the old output.
crashing = tool("crashing", "kill -KILL $$")
failing = tool("failing", 'echo "no good" >&2; mkdir "$TMPDIR/a"; : > "$TMPDIR/a/b"; exit 7')
for words, options, causes in [
        (["--cc", "no-such-cc"], {}, ["'no-such-cc'", "apt install clang"]),
        (["--backend", "llvm"], {"env": {"CC": "no-such-cc -x"}}, ["'no-such-cc'"]),
        ([], {"env": {"CC": "", "PATH": str(tools)}}, ["'clang'", "apt install clang"]),
        (["--cc", failing], {}, ["no good", str(failing), "exit code 7"]),
        (["--cc", crashing], {}, ["signal 9"]), (["--cc", "true"], {}, ["made no output"]),
        (["--cc", "cc 'open"], {}, ["quote"]),
        ([], {"env": {"TMPDIR": str(tools / "absent")}}, ["TMPDIR"]),
        (["--emit", "table"], {"limits": {resource.RLIMIT_FSIZE: 10}}, ["cannot write out"])]:
    Path("out").write_text("old")
    result = lamc("four.lam", "-o", "out", *words, **options)
    tap.ok(refused(result, *causes), f"fails with {causes}", result)
    tap.equal(take_new_files(), {"out": b"old"}, "and leaves the old output and nothing else")

for backend in ("c", "llvm"):
    description = f"--backend {backend} names ulimit -v"
    if sanitized():
        tap.skip(description, "ASan needs all of the address space")
        continue
    result = lamc("four.lam", "--backend", backend, "--cc", failing,
                  limits={resource.RLIMIT_AS: 64 << 20})
    tap.ok(refused(result, "64 MiB (ulimit -v)") and not take_new_files(), description, result)

# The compiler holds a pipe open, through a child of its own, for as long as either lives.
os.mkfifo(tools / "alive")
hanging = tool("hanging", f'exec 3> "{tools}/alive"; sleep 600 & echo started >&3; wait')
for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
    Path("out").write_text("old")
    alive = os.open(tools / "alive", os.O_RDONLY | os.O_NONBLOCK)
    process = start(LAMC, "four.lam", "-o", "out", "--cc", hanging)
    wait_for(lambda: process.poll() is not None or read_until(alive, b"started"))
    process.send_signal(number)
    tap.equal((finish(process), take_new_files()), ((-number, ""), {"out": b"old"}),
              f"{number.name} leaves the old output and nothing else")
    read_until(alive)  # raises if the compiler or its child lives on
    os.close(alive)

# The compiler speaks only once its listener has gone, as after `lamc -v 2>&1 | head -1`.
os.mkfifo(tools / "cue")
late = tool("late", f'read -r _ < "{tools}/cue"; echo "too late" >&2')
process = start(LAMC, "four.lam", "-v", "--cc", late)
read_until(process.stderr.fileno(), b"part0.c")
process.stderr.close()
(tools / "cue").write_text("\n")
tap.equal((process.wait(), take_new_files()), (-signal.SIGPIPE, {}), "a closed pipe leaves nothing")

alive = os.open(tools / "alive", os.O_RDONLY | os.O_NONBLOCK)
terminal = Terminal(LAMC, "four.lam", "--cc", hanging)
shown = terminal.expect("parts done")
if tap.contains(shown, "parts done", "a long compile shows its progress"):
    terminal.type("\x03")
status, rest = terminal.finish()
tap.equal((status, screen(shown + rest)), (-signal.SIGINT, []), "and takes it away")

# Compilers with spaces and arguments.
spaced = tool("my cc", f'[ "$1" = "two words" ] && shift; exec {COMPILER} "$@"')
result = lamc("four.lam", "-o", "a $(b) 'c'", "-v", env={"CC": f"'{spaced}' two\\ words"})
tap.ok(prints_four("a $(b) 'c'"), "$CC with quotes and arguments", result)
probe, summary, backend, *commands = result.err.splitlines()
commands.append(probe)
tap.equal(backend, "backend: c", "-v says who writes the code")
tabled = lamc("four.lam", "-o", "tabled", "-v", env={"LAMC_TERM_BUDGET": "0"}).err.splitlines()[0]
nodes = int(summary.split()[1])
tap.equal([line.partition("; ")[2] for line in (summary, tabled)],
          ["0 stay as tables", f"{nodes} stay as tables"], "-v says how much stays as tables")
tap.equal({tuple(shlex.split(command)[:2]) for command in commands}, {(str(spaced), "two words")},
          "-v shows the commands")
result = lamc("four.lam", "--cc", spaced, "--emit", "obj", env={"CC": "no-such-cc"})
tap.equal(result.status, 0, "--cc beats $CC, and a path needs no quotes")
tap.done()
