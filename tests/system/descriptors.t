#!/usr/bin/env -S PYTHONPATH=tests python3
"""Closed and non-blocking descriptors, and outputs that are more than a name."""

import fcntl
import os
import select
import subprocess
from pathlib import Path

from support import tap
from support.command import EXAMPLES, LAMC, lamc, plain_posix, run, scratch
from support.interactive import finish, process_state, read_until, start, wait_for

os.chdir(scratch())
TABLE = ["--emit", "table", "-e", "2"]
table = lamc(*TABLE).out


def shell(script, *words, before=()):
    """In the script, "$@" is lamc with the words."""
    return run(*before, "sh", "-c", script, "sh", LAMC, *words)


lamc("-O1", "-e", r"\p.p", "-o", "identity")
for words in (["run", EXAMPLES / "takeuchi.lam"], TABLE, [*TABLE, "-o", "/dev/stdout"],
              ["trace", "-e", "2"], ["repl"]):
    result = shell('echo 1 | "$@" >&-', *words)
    tap.ok(result.status == 2 and "Bad file descriptor" in result.err,
           f"{words[0]} with the output closed", result)
for script in ('./identity --io bytes <&-', '"$@" repl <&-', '"$@" run - <&-',
               r'"$@" run --io bytes -e "\i. 6 8 (\x.x) i" <&-'):
    result = shell(script)
    tap.ok(result.status == 2 and "Bad file descriptor" in result.err, script, result)
result = shell('"$@" <&- >&- 2>&- && ./four --format nat', "-e", "2 2", "-O0", "-v", "-o", "four")
tap.ok(result.status == 2 and run("./four", "--format=nat").out == "4\n",
       "with all three closed, a compile works, and fails only for what -v cannot say", result)


def is_idle(process):
    return process.poll() is not None or process_state(process.pid) == "S"


for words, stream in [(["trace", "-e", "3 2"], "stdout"), (["--emit", "c", "-e", "1"], "stdout"),
                      (["run", "--help"], "stdout"), (["run", "-e", "1", "--stats"], "stderr"),
                      (["run", "-e", "unbound"], "stderr")]:
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    filling = b"." * fcntl.fcntl(writer, fcntl.F_GETPIPE_SZ)
    os.write(writer, filling)
    process = start(LAMC, *words, **{stream: writer})
    os.close(writer)
    wait_for(lambda: is_idle(process))
    got, usual = read_until(reader).removeprefix(filling).decode(), lamc(*words)
    tap.equal((process.wait(), got), (usual.status, usual.out if stream == "stdout" else usual.err),
              f"{words} waits for a full non-blocking {stream}")
    os.close(reader)

reader, writer = os.pipe()
os.set_blocking(reader, False)
process = start(LAMC, "repl", stdin=reader)
os.write(writer, b"\\a.a\n\\lo")
wait_for(lambda: select.select([process.stdout], [], [], 0)[0] and is_idle(process))
os.write(writer, b"ng.long\n")
os.close(writer)
tap.equal((read_until(process.stdout.fileno()), finish(process)),
          (b"\\a.a\n\\long.long\n", (0, "")), "repl waits for a non-blocking input")

Path("link").symlink_to("/dev/fd/3")
for path in ("/dev/stdout", "/dev/stderr", "/proc/self/fd/1", "link"):
    shell('{ echo A; "$@"; echo Z; } > log 2>&1 3>&1', *TABLE, "-o", path)
    tap.equal(Path("log").read_text(), f"A\n{table}Z\n", f"-o {path} keeps its place in a file")
result = shell('"$@" > two && ./two --format nat', "-e", "2", "-O0", "-o", "/dev/stdout")
tap.equal(result.out, "2\n", "a program that is written in place can be run")
Path("dangling").symlink_to("new")
lamc(*TABLE, "-o", "dangling")
tap.ok(Path("dangling").is_symlink() and Path("new").read_text() == table, "-o a dangling link")

# A library that stands in front of libc notes the order of the calls.
Path("spy.c").write_text("""
#define _GNU_SOURCE
#include <fcntl.h>
#include <stdio.h>
int fsync(int file) { return dprintf(2, "fsync ") < 0; }
int rename(const char *a, const char *b) {
    dprintf(2, "rename");
    return renameat(AT_FDCWD, a, AT_FDCWD, b);
}
""")
subprocess.run(["cc", "-shared", "-fPIC", "spy.c", "-o", "spy.so"], check=True)
result = lamc(*TABLE, "-o", "synced", env={
    "LD_PRELOAD": "./spy.so",
    "ASAN_OPTIONS": os.environ["ASAN_OPTIONS"] + ":verify_asan_link_order=0"})
tap.equal(result.err, "fsync rename", "the output is synced before it is renamed")

ALONE = ("unshare", "--map-root-user", "--mount")
Path("folder").mkdir()
can_mount = run(*ALONE, "mount", "-t", "tmpfs", "none", "folder").status == 0
for description, script, words, status, text in [
        ("-o a mount point", 'mount --bind real folder/out && "$@" && cat real && ls -A folder',
         [*TABLE, "-o", "folder/out"], 0, table + "out\n"),
        ("-o a mount point in a read-only folder",
         'mount --bind -o ro folder folder && mount --bind real folder/out && "$@" && cat real',
         [*TABLE, "-o", "folder/out"], 0, table),
        ("compare names a noexec TMPDIR",
         'mount -t tmpfs -o noexec none folder && TMPDIR=$PWD/folder "$@" 2>&1',
         ["compare", "-e", "1"], 2, "folder, which is mounted noexec; set TMPDIR")]:
    if not can_mount:
        tap.skip(description, "this system allows no mounts in a private namespace")
        continue
    if "noexec" in script and plain_posix():
        tap.skip(description, "POSIX does not tell how a folder is mounted")
        continue
    Path("real").write_text("old " * 1000)
    Path("folder/out").touch()
    result = shell(script, *words, before=ALONE)
    tap.ok(result.status == status and text in result.out and "old old" not in result.out,
           description, result)

odd = os.fsdecode(b"caf\xe9.lam")
Path(odd).write_text("1")
for form in ("html", "json"):
    page = lamc("trace", odd, "--format", form).out_bytes
    tap.ok(page and page == page.decode(errors="ignore").encode(),
           f"a trace in {form} is UTF-8, whatever the file's name")
tap.done()
