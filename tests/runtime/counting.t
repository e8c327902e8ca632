#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: it runs loops to their limits
"""Counts at their edges: the verdict of --max-steps, and totals near and past 2^64."""

from support import cases, engines, tap
from support.generate import Generator
from support.terms import show

LARGEST = 2 ** 64 - 1


def doubling(depth):
    """A let chain whose cost doubles at each link, and its counts in closed form."""
    links = "".join(f"; x{i + 1} = x{i} x{i}" for i in range(depth))
    m = 2 ** depth + depth
    counts = {"m": m, "e": 3 * 2 ** depth - 2, "c1": m, "c2": 1, "c3": 1, "c4": 1, "c5": 0, "c6": 0}
    return cases.Case(rf"let x0 = \a.a{links} in x{depth}", r"\a.a", counts, 5 * depth + 5)


def check_compiled_costs(engine):
    """At each binder the compiler works out the cost of the link before, which passes 2^32."""
    links = "".join(rf"let x{i + 1} = x{i} x{i} x{i} x{i} in \v. " for i in range(20))
    uses = engines.source_file([rf"let x0 = \a.a in {links} x20 (x20 v)"])
    walked, compiled = (each.load(uses).run("--stats=json") for each in (engines.RUN, engine))
    tap.ok(walked.status == 0 and compiled == walked,
           f"{engine.name}: costs that are found when compiling do not wrap", (walked, compiled))


def verdict(program, limit):
    """The exit status, and how many terms were begun."""
    result = program.run("--max-steps", limit, "--stats=json", "--format", "size")
    return result.status, len(cases.stats(result))


def check_verdicts(engine, program, ladder, what):
    """The terms need ever more steps, so a limit stops the run at the first that needs more."""
    wrong = []
    for index, case in enumerate(ladder):
        enough = (0, index + 1) if case is ladder[-1] else (3, index + 2)
        for limit, expected in ((case.steps - 1, (3, index + 1)), (case.steps, enough)):
            if limit <= LARGEST and (got := verdict(program, limit)) != expected:
                wrong.append(f"--max-steps {limit} gave {got}, not {expected}, at {case.text}")
    tap.ok(not wrong, f"{engine.name}: --max-steps at N-1 and N for {len(ladder)} {what}",
           "\n".join(wrong))


def check_exact_stop(engine, program, ladder):
    limits = [case.steps - 1 for case in ladder[::4]] + [0, 1, ladder[-1].steps // 2]
    stops = [cases.stats(program.run("--max-steps", limit, "--stats=json"))[-1:]
             for limit in limits]
    tap.equal([sum(cases.counts_of(line).values()) for stop in stops for line in stop], limits,
              f"{engine.name}: a limit stops the run at exactly that many steps")


def check_last_step(engine, program, case):
    """Fused code may have finished when it notices the limit, and then has the final counts."""
    line, = cases.stats(program.run("--max-steps", case.steps - 1, "--stats=json"))
    tap.equal(cases.counts_of(line), case.counts, f"{engine.name}: counts just past the limit")


def check_overflow(engine):
    """Depths around each width that a stored cost may have. The total passes 2^64 at 62."""
    fitting = [doubling(depth) for depth in (3, 7, 14, 15, 16, 29, 30, 31, 32, 47, 48, 60, 61)]
    huge = [doubling(depth) for depth in (62, 63, 64, 65, 130)]
    program = cases.load(engine, fitting + huge)
    result = program.run(*["--stats=json"] * engine.counts)
    tap.equal((result.status, result.out), (0, "\\a.a\n" * len(fitting + huge)),
              f"{engine.name}: shared work is done once, even past 2^64 steps")
    if not engine.counts:
        return
    lines = [cases.counts_of(line) for line in cases.stats(result)]
    tap.equal(lines[:len(fitting)], [case.counts for case in fitting],
              f"{engine.name}: counts are exact up to 2^64 - 1")
    tap.ok(len(lines) == len(fitting + huge) and all(
        line[kind] == count or (line[kind] is None and kind in ("m", "e", "c1"))
        for line, case in zip(lines[len(fitting):], huge) for kind, count in case.counts.items()),
        f"{engine.name}: past that, a count is exact or null", lines[len(fitting):])
    check_verdicts(engine, program, fitting + huge[:2], "huge totals")
    tap.equal(verdict(program, LARGEST), (3, len(fitting) + 1),
              f"{engine.name}: a total that overflows is past the largest limit")


def check_loop(engine):
    """The loop's chain of variables grows, so -O1 and -O2 make ever more steps in one move."""
    limit = 10 ** 12 if engine.level > 0 else 10 ** 6
    program = engine.load(engines.source_file([r"(\x.x x) (\x.x x)"]))
    result = program.run("--max-steps", limit, "--max-memory", "64M", "--stats=json")
    made = sum(sum(cases.counts_of(line).values()) for line in cases.stats(result))
    tap.ok(result.status == 3 and limit <= made < 2 * limit,
           f"{engine.name}: a loop runs in 64 MiB until --max-steps {limit} stops it", result)


small = [doubling(depth) for depth in range(12)]
tap.equal([case.counts for case in cases.interpret(case.text for case in small)],
          [case.counts for case in small], "the closed form of the counts is the interpreter's")

generator = Generator("limits")
samples = cases.interpret([show(generator.term()) for _ in range(10)], max_steps=100_000)
by_steps = {case.steps: case for case in cases.vectors()[:19] + samples}
ladder = [by_steps[steps] for steps in sorted(by_steps)]

for engine in engines.every(when_sanitized=("interp", "run", "jit", "c-O0", "c-O2", "llvm-O1"),
                            also=("walker",)):
    if engine.counts:
        program = cases.load(engine, ladder)
        check_verdicts(engine, program, ladder, "terms")
        if engine.level == 0:
            check_exact_stop(engine, program, ladder)
        else:
            check_last_step(engine, program, ladder[0])
        check_loop(engine)
    if engine.level == 2:
        check_overflow(engine)
for engine in engines.named("llvm-O2"):
    check_compiled_costs(engine)
tap.done()
