#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: it compiles for each back end and level
"""--runtime small gives what the full runtime gives, on the ISO C library alone."""

import re
import resource

from support import cases, engines, shapes, tap
from support.command import lamc, run, sanitized, scratch
from support.interactive import finish, read_until, start

folder = scratch()
source, small, full = folder / "small.c", folder / "small", folder / "full"

vectors = cases.vectors()[:25] + cases.interpret(
    ["3 30", shapes.deep_runs(30)[-1][0]], "--format", "blc")
names = (["c-O2-small", "llvm-O0-small"] if sanitized()
         else [engine.name for engine in engines.SMALL])
for engine in engines.named(*names):
    cases.check(engine, vectors, "terms", "--format", "blc", stress=True)

# It answers as the full runtime does, messages and exit codes included.
TERMS = r"2 3; \a b.b; \x x. x (\x. x k); \f. f (\g. 3 f g) f; 9 2 (\x.x)"
for level in ("-O0", "-O2"):
    lamc("-e", TERMS, "--open", level, "-o", full)
    lamc("-e", TERMS, "--open", level, "-o", small, "--runtime", "small")
    for options in ([], ["--stats"], ["--stats=json", "--format=size"], ["--max-steps", "300"],
                    ["--max-steps=0"], ["--max-steps", "-1"],
                    *(["--format", name] for name in ("named", "debruijn", "blc", "nat", "bool"))):
        results = [run(program, *options) for program in (small, full)]
        found, expected = [(r.status, r.out, re.sub(r"^(small|full): |Try .*\n", "", r.err))
                           for r in results]
        tap.equal(found, expected, f"{level} {options}")

for words in (["2"], ["--timeout", "1"], ["--format", "let"], ["--batch"], ["--stats=x"],
              ["\x1b[2J"]):
    result = run(small, *words)
    tap.ok((result.status, result.out) == (2, "") and "--runtime full" in result.err
           and "\x1b" not in result.err, f"it refuses {words!a}", result)
tap.ok("--max-steps N" in run(small, "--help").out, "--help")
with open("/dev/full", "wb") as device:
    status, errors = finish(start(small, stdout=device))
tap.ok(status == 2 and "No space left" in errors, "a full disk", errors)

lamc("-e", r"\f. f ((\x.x x) (\x.x x))", "--runtime", "small", "--no-counts", "-o", small)
tap.ok("--no-counts" in run(small, "--stats").err, "--stats needs the counts")
process = start(small)
tap.equal(read_until(process.stdout.fileno(), b".f"), rb"\f.f", "output does not wait for the end")
process.kill()
process.wait()

if not sanitized():
    lamc("-e", r"(\x.x x x) (\x.x x x); 1", "--runtime", "small", "-o", small)
    result = run(small, limits={resource.RLIMIT_AS: 200 << 20})
    tap.ok(result.status == 3 and "out of memory" in result.err, "under ulimit -v", result)

# There is no walker, so a term is compiled or refused. Sanitizing so much code takes minutes.
if not sanitized():
    result = lamc("-e", "70000", "--runtime", "small", "-o", small, "--backend",
                  "native" if engines.HAS_EMITTER else "llvm", "-O0")
    tap.ok(result.status == 0 and run(small, "--format", "nat").out == "70000\n", "a large term",
           result)
    result = lamc(engines.source_file(["2"] * 1200), "--runtime", "small", "-o", small)
    tap.ok(result.status == 0 and run(small, "--format", "nat").out == "2\n" * 1200, "many terms")
result = lamc("-e", "140000", "--runtime", "small", "-o", small)
tap.ok(result.status == 2 and "at most 262144" in result.err, "a larger one is refused", result)

# Its C is short, and needs nothing that ISO C lacks.
ISO_HEADERS = {"errno", "inttypes", "stdarg", "stdbool", "stddef", "stdint", "stdio", "stdlib",
               "string"}
for level in ("-O0", "-O1", "-O2"):
    lamc("-e", r"(\a b.b a) 2 3", level, "--runtime", "small", "--emit", "c", "-o", source)
    text = source.read_text(encoding="utf-8")
    tap.ok(text.count("\n") <= 4500, f"{level}: at most 4,500 lines", text.count("\n"))
    tap.ok(set(re.findall(r"#include <(.*)\.h>", text)) <= ISO_HEADERS
           and "_GNU_SOURCE" not in text, f"{level}: only ISO headers")
    for compiler in ("clang", "gcc") * (level != "-O1" and not sanitized()):
        built = run(compiler, "-std=c11", "-O2", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion",
                    "-Wshadow", "-s", source, "-o", small)
        tap.ok((built.status, built.err) == (0, "") and run(small, "--format=nat").out == "8\n"
               and small.stat().st_size <= 80 << 10,
               f"{level}: {compiler} builds at most 80 KiB of it, with no warning", built)
if not sanitized():
    lamc("-e", r"\a b.b a", "--runtime", "small", "-o", small)
    run("strip", small)
    tap.ok(small.stat().st_size <= 80 << 10, "so does lamc", small.stat().st_size)
tap.done()
