"""lamc beside GHC and other normalizers, on whole programs."""

import re
import shlex
import statistics
import string
from dataclasses import dataclass
from pathlib import Path

import haskell
import measure
from measure import Job, Sample
from support import cases, terms
from support.command import EXAMPLES, lamc

GHC, GHC_LARGE = "GHC", "GHC -A32m"


@dataclass
class Row:
    name: str
    runs: dict
    compiles: dict


def letters(number):
    """A name that any tool accepts and none reserves."""
    return (letters(number // 26) if number >= 26 else "x") + string.ascii_lowercase[number % 26]


def read_term(path):
    """The one term of a file, as lamc's front end understands it."""
    result = lamc(path, "--emit", "table", "-o", "-")
    nodes = re.findall(r"^ *(\d+) +(variable|abstraction|application) +(\d+)", result.out, re.M)
    if result.status != 0 or len(nodes) != int(nodes[-1][0]) + 1:
        raise measure.Trouble(f"{path} is not one closed term\n{result.err}")
    stack = []
    for position, kind, link in reversed(nodes):
        if kind == "variable":
            stack.append(terms.Var(letters(int(link))))
        elif kind == "abstraction":
            stack.append(terms.Lam(letters(int(position)), stack.pop()))
        else:
            stack.append(terms.App(stack.pop(), stack.pop()))
    return stack.pop()


def peer_jobs(peers, term):
    """Peers print in their own ways, so only their exit status is checked."""
    text, lam, blc = terms.show(term), measure.folder() / "peer.lam", measure.folder() / "peer.blc"
    lam.write_text(text + "\n")
    blc.write_text(terms.blc(term))
    values = {"text": text, "lam": str(lam), "blc": str(blc)}
    return {name: Job([re.sub(r"\{(text|lam|blc)\}", lambda found: values[found[1]], word)
                       for word in shlex.split(command)], keep_output=False)
            for name, command in peers}


def time_program(path, options):
    term = read_term(path)
    baseline, seconds = haskell.build(term)
    programs = {GHC: baseline}
    jobs = {GHC: baseline, GHC_LARGE: baseline and baseline.given("+RTS", "-A32m")}
    compiles = {GHC: Sample(seconds) if baseline else Sample(failure="failed")}
    for engine in options.engines:
        program, compiled = measure.prepare(engine, path)
        programs[engine.name] = program
        jobs[engine.name] = program and program.given("--format", "size",
                                                      *["--stats"] * engine.counts)
        if compiled:
            compiles[engine.name] = compiled

    runs = measure.in_turn(jobs | peer_jobs(options.peer, term), options.runs, options.timeout)
    measure.check_agreement(f"{path.stem} as sizes", runs)
    runs[GHC] = min(runs[GHC], runs.pop(GHC_LARGE), key=lambda s: (bool(s.failure), s.seconds))

    # Sizes cannot tell true from false, so the whole normal forms are compared too, untimed.
    printing = {name: program.given("--format", "blc")
                for name, program in programs.items() if not runs[name].failure}
    measure.check_agreement(path.stem, measure.in_turn(printing, 1, 10 * options.timeout))
    return Row(path.stem, runs, compiles)


def speedup(row, name):
    baseline, sample = row.runs[GHC], row.runs[name]
    return None if baseline.failure or sample.failure else baseline.seconds / sample.seconds


def time_cell(row, name):
    ratio = speedup(row, name)
    return row.runs[name].time_cell + (f" ({ratio:.2f}×)" if ratio and name != GHC else "")


def mean_cell(rows, name):
    ratios = [ratio for row in rows if (ratio := speedup(row, name))]
    if not ratios:
        return "-"
    over = f" over {len(ratios)}" if len(ratios) < len(rows) else ""
    return f"{statistics.geometric_mean(ratios):.2f}×{over}"


def main(options):
    """Whole programs, beside the same terms as lazy Haskell closures under ghc -O2."""
    workloads = [row["name"] for row in cases.table("workloads.tsv")]
    rows = []
    for program in options.programs or workloads:
        path = EXAMPLES / f"{program}.lam" if program in workloads else Path(program)
        row = time_program(path, options)
        measure.progress(f"{row.name}: " + ", ".join(
            f"{name} {time_cell(row, name)}" for name in row.runs))
        rows.append(row)

    names, compilers = list(rows[0].runs), list(rows[0].compiles)
    measure.print_table(
        f"Milliseconds (median of {options.runs}), and speed relative to GHC {haskell.version()} "
        "at the better of its default nursery and `-A32m`:", ["Program", *names],
        [*([row.name, *(time_cell(row, name) for name in names)] for row in rows),
         ["geometric mean", *(mean_cell(rows, name) for name in names)]])
    measure.print_table("Peak memory in MiB:", ["Program", *names],
                        [[row.name, *(row.runs[name].peak_cell for name in names)] for row in rows])
    measure.print_table(
        "Compile time in milliseconds:", ["Program", *compilers],
        [[row.name, *(row.compiles[name].time_cell for name in compilers)] for row in rows])
