"""Terms that no step-by-step machine finishes."""

import json

import measure
import speed
from measure import Job
from support.command import DATA, LAMC

# Each with the format in which lamc answers.
TERMS = [(r"40 2 (\x.x) (\x.x)", "named"),
         (r"400 2 (\x.x) (\x.x)", "named"),
         (r"8 2 2 (\x.x) (\x.x)", "named"),
         (r"100 3 (\b t f.b f t) (\a b.a)", "named"),
         (r"64 2 (\b.b (\a b.b) (\a b.a)) (\a b.a)", "named"),
         (r"\x.40 (\x.x x) x", "let"),
         (r"40 (\x f.f x x) (\x.x)", "let"),
         (r"40 (\t l n.n (t l n) (t l n)) (\l n.l)", "let"),
         ("3 3 3", "nat"),
         ("2 2 2 2 2", "size")]


def vector_row(vector, options):
    names = [name for name in ("size", "bits", "nat") if vector.get(name)]
    names += ["let"] * bool(vector.get("has_small_graph"))
    run = Job([LAMC, "run", "-e", vector["term"], "--stats", "--exact", "--format"])
    samples = measure.in_turn({name: run.given(name) for name in names}, options.runs,
                              options.timeout)
    for name in set(names) - {"let"}:
        measure.check_agreement(f"{vector['name']} as {name}", {name: samples[name]},
                                f"{vector[name]}\n".encode())
    return [vector["name"], len(vector["size"]), len(vector["m"]),
            *(samples[name].time_cell if name in samples else "-"
              for name in ("size", "bits", "nat", "let")),
            f"{max(sample.peak for sample in samples.values()):.1f}"]


def term_row(text, name, options):
    path = measure.folder() / "exploding.lam"
    path.write_text(text + "\n")
    run = Job([LAMC, "run", path, "--format", name, "--max-memory", "2G"])
    jobs = {"lamc": run, "--summaries off": run.given("--summaries", "off"),
            **speed.command_jobs(options.peer, speed.read_term(path))}
    samples = measure.in_turn(jobs, options.runs, options.timeout)
    measure.check_agreement(text, samples)
    measure.progress(f"{text}: " + ", ".join(f"{who} {samples[who].time_cell}" for who in jobs))
    return [f"`{text}`", name, *(sample.time_cell for sample in samples.values())]


def main(options):
    """Exploding terms: tests/data/exploding.jsonl, then some beside other normalizers."""
    vectors = map(json.loads, (DATA / "exploding.jsonl").read_text().splitlines())
    measure.print_table(
        f"Milliseconds (median of {options.runs}) for `lamc run --stats --exact`, by format:",
        ["Term", "Digits of size", "Digits of m", "size", "bits", "nat", "let", "Peak MiB"],
        [vector_row(vector, options) for vector in vectors])
    measure.print_table(
        f"Milliseconds (median of {options.runs}) to the normal form, shared or not:",
        ["Term", "Format", "lamc", "`--summaries off`", *(name for name, _ in options.peer)],
        [term_row(text, name, options) for text, name in TERMS])
