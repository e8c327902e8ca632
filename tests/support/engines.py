"""Every way that lamc has to normalize a term, behind one interface.

$LAMC_ENGINES, a list of names with commas between, narrows the tests to those engines.
"""

import functools
import os
import platform
import re
import resource
from dataclasses import dataclass, field
from pathlib import Path

from .command import LAMC, Result, lamc, run, sanitized, scratch

COLLECT_ALWAYS = {"LAMC_GC_STRESS": "1"}
HAS_EMITTER = platform.system() == "Linux" and platform.machine() in ("x86_64", "aarch64")
_folder = functools.cache(scratch)


def hot_after(samples):
    """Hot labels are made of the first so many entries, and of as many again now and then."""
    return {"LAMC_HOT_AFTER": str(samples)}


@dataclass
class Program:
    """A file made ready to run. If it did not compile, each run gives the compiler's result."""
    argv: list
    env: dict = field(default_factory=dict)
    stack: int = 512 << 10
    failure: Result | None = None
    table_nodes: int = 0  # what the compiler left to the runtime
    backend: str | None = None  # who wrote the code

    def run(self, *arguments, env=None, **options):
        return self.failure or run(*self.argv, *arguments, env=self.env | (env or {}),
                                   limits={resource.RLIMIT_STACK: self.stack}, **options)

    def log(self, *arguments, env=None, **options):
        """The code that a run loads or compiles, in order, as (kind, position, labels)."""
        result = self.run(*arguments, env=(env or {}) | {"LAMC_JIT_LOG": "1"}, **options)
        perf_map(result).unlink(missing_ok=True)
        return [(kind, int(position), int(labels)) for kind, position, labels in
                re.findall(r"^jit: (\w+) at (\d+): \d+ nodes, (\d+) labels", result.err, re.M)]

    def kinds(self, *arguments, **options):
        return {kind for kind, _, labels in self.log(*arguments, **options) if labels}


def perf_map(result):
    return Path(f"/tmp/perf-{result.pid}.map")


@dataclass
class Command:
    """`lamc interp` or `lamc run`."""
    name: str
    command: str
    level: int
    env: dict = field(default_factory=dict)
    options: tuple = ()
    counts = True
    small = False

    def load(self, path, *input_options):
        return Program([LAMC, self.command, path, *self.options, *input_options], self.env,
                       stack=8 << 20)


@dataclass
class Compiler:
    """`lamc FILE`. With the backend "auto" none is named, and lamc chooses as it does for users."""
    backend: str
    level: int
    counts: bool = True
    small: bool = False

    @property
    def name(self):
        return (f"{self.backend}-O{self.level}{'' if self.counts else '-no-counts'}"
                + "-small" * self.small)

    @property
    def options(self):
        return [*["--backend", self.backend] * (self.backend != "auto"), f"-O{self.level}",
                *["--no-counts"] * (not self.counts), *["--runtime", "small"] * self.small]

    def load(self, path, *input_options, env=None):
        """The program lasts until this engine's next load."""
        output = _folder() / self.name
        result = lamc(path, *self.options, *input_options, "-v", "-o", output, env=env)
        if result.status != 0:
            return Program([output], failure=result)
        tables = re.search(r"(\d+) stay as tables", result.err)
        backend = re.search(r"^backend: (\w+)$", result.err, re.M)
        return Program([output], table_nodes=int(tables[1]), backend=backend[1])


INTERP = Command("interp", "interp", level=0)
MACHINE = ("--summaries", "off")
RUN = Command("run", "run", 2, options=MACHINE)
SUMMARIES = Command("summaries", "run", 2, options=("--summaries", "only"))
# These leave out short runs, and start in machine code, never get there, or move in mid-run.
JIT, WALKER, MIXED = (Command(name, "run", 2, {"LAMC_JIT_AFTER": after}, MACHINE)
                      for name, after in (("jit", "0"), ("walker", "never"), ("mixed", "5")))
HOT = Command("hot", "run", 2, JIT.env | hot_after(20), MACHINE)
COMPILERS = [Compiler(backend, *setting) for backend in ("c", "llvm")
             for setting in ((0,), (1,), (2,), (2, False))]
AUTOMATIC = [Compiler("auto", *setting) for setting in ((1,), (2,), (2, False))]
NATIVE = [Compiler("native", level) for level in range(3)]
SMALL = [Compiler(backend, level, small=True) for backend in ("c", "llvm") for level in range(3)]
SMALL += [Compiler("auto", 2, small=True), Compiler("c", 2, False, True)]
ENGINES = {engine.name: engine
           for engine in (INTERP, RUN, JIT, WALKER, MIXED, HOT, SUMMARIES, *COMPILERS, *AUTOMATIC,
                          *NATIVE * HAS_EMITTER, *SMALL)}


def named(*names):
    """The engines of these names, less those that $LAMC_ENGINES leaves out."""
    wanted = os.environ.get("LAMC_ENGINES")
    allowed = [ENGINES[name] for name in wanted.split(",")] if wanted else ENGINES.values()
    return [ENGINES[name] for name in names
            if (HAS_EMITTER or not name.startswith("native")) and ENGINES[name] in allowed]


def every(when_sanitized=("interp", "run", "jit", "c-O0", "c-O2", "llvm-O1"), also=()):
    """The engines that users meet, and any others that are named.

    A sanitized build is slow, so by default it runs each level once.
    """
    usual = [engine.name for engine in (INTERP, RUN, JIT, *COMPILERS)]
    return named(*(when_sanitized if sanitized() else usual), *also)


def source_file(texts):
    """A file of these terms. It lasts until the next call."""
    path = _folder() / "terms.lam"
    path.write_text("".join(text + "\n" for text in texts), encoding="utf-8")
    return path
