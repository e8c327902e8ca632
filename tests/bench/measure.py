"""Times commands, and prints tables of the times."""

import contextlib
import functools
import hashlib
import os
import random
import resource
import signal
import statistics
import subprocess
import sys
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path

from support.command import LAMC, lamc, scratch
from support.engines import Compiler

COMPILE_TIMEOUT = 600
STACK = resource.getrlimit(resource.RLIMIT_STACK)
DEEP_STACK = 4 << 30 if STACK[1] == resource.RLIM_INFINITY else STACK[1]
folder = functools.cache(scratch)
disagreements = []


class Trouble(Exception):
    """The benchmark cannot go on."""


@dataclass
class Job:
    argv: list
    env: dict = field(default_factory=dict)
    stdin: Path | str = os.devnull
    keep_output: bool = True
    has_deep_stack: bool = False

    def given(self, *arguments, stdin=os.devnull):
        return Job([*self.argv, *arguments], self.env, stdin)


@dataclass
class Sample:
    """Peak is the largest resident set in MiB, and output is a digest of standard output."""
    seconds: float = 0
    peak: float = 0
    output: str | None = None
    failure: str | None = None

    @property
    def time_cell(self):
        if self.failure:
            return self.failure
        return f"{self.seconds * 1000:.{1 if self.seconds < 0.1 else 0}f}"

    @property
    def peak_cell(self):
        return self.failure or f"{self.peak:.1f}"


@dataclass
class Argument:
    """The file as an ARG of the compiled identity."""
    name = "arg"
    counts = True

    def load(self, path):
        output = folder() / self.name
        result = lamc("-e", r"\x.x", "-o", output)
        if result.status != 0:
            raise Trouble(result.err)
        return Job([output, f"@{path}"])


def progress(text):
    print(text, file=sys.stderr, flush=True)


def once(job, timeout):
    """Runs a job under GNU time, as a child of Python would have Python's memory in its peak."""
    output, errors, peak = (folder() / name for name in ("output", "errors", "peak"))
    # Some file systems write a truncated file out when it is closed, which would be timed.
    for path in (output, errors, peak):
        path.unlink(missing_ok=True)
    resource.setrlimit(resource.RLIMIT_STACK,
                       (DEEP_STACK if job.has_deep_stack else STACK[0], STACK[1]))
    argv = [str(word) for word in ("time", "-q", "-f", "%M", "-o", peak, *job.argv)]
    with (open(job.stdin, "rb") as stdin, open(errors, "wb") as stderr,
          open(output if job.keep_output else os.devnull, "wb") as stdout):
        start = time.perf_counter()
        process = subprocess.Popen(argv, stdin=stdin, stdout=stdout, stderr=stderr,
                                   env=os.environ | job.env, start_new_session=True)

    def stop():
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)

    # A wait with a timeout polls, which would round the time up.
    timer = threading.Timer(timeout, stop)
    timer.start()
    try:
        status = process.wait()
        seconds = time.perf_counter() - start
    finally:
        timer.cancel()
        if process.returncode is None:
            stop()
    if seconds >= timeout:
        return Sample(failure=f">{timeout} s")
    if status != 0:
        progress(f"{job.argv[0]} exited {status}: {errors.read_text(errors='replace')[-500:]}")
        return Sample(failure="failed")
    digest = hashlib.sha256(output.read_bytes()).hexdigest() if job.keep_output else None
    return Sample(seconds, int(peak.read_text()) / 1024, digest)


def in_turn(jobs, runs, timeout):
    """The median sample of each named job. One that fails is not run again; None has failed.

    Each round has its own order, as fresh memory costs less just after another job has freed some.
    """
    samples = {name: [] if job else [Sample(failure="failed")] for name, job in jobs.items()}
    for seed in range(runs):
        for name, own in random.Random(seed).sample(list(samples.items()), len(samples)):
            if not own or not own[-1].failure:
                own.append(once(jobs[name], timeout))
    return {name: own[-1] if own[-1].failure else
            Sample(statistics.median(sample.seconds for sample in own),
                   max(sample.peak for sample in own), own[-1].output)
            for name, own in samples.items()}


def prepare(engine, path, baseline=None):
    """The job that runs a file on an engine, or None, and the sample of its compile, or None.

    A baseline is another build of lamc, which may not know the engine's options.
    """
    if not isinstance(engine, Compiler):
        program = engine.load(path)
        argv = [baseline, engine.command, path] if baseline else program.argv
        return Job(argv, program.env), None
    output = folder() / f"{engine.name}{'-baseline' * bool(baseline)}"
    compiled = once(Job([baseline or LAMC, path, *engine.options, "-o", output]), COMPILE_TIMEOUT)
    return None if compiled.failure else Job([output]), compiled


def check_agreement(what, samples, expected=None):
    """Records it if the samples that have an output differ, or if one is not the expected text."""
    outputs = {name: sample.output for name, sample in samples.items() if sample.output}
    if expected is not None:
        outputs["expected"] = hashlib.sha256(expected).hexdigest()
    if len(set(outputs.values())) > 1:
        disagreements.append(what)
        shown = ", ".join(f"{name} {output[:8]}" for name, output in outputs.items())
        print(f"**The results of {what} disagree:** {shown}\n", flush=True)


def print_table(title, header, rows):
    rows = [[str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(3, *map(len, column)) for column in zip(*rows)]
    rows.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    print(f"{title}\n")
    for first, *rest in rows:
        cells = [first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]
        print(f"| {' | '.join(cells)} |")
    print(flush=True)
