"""How compiling and running grow with the size of the term."""

import measure
from support import shapes

SHAPES = {shape.__name__.replace("_", "-"): shape for shape in shapes.SHAPES}
SMALLEST = 500
COLUMNS = {"Compile s": ".2f", "Compile MiB": ".0f", "Program KiB": ".0f", "Run ms": ".1f",
           "Run MiB": ".1f"}


def figures(engine, shape, nodes, options):
    """A number for each of the columns, or None where there is none."""
    text, size = SHAPES[shape](nodes)
    path = measure.folder() / "shape.lam"
    path.write_text(text + "\n")
    program, compiled = measure.prepare(engine, path)
    if not program:
        return [None] * len(COLUMNS)
    runs = measure.in_turn({engine.name: program.given("--format", "size")},
                           options.runs, options.timeout)
    measure.check_agreement(f"{shape} of {nodes} nodes", runs, expected=b"%d\n" % size)
    run = runs[engine.name]
    compiling = [None] * 3
    if compiled:
        compiling = [compiled.seconds, compiled.peak, program.argv[0].stat().st_size / 1024]
    return compiling + ([None] * 2 if run.failure else [run.seconds * 1000, run.peak])


def cell(value, before, style):
    if value is None:
        return "-"
    return f"{value:{style}}" + (f" ({value / before:.1f}×)" if before else "")


def main(options):
    """Generated terms, each ten times as large as the last."""
    if unknown := set(options.shapes) - set(SHAPES):
        raise measure.Trouble(f"no shape {unknown.pop()} among {', '.join(SHAPES)}")
    sizes = [max(options.nodes, SMALLEST)]
    while sizes[0] // 10 >= SMALLEST:
        sizes.insert(0, sizes[0] // 10)

    for engine in options.engines:
        rows = []
        for shape in options.shapes or list(SHAPES)[:5]:
            before = [None] * len(COLUMNS)
            for nodes in sizes:
                now = figures(engine, shape, nodes, options)
                rows.append([shape, f"{nodes:,}", *map(cell, now, before, COLUMNS.values())])
                measure.progress(", ".join(rows[-1]))
                before = now
        measure.print_table(f"{engine.name}, with each figure's growth from the row above. The "
                            "compile's memory is that of its largest process:",
                            ["Shape", "Nodes", *COLUMNS], rows)
