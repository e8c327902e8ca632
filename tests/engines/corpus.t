#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: it compiles 1,467 terms
"""Every engine gives the published results of Stephanie Weirich's lambda-n-ways terms.

They are read from $LAMC_CORPUS, or else from shared/corpus/lambda-n-ways beside the checkout.
"""

import os
import re
from pathlib import Path

from support import cases, engines, tap, terms
from support.command import ROOT

CORPUS = Path(os.environ.get("LAMC_CORPUS", ROOT.parent / "shared/corpus/lambda-n-ways"))


def entries(path):
    """Each term of a file, with the number of β-steps that a comment above it states, or None."""
    text = path.read_text(encoding="utf-8")
    for comments, term in re.findall(r"((?:^--.*\n)*)^((?!--)let[^$]*|(?!--)\S.*)", text, re.M):
        steps = re.search(r"(?:numSubsts|num substs): *(\d+)", comments)
        yield " ".join(term.split()), int(steps[1]) if steps else None


if not CORPUS.is_dir():
    tap.skip_all(f"there is no corpus in {CORPUS}")

everything = []
for results in sorted(CORPUS.glob("*.nf.lam")):
    name = results.name.removesuffix(".nf.lam")
    texts, stated = zip(*entries(CORPUS / f"{name}.lam"))
    found = cases.interpret(texts, "--format", "blc")
    everything += found
    tap.equal([case.normal_form for case in found],
              [terms.blc(terms.parse(text)) for text, _ in entries(results)],
              f"interp: the published normal forms of {name}")
    if any(steps is not None for steps in stated):
        tap.equal([case.counts["m"] for case in found], list(stated),
                  f"interp: m is the published number of β-steps of {name}")
    if name == "lennart":
        tap.equal(found[0].counts["e"], 724059, "interp: e of lennart")

for engine in engines.every(when_sanitized=("run",)):
    if engine is not engines.INTERP:
        cases.check(engine, everything, "corpus terms", "--format", "blc",
                    stress=engine.level == 2)
tap.done()
