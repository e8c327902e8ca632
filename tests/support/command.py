"""Runs lamc, and the programs that it makes, from test scripts."""

import atexit
import functools
import os
import platform
import resource
import shutil
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "tests" / "data"
EXAMPLES = ROOT / "examples"
LAMC = Path(os.environ.get("LAMC", ROOT / "build" / "bin" / "lamc")).resolve()

# A sanitizer's own exit code is 1, which a test could take for the answer "no".
for _options in ("ASAN_OPTIONS", "UBSAN_OPTIONS"):
    os.environ[_options] = "exitcode=99:" + os.environ.get(_options, "")


@dataclass
class Result:
    """How a command ended. A negative status is a signal. Bad UTF-8 survives as surrogates."""
    status: int
    out: str
    err: str
    pid: int = field(default=0, compare=False, repr=False)

    @property
    def out_bytes(self):
        return self.out.encode(errors="surrogateescape")


def emulator(program):
    """The words that must come before a program for AArch64 Linux, on any other processor."""
    if platform.machine() == "aarch64" or not os.path.isfile(program):
        return []
    with open(program, "rb") as file:
        header = file.read(20)
    is_aarch64 = header.startswith(b"\x7fELF") and header[18:] == b"\xb7\0"
    return ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"] * is_aarch64


def run(*argv, stdin=b"", env=None, cwd=None, limits=None, timeout=300):
    """Runs a command to its end. env adds to the environment; limits maps RLIMIT_* to a value.

    The timeout only keeps a hang from lasting: it ends the script with an exception.
    """
    def set_limits():
        for kind, value in limits.items():
            resource.setrlimit(kind, (value, value))

    data = stdin.encode(errors="surrogateescape") if isinstance(stdin, str) else stdin
    with subprocess.Popen(
            [str(word) for word in (*emulator(argv[0]), *argv)], cwd=cwd,
            env={**os.environ, **(env or {})},
            stdin=None if data is None else subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=subprocess.PIPE, preexec_fn=set_limits if limits else None) as process:
        try:
            out, err = process.communicate(data, timeout)
        finally:
            process.kill()
    return Result(process.returncode, out.decode(errors="surrogateescape"),
                  err.decode(errors="surrogateescape"), process.pid)


def lamc(*arguments, **options):
    return run(LAMC, *arguments, **options)


@functools.cache
def sanitized():
    """Is lamc built with ASan? Then it is slower, and cannot start under RLIMIT_AS."""
    return b"__asan_init" in LAMC.read_bytes()


@functools.cache
def plain_posix():
    """Is lamc built with -DLAMC_POSIX=ON? docs/systems.md lists what it then does not promise."""
    cache = LAMC.parents[1] / "CMakeCache.txt"
    return cache.exists() and b"\nLAMC_POSIX:BOOL=ON\n" in cache.read_bytes()


def scratch():
    """A new empty folder, which is removed when the script ends."""
    folder = tempfile.mkdtemp(prefix="lamc-test-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)
