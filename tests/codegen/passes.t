#!/usr/bin/env -S PYTHONPATH=tests python3
"""Each optimization, on terms that set it off and on terms that nearly do, keeps the counts."""

import re

from support import cases, engines, tap
from support.command import lamc
from support.generate import Generator
from support.terms import show

Y = r"(\f.(\x.f (x x)) (\x.f (x x)))"
DATA = (r"let zero = \z s.z; succ = \n z s.s n; nil = \n c.n; cons = \h t n c.c h t; "
        r"true = \a b.a; false = \a b.b; three = 3 succ zero in ")
COUNT_DOWN = r"(\go n. n v (\p. v (go p)))"
WIDE = " ".join(f"x{i}" for i in range(40))

TERMS = {
    "fusion": [
        r"\v.(\a.(\b.(\c.c c) b) a) v",
        r"\v.(\f.v (f v) (f (v v))) (\a b.b a)",
        r"\v.(\p.v (p v) (p v v) p) ((\a b c.c (a b) a) (v v))",
        r"\v.(\t.\w.t w t) (v v)",
        r"\v.(\t.v (\w.t w) (\w.t)) ((\i.i) (\k.k v))",
        rf"\v.(\{WIDE}. v x39 x0) {' '.join(['v'] * 30)}",
    ],
    "knots": [DATA + r"\v." + text for text in (
        f"{Y} {COUNT_DOWN} three",
        rf"(\f.(\x.x x) (\x.f (x x))) {COUNT_DOWN} three",
        rf"(\x y.y (x x y)) (\x y.y (x x y)) {COUNT_DOWN} three",
        rf"(\g.v (g three) (g zero) (\n.g (succ (succ zero)))) ({Y} {COUNT_DOWN})",
        rf"{Y} (\go n. n v (\p. (\again. v (again p) (again zero)) go)) three",
        rf"4 (\next s. s (\h t. v h (next t))) (\s.v) ({Y} (\s k. k v s))",
        rf"{Y} (\r. (\t. \n. n t (\p. t (r p))) (v v)) three",
        r"\w. 3 (\next s. s (\t. w (next t))) (\s.v) ((\x.x x) (\x k. k (x x)))",
        r"(\x.x x) (\x n. n v (\p. x (\y q. q) p))  three",
        r"(\x.\a.\n. n a (x x a)) (\x.\b.\m. m b (x x b)) v three",
    )],
    "cases": [DATA + r"\v." + text for text in (
        r"(\f.v (f zero) (f three) (f true) (f v) (f (\a.a)) (f (succ (v v)))) "
        r"(\n. v n (n (v v) (\p. p v (\q. v q n))))",
        r"(\f.v (f nil) (f (cons v nil)) (f (\a b c. b c))) (\l. v l (l v (\h t k. k h t)))",
        r"(\f.v (f true v) (f false v) (f three)) (\b. b (\x. x x) (b v))",
        r"(\f.v f (f true v) (f false v) (f three)) (\b. v b (b (\x. x x) (b v)))",
        r"(\l. v (l v (\h t. h h)) (l v (\h. h))) ((\i.i) cons (\y. v y) nil)",
    )],
    "repetitions": [
        r"\f x. f (f (f (f x)))",
        r"(\m n f. m (n f)) 3 4",
        r"\f. (\g. (\t. f t t) (g (g ((\i.i) g (g (f f)))))) f",
        r"\v. (\n. v (n v) (n (\y. y v)) (n v v)) (\f x. f (f (f x)))",
        r"\f x. 3 (\y. f (f (f y))) (25 f x)",
    ],
    "strides": [
        # Lengths on both sides of where a run is cut, and of where it is cut again.
        *(rf"\v. (\n. v (n v) (n (\y. y v) v) (n (\y.y) (n v))) {count}"
          for count in (25, 26, 27, 33, 34, 209, 210, 218)),
        r"\v. (\n. v n n) (\f x. " + "f (" * 40 + "x x" + ")" * 40 + ")",
        r"\v. (\g. " + "g (" * 60 + "v v" + ")" * 60 + rf") (\a. v a (3 v v) (\k. k {'v ' * 90}))",
        r"\v. (\t. t (t v) (t t)) (" + "v (" * 30 + "v" + ")" * 30 + ")",
        rf"\{WIDE}. (\n. x0 (n x1) (n (\y. y {WIDE}))) 50 x2",
    ],
    "shared renamings": [
        rf"\{WIDE}. " + " (".join(WIDE.split()) + ")" * 39,
        rf"\v.(\{WIDE}. \w. (\t. w t t) (w (\k. k {WIDE}))) " + " ".join(["(v v)"] * 40),
    ],
    "memoizing by trial": [
        # A thousand thunks that are used once, and then some of the same code that are shared.
        r"\v.(\two. v (1000 (two (\i.i)) v) (3 (two (\t.v t t)) v)) (\f x. f (f x))",
        DATA + r"\v.(\l. v (l v (\h t. h)) (600 (\k s. s v (\h t. k t)) (\s.v) l)) "
        rf"({Y} (\from n. cons n (from (v n))) v)",
    ],
}

for name, texts in TERMS.items():
    TERMS[name] = cases.interpret(texts)
for engine in engines.named("jit", "mixed", "c-O1", "c-O2", "c-O2-no-counts", "llvm-O2"):
    every = [case for found in TERMS.values() for case in found]
    cases.check(engine, every, "terms for " + ", ".join(TERMS), stress=True)

# Repetitions that outlast a buffer of pieces, and whose other entries would outgrow the slack.
long = cases.interpret([
    r"\f x. 3 (\y. f (f (f y))) (2500 f x)",
    r"\f a0. " + "".join(f"f (let a{i + 1} = \\k. k a{i} f in " for i in range(3000))
    + "f a3000 f" + ")" * 3000])
for engine in engines.named("jit"):
    cases.check(engine, long, "long repetitions", stress=True)


def lowered(term, *options):
    result = lamc("-e", term, "--emit", "ir", *options)
    assert result.status == 0, result
    return result.out


def labels(text):
    return re.findall(r"^(\w+) at\w+:\n(.*?)\n\n", text, re.S | re.M)


# What each pass leaves in the lowered form, and the terms above that set it off. The others
# are near misses.
for name, trace, indices in (("knots", r"^knot ", [*range(8), 9]),
                             ("cases", r"/\* case", (0, 1, 3)),
                             ("repetitions", r"/\* repetition", range(5)),
                             ("shared renamings", r"lamc_extend\(", range(2)),
                             ("memoizing by trial", r"/\* this code memoizes", range(2))):
    found = [i for i, case in enumerate(TERMS[name]) if re.search(trace, lowered(case.text), re.M)]
    tap.equal(found, list(indices), f"the terms for {name} set that pass off")
    tap.ok(not re.search(trace, lowered(r"\a b. b a"), re.M), "and a plain term does not")
tap.equal(["/* repetition" in lowered(case.text) for case in long], [True, False],
          "a long repetition is one entry, unless each f makes others")

tap.ok(len(labels(lowered("5000"))) < 70 and len(labels(lowered("25"))) == 25,
       "a long numeral is cut into strides, and a short one is not")
tap.equal(len(labels(lowered(r"\v.(\a.(\b.b a) v) v"))), 1,
          "redexes that are in the text leave no label")
loop = lowered(DATA + rf"\v. v zero (succ zero) ({Y} (\go n. n v (\p. go p)))")
tap.ok(any(kind == "knot" and "goto again;" in body for kind, body in labels(loop)),
       "recursion through a fixed point, over encoded data, is a loop within one label", loop)
knots = re.findall(r"^knot (\w+):", loop, re.M)
tap.ok(knots and not any(f"GO({knot})" in loop for knot in knots),
       "it is entered through its info, where a hot label can take its place", loop)
tap.equal([bool(re.search(r"\b[me] \+= ", lowered(DATA + r"\v. v three", *options)))
           for options in ([], ["--no-counts"])], [True, False],
          "--no-counts leaves the counters alone")
tap.equal([[kind for kind, _ in labels(lowered(r"\f. f (f f)", level))]
           for level in ("-O0", "-O1", "-O2")],
          [["step"] * 3, ["function"] * 2, ["function", "thunk"]], "only -O2 has thunks")

# Doubling shared work would never end, if a code that had stopped memoizing did not start again.
late = r"let twice = \f x. f (f x) in 2000 (twice (\i.i)) (40 (twice (\t. t t)) (\i.i))"
for engine in engines.named("c-O2", "llvm-O2-no-counts"):
    program = engine.load(engines.source_file([late]))
    tap.equal([program.run(env=env).out for env in (None, engines.COLLECT_ALWAYS)],
              ["\\i.i\n"] * 2, f"{engine.name}: sharing that starts late is still found")

generator = Generator("budget")
samples = cases.interpret([show(generator.term()) for _ in range(60)], max_steps=10_000)
for after, engine in zip("093", engines.named("llvm-O2", "llvm-O1", "llvm-O2-no-counts")):
    mixed = samples + TERMS["shared renamings"]
    program = engine.load(engines.source_file(case.text for case in mixed),
                          env={"LAMC_TERM_BUDGET": "0"})
    program.env = {"LAMC_JIT_AFTER": after}
    tap.ok(program.table_nodes > 0, f"{engine.name}: a budget of 0 leaves tables")
    cases.check_program(engine, program, mixed, "compiled code mixed with the walker", stress=True)
tap.done()
