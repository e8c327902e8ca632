#!/usr/bin/env -S PYTHONPATH=tests python3
"""lamc equal."""

from support import tap
from support.command import lamc

LOOP = r"(\x.x x) (\x.x x)"
FIX = r"(\f.(\x.f (x x)) (\x.f (x x)))"


def equal(first, second, *options):
    return lamc("equal", "-e", first, "-e", second, *options)


for first, second, beta, eta in [
        ("2 2", "4", 0, 0), ("2 3", "3 2", 1, 1), (r"\a.\b.a", r"\x.\y.x", 0, 0),
        (r"\a.\b.a", r"\a.\b.b", 1, 1), ("1", r"\x.x", 1, 0), (r"\f a b.f b a", r"\f.f", 1, 1),
        (r"\f a.f a a", r"\f.f", 1, 1), (r"\f g.f (\x.g x)", r"\f.f", 1, 0),
        (r"\f.f (\a b.a b) (\a.a)", r"\f c.f (\a.a) (\a b.a b) c", 1, 0),
        (r"\f c.f (\a.c) c", r"\f.f (\a.a)", 1, 1), ("g", r"\x.g x", 1, 0), ("g a", "g b", 1, 1),
        (rf"\f.f f ({LOOP})", rf"\f.f (f f) ({LOOP})", 1, 1), (rf"\g.{FIX} g", "3", 1, 1)]:
    tap.equal([equal(a, b, "--open", *option).status for option in ([], ["--eta"])
               for a, b in ((first, second), (second, first))],
              [beta, beta, eta, eta], f"{first} against {second}")

tap.equal(equal("2 2", "4").out, "equal\n", "the answer yes")
tap.equal(equal("2", "3").out, r"""not equal: they first differ in an argument at depth 2
  first:  the variable of binder 2 with 0 arguments
          \f.\x.f (f x)
  second: the variable of binder 1 with 1 argument
          \f.\x.f (f (f
""", "the place of the difference")
result = equal(r"\f.1000 (1000 f)", r"\f x.f (100 (10000 f) x)", "--max-memory", "48M")
tap.ok(result.status == 1 and "depth 1000000\n" in result.out, "a difference far along", result)

tap.equal(equal("1; 2 2", "1; 4").out, "term 1: equal\nterm 2: equal\n", "terms go in pairs")
result = equal("1; 2; 3", "1; 5; 3")
tap.ok(result.status == 1 and "term 2: not equal" in result.out and "term 3" not in result.out,
       "up to the first pair that differs", result)
tap.equal(equal("1; 2", "1").status, 2, "terms that do not pair up")
tap.equal(equal("1", "(").status, 2, "bad input")
for first, second, limit in [("1", LOOP, "--max-steps=1000"), (FIX, FIX, "--timeout=0.1"),
                             (r"12 12 (\g.g 0) 0", "1", "--max-memory=24M")]:
    result = equal(first, second, limit)
    tap.ok(result.status == 3 and not result.out and limit.partition("=")[0] in result.err, limit,
           result)
tap.done()
