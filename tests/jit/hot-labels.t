#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: it compiles each sample for several engines
"""Hot labels change no result, whether the run goes on as it was seen to or not."""

import re

from support import cases, engines, tap
from support.command import EXAMPLES, lamc, sanitized
from support.generate import Generator, repeated
from support.terms import show

HOT, PLAIN = engines.hot_after(40), engines.hot_after("never")
PRELUDE = (r"let fix = \f.(\x.f (x x)) (\x.f (x x)); zero = \z s.z; succ = \n z s.s n; "
           r"true = \a b.a; not = \p a b.p b a; plus = fix (\plus m n. m n (\p. succ (plus p n))); "
           r"church = fix (\church n f x. n x (\p. f (church p f x))); "
           r"equal = fix (\equal m n. m (n true (\q. 0)) (\p. n 0 (equal p))); "
           r"hide = \v. 100 (\x.x) v; id = hide (\x.x); apply = hide (\g x. g x) in ")
WIDE = " ".join(f"x{i}" for i in range(30))
SHARED_TRUE = r"8 2 (\r. (\s t. s (t (s (t r r) r) r) r) (id true) (id true)) f"
LOOPS = [PRELUDE + text for text in (
    # Heads of one argument, past the end of a buffer of pieces, and long rows of them.
    r"\f. 13 (\c a b. c b (\x. a (b x))) true (\x.x) f",
    r"\f x. 2 (7 2 (\n g y. n g (g y)) 0) (\y. f y) x",
    r"\f. 7 2 (\x. 9 f (3 f x)) f",
    r"\f. 40 (\n. n f) (40 (\r g. g (12 g (r g))) f)",
    # The same heads under a thunk's frame, which gets a neutral value.
    r"\f. 30 (\r. (\s. f (3 f s) (s f)) (2 f f) r) f",
    r"(\n f. 7 2 (\x. f (n f x)) f) (hide 12)",
    # A call is seen in the usual case, and then meets a thunk's frame or another argument.
    r"\f. f (9 2 (apply f) f) ((\s. f s s) (apply f f)) (apply f f f)",
    rf"\f. f ({SHARED_TRUE}) ((\s. s (s f)) (id true (f f))) (id true)",
    r"\f. 9 2 (\k u. id f (k u)) (\u. id f) f",
    # Knots that loop, values that meet frames, and a stack far deeper than its mark.
    r"equal (plus (300 succ zero) (299 succ zero)) (599 succ zero)",
    r"(\n f. fix (\go n. n f (\p. f (go p))) n) (600 succ (hide zero))",
    r"(\n. church (plus n n)) (40 (\n. plus (succ zero) n) zero)",
    r"\f. 2000 (\r. r true) (fix (\self b. b self self)) (\u v. f) f f",
    r"5 2 (\n f x. n (\g h. h (g f)) (\u.x) (\u.u)) 40",
    # Partial applications that are shared, and a change of phase.
    r"\v. 60 (\r. (\p. v (p v) (p v r)) (2 (\x.x) (\a b. b a) v)) v",
    r"\v. v (6 3 not true) (church (90 succ zero)) (5 3 (\p. p 0 true) true)",
    r"(\n. n (\n f x. n (\g h. h (g f)) (\u.x) (\u.u)) (\f x. f (n f x))) (hide 30)",
    # An argument of a partial application is made of what its thunk has captured.
    r"\v. (\two. 60 (\r. (\p. p (\a. p (\b. v (a v) (b v) r))) (two (\u. id v))) v) "
    r"(hide (\a k. k a))",
    # Heads with no argument and with several, among abstractions.
    r"\t b. 7 (\s u. b (s t) (\w. b w u (s w)) u) (\u. u) t",
    r"\t b. 300 (\r. b r t t) t",
    # Abstractions that are gone under: with some of their arguments, past the end of a buffer of
    # pieces, with two names for one shape, in a knot, and at last under a thunk's frame.
    r"\v. 3000 (\r. (\a b c. c (b a)) r) v",
    r"\v. 90 (\r. v (\z s. s r) (\nil cons. cons v)) v",
    r"\v. (\n. fix (\go n w u. n (w u) (\p. u (go p)))) v (200 succ (hide zero))",
    r"\v. (\wrap. v (200 wrap v) ((\s. v s s) (id (wrap v)))) (hide (\r a b. b r))",
    rf"\{WIDE}. 60 (\t k. t (\u. k (\w. u) (\z. z {WIDE}) x0)) (\k. k x1) (\a b c. a c)")]

generator = Generator("hot")
loops = cases.interpret(LOOPS, max_steps=10 ** 7)
tap.equal(len(loops), len(LOOPS), "every loop ends in the interpreter")


def samples(count):
    texts = [show(repeated(generator.term(), 6)) for _ in range(count)]
    return cases.interpret(texts, max_steps=30_000)


def sizes_of(batch):
    """Without pieces to write, heads are crossed in another way."""
    return cases.interpret([case.text for case in batch], "--format", "size")


def terms_with_hot_labels(program, env):
    """The log of each term starts with its whole code, compiled in one way or another."""
    terms = []
    for kind, position, labels in program.log(env=env):
        if kind != "hot" and position == 0:
            terms.append(False)
        elif kind == "hot" and labels:
            terms[-1] = True
    return terms


def check(engine, batch, what, settings):
    sizes, program = sizes_of(batch), cases.load(engine, batch)
    problems = [f"{env}: {problem}" for env in settings
                for expected, options in ((batch, ()), (sizes, ("--format", "size")))
                if (problem := cases.difference(engine, program, expected, *options, env=env))]
    tap.ok(batch and not problems, f"{engine.name}: {len(batch)} {what}", "\n".join(problems))
    if engines.HAS_EMITTER and batch[0] is loops[0] and engine is not engines.MIXED:
        found = [terms_with_hot_labels(program, env)[:len(loops)] for env in (settings[0], PLAIN)]
        tap.equal(found, [[True] * len(loops), [False] * len(loops)],
                  f"{engine.name}: each loop gets hot labels, unless they are turned off")
    elif engines.HAS_EMITTER:
        tap.ok("hot" in program.kinds(env=settings[0]), f"{engine.name}: they get hot labels")


EVERY_WAY = [engines.hot_after(count) | collector for count in (40, 7, 150, 900)
             for collector in ({}, engines.COLLECT_ALWAYS)][:3 if sanitized() else None]
for engine in engines.named("hot"):
    check(engine, loops, "loops", EVERY_WAY)
    check(engine, samples(40 if sanitized() else 200), "random terms", EVERY_WAY[:5])
compiled = ["c-O2"] + ["c-O1", "c-O2-no-counts", "llvm-O2"] * (not sanitized())
for engine in engines.named("mixed", *compiled):
    check(engine, loops + samples(15), "loops and random terms",
          [HOT, engines.hot_after(900)])


def outcome(result):
    return result.status, result.out, [cases.counts_of(line) for line in cases.stats(result)]


def run(*arguments, env, **options):
    return outcome(lamc("run", *arguments, *engines.MACHINE, "--stats=json", env=env, **options))


# These are too long for the interpreter, so the plain labels are the witness.
for what, text in {
    "a cost that outgrows half a word":
        PRELUDE + rf"\f. f ({SHARED_TRUE}) ((\s. s (s f f) f) (40 (\x. x x) id id true))",
    "costs that overflow": r"\v. v (3 8 (\c u. (\y. y y) (c u)) (\u.u) (\a.a)) (3 5 v v)",
}.items():
    expected = run("-e", text, env=PLAIN)
    found = [run("-e", text, env=engines.JIT.env | env)
             for env in (HOT, engines.hot_after(900), {})]
    tap.ok(expected[0] == 0 and found == [expected] * 3, what, (expected, found))

# The log gives each code's size.
result = lamc("run", "-e", r"\g f. 5 13 (\r. f (g (g r))) f", r"\x. 3 (\a.a) x", *engines.MACHINE,
              "--format=size", env=engines.JIT.env | {"LAMC_JIT_LOG": "1"})
engines.perf_map(result).unlink(missing_ok=True)
sizes = re.findall(r"^jit: hot at 0: (\d+) nodes", result.err, re.M)
tap.ok(not engines.HAS_EMITTER or len(set(sizes[:2])) == 2,
       "one round serves both a term and its ARG", sizes)

lines = b"one\ntwo\n" * 200
reverse = [EXAMPLES / "reverse-lines.lam", "--io", "bytes"]
tap.equal(run(*reverse, env=HOT, stdin=lines),
          outcome(lamc("interp", *reverse, "--stats=json", stdin=lines)), "bytes of input")

for text in (r"(\x.x x) (\x.x x)", r"\f. (\x.f (x x)) (\x.f (x x))",
             PRELUDE + r"fix (\go p. p go go (p 0 true)) true"):
    stops = [run("-e", text, "--format", "size", "--max-steps", 10 ** 13, "--max-memory", "64M",
                 env=env) for env in ({}, {}, HOT)]
    tap.ok(stops[0] == stops[1] and [stop[0] for stop in stops] == [3] * 3,
           f"a limit stops {text[-36:]}, and at the same place each time", stops)
tap.done()
