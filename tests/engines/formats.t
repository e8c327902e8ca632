#!/usr/bin/env -S PYTHONPATH=tests python3
"""--format bits, let and svg, and --eta, on each kind of engine.

tests/frontend/graph.c checks them on random terms.
"""

import re
from xml.etree import ElementTree

from support import cases, engines, tap
from support.command import lamc

VECTORS = cases.vectors()[::4]
ENDLESS = r"\f.(\x.f (x x)) (\x.f (x x))"

# The options, the term that the identity is applied to, and the output.
EXAMPLES = [
    ("--format bits", "2", "16"),
    ("--format let", "2", r"\f.\x.f (f x)"),
    ("--format let", r"\f x.3 (\t.f t t) x", r"\f.\x.let s = f x x; s1 = f s s in f s1 s1"),
    ("--format let --unicode", r"\s.s (\a.a) (\b.b)", "let t = λa.a in λs.s t t"),
    ("--format let", r"\a.a (\b.b b) (\c d.c c)", r"\a.a (\b.b b) (\c.\d.c c)"),
    ("--format let --open", r"k (j 0) (\x.j 0)", r"let s = j (\f.\x.x) in k s (\x.s)"),
    ("--format let --eta", r"\f g.f (g g) (\x.g g x)", r"\f.\g.let s = g g in f s s"),
    ("--eta", "1", r"\f.f"),
    ("--eta", r"\f x y.f (\z.x z) y", r"\f.f"),
    ("--eta", r"\f x.f x x", r"\f.\x.f x x"),
    ("--eta", r"\f x.f (\y.f y) ((\y.x) f)", r"\f.f f"),
    ("--eta --open", r"\x.k x", "k"),
    ("--eta --format debruijn", r"\f x.f (\y.f y y) x", r"\1 (\2 1 1)"),
    ("--eta --format blc", "1", "0010"),
    ("--eta --format size", "1", "2"),
    ("--eta --format bits", "1", "4"),
    ("--eta --format nat", r"\f x y.f (f x) y", "2"),
    ("--eta --format bool", r"\a b c.a c", "true"),
]

# The options, the term, the exit code and a part of the message.
FAILURES = [
    ("--format bits --open", r"\x.x k j", 2, "free variable 'k'"),
    ("--format bits --open --eta", r"\x.x k j", 2, "free variable 'k'"),
    ("--format svg", "9 10", 3, "too large to draw"),
    ("--format svg --eta", "5 10", 3, "too large to draw"),
    ("--format let --max-memory 8M", "9 10", 3, "out of memory"),
    ("--eta --max-steps 1000", ENDLESS, 3, "--max-steps"),
    ("--eta --format nat", r"\f x.f x x", 1, "not a Church numeral"),
]

# S, with a character for each unit of the drawing.
PICTURE = """\
###############
 #
###############
 #       #
###############
 #   #   #   #
 #####   #####
 #       #
 #########
 #
 #"""


def picture(svg):
    points = set()
    for path in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}path"):
        for x, y, way, end in re.findall(r"M(\d+) (\d+)([HV])(\d+)", path.get("d")):
            points |= {(at, int(y)) if way == "H" else (int(x), at)
                       for at in range(int(x if way == "H" else y), int(end) + 1)}
    xs, ys = (range(min(axis), max(axis) + 1) for axis in zip(*points))
    return "\n".join("".join(" #"[(x, y) in points] for x in xs).rstrip() for y in ys)


for engine in engines.named("interp", "run", "c-O2"):
    program = engine.load(engines.source_file([r"\term.term"]))
    for options, term, output in EXAMPLES:
        result = program.run(term, *options.split())
        tap.equal((result.status, result.out, result.err), (0, output + "\n", ""),
                  f"{engine.name}: {options} of {ascii(term)}")
    for options, term, status, message in FAILURES:
        result = program.run(term, *options.split())
        tap.ok((result.status, result.out) == (status, "") and message in result.err,
               f"{engine.name}: {options} fails on {term}", result)
    tap.equal(program.run("1", "--eta", "--stats").err, program.run("1", "--stats").err,
              f"{engine.name}: --eta leaves the counts alone")
    tap.equal(program.run("--eta", "--io", "bytes", stdin="text").out, "text",
              f"{engine.name}: --eta leaves a stream alone")
    tap.equal(picture(program.run(r"\x y z.x z (y z)", "--format", "svg").out), PICTURE,
              f"{engine.name}: the diagram of S")
    labels = ElementTree.fromstring(program.run(r"\x.é x k", "--open", "--format", "svg").out)
    tap.equal(list(labels.itertext()), ["é", "k"], f"{engine.name}: a diagram names its constants")

for engine in engines.named("interp", "run"):
    program = cases.load(engine, VECTORS)
    tap.equal(program.run("--format", "bits").out.split(),
              [str(len(case.normal_form)) for case in VECTORS],
              f"{engine.name}: bits of the vectors")
    shared = program.run("--format", "let").out
    tap.equal(lamc("interp", "-", "--format", "blc", stdin=shared).out.split(),
              [case.normal_form for case in VECTORS], f"{engine.name}: their lets read back")
# Lists of free variables would take gigabytes here.
WIDE = [f"x{i}" for i in range(30000)]
binders, spine = "".join(f"\\{name}." for name in WIDE), " ".join(WIDE[1::2] + WIDE[::2])
result = lamc("interp", "-", "--format=let", "--max-memory=128M",
              stdin=f"\\k.{binders}k ({spine}) (\\y.{spine})")
tap.ok(result.out == f"\\k.{binders}let s = {spine} in k s (\\y.s)\n",
       "--format let on many binders that are used out of order", result.err)
tap.done()
