#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: it builds the whole runtime several times
"""`--emit c` is one file that Clang and GCC both build, and it runs in a small C stack."""

import re

from support import cases, engines, shapes, tap
from support.command import EXAMPLES, ROOT, lamc, run, sanitized, scratch

# Unoptimized C is the likeliest to grow the stack, and the quickest to build.
BUILDS = {0: [("clang", "-O0"), ("gcc", "-O0")],
          1: [("gcc", "-O0")],
          2: [("clang", "-O0"), ("gcc", "-O0"), ("clang", "-O2"), ("gcc", "-O2")]}

folder = scratch()
source, program = folder / "program.c", folder / "program"
expected = cases.vectors()[:20] + cases.interpret(
    [text for text, _ in shapes.deep_runs(50)], "--format", "blc")
terms = engines.source_file(case.text for case in expected)

for engine in engines.named("c-O0", "c-O1", "c-O2"):
    result = lamc(terms, *engine.options, "--emit", "c", "-o", source)
    if not tap.ok(result.status == 0, f"{engine.name}: --emit c", result):
        continue
    text = source.read_text(encoding="utf-8")
    tap.ok(lamc(terms, *engine.options, "--emit", "c", "-o", "-").out == text,
           f"{engine.name}: the same input gives the same C")
    tap.equal([part for part in (str(ROOT), str(terms.parent), '#include "') if part in text], [],
              f"{engine.name}: the C names no other file")

    lines = text.splitlines()
    first = next(i for i, line in enumerate(lines) if re.search(r"(LABEL|STEP)\(at\w+\) \{", line))
    tap.ok(first < 400 and "cc -O2" in "".join(lines[:15])
           and text.index("int main(") < text.index("runtime/machine.c ===="),
           f"{engine.name}: how to build it, the ABI and the labels come before the runtime", first)
    tap.ok(".term_count = " in text and '    "true = ' in text,
           f"{engine.name}: tables have named fields, and the prelude is text")

    # The sanitizers have seen the emitter by now, and the rest would be the same run again.
    for compiler, level in [] if sanitized() else BUILDS[engine.level]:
        built = run(compiler, level, "-std=c11", "-Wall", "-Werror", source, "-o", program)
        ready = engines.Program([program], failure=built if built.status != 0 else None)
        cases.check_program(engine, ready, expected, f"built by {compiler} {level}",
                            "--format", "blc")

for engine, compiler in zip(engines.named("c-O0", "c-O2", "c-O1"), ("clang", "clang", "gcc")):
    result = lamc(EXAMPLES / "sort.lam", *engine.options, "--emit", "obj", "-o", program,
                  "--cc", f"{compiler} -Wall -Wextra -Werror")
    tap.ok(result.status == 0, f"{engine.name}: {compiler} has no warning for the code", result)
tap.done()
