#!/usr/bin/env -S PYTHONPATH=tests python3
"""lamc convert writes terms as they are, in text that reads back."""

import os
import pty
import random
import resource
import subprocess
from xml.etree import ElementTree

from support import tap
from support.command import LAMC, lamc, run, scratch

FOLDER = scratch()
OMEGA = r"(\x.x x) (\x.x x)"


def convert(text, *flags, **options):
    return lamc("convert", "-", *flags, stdin=text, **options)


for text, flags, printed in [
        (OMEGA, [], OMEGA + "\n"),
        (OMEGA, ["--format", "debruijn", "--unicode"], "(λ1 1) (λ1 1)\n"),
        (OMEGA, ["--format", "blc"], "010001101000011010\n"),
        (OMEGA, ["--format", "blc8"], "\x46\x86\x80"),
        (OMEGA + "; 2", ["--format", "size"], "9\n7\n"),
        (OMEGA + "; 2", ["--format", "bits"], "18\n16\n"),
        ("2", ["--format", "blc8"], "\x07\x3a"),
        ("id x = x; unused = 9; id 1", [], "(\\id.id (\\f.\\x.f x)) (\\x.x)\n"),
        (r"(\y.y) y (\x x.x)", ["--open"], "(\\y1.y1) y (\\x.\\x1.x1)\n")]:
    result = convert(text, *flags)
    expected = printed.encode("latin-1" if "blc8" in flags else "utf-8")
    tap.equal((result.status, result.out_bytes, result.err), (0, expected, ""), f"{text} {flags}")


def random_bits(chance, size, level):
    if size <= 1 and level > 0:
        return "1" * chance.randint(1, level) + "0"
    if level == 0 and size < 4 or chance.random() < 0.4:
        return "00" + random_bits(chance, size - 1, level + 1)
    left = chance.randint(1, size - 1)
    return "01" + random_bits(chance, left, level) + random_bits(chance, size - left, level)


chance = random.Random(1)
TERMS = [random_bits(chance, chance.randint(1, 300), 0) for _ in range(300)]
BITS = "".join(term + "\n" for term in TERMS)
for form, syntax in (("named", "lam"), ("debruijn", "debruijn"), ("blc", "blc")):
    text = convert(BITS, "--from", "blc", "--format", form).out
    tap.ok(convert(text, "--from", syntax, "--format", "blc").out == BITS, f"{form} reads back")
tap.equal(convert(BITS, "--from", "blc", "--format", "bits").out.split(),
          [str(len(term)) for term in TERMS], "bits is the length of blc")
tap.equal([convert(term, "--from", "blc", "--format", "blc8").out_bytes for term in TERMS[:30]],
          [int(term + "0" * (-len(term) % 8), 2).to_bytes((len(term) + 7) // 8, "big")
           for term in TERMS[:30]], "blc8 is blc, packed")

NORMAL = r"3; \x x1 x.x (\y.y x1) (x x) x; \f.f (\f.f) (\f.f f)"
for form in ("named", "debruijn", "blc", "size", "bits", "svg"):
    tap.equal(convert(NORMAL, "--format", form), lamc("interp", "-e", NORMAL, "--format", form),
              f"a normal form is as printed: {form}")
drawing = ElementTree.fromstring(convert(OMEGA, "--format", "svg").out)
tap.equal(drawing.find("{*}path").get("d").count("M"), 9, "svg has a line for each node")

N = 200000
for name, text in {"arguments": "\\x." + "x (" * N + "x x" + ")" * N,
                   "functions": "\\x." + "(\\y.y) " + "x " * N + "x",
                   "binders": "".join(f"\\x{i}." for i in range(N)) + "x0 " * N + "x7"}.items():
    result = convert(text, limits={resource.RLIMIT_STACK: 1 << 20})
    tap.ok(result.out == text + "\n", f"deep {name}", result.err)
tap.equal(convert("\\" * N + f"{N} " * N, "--from", "debruijn", "--format", "bits").out,
          f"{2 * N + 2 * (N - 1) + N * (N + 1)}\n", "more than 2^32 bits")

for text, flags, status, message in [
        *[(r"\x.x y", ["--open", "--format", form], 2, "free variable 'y'")
          for form in ("blc", "blc8", "bits")],
        ("1; 2", ["--format", "blc8"], 2, "one term"), ("1", ["--format", "nat"], 2, "blc8|"),
        ("y", [], 2, "unbound"), ("100000", ["--format", "svg"], 3, "too large to draw")]:
    result = convert(text, *flags)
    tap.ok(result.status == status and message in result.err and not result.out,
           f"refuses {text} {flags}", result)

ours, theirs = pty.openpty()
with open("/dev/full", "wb") as full:
    for name, out, message in (("a terminal", theirs, b"binary"), ("a full disk", full, b"space")):
        result = subprocess.run([LAMC, "convert", "-e", "1", "--format", "blc8"], stdout=out,
                                stderr=subprocess.PIPE)
        tap.ok(result.returncode == 2 and result.stderr.count(message) == 1, name, result)
os.close(ours)
os.close(theirs)

tap.ok("FILE is missing" in lamc("convert", cwd=FOLDER).err, "it needs a file")
tap.ok("lamc convert FILE" in lamc("--help").out, "--help lists it")
(FOLDER / "convert").write_text("2 2")
tap.equal(lamc("convert", "-O0", "--from", "lam", "--let=rec", "-o", "prog", cwd=FOLDER).status, 0,
          "a file of that name is compiled")
tap.equal(run(FOLDER / "prog", "--format", "nat").out, "4\n", "to its program")
for words in (["convert"], ["--open", "convert"], ["-e2 2"], ["-"], ["--", "convert"]):
    tap.equal(lamc("convert", "--format", "size", *words, stdin="2 2", cwd=FOLDER).out, "15\n",
              f"unless another is given: {words}")
tap.equal(lamc("convert", "--open", "-e", "y", cwd=FOLDER).out, "y\n", "also after a shared option")
tap.done()
