"""Looks for cliffs: every command on every shape, at sizes that are each ten times the last."""

import measure
from measure import Job
from support import shapes
from support.command import LAMC

# In nodes. They lie on both sides of each size at which lamc changes its method: 512, 4,000,
# 12,000, 50,000, 131,072 and 262,144.
SIZES = (400, 4_000, 40_000, 400_000), (1_000, 10_000, 100_000), (20_000, 200_000)
MOST_GROWTH = 15
SHORTEST_TIME = 0.01  # a shorter one is mostly the start of the process, and counts as this


def term(shape):
    return lambda nodes: shape(nodes)[0]


def alternating(nodes):
    return r"\g h x." + "g (h (" * (nodes // 4) + "x" + "))" * (nodes // 4)


def odd_first(nodes):
    names = [f"x{i}" for i in range(nodes // 3)]
    return f"\\{' '.join(names)}. {' '.join(names[1::2] + names[::2])}"


def definitions(nodes):
    count = nodes // 7
    return "d0 = 0\n" + "".join(f"d{i + 1} = \\k. k d{i}\n" for i in range(count)) + f"d{count}"


# Each gives a file of about so many nodes, whose normal forms are no larger.
SHAPES = {shape.__name__.replace("_", "-"): term(shape) for shape in shapes.SHAPES} | {
    "numeral": lambda nodes: str(nodes // 2),
    "alternating": alternating,
    "odd-first": odd_first,
    "definitions": definitions,
    "string": lambda nodes: '"' + "ab" * (nodes // 160) + '"',
    "list": lambda nodes: 'import "prelude.lam"\n[' + ", ".join(["1"] * (nodes // 8)) + "]",
    "many-terms": lambda nodes: "(\\a b. b a) (\\x.x) (\\y.y)\n" * (nodes // 11),
    "many-lines": lambda nodes: "(\\f. f\n" + "  f\n" * (nodes // 2) + ")"}

FORMATS = ("named", "debruijn", "blc", "size", "bits", "let", "value")
COMMANDS = {
    "interp": ["interp", "FILE", "--format", "size"],
    **{name: ["run", "FILE", "--format", name] for name in FORMATS},
    "eta": ["run", "FILE", "--eta"],
    "batch": ["run", "FILE", "--batch"],
    "summaries": ["run", "FILE", "--summaries", "only", "--format", "size"],
    "equal": ["equal", "FILE", "FILE"],
    "convert": ["convert", "FILE"],
    "repl": ["repl"],
    "table": ["FILE", "--emit", "table"],
    "c": ["FILE", "--emit", "c", "-o", "-"],
    "compile": ["FILE", "-o", "PROGRAM"]}


def sample(command, path, options):
    words = {"FILE": path, "PROGRAM": measure.folder() / "program"}
    job = Job([LAMC, *(words.get(word, word) for word in COMMANDS[command])], stdin=path,
              keep_output=False)
    return measure.in_turn({command: job}, options.runs, options.timeout)[command]


def worst_growth(samples):
    """The largest factor in time or memory between a size and the next, and the larger size."""
    found = []
    for row in SIZES:
        for size, larger in zip(row, row[1:]):
            before, after = samples[size], samples[larger]
            if before.failure or after.failure:
                return float("inf"), larger
            found.append((max(after.seconds / max(before.seconds, SHORTEST_TIME),
                              after.peak / before.peak), larger))
    return max(found)


def main(options):
    """Every command on every shape: ten times the size may cost 15 times the time or memory."""
    if unknown := set(options.shapes) - set(SHAPES):
        raise measure.Trouble(f"no shape {unknown.pop()} among {', '.join(SHAPES)}")
    commands, path = options.command or list(COMMANDS), measure.folder() / "shape.lam"
    rows, cliffs = [], []
    for shape in options.shapes or SHAPES:
        own = [name for name in commands if (shape, name) != ("many-terms", "equal")]
        samples = {name: {} for name in own}
        for size in sorted(size for row in SIZES for size in row):
            path.write_text(SHAPES[shape](size) + "\n")
            for name in own:
                samples[name][size] = sample(name, path, options)
        growths = {name: worst_growth(samples[name]) for name in own}
        rows.append([shape, *(f"{growths[name][0]:.0f}" if name in own else ""
                              for name in commands)])
        measure.progress(", ".join(rows[-1]))
        cliffs += [[shape, name, f"{size:,}", f"{growth:.0f}×", samples[name][size].time_cell]
                   for name, (growth, size) in growths.items() if growth > MOST_GROWTH]
        for size, slow in samples.get("interp", {}).items() if "size" in own else ():
            fast = samples["size"][size]
            if fast.seconds > 3 * slow.seconds + 0.05:
                cliffs.append([shape, "run against interp", f"{size:,}",
                               f"{fast.seconds / slow.seconds:.1f}×", fast.time_cell])
    measure.print_table("The worst growth in time or memory, for ten times the size:",
                        ["Shape", *commands], rows)
    measure.print_table(f"Growth of over {MOST_GROWTH} times, and where `run` takes over 3 times "
                        "as long as `interp` plus 50 ms:",
                        ["Shape", "Command", "Nodes", "Factor", "ms"], cliffs)
