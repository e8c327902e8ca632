#!/usr/bin/env -S PYTHONPATH=tests python3
"""What --format value prints, read with the same definitions, has the same normal form.

The definitions and terms are random. Binders take their names from those of the definitions.
"""

import json
import random
import re

from support import tap
from support.command import lamc

NAMES = ["A", "B", "C", "D", "x1", "f", "2", "cons", "nil"]
BINDERS = NAMES + ["x", "x", "z", "0", "9"]
CELLS = [(r"\x xs c n.c x (xs c n)", r"\c n.n"), (r"\x xs n c.c x xs", r"\n c.n"),
         (r"\h t z.z h t", r"\a b.b"), (r"\h t z.z (\u.t u z) h", r"\z.z z")]


def constructor(rng):
    """Each parameter occurs once, at any depth, and may be applied to bound variables."""
    parameters = [f"p{i}" for i in range(rng.randint(1, 3))]
    bound = rng.sample(["f", "x", "z", "A"], rng.randint(1, 3))

    def use(parameter):
        inner = ["w"] * (rng.random() < 0.2)
        scope = bound + inner
        text = " ".join([parameter, *rng.sample(scope, rng.choice([0, 0, 1, len(scope)]))])
        return "(" + "\\w." * len(inner) + text + ")"

    arguments = [use(parameter) for parameter in parameters] + bound[:rng.random() < 0.2]
    rng.shuffle(arguments)
    return f"\\{' '.join(parameters + bound)}.{rng.choice(bound)} {' '.join(arguments)}"


def term(rng, size, scope, defined):
    choice = rng.random()
    if size <= 1:
        return rng.choice([*scope, *defined, *scope, "0", "1", "3", "k", r'"é\n"'])
    if choice < 0.3:
        name = rng.choice(BINDERS)
        return f"(\\{name}.{term(rng, size - 1, scope + [name], defined)})"
    if choice < 0.4:
        name = rng.choice(BINDERS)
        value, other = term(rng, size - 1, scope, defined), rng.choice(BINDERS)
        return f"((\\v {name} {other}.{name} v {other}) {value})"
    if choice < 0.5:
        return f"(cons {term(rng, size // 2, scope, defined)} (cons 1 nil))"
    if choice < 0.55:
        return f"(10 {rng.choice(defined or ['k'])} {term(rng, 1, scope, defined)})"
    count = rng.randint(1, 3)
    arguments = [term(rng, size // (count + 1), scope, defined) for _ in range(count)]
    return f"({rng.choice([*scope, *defined, *defined, 'k'])} {' '.join(arguments)})"


def results(definitions, terms, form, steps):
    result = lamc("run", "-", "--open", "--batch", "--summaries=off", f"--max-steps={steps}",
                  f"--format={form}", stdin=definitions + "\n".join(terms) + "\n")
    return [json.loads(line).get("result") for line in result.out.splitlines()]


every_value = []
for seed in range(40):
    rng = random.Random(seed)
    definitions = "cons = {}\nnil = {}\n".format(*rng.choice(CELLS))
    defined = ["cons", "nil"]
    for name in rng.sample(NAMES[:-2], 5):
        body = constructor(rng) if rng.random() < 0.6 else term(rng, 4, [], defined)
        definitions += f"{name} = {body}\n"
        defined.append(name)
    terms = [term(rng, rng.randint(2, 14), [], defined) for _ in range(100)]
    found = [(value, form) for value, form in zip(results(definitions, terms, "value", 3000),
                                                  results(definitions, terms, "debruijn", 3000))
             if value]
    values = [value for value, _ in found]
    again = results(definitions, values, "debruijn", 10 ** 7)
    wrong = [(value, form, back) for (value, form), back in zip(found, again) if form != back]
    tap.ok(len(again) == len(found) > 20 and not wrong, f"seed {seed}",
           (definitions, len(found), len(again), wrong[:1]))
    every_value += values

for kind, pattern in [("lists", r"\[.*, "), ("strings", '"'), ("constructors", r"\([A-D] "),
                      ("nested constructors", r"\b1\d [A-D] "), ("renamed binders", r"\\[A-D]1\."),
                      ("renamed numbers", r"\\\d_+1\.")]:
    tap.ok(any(re.search(pattern, value) for value in every_value), f"the values have {kind}")
tap.done()
