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
for first, second, limit in [("1", LOOP, "--max-steps=1000"), (FIX, f"1 {FIX}", "--timeout=0.1"),
                             (rf"{FIX} (\f.f 0)", "1", "--max-memory=24M")]:
    result = equal(first, second, limit)
    tap.ok(result.status == 3 and not result.out and limit.partition("=")[0] in result.err, limit,
           result)
result = equal(r"12 12 (\g.g 0) 0", "1", "--max-memory=24M", "--summaries", "off")
tap.ok(result.status == 3 and "--max-memory" in result.err, "the machine's memory", result)

for mode in ("auto", "only", "off"):
    tap.equal([equal(LOOP, r"(\y.y y) (\z.z z)", "--summaries", mode).out,
               equal(f"g ({LOOP})", f"h ({LOOP})", "--summaries", mode, "--open").status],
              ["equal\n", 1], f"{mode}: the same term needs no normal form, but the same constants")

TREE = r"let leaf = \l n.l; node = \a b l n.n (a l n) (b l n) in 100 (\t.node t t) leaf"
PAIRS = r"\f a b.f (100 (\t.f t t) f) "
for first, second, beta, eta in [
        (r"100 2 (\n f x.f (n f x)) 0", "50 4", 0, 0), ("100 4", "200 2", 0, 0),
        (TREE, r"\l n.100 (\t.n t t) l", 0, 0),
        (TREE, r"\l n.99 (\t.n t t) l", 1, 1), (r"40 2 (\x.x) (\x.x)", "1", 1, 0),
        (r"\f.100 (\t.f t t) f", r"\f.100 (\t.f t (\y.t y)) f", 1, 0)]:
    for mode in ("auto", "only"):
        tap.equal([equal(first, second, "--summaries", mode, *option).status
                   for option in ([], ["--eta"])], [beta, eta], f"{mode}: {first} against {second}")
tap.equal(equal(r"100 2 (\x.x) 2", "3").out, equal("2", "3").out, "a place behind 2^100 steps")

# Summaries alone have too little memory to walk far, so these spend no time on the place.
SMALL = ("--summaries", "only", "--max-memory", "6M")
result = equal("100 4", "201 2", *SMALL)
tap.equal(result.out, f"""not equal: they first differ too far in to show where
  first:  a normal form of {2 * 4 ** 100 + 3} nodes
  second: a normal form of {2 * 2 ** 201 + 3} nodes
""", "huge numerals that differ")
result = equal(PAIRS + "a b", PAIRS + "b a", "--timeout", "60")
tap.ok(result.status == 1 and result.out.count(f"of {2 ** 102 + 6} nodes") == 2,
       "the same totals are not the same term", result)
tap.done()
