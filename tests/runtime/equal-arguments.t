#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: it compiles its terms for several engines
"""Arguments that the collector has hidden come back, whatever takes them.

tests/jit/saved_work.c shows that such terms do have their arguments hidden.
"""

from support import cases, engines, tap
from support.command import lamc, sanitized

PRELUDE = (r"let fix = \f.(\x.f (x x)) (\x.f (x x)); hide = \v. 100 (\x.x) v; id = \x.x; "
           r"true = \a b.a; scott = \n. n (\p s z. s p) (\s z. z) in ")
TEMPLATES = (
    # Functions take them one, two or sixteen at a time.
    r"N (\l. l id) id",
    r"N (\n. n id id) (scott (\f x. f (N f x))) (\p. true) id",
    r"\v. N (\l. l v v) (N (\k a b. k) v)",
    r"\v. N (\l. 16 (\m. m v) l) (N (\k a b c d e f g h i j l m n o p q. k) v)",
    # The period is 3 or 7, or the arguments change halfway, or they are young entries.
    r"\u v. N (\l. l u v u) (N (\k a b c. k) (\x. x u v)) id",
    r"\u v. N (\l. l u v u u v v v) (N (\k a b c d e f g. k) u)",
    r"\u v. N (\l. l u) (N (\l. l v) (N (\k a. k) (N (\k a. k) (\x. x))))",
    r"\v. (\t. N (\l. l t) (N (\k a. a k) v)) (hide id)",
    # An open variable gets them all: as the result, under a thunk's frame, or with some taken.
    r"\h v. N (\l. l v) h",
    r"\h v. (\s. h s s) (N (\l. l v h) h)",
    r"\h v. N (\l. l v) (50 (\k a. k) h)",
    # Too few are left for a function, which is then memoized, or gone under.
    r"\v. (\s. v (s v) (s id)) (N (\l. l v) (N (\k a. k) (\a b. b a)) v)",
    r"\v. N (\l. l v) (N (\k a. k) (\a b c. c a)) v")


def check(engine, batch, what, env):
    problem = cases.difference(engine, cases.load(engine, batch), batch, env=env)
    tap.ok(not problem, f"{engine.name}: {what}", problem)


def texts_with(numeral):
    return [PRELUDE + text.replace("N", f"({numeral})") for text in TEMPLATES]


short = cases.interpret(texts_with("4 3"), max_steps=10 ** 7)
tap.equal(len(short), len(TEMPLATES), "each term ends in the interpreter")
long = cases.interpret(texts_with("5 10")[:3] + texts_with("5 10")[8:10], max_steps=10 ** 9)
tap.equal(len(long), 5, "and so do some that push more than a nursery allows")
compiled = ["c-O2"] + ["c-O1", "c-O2-no-counts", "c-O0"] * (not sanitized())
for engine in engines.named("jit", "walker", "hot", *compiled):
    check(engine, short, "with a collection at every chance", engines.COLLECT_ALWAYS)
    check(engine, long, "with the usual collections", {})

ENDLESS = ["run", "-e", r"(\x. x x (\y.y)) (\x. x x (\y.y))", *engines.MACHINE, "--stats=json"]
result = lamc(*ENDLESS, "--max-memory", "64M")
tap.ok(result.status == 3 and "out of memory" in result.err,
       "a term that pushes for ever still runs out of memory", result)
line, = cases.stats(lamc(*ENDLESS, "--max-steps", 10 ** 12))
tap.ok(line["c1"] > 1.9 * line["m"] > 10 ** 5,
       "the counts of a run that is stopped include the hidden arguments", line)
tap.done()
