#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: its inputs are huge
"""Inputs that are deep, long, too large or endless are read or refused, on a small stack."""

import json
import resource

from support import tap
from support.command import lamc, sanitized, scratch

N = 100000 if sanitized() else 1000000
LIMITS = {resource.RLIMIT_STACK: 1 << 20}
if not sanitized():
    LIMITS[resource.RLIMIT_AS] = 2 << 30


def numbered(template, count):
    return "".join(template.format(i, i + 1) for i in range(count))


FEW = N // 10
for name, text, size, *flags in [
        ("parentheses", "(" * N + "0" + ")" * N, 3),
        ("one binder", "\\x." * N + "x", N + 1),
        ("distinct binders", "\\" + numbered("x{} ", N) + ".x0", N + 1),
        ("binders without dots", "\\x " * N + "x " * N, 3 * N - 1),
        ("arguments", "\\x." + "x (" * N + "x" + ")" * N, 2 * N + 2),
        ("comments", "{-" * N + "-}" * N + "0", 3),
        ("lets in bodies", "let a = 0 in " * N + "a", 5 * N + 1),
        ("lets in values", "let a = " * N + "0" + " in a" * N, 3 * N + 3),
        ("one let", "let " + numbered("a{1} = 0;", FEW) + "in a1", 5 * FEW + 1),
        ("definitions", numbered("let a{0} = a{1}\n", FEW) + f"a{FEW} = 0\na0", 3 * FEW + 6),
        ("a ring of definitions", numbered("a{0} = a{1}\n", 65535) + "a65535 = a0\na0",
         16 + 4 * 65535 + 65 * 65537),
        ("indices", "\\" * N + str(N), N + 1, "--from", "debruijn"),
        ("arrows", "x => " * N + "x", N + 1),
        ("parameters", "(" + "x, " * N + "x) => x", N + 2),
        ("calls", "lambda f: " + "f(f, " * FEW + "f" + ")" * FEW, 4 * FEW + 2),
        ("words that could start a lambda", "\\fun." + "fun " * FEW, 2 * FEW),
        ("a string", '"' + "a" * (FEW // 10) + '"', 63 * (FEW // 10) + 3),
        ("letters", "λxy." + "xy" * FEW, 4 * FEW + 1, "--from", "letters"),
        ("lists", "(λ (x) " + "(x " * FEW + "x" + ")" * (FEW + 1), 2 * FEW + 2, "--from", "sexp"),
        ("Scheme's lets", "(let ([a 0]) " * FEW + "a" + ")" * FEW, 5 * FEW + 1, "--from", "sexp"),
        ("brackets", "[" * N + "0" + "]" * N, N + 1, "--from", "debruijn0"),
        ("a list literal", "\\cons nil.[" + "nil, " * N + "]", 4 * N + 3),
        ("lists in lists", "\\cons nil." + "[" * N + "]" * N, 4 * N - 1),
        ("parameters of a definition", "f " + "x " * N + "= x; f", N + 4),
        ("lets with rec", "let rec a x = " * FEW + "0" + " in a" * FEW, 4 * FEW + 3),
        ("assertions", "\\x.x == 1\n" * FEW + "0", 3),
        ("indices with no spaces", "\\" + "1" * N, 2 * N, "--from", "debruijn"),
        ("bits", "00" + "01" * N + "10" * (N + 1), 2 * N + 2, "--from", "blc")]:
    result = lamc("interp", "-", "--max-steps", "1", "--stats=json", *flags, stdin=text,
                  limits=LIMITS)
    sizes = [json.loads(line)["size"] for line in result.err.splitlines() if line.startswith("{")]
    tap.ok(result.status == 3 and sizes == [size], name, result)

result = lamc("interp", "-", stdin="\\x." * FEW + "x", limits=LIMITS)
tap.ok(result.out.endswith(f"\\x{FEW - 1}.x{FEW - 1}\n"), "deep shadowing is printed", result.err)

SPARSE = scratch() / "sparse.lam"
with SPARSE.open("wb") as file:
    file.truncate(3 << 30)
STRING = SPARSE.with_name("string.lam")
STRING.write_text('"' + "a" * 1600000 + '"')

for name, arguments, message in [
        ("a numeral past 64 bits", ["-e", "99999999999999999999"], "numeral is too large"),
        ("the first numeral past the limit", ["-e", "49999999"], "numeral is too large"),
        ("numerals in one term", ["-e", "30000000 30000000"], "limit is 100000000 nodes"),
        ("a definition in many terms", ["-e", "n = 1000000" + "; n" * 1000], "too large"),
        ("a list", ["-e", "\\cons nil.[" + "1000000, " * 50 + "]"], "limit is 100000000 nodes"),
        ("a string", [STRING], "limit is 100000000 nodes"),
        ("zeros without end", ["/dev/zero"], "not text"),
        ("a huge file", [SPARSE], "larger than the limit"),
        ("a directory", [SPARSE.parent], "Is a directory"),
        ("a missing file", [SPARSE.parent / "none"], "No such file")]:
    result = lamc("interp", *arguments, limits=LIMITS)
    tap.ok(result.status == 2 and message in result.err, name, result)

result = lamc("interp", "-", stdin=numbered("y{} ", FEW))
tap.equal((result.status, result.err.count("unbound")), (2, 20), "errors stop after twenty")

tap.done()
