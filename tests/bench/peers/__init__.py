"""The same term as the fastest Haskell and OCaml that we know, built and kept in the build tree.

Each program prints the nodes of the normal form, as `lamc --format size` does.
"""

import functools
import hashlib
import shutil
from dataclasses import dataclass

import measure
from peers import haskell, ocaml
from support.command import LAMC, run

CACHE = LAMC.parent.parent / "bench-cache"
BUILD_TIMEOUT = 120


@dataclass(frozen=True)
class Language:
    command: tuple
    file: str
    version_flag: str

    @functools.cache
    def version(self):
        if not shutil.which(self.command[0]):
            raise measure.Trouble(f"there is no {self.command[0]}; "
                                  "run scripts/install-packages bench")
        return run(self.command[0], self.version_flag).out.strip()


HASKELL = Language(("ghc", "-O2", "-rtsopts", "-fforce-recomp"), "Main.hs", "--numeric-version")
OCAML = Language(("ocamlopt", "-rectypes", "-unsafe", "-inline", "200", "-w", "-a"), "main.ml",
                 "-version")

PLAIN = "ghc-plain"
KINDS = {PLAIN: (HASKELL, haskell.plain),
         "ghc-accu": (HASKELL, haskell.accumulators),
         "ghc-untied": (HASKELL, haskell.untied),
         "ghc-nary": (HASKELL, haskell.nary),
         "ocaml-strict": (OCAML, ocaml.strict),
         "ocaml-lazy": (OCAML, ocaml.lazy)}


def build(kind, term):
    """The path of the program, or None if this kind cannot express or build the term."""
    language, translate = KINDS[kind]
    for source in translate(term):
        key = f"{language.version()} {language.command} {source}"
        home = CACHE / hashlib.sha256(key.encode()).hexdigest()[:20]
        program, tried = home / "main", home / "tried"
        if not tried.exists():
            home.mkdir(parents=True, exist_ok=True)
            (home / language.file).write_text(source, encoding="utf-8")
            measure.once(measure.Job([*language.command, home / language.file, "-o", program]),
                         BUILD_TIMEOUT)
            tried.touch()
        if program.exists():
            return program
    return None


def jobs(kind, term):
    """The ways to run the term as this kind, by name: with a small nursery and with a large one."""
    program = build(kind, term)
    if not program:
        return {}
    if KINDS[kind][0] is HASKELL:
        return {f"{kind} -A{size}": measure.Job([program, "+RTS", f"-A{size}", "-RTS"])
                for size in ("1m", "32m")}
    return {f"{kind} s={size}": measure.Job([program], {"OCAMLRUNPARAM": f"s={size}"},
                                            has_deep_stack=True) for size in ("256k", "4M")}
