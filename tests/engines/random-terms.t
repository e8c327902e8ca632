#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: it runs thousands of terms
"""Seeded random terms get the interpreter's normal form, binder names and counts on each engine.

Compiling is the slow part, so each engine has terms of its own. tests/differential does more.
"""

from support import cases, engines, tap
from support.command import sanitized
from support.generate import Generator
from support.terms import show

MAX_STEPS = 10_000
ARGUMENTS = [("3",), (r"\x.x", r"(\x y.x) 2"), (r"\a b c.c (a b) (a b)", "2", r"\x.\k.k x x")]


def random_texts(seed, count, constants=()):
    generator = Generator(seed)
    return [show(generator.term(constants)) for _ in range(count)]


def check_plain(engine, count):
    closed = cases.interpret(random_texts(engine.name, count), max_steps=MAX_STEPS)
    tap.ok(len(closed) > count // 2, f"{engine.name}: most random terms have a normal form")
    cases.check(engine, closed, "closed terms", stress=True)


def check_open(engine, count):
    texts = random_texts(f"open {engine.name}", count, constants=("x", "g", "h"))
    cases.check(engine, cases.interpret(texts, "--open", max_steps=MAX_STEPS), "open terms",
                input_options=["--open"], stress=True)


def check_arguments(engine, count):
    """The results of PROG A B are those of the term (t) (A) (B)."""
    def applied(text, arguments):
        return " ".join(f"({part})" for part in (text, *arguments))

    texts = random_texts(f"arguments {engine.name}", count)
    known = {case.text: case for case in cases.interpret(
        [applied(text, arguments) for text in texts for arguments in ARGUMENTS],
        max_steps=MAX_STEPS)}
    texts = [text for text in texts
             if all(applied(text, arguments) in known for arguments in ARGUMENTS)]
    program = engine.load(engines.source_file(texts))
    for arguments in ARGUMENTS:
        cases.check_program(engine, program, [known[applied(t, arguments)] for t in texts],
                            f"{len(texts)} terms applied to {len(arguments)} ARGs", *arguments,
                            stress=True)


def share(engine):
    """How many closed terms the engine gets. Those of `run` need no compiler."""
    if isinstance(engine, engines.Command) and engine is not engines.INTERP:
        return 3000 if engine is engines.RUN else 400
    return 200 if engine.level == 2 else 70


for engine in engines.every(also=("walker", "mixed")):
    count = share(engine) // (3 if sanitized() else 1)
    if engine is not engines.INTERP:
        check_plain(engine, count)
        check_open(engine, count // 8)
    check_arguments(engine, max(count // 8, 10))
tap.done()
