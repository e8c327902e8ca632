#!/usr/bin/env -S PYTHONPATH=tests python3
"""--loops, the test for a person who is waiting, and the busy beavers that they help to find."""

import json
import re
import signal
from collections import Counter

from support import cases, engines, tap
from support.command import EXAMPLES, LAMC, lamc, run, sanitized, scratch
from support.interactive import Terminal, finish, screen, start

LOOP = r"(\x.x x) (\x.x x)"
ENDLESS = r"\f.(\x.f (x x)) (\x.f (x x))"

# They take a second each, so they run beside the rest.
waiting = {name: Terminal(LAMC, *words) for name, words in {
    "silent": ["run", "-e", rf"\f.f 1 ({LOOP})"],
    "endless": ["interp", "-e", ENDLESS, "--format=size"],
    "limited": ["interp", "-e", LOOP, "--timeout=1.3"]}.items()}

for command in ("run", "interp"):
    for words, redex in [([LOOP], LOOP), ([r"\f.f f", r"\x.x x"], LOOP),
                         ([ENDLESS], r"(\x._ (x x)) (\x._ (x x))"),
                         ([rf"free ({LOOP})", "--open"], LOOP)]:
        result = lamc(command, "--loops", "-e", *words)
        tap.ok(result.status == 3 and re.sub(r"\bf\b", "x", result.err).endswith(
            f"no normal form: {redex} comes back\n"), f"{command}: {words}", result)

for text, what in [(r"(\a.a a) (\a.a (a (\b.a)) (\b.a))", "arguments that pile up redexes"),
                   (r"(\a.a a) (\a.a (\b.a b))", "arguments that pile up abstractions"),
                   (r"(\a.a a) (\a.\b.a a (b b))", "arguments that grow under a free variable"),
                   (rf"3000 (\x.x) ({LOOP})", "a loop that starts late"),
                   (rf"(\x.x x) (\x.x x {'x ' * 200})", "a long redex")]:
    result = lamc("run", "--loops", "-e", text, "--max-steps=1000000000")
    tap.ok(result.status == 3 and "comes back" in result.err and len(result.err) < 300, what,
           result)

# In the first a redex comes back within its own normal form, but with an argument waiting.
HALTING = [r"(\x.x x) (\x y.y (x x (\z.y)))", rf"(\x y.y) ({LOOP})", r"\f.f (2 2) (2 2)",
           r"(\x.x) ((\x.x) (\x.x)) ((\x.x) (\x.x))", "2 2 2 2",
           *(case.text for case in cases.vectors())]
path = engines.source_file(HALTING)
plain = lamc("run", path, "--stats", "--format=size")
tap.ok(plain.status == 0 and lamc("run", path, "--stats", "--format=size", "--loops") == plain,
       "--loops changes nothing for terms that halt")

# Bits: closed terms, those that halt, and the largest normal form. tromp/AIT's BB/BB.txt has the
# last two, and `tests/bench/run enumeration` goes on to larger sizes.
BEAVERS = {21: (1361, 1361, 22), 26: (27465, 27400, 52), 29: (156360, 156080, 223)}
for bits in (21, 26) if sanitized() else BEAVERS:
    path = scratch() / "closed.blc"
    path.write_text(run(EXAMPLES / "closed-terms", bits).out)
    result = lamc("run", path, "--batch", "--loops", "--format=bits", "--max-steps=100000", "-j2")
    found = Counter(re.findall(r'"status":("[^"]*","result":[^,]*)', result.out))
    verdicts = {tuple(json.loads(f'{{"s":{key}}}').values()): count for key, count in found.items()}
    sizes = {int(size): count for (_, size), count in verdicts.items() if size}
    tap.equal((found.total(), sum(sizes.values()), max(sizes)), BEAVERS[bits], f"{bits} bits")
    unproved = verdicts.get(("max-steps", None), 0)
    tap.ok(unproved <= (5 if bits == 29 else 0), f"{bits} bits: the loops are proved", unproved)

listed = [run(EXAMPLES / "closed-terms", 17, "--syntax", syntax).out
          for syntax in ("blc", "debruijn", "lam")]
results = [lamc("interp", "-", "--from", syntax, "--format=blc", "--stats", stdin=text)
           for syntax, text in zip(("blc", "debruijn", "lam"), listed)]
tap.ok(results[0].out.count("\n") == len(set(listed[0].split())) == 134
       and results[0] == results[1] == results[2], "the generator's syntaxes agree")

status, shown = waiting["silent"].finish()
tap.ok(status == 3 and screen(shown)[0] == r"\f.f (\f1.\x.f1 x)" and f"{LOOP} comes back" in shown,
       "a person is told of a loop, after all that it prints", shown)
status, shown = waiting["endless"].finish()
tap.ok(status == 3 and "comes back" in shown, "and of an endless size", shown)
status, shown = waiting["limited"].finish()
tap.ok(status == 3 and "out of time" in shown, "but not if there is a limit", shown)

printing = Terminal("sh", "-c", 'exec "$@" >/dev/null', "sh", str(LAMC), "interp", "-e", ENDLESS)
piped = start(LAMC, "interp", "-e", LOOP)
shown = printing.expect("[2 s]")
printing.type("\x03")
tap.ok(printing.finish()[0] == -signal.SIGINT and "comes back" not in shown,
       "a normal form that goes on printing is left to run", shown)
piped.send_signal(signal.SIGINT)
tap.equal(finish(piped), (-signal.SIGINT, ""), "and so is a loop that nobody watches")
tap.done()
