#!/usr/bin/env -S PYTHONPATH=tests python3
"""Every engine gives the normal form and the eight counts of each vector."""

from support import cases, engines, tap

vectors = cases.vectors()
for engine in engines.every(also=("walker", "mixed", "hot")):
    cases.check(engine, vectors, "vectors", "--format", "blc", stress=True)
tap.done()
