#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: it starts lamc once for each turn
"""Code moves from the table walker to machine code at any moment, and no count changes."""

import random
import re
import resource

from support import cases, engines, tap
from support.command import EXAMPLES, lamc, sanitized
from support.generate import Generator
from support.terms import show

DATA = random.Random(2).randbytes(300)
LINES = b"one\ntwo\n" * 20
RUNS = {
    "a long normal form": (["-e", r"9 (\s f. f s s) (\x.x)"], b""),
    "ARGs": ([EXAMPLES / "power.lam", "3", "7"], b""),
    "bytes that pass through": ([EXAMPLES / "cat.lam", "--io", "bytes"], DATA),
    "bytes that are looked at": ([EXAMPLES / "reverse-lines.lam", "--io", "bytes"], LINES),
    "bits": ([EXAMPLES / "thirds.lam", "--io", "bits"], b"1101" * 200),
}


def outcome(result):
    return result.status, result.out, [cases.counts_of(line) for line in cases.stats(result)]


for what, (arguments, stdin) in RUNS.items():
    expected = outcome(lamc("interp", *arguments, "--stats=json", stdin=stdin))
    found = [outcome(lamc("run", *arguments, *engines.MACHINE, "--stats=json", stdin=stdin,
                          env={"LAMC_JIT_AFTER": str(turns)} | engines.COLLECT_ALWAYS))
             for turns in (0, 1, 2, 40)]
    tap.ok(expected[0] == 0 and found == [expected] * 4, f"{what}: after 0, 1, 2 and 40 turns",
           f"{expected}\n{found}"[:3000])

for engine in engines.named("c-O0", "c-O1", "llvm-O2"):
    for what in ("bytes that pass through", "bytes that are looked at"):
        (path, *options), stdin = RUNS[what]
        results = [engine.load(path).run(*options, "--stats=json", stdin=stdin, env=env)
                   for env in (None, engines.COLLECT_ALWAYS)]
        expected = outcome(lamc("interp", path, *options, "--stats=json", stdin=stdin))
        tap.equal([outcome(result) for result in results], [expected] * 2,
                  f"{engine.name}: the counts of {what} are those of the list written out")

# A turn is one block in the walker, and each takes a step. So this is a change at every turn.
WIDE = " ".join(f"x{i}" for i in range(30))
generator = Generator("tiers")
samples = cases.interpret([
    r"let pair = \a b k.k a b; first = \p.p (\a b.a); swap = \p.p (\a b.pair b a) in "
    r"\v w. first (3 swap (pair (v w) ((\i.i) w)))",
    r"let fix = \f.(\x.f (x x)) (\x.f (x x)); succ = \n z s.s n in "
    r"\v. fix (\go n. n v (\p. v (go p))) (3 succ (\z s.z))",
    r"\v.(\a b. (\c. v (a c) (b c) (\t. a (b t))) (v v)) (\x.x x) (\y z. z y)",
    rf"\v.(\{WIDE}. \w. (\t. w t t) (w (\k. k (\u. u {WIDE}) x3))) " + " ".join(["(v v)"] * 30),
    rf"let i = \x.x in \{WIDE}. 3 (\t. i (t (\u. i u {WIDE}) (i x7))) (\y. y i)",
    # Equal blocks get one plan, though their variables stand for other definitions.
    r"(\a b v. v (\r. a r v) (\r. b r v) (\s. b s v) (\r. a r v)) (\x y.x) (\x y.y)",
    r"(\a b v. v (\r. a r (a r v)) (\r. b r (b r v))) (\x y.y x) (\x y.x y)",
    *(show(generator.term()) for _ in range(12))], max_steps=1000)
problems, turns = [], 0
while running := [case for case in samples if case.counts["e"] + case.counts["c3"] >= turns]:
    if problem := cases.difference(engines.JIT, cases.load(engines.JIT, running), running,
                                   env={"LAMC_JIT_AFTER": str(turns)} | engines.COLLECT_ALWAYS):
        problems.append(f"after {turns}: {problem}")
    turns += 7 if sanitized() else 1
tap.ok(turns > 50 and not problems, "a change of tier at every turn, collecting at every chance",
       "\n".join(problems))

# A knot is passed to a label whose own register is the way to it. The run has no end.
endless = [lamc(*command, "-e", r"\f.(\x.x (x x)) (\x.f (x x (\y.y)))", "--max-steps", 5000,
                env=engines.JIT.env) for command in (["interp"], ["run", *engines.MACHINE])]
tap.ok([result.status for result in endless] == [3, 3] and len(endless[0].out) > 100
       and endless[1].out.startswith(endless[0].out.strip()), "a captured knot", endless[1].err)

# Too large to be compiled at first sight, so its hot blocks move by themselves.
padded = cases.interpret([
    rf"let unused = \k. k {'140000 ' * 2}in " + text for text in (
        r"let not = \p a b. p b a; twice = \f x. f (f x) in 15 twice not (\a b.a)",
        r"(\not id. (\p q. p (q p q) q) (9 3 (\r. not (not (not r))) (\a b.b)) "
        r"(9 3 (\r. id (id (id r))) (\a b.a))) (\p a b. p b a) (\p a b. p a b)",
        rf"\{WIDE}. 3000 (\t k. t (\u. k (\w. u) (\z. z {WIDE}) x0) ) (\k. k x1) (\a b c. a c)")],
    "--format", "size")
for engine in engines.named("run", "c-O1", "llvm-O2-no-counts"):
    program = cases.load(engine, padded)
    cases.check_program(engine, program, padded, "hot blocks of a large term", "--format", "size")
    blocks = [position for kind, position, _ in program.log("--format", "size") if kind == "block"]
    tap.ok(bool(blocks) == engines.HAS_EMITTER and 0 not in blocks,
           f"{engine.name}: some of its blocks are compiled, and not the whole", blocks)

# Unless a back end is named, a term of this size is compiled by lamc's own emitter.
middling = cases.interpret([r"(\n. n (\p a b. p b a) (\a b.a) (3 2) (\f. 5000 f)) 2999"])
for engine in engines.named("auto-O2", "auto-O1", "auto-O2-no-counts"):
    program = cases.load(engine, middling)
    cases.check_program(engine, program, middling, "large term", stress=True)
    tap.equal(program.kinds() - {"hot"}, {"native" if engines.HAS_EMITTER else "compiled"},
              f"{engine.name}: lamc's own emitter has written it")
    tap.equal(cases.load(engine, samples[:1]).kinds(), {"compiled"},
              f"{engine.name}: the C compiler writes a small term")

if engines.HAS_EMITTER:
    program = engines.JIT.load(EXAMPLES / "power.lam")
    logs = [program.log("3", "2", env={"LAMC_JIT_AFTER": after}) for after in ("0", "5", "never")]
    tap.ok(len(logs[0]) == 3 and logs[1] and logs[1] != logs[0] and not logs[2],
           "a term and its ARGs are compiled whole, in parts, or not at all, as asked", logs)

    result = program.run("9", "4", env={"LAMC_JIT_LOG": "1"} | engines.hot_after(40))
    lines = [line.split(" ", 2) for line in engines.perf_map(result).read_text().splitlines()]
    engines.perf_map(result).unlink()
    named = [name for _, _, name in lines if name != "trampoline"]
    tap.ok(named == re.findall(r"^jit:   (.*)", result.err, re.M)
           and {name.split()[0] for name in named} == {"block", "hot"},
           "perf's map names each label of the log", result.err)
    spans = sorted((int(start, 16), int(start, 16) + int(size, 16)) for start, size, _ in lines)
    tap.ok(all(start < end <= after for (start, end), (after, _) in zip(spans, spans[1:])),
           "and gives no address two names")
    tap.equal(program.run("3", "2").err, "", "without the variable there is no log")

# The input is held whole. Below some limit that fails, and above it every limit must do.
if not sanitized():
    held = [lamc("run", EXAMPLES / "reverse-lines.lam", "--io", "bytes", stdin=b"ab" * 250_000,
                 limits={resource.RLIMIT_AS: megabytes << 20}).status
            for megabytes in (20, 40, 60, 80, 120, 160, 240, 320, 480)]
    tap.ok(held[-1] == 0 and held == sorted(held, reverse=True) and set(held) <= {0, 3},
           "more address space never makes a run fail", held)
tap.done()
