"""Terms with their expected results, and the comparison of an engine with them."""

import csv
import json
from dataclasses import dataclass

from . import tap, terms
from .command import DATA
from .engines import COLLECT_ALWAYS, INTERP, RUN, source_file

KINDS = ("m", "e", "c1", "c2", "c3", "c4", "c5", "c6")

# Past its budgets the compiler leaves out branches, and then code, which would go untested.
BATCH_NODES = 15_000


@dataclass
class Case:
    text: str
    normal_form: str
    counts: dict
    size: int

    @property
    def steps(self):
        return sum(self.counts.values())


def table(name):
    """The rows of a file in tests/data."""
    with open(DATA / name, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def vectors():
    """The cases of tests/data/terms.tsv, whose normal forms are in BLC."""
    return [Case(row["term"], row["normal_form"], {kind: int(row[kind]) for kind in KINDS},
                 terms.size(terms.parse(row["term"]))) for row in table("terms.tsv")]


def stats(result):
    """What --stats=json printed for each term."""
    return [json.loads(line) for line in result.err.splitlines() if line.startswith("{")]


def counts_of(line):
    return {kind: line[kind] for kind in KINDS}


def interpret(texts, *options, max_steps=None):
    """The interpreter's results as cases, less the terms that need more than max_steps."""
    limit = [] if max_steps is None else ["--max-steps", max_steps]
    cases, rest = [], list(texts)
    while rest:
        # A term that reaches the limit ends the run, and those after it are read again.
        chunk = rest[:50]
        result = INTERP.load(source_file(chunk)).run("--stats=json", *limit, *options)
        lines = stats(result)
        stopped = bool(limit and lines) and result.status == 3
        if not stopped and (result.status, len(lines)) != (0, len(chunk)):
            raise RuntimeError(f"lamc interp exited {result.status}:\n{result.err[-2000:]}")
        finished = zip(chunk, result.out.splitlines(), lines[:len(lines) - stopped])
        cases += [Case(text, out, counts_of(line), line["size"]) for text, out, line in finished]
        rest = rest[len(lines):]
    return cases


def batches(cases):
    """The cases in runs that are each small enough to be compiled whole."""
    batch, nodes = [], 0
    for case in cases:
        if batch and nodes + case.size > BATCH_NODES:
            yield batch
            batch, nodes = [], 0
        batch.append(case)
        nodes += case.size
    if batch:
        yield batch


def load(engine, cases, *input_options):
    return engine.load(source_file(case.text for case in cases), *input_options)


def difference(engine, program, cases, *options, env=None):
    """Runs the program of the cases. Gives None if all are right, else a text on the first."""
    result = program.run(*options, *["--stats=json"] * engine.counts, env=env)
    outputs, lines = result.out.splitlines(), stats(result)
    messages = [line for line in result.err.splitlines() if not line.startswith("{")]
    ending = "\n".join([f"exit status {result.status}", *messages[:30]])
    for index, case in enumerate(cases):
        output = outputs[index] if index < len(outputs) else ""
        counts = counts_of(lines[index]) if index < len(lines) else None
        if output != case.normal_form:
            got, expected = output, case.normal_form
        elif engine.counts and counts != case.counts:
            got, expected = str(counts), str(case.counts)
        else:
            continue
        return (f"term {index + 1}: {case.text[:1500]}\n"
                f"     got: {got[:500]}\nexpected: {expected[:500]}\n{ending}")
    if result.status != 0 or len(outputs) != len(cases):
        return f"{len(outputs)} results for {len(cases)} terms\n{ending}"
    return None


def check_program(engine, program, cases, what, *options, stress=False):
    """A TAP check of the program. With stress, a second one, collecting at every chance."""
    problem = difference(engine, program, cases, *options)
    tap.ok(cases and not problem, f"{engine.name}: {what}", problem or "there are no cases")
    # Small terms are short runs under RUN, and have no collector.
    if stress and engine not in (INTERP, RUN):
        problem = difference(engine, program, cases, *options, env=COLLECT_ALWAYS)
        tap.ok(not problem, f"{engine.name}: {what}, collecting at every chance", problem)


def check(engine, cases, what, *options, input_options=(), stress=False):
    """TAP checks that the engine gives each case's normal form and counts."""
    if not cases:
        tap.ok(False, f"{engine.name}: {what}", "there are no cases")
    for batch in batches(cases):
        program = load(engine, batch, *input_options)
        if program.table_nodes and len(batch) > 1:
            tap.ok(False, f"{engine.name}: {what} are compiled whole", "BATCH_NODES is too large")
        check_program(engine, program, batch, f"{len(batch)} {what}", *options, stress=stress)
