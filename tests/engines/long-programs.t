#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: its programs run for millions of steps
"""Programs that change their behaviour midway give the walker's results, once their code is hot."""

from support import cases, engines, long_programs, tap
from support.command import sanitized

programs = long_programs.LongPrograms("long")
short = [long_programs.walk(programs.program(12)) for _ in range(6)]
short = [case for case in short if long_programs.can_finish(engines.INTERP, case)]
cases.check(engines.INTERP, short, "short programs, on which the walker is the witness")

texts = [programs.program(100_000, ["keep"])]
texts += [programs.program(6000) for _ in range(1 if sanitized() else 4)]
batch = [long_programs.walk(text) for text in texts]
tap.ok(all(case.counts["m"] > 10 ** 6 for case in batch), "each takes millions of steps")
for engine in engines.named("run", "mixed", "native-O2"):
    program = cases.load(engine, batch)
    cases.check_program(engine, program, batch, "long programs")
    if engines.HAS_EMITTER:
        rounds = [kind for kind, _, labels in program.log() if kind == "hot" and labels]
        tap.ok(len(rounds) > len(batch), f"{engine.name}: they get hot labels more than once")

tap.contains(engines.RUN.load(engines.source_file(texts[:1])).run("--max-memory", "3M").err,
             "memory", "the first keeps enough to fill the old space")
tap.done()
