"""lamc beside GHC, OCaml and other normalizers, on whole programs."""

import re
import shlex
import statistics
import string
from dataclasses import dataclass
from pathlib import Path

import measure
import peers
from measure import Job, Sample
from support import cases, terms
from support.command import EXAMPLES, lamc

BEST = "best peer"

# A peer that is this much slower than the best in a first run is not run again.
HOPELESS = 2

# A peer that ends this soon has only started: its compiler has worked the answer out.
FOLDED_SECONDS = 0.012


@dataclass
class Row:
    name: str
    runs: dict
    compiles: dict
    best: str  # the name of the best peer

    @property
    def is_folded(self):
        return not self.runs[BEST].failure and self.runs[BEST].seconds < FOLDED_SECONDS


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


def command_jobs(commands, term):
    """Those of --peer. They print in their own ways, so only their exit status is checked."""
    text, lam, blc = terms.show(term), measure.folder() / "peer.lam", measure.folder() / "peer.blc"
    lam.write_text(text + "\n")
    blc.write_text(terms.blc(term))
    values = {"text": text, "lam": str(lam), "blc": str(blc)}
    return {name: Job([re.sub(r"\{(text|lam|blc)\}", lambda found: values[found[1]], word)
                       for word in shlex.split(command)], keep_output=False,
                      has_deep_stack=True)
            for name, command in commands}


def fastest(samples):
    """The name and the sample."""
    return min(samples.items(), key=lambda item: (bool(item[1].failure), item[1].seconds),
               default=("none", Sample(failure="failed")))


def contending_peers(name, term, timeout):
    """Runs every peer once, and gives the jobs of those that may be the best, and of plain GHC."""
    jobs = {own: job for kind in peers.KINDS for own, job in peers.jobs(kind, term).items()}
    samples = {}
    for own, job in jobs.items():
        _, best = fastest(samples)
        is_bounded = not best.failure and not own.startswith(peers.PLAIN)
        samples[own] = measure.once(job, HOPELESS * best.seconds if is_bounded else timeout)
    measure.check_agreement(f"{name} among the peers", samples)
    _, best = fastest(samples)
    return {own: jobs[own] for own, sample in samples.items() if not sample.failure
            and (own.startswith(peers.PLAIN) or sample.seconds < HOPELESS * best.seconds)}


def time_program(path, options):
    term = read_term(path)
    contenders = contending_peers(path.stem, term, options.timeout)
    programs, jobs, compiles = {}, {}, {}
    for engine in options.engines:
        program, compiled = measure.prepare(engine, path)
        programs[engine.name] = program
        jobs[engine.name] = program and program.given("--format", "size",
                                                      *["--stats"] * engine.counts)
        if compiled:
            compiles[engine.name] = compiled

    runs = measure.in_turn(jobs | command_jobs(options.peer, term) | contenders, options.runs,
                           options.timeout)
    measure.check_agreement(f"{path.stem} as sizes", runs)
    translations = {name: runs.pop(name) for name in contenders}
    plain, runs[peers.PLAIN] = fastest({name: sample for name, sample in translations.items()
                                        if name.startswith(peers.PLAIN)})
    best, runs[BEST] = fastest(translations)

    # Sizes cannot tell true from false, so the whole normal forms are compared too, untimed.
    programs[peers.PLAIN] = contenders.get(plain)
    printing = {name: program.given("--format", "blc")
                for name, program in programs.items() if not runs[name].failure}
    forms = measure.in_turn(printing, 1, 10 * options.timeout)
    if failed := [name for name, sample in forms.items() if sample.failure]:
        raise measure.Trouble(f"{failed[0]} gave no normal form for {path.stem}")
    measure.check_agreement(path.stem, forms)
    return Row(path.stem, runs, compiles, best.split()[0])


def speedup(row, name):
    baseline, sample = row.runs[BEST], row.runs[name]
    if row.is_folded or baseline.failure or sample.failure:
        return None
    return baseline.seconds / sample.seconds


def time_cell(row, name):
    if name == BEST:
        return f"{row.runs[name].time_cell} ({row.best})"
    ratio = speedup(row, name)
    return row.runs[name].time_cell + (f" ({ratio:.2f}×)" if ratio else "")


def mean_cell(rows, name):
    ratios = [ratio for row in rows if (ratio := speedup(row, name))]
    if not ratios:
        return "-"
    over = f" over {len(ratios)}" if len(ratios) < len(rows) else ""
    return f"{statistics.geometric_mean(ratios):.2f}×{over}"


def main(options):
    """Whole programs, beside the best of four translations to Haskell and two to OCaml."""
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
        f"Milliseconds (median of {options.runs}), and speed relative to the best peer, with GHC "
        f"{peers.HASKELL.version()} and OCaml {peers.OCAML.version()}:", ["Program", *names],
        [*([row.name, *(time_cell(row, name) for name in names)] for row in rows),
         ["geometric mean", *(mean_cell(rows, name) for name in names)]])
    for row in rows:
        if row.is_folded:
            print(f"{row.name} is left out of the mean: {row.best} works it out as it compiles.\n")
    measure.print_table("Peak memory in MiB:", ["Program", *names],
                        [[row.name, *(row.runs[name].peak_cell for name in names)] for row in rows])
    if compilers:
        measure.print_table(
            "Compile time in milliseconds:", ["Program", *compilers],
            [[row.name, *(row.compiles[name].time_cell for name in compilers)] for row in rows])
