"""The figures of single commands: the start of `run`, `equal`, and stream programs."""

import random
import shlex

import measure
from measure import Job
from support.command import EXAMPLES, LAMC
from support.engines import MACHINE

TEN_MILLION = "7 10"


def prepare_all(engines, path, baseline=None):
    """The jobs that run a file, and the samples of the compiles, by the engines' names."""
    prepared = {engine.name: measure.prepare(engine, path) for engine in engines}
    prepared |= {f"baseline {engine.name}": measure.prepare(engine, path, baseline)
                 for engine in engines if baseline}
    return ({name: job for name, (job, _) in prepared.items()},
            {name: sample for name, (_, sample) in prepared.items() if sample})


def print_samples(title, heading, samples):
    measure.print_table(title, [heading, "ms", "Peak MiB"],
                        [[name, own.time_cell, own.peak_cell] for name, own in samples.items()])


def time_start(options):
    jobs = {"`lamc run -e '2 2'`": Job([LAMC, "run", "-e", "2 2"])}
    jobs |= {f"`lamc run {path.name}`": Job([LAMC, "run", path]) for path in options.files}
    jobs |= {f"{name}, baseline": Job([options.baseline, *job.argv[1:]])
             for name, job in jobs.items() if options.baseline}
    return measure.in_turn(jobs, 4 * options.runs + 1, options.timeout)


def time_equal(options):
    numeral = EXAMPLES / "numeral.lam"
    programs, _ = prepare_all(options.engines, numeral)
    jobs = {f"`numeral --format size`, {name}": program and program.given("--format", "size")
            for name, program in programs.items()}
    jobs[f"`lamc equal numeral.lam -e '{TEN_MILLION}'`"] = Job(
        [LAMC, "equal", numeral, "-e", TEN_MILLION, *MACHINE])
    return measure.in_turn(jobs, 4 * options.runs + 1, options.timeout)


def time_cat(options):
    """Two lengths of input, to show whether memory grows with it."""
    programs, _ = prepare_all(options.engines, EXAMPLES / "cat.lam")
    path, samples = measure.folder() / "input", {}
    for size in (options.megabytes * 10 ** 5, options.megabytes * 10 ** 6):
        data = random.Random(1).randbytes(size)
        path.write_bytes(data)
        jobs = {f"`cat` of {size / 10 ** 6:g} MB, {name}":
                program and program.given("--io", "bytes", stdin=path)
                for name, program in programs.items()}
        own = measure.in_turn(jobs, options.runs, options.timeout)
        measure.check_agreement("cat", own, expected=data)
        samples |= own
    return samples


def main(options):
    """The start of `lamc run`, `lamc equal` on two numerals, and cat under --io."""
    print_samples("Single commands:", "Command",
                  time_start(options) | time_equal(options) | time_cat(options))


def stream(options):
    """A stream program on each of some input files, beside other machines."""
    programs, compiles = prepare_all(options.engines, options.program, options.baseline)
    if compiles:
        print_samples(f"Compiling {options.program.name}:", "Engine", compiles)
    rows = {}
    for path in options.inputs:
        jobs = {name: program and program.given("--io", options.io, stdin=path)
                for name, program in programs.items()}
        jobs |= {name: Job(shlex.split(command), stdin=path) for name, command in options.peer}
        rows[path] = measure.in_turn(jobs, options.runs, options.timeout)
        measure.check_agreement(path.name, rows[path])
    measure.print_table(
        f"{options.program.name} in milliseconds, with peak MiB:", ["Input", *jobs],
        [[path.name, *(own.failure or f"{own.time_cell} ({own.peak_cell})" for own in row.values())]
         for path, row in rows.items()])
