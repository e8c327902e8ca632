#!/usr/bin/env -S PYTHONPATH=tests python3
"""Each definition of the prelude, against the normal form of what it should give."""

import re

from support import tap
from support.command import DATA, ROOT, lamc

T, F = r"\a b.a", r"\a b.b"


def church(*items):
    return r"(\k n." + "".join(f"k {item} (" for item in items) + "n" + ")" * len(items) + ")"


def scott(number):
    return r"(\z s.s " * number + r"(\z s.z)" + ")" * number


def slist(*items):
    return "".join(rf"(\n k.k {item} " for item in items) + r"(\n k.n)" + ")" * len(items)


def truth(value):
    return T if value else F


# The free names a, b, c, d and f are constants.
CASES = [
    ("I a", "a"), ("K a b", "a"), ("S a b c", "a c (b c)"), ("B a b c", "a (b c)"),
    ("C a b c", "a c b"), ("W a b", "a b b"), ("omega a", "a a"), ("id a", "a"),
    ("const a b", "a"), ("compose a b c", "a (b c)"), ("flip a b c", "a c b"),
    *[(rf"{fix} (\r n.n a (\p.f (r p))) {scott(2)}", "f (f a)") for fix in ("Y", "Theta", "fix")],
    ("true", T), ("false", F), (f"if ({T}) a b", "a"), (f"if ({F}) a b", "b"),
    (f"not ({T})", F), (f"not ({F})", T),
    *[(f"{name} ({truth(p)}) ({truth(q)})", truth(value)) for p in (0, 1) for q in (0, 1)
      for name, value in (("and", p & q), ("or", p | q), ("xor", p ^ q))],
    ("pair a b", r"\z.z a b"), (r"fst \z.z a b", "a"), (r"snd \z.z a b", "b"),
    (r"swap \z.z a b", r"\z.z b a"), ("curry f a b", r"f \z.z a b"),
    (r"uncurry f \z.z a b", "f a b"),
    ("nil", church()), (f"cons a {church('b')}", church("a", "b")),
    ("sZero", scott(0)), ("sNil", slist()), (f"sCons a {slist('b')}", slist("a", "b")),
    (f"foldr f d {church(*'abc')}", "f a (f b (f c d))"),
    (f"foldl f d {church(*'abc')}", "f (f (f d a) b) c"),
    (f"sFoldr f d {slist(*'abc')}", "f a (f b (f c d))"),
    (f"sum {church(2, 3, 4)}", "9"), (f"product {church(2, 3, 4)}", "24"),
    (rf"filter (\k.k (\_.{T}) ({F})) {church(1, 0, 2)}", church(1, 2)),
    (rf"sFilter (\k.k (\_.{T}) ({F})) {slist(1, 0, 2)}", slist(1, 2)),
    (f"sTake {scott(3)} (sIterate f a)", slist("a", "(f a)", "(f (f a))")),
    (f"sTake {scott(3)} {slist('a')}", slist("a")),
]
for n, factorial in enumerate([1, 1, 2, 6, 24]):
    CASES += [(f"succ {n}", n + 1), (f"pred {n}", max(n - 1, 0)), (f"isZero {n}", truth(n == 0)),
              (f"even {n}", truth(n % 2 == 0)), (f"odd {n}", truth(n % 2)),
              (f"factorial {n}", factorial), (f"sSucc {scott(n)}", scott(n + 1)),
              (f"sPred {scott(n)}", scott(max(n - 1, 0))), (f"sIsZero {scott(n)}", truth(n == 0)),
              (f"toScott {n}", scott(n)), (f"fromScott {scott(n)}", n)]
for m in (0, 1, 2, 5):
    for n in (0, 1, 2, 3):
        CASES += [(f"{name} {m} {n}", value) for name, value in {
            "add": m + n, "sub": max(m - n, 0), "mul": m * n, "pow": m ** n, "min": min(m, n),
            "max": max(m, n), "leq": truth(m <= n), "lt": truth(m < n), "eq": truth(m == n),
            "div": m // n if n else 0, "mod": m % n if n else m,
            "range": church(*range(m, n))}.items()]
        CASES += [(f"{name} {scott(m)} {scott(n)}", value) for name, value in {
            "sAdd": scott(m + n), "sSub": scott(max(m - n, 0)), "sMul": scott(m * n),
            "sEq": truth(m == n)}.items()]
for items in ("", "a", "abc"):
    xs, ss, mapped = church(*items), slist(*items), [f"(f {item})" for item in items]
    CASES += [(f"isNil {xs}", truth(not items)), (f"sIsNil {ss}", truth(not items)),
              (f"head {xs}", items[:1] or church()), (f"sHead {ss}", items[:1] or slist()),
              (f"tail {xs}", church(*items[1:])), (f"sTail {ss}", slist(*items[1:])),
              (f"map f {xs}", church(*mapped)), (f"sMap f {ss}", slist(*mapped)),
              (f"append {xs} {church('d')}", church(*items, "d")),
              (f"sAppend {ss} {slist('d')}", slist(*items, "d")),
              (f"length {xs}", len(items)), (f"sLength {ss}", scott(len(items))),
              (f"reverse {xs}", church(*reversed(items))),
              (f"toScottList {xs}", ss), (f"fromScottList {ss}", xs)]


def normal_forms(text):
    result = lamc("interp", "-", "--open", "--format", "debruijn", stdin=text)
    tap.equal((result.status, result.err), (0, ""), "the terms are normalized")
    return result.out.splitlines()


got = normal_forms('import "prelude.lam"\n' + "\n".join(term for term, _ in CASES))
expected = normal_forms("\n".join(str(value) for _, value in CASES))
tap.equal((len(got), len(expected)), (len(CASES), len(CASES)), "each case has a result")

NAMES = re.findall(r"^(\w+)[\w ]* =", (ROOT / "lib" / "prelude.lam").read_text(), re.MULTILINE)
for name in NAMES:
    if name == "Omega":
        result = lamc("interp", "-e", 'import "prelude.lam"; Omega', "--max-steps", "10000")
        tap.equal((result.status, result.out), (3, ""), "Omega does not stop")
        continue
    results = [(term, one, other) for (term, _), one, other in zip(CASES, got, expected)
               if name in re.findall(r"\w+", term)]
    tap.ok(results and all(one == other for _, one, other in results), name, results)

ASSERTIONS = DATA / "prelude-assertions.lam"
written = [line for line in ASSERTIONS.read_text().splitlines() if " == " in line]
result = lamc("test", ASSERTIONS, "--timeout", 120)
tap.ok(result.status == 0 and result.out.startswith(f"1..{len(written)}\n"),
       "the prelude's assertions hold", result)
tap.equal(set(NAMES) - set(re.findall(r"\w+", " ".join(written))), set(),
          "and they use every definition")
tap.done()
