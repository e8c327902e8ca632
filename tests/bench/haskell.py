"""A term as lazy Haskell closures, built by ghc -O2 and kept in the build tree."""

import functools
import hashlib
import shutil
from pathlib import Path

import measure
from support.command import LAMC, run
from support.terms import App, Lam, Var

CACHE = LAMC.parent.parent / "bench-cache"
FLAGS = ("-O2", "-rtsopts")
GHC_TIMEOUT = 120


@functools.cache
def version():
    if not shutil.which("ghc"):
        raise measure.Trouble("there is no ghc; run scripts/install-packages bench")
    return run("ghc", "--numeric-version").out.strip()


def expression(term, is_opaque):
    """The term's binders have distinct names, so a Haskell let is never recursive."""
    def spell(term):
        match term:
            case Var(name):
                return name
            case Lam(name, body):
                return f"(Lam (\\{name} -> {spell(body)}))"
            case App(Lam(name, body), argument):
                return f"(let {{{name} = {spell(argument)}}} in {spell(body)})"
            case App(function, argument):
                apply = "opaque" if is_opaque(function, argument) else "app"
                return f"({apply} {spell(function)} {spell(argument)})"
    return spell(term)


def is_self_application(function, argument):
    return isinstance(function, Var) and function == argument


def is_between_variables(function, argument):
    return isinstance(function, Var) and isinstance(argument, Var)


def build(term):
    """The program's job and its compile time in seconds, or two Nones if GHC cannot build it.

    GHC may inline all but `x x`. Only if its simplifier then loops is more hidden from it.
    """
    prelude = Path(__file__).with_name("Normalize.hs").read_text(encoding="utf-8")
    for is_opaque in (is_self_application, is_between_variables, lambda *_: True):
        source = f"{prelude}term = {expression(term, is_opaque)}\n"
        home = CACHE / hashlib.sha256(f"{version()} {FLAGS} {source}".encode()).hexdigest()[:20]
        record = home / "seconds"
        if not record.exists():
            home.mkdir(parents=True, exist_ok=True)
            (home / "Main.hs").write_text(source, encoding="utf-8")
            job = measure.Job(["ghc", *FLAGS, "-fforce-recomp", home / "Main.hs"])
            sample = measure.once(job, GHC_TIMEOUT)
            record.write_text("" if sample.failure else str(sample.seconds))
        if record.read_text():
            return measure.Job([home / "Main"]), float(record.read_text())
        measure.progress("GHC cannot build this translation; hiding more applications from it")
    return None, None
