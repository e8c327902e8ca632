#!/usr/bin/env -S PYTHONPATH=tests python3
"""What lamc starts stops, goes on and ends with it, and its temporary files go too."""

import os
import resource
import signal
import sys
from pathlib import Path

from support import tap
from support.command import LAMC, run, scratch
from support.interactive import comes_true, process_state, read_until, start, wait_for

os.chdir(scratch())
temporary = scratch()
os.environ["TMPDIR"] = str(temporary)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
LOOP = r"(\x.x x) (\x.x x)"

# A compiler that is a script, and says who it and its child are. It does not tell its target.
hanging = Path("hanging").resolve()
hanging.write_text('#!/bin/sh\ncase " $* " in *" -E "*) exit 1 ;; esac\n'
                   'sleep 600 &\necho $$ $! >&2\nwait\n')
hanging.chmod(0o755)


def start_job(*words):
    """In a group of its own, as a shell starts a job. Otherwise it may be unable to stop."""
    return start(sys.executable, "-c",
                 "import os, sys; os.setpgid(0, 0); os.execv(sys.argv[1], sys.argv[1:])",
                 LAMC, *words)


def start_compile():
    process = start_job("-e", "1", "--cc", hanging)
    return process, [int(word) for word in read_until(process.stderr.fileno(), b"\n").split()]


def running_children(parent):
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            fields = path.read_text().rpartition(")")[2].split()
        except OSError:
            continue
        if int(fields[1]) == parent and int(fields[11]) > 2:
            found.append(int(path.parent.name))
    return found


def start_compare():
    process = start_job("compare", "-e", LOOP, "--timeout=600")
    wait_for(lambda: running_children(process.pid))
    return process, running_children(process.pid)


def all_in(states, pids):
    return comes_true(lambda: all(process_state(pid) in states for pid in pids))


def check_end(process, children, number, description):
    os.killpg(process.pid, number)
    status = process.wait()
    ended = all_in("XZ", children)
    tap.ok(status == -number and ended and comes_true(lambda: not any(temporary.iterdir())),
           description, (status, ended, list(temporary.iterdir())))
    for pid in [] if ended else children:
        os.kill(pid, signal.SIGKILL)


for number in (signal.SIGKILL, signal.SIGALRM, signal.SIGUSR1, signal.SIGPROF, signal.SIGRTMIN):
    check_end(*start_compile(), number, f"{number.name} leaves nothing of a compile")

for name, begin in (("a compiler", start_compile), ("an engine of compare", start_compare)):
    process, children = begin()
    for turn in ("", " again"):
        os.killpg(process.pid, signal.SIGTSTP)
        tap.ok(all_in("T", [process.pid, *children]), f"Ctrl-Z stops {name}{turn}")
        if not turn:
            os.killpg(process.pid, signal.SIGCONT)
            tap.ok(all_in("RS", [process.pid, *children]), "which goes on with lamc")
    check_end(process, children, signal.SIGKILL, "and ends with it, though stopped")

process = start(LAMC, "run", "-e", f"1; {LOOP}", "--batch", "-j", "2")
read_until(process.stdout.fileno(), b"\n")
process.send_signal(signal.SIGALRM)
tap.equal(process.wait(), -signal.SIGALRM, "an alarm from outside is not taken for --timeout")

IGNORING = (sys.executable, "-c", "import os, signal, sys; "
            "signal.signal(signal.SIGCHLD, signal.SIG_IGN); os.execv(sys.argv[1], sys.argv[1:])")
result = run(*IGNORING, LAMC, "-e", "1", "--cc", "false")
tap.contains(result.err, "exit code 1", "with SIGCHLD ignored, a compiler's failure is heard")
process = start(*IGNORING, LAMC, "repl")
process.stdin.write(b"1\n")
read_until(process.stdout.fileno(), b"\n")
ignored = Path(f"/proc/{process.pid}/status").read_text().split("SigIgn:")[1].split()[0]
tap.ok(not int(ignored, 16) >> (signal.SIGCHLD - 1) & 1, "no command leaves SIGCHLD ignored")
process.communicate()
tap.done()
