"""Runs all closed terms of a size: the cost of a small term, and the busy beaver tables."""

import re
import shlex
import shutil
from collections import Counter

import measure
from measure import Job
from support.command import EXAMPLES, LAMC
from support.engines import ENGINES

VERDICT = re.compile(rb'"status":"([a-z-]+)","result":"?(\w+)')
LONG_INPUT = 10 ** 7


def add_arguments(parser):
    parser.add_argument("--bits", type=int, default=32, help="default %(default)s")
    parser.add_argument("--syntax", choices=("blc", "debruijn", "lam"), default="blc")
    parser.add_argument("--limits", type=shlex.split, default="--max-steps=1000000",
                        help="for each term (default %(default)s)")
    parser.add_argument("--released", metavar="LAMC", help="another lamc, whose interp is timed")
    parser.add_argument("--table-only", action="store_true",
                        help="leave out the costs of the terms that halt")


def output_of(job, timeout, name):
    """The file that the job writes."""
    if failure := measure.once(job, timeout).failure:
        raise measure.Trouble(f"{shlex.join(map(str, job.argv))}: {failure}")
    return (measure.folder() / "output").rename(measure.folder() / name)


def judging(*argv):
    """A batch with loops in it exits 3, which is no failure."""
    return Job(["sh", "-c", '"$@"; [ $? = 0 -o $? = 3 ]', "sh", *argv])


def print_verdicts(bits, terms, records):
    """Gives the file of the terms that halt, and their number."""
    halting = terms.with_name("halting")
    statuses, largest = Counter(), 0
    with open(terms, "rb") as texts, open(records, "rb") as lines, open(halting, "wb") as kept:
        for text, line in zip(texts, lines, strict=True):
            status, result = VERDICT.search(line).groups()
            statuses[status.decode()] += 1
            if status == b"ok":
                largest = max(largest, int(result))
                kept.write(text)
    figures = [statuses.total(), statuses["ok"], statuses["loops"],
               statuses.total() - statuses["ok"] - statuses["loops"], largest]
    measure.print_table("The verdicts:",
                        ["Bits", "Terms", "Halt", "Loop", "At a limit", "Largest normal form"],
                        [[bits, *(f"{figure:,}" for figure in figures)]])
    return halting, statuses["ok"]


def print_times(title, samples, count):
    """Speeds are over the first row's."""
    first = next(iter(samples.values()))
    measure.print_table(title, ["Command", "ms", "µs a term", "Speed", "Peak MiB"], [
        [name, own.time_cell, *(["-", "-"] if own.failure or first.failure else
                                [f"{own.seconds / count * 1e6:.2f}",
                                 f"{first.seconds / own.seconds:.2f}×"]), own.peak_cell]
        for name, own in samples.items()])


def time_halting(options, halting, count):
    read = [halting, "--from", options.syntax]
    plain = {}
    if options.released:
        plain["released `interp`"] = Job([options.released, "interp", *read])
    plain |= {"`interp`": Job([LAMC, "interp", *read]), "`run`": Job([LAMC, "run", *read])}
    batch = {f"`run --batch{jobs}`": Job([LAMC, "run", *read, "--batch", *jobs.split()])
             for jobs in ("", " -j 2")}
    program = measure.folder() / "program"
    compiling = measure.in_turn({
        "reading alone": judging(LAMC, "run", *read, "--max-steps=0"),
        "compiling": Job([LAMC, *read, *ENGINES["auto-O2"].options, "-o", program])},
        1, measure.COMPILE_TIMEOUT)
    if not compiling["compiling"].failure:
        plain["compiled"] = Job([program])
        batch["compiled, `--batch -j 2`"] = Job([program, "--batch", "-j", "2"])
    samples = measure.in_turn(plain | batch, options.runs, options.timeout)
    for what, jobs in (("the plain runs", plain), ("the batches", batch)):
        measure.check_agreement(what, {name: samples[name] for name in jobs})
    print_times(f"The {count:,} terms that halt, written in {options.syntax}:", samples, count)
    print_times("Compiling them:", compiling, count)

    long, copies = halting.with_name("long"), -(-LONG_INPUT // count)
    with open(long, "wb") as out:
        for _ in range(copies):
            with open(halting, "rb") as part:
                shutil.copyfileobj(part, out)
    print_times(f"The same {copies} times over, with the records dropped:", measure.in_turn(
        {name: Job([LAMC, "run", long, *job.argv[3:]], keep_output=False)
         for name, job in batch.items() if job.argv[0] == LAMC}, 1, options.timeout),
        copies * count)


def main(options):
    """All closed terms of so many bits, under --batch --loops --format bits."""
    terms = output_of(Job([EXAMPLES / "closed-terms", options.bits, "--syntax", options.syntax]),
                      options.timeout, "terms")
    words = [LAMC, "run", terms, "--from", options.syntax, "--batch", "--loops", "--format=bits",
             *options.limits]
    jobs = {"`run --batch --loops`": judging(*words), "with `-j 2`": judging(*words, "-j", "2")}
    halting, count = print_verdicts(options.bits, terms,
                                    output_of(jobs["with `-j 2`"], options.timeout, "records"))
    jobs |= {name: Job([word.replace("{bits}", str(options.bits)) for word in shlex.split(command)])
             for name, command in options.peer}
    with open(terms, "rb") as lines:
        print_times(f"Finding them, with `{shlex.join(options.limits)}`:",
                    measure.in_turn(jobs, options.runs, options.timeout), sum(1 for _ in lines))
    if count and not options.table_only:
        time_halting(options, halting, count)
