#!/usr/bin/env -S PYTHONPATH=tests python3
"""lamc steps: its strategies, names, formats and limits."""

import itertools
import json
import random
import re
import resource
import shutil
import signal

from support import cases, interactive, tap, terms
from support.command import DATA, LAMC, lamc, run, scratch
from support.generate import COMBINATORS, Generator, church
from support.terms import App, Lam, Var

STRATEGIES = ("normal", "head", "name", "value", "applicative")
PRELUDE = 'import "prelude.lam"; '
OMEGA, GROWING = r"(\x.x x) (\x.x x)", r"(\x.x x x) (\x.x x x)"
FOLDER = scratch()


def steps(text, *options, **settings):
    return lamc("steps", "-", *options, stdin=text, **settings)


def runs_of(result):
    """The JSON lines of each term."""
    lines = map(json.loads, result.out.splitlines())
    return [list(group) for _, group in itertools.groupby(lines, lambda line: line["run"])]


def nameless(term, definitions, scope=()):
    """The term with every name written out: an index, a body in a list, or a pair."""
    match term:
        case Var(name) if name in scope:
            return scope.index(name)
        case Var(name):
            return nameless(church(int(name)) if name.isdigit() else definitions[name], definitions)
        case Lam(name, body):
            return [nameless(body, definitions, (name, *scope))]
        case App(function, argument):
            return nameless(function, definitions, scope), nameless(argument, definitions, scope)


def blc(term):
    if isinstance(term, int):
        return "1" * (term + 1) + "0"
    return ("00" if isinstance(term, list) else "01") + "".join(map(blc, term))


def replace(term, change, depth=0):
    """Gives each free index to `change`, with the number of binders around it."""
    if isinstance(term, int):
        return change(term, depth) if term >= depth else term
    return type(term)(replace(part, change, depth + isinstance(term, list)) for part in term)


def contract(function, argument):
    def change(index, depth):
        return index - 1 if index > depth else replace(argument, lambda free, _: free + depth)
    return replace(function[0], change)


def step(term, strategy):
    """The term after one β-step, or None. These are the textbook's rules, with no folded names."""
    if isinstance(term, int):
        return None
    if isinstance(term, list):
        body = None if strategy in ("name", "value") else step(term[0], strategy)
        return None if body is None else [body]
    function, argument = term
    is_redex = isinstance(function, list)
    if is_redex and strategy not in ("value", "applicative"):
        return contract(function, argument)
    if (reduct := step(function, strategy)) is not None:
        return reduct, argument
    if strategy not in ("head", "name") and (reduct := step(argument, strategy)) is not None:
        return function, reduct
    return contract(function, argument) if is_redex else None


def fault(lines, start, definitions, strategy):
    """The first line that does not follow from the one before it, or None."""
    expected, count, marked = nameless(start, definitions), 0, None
    for line in lines:
        if line["rule"] == "beta":
            expected, count = step(expected, strategy), count + 1
            follows = isinstance(marked, App) and isinstance(marked.function, Lam)
        else:
            follows = marked == (Var(line["unfolded"]) if line["rule"] == "unfold" else None)
        if not follows or (expected, count) != (nameless(terms.parse(line["term"]), definitions),
                                                line["step"]):
            return line
        marked = "next" in line and terms.parse(line["term"][slice(*line["next"])])
    return None if (step(expected, strategy) is None) == (not marked) else lines[-1]


def test_vectors():
    rows = [json.loads(line) for line in (DATA / "steps.jsonl").read_text().splitlines()]
    tap.ok(rows, "there are vectors")
    for row in rows:
        *written, term = row["text"].splitlines()
        definitions = {name: terms.parse(body)
                       for name, body in (line.split(" = ") for line in written)}
        got = {}
        for strategy in STRATEGIES:
            result = steps(row["text"], "--strategy", strategy, "--format", "json", "--max-steps",
                           row[strategy]["beta"] if row[strategy] else 100)
            last = runs_of(result)[0][-1]
            got[strategy] = None if result.status == 3 else result.err or {
                "beta": last["step"], "last": blc(nameless(terms.parse(last["term"]), definitions))}
        tap.equal(got, {strategy: row[strategy] for strategy in STRATEGIES}, term)


def test_random_terms():
    generator = Generator(26)
    found = cases.interpret([terms.show(generator.term()) for _ in range(200)], max_steps=1500)
    result = steps("\n".join(case.text for case in found))
    counts = [int(count) for count in re.findall(r"^(\d+) β-steps? to the normal form", result.out,
                                                 re.M)]
    tap.ok(len(found) > 100 and max(counts) > 50, "there are random terms, and some take long")
    tap.equal(counts, [case.counts["m"] for case in found], "normal order takes the machine's m")


def test_random_definitions():
    """Binders are named like each other and like the definitions, so that many must be renamed."""
    chance = random.Random(26)

    def make(size, bound, defined):
        if size <= 1:
            return Var(chance.choice(bound if bound and chance.random() < 0.6 else defined))
        if chance.random() < 0.4:
            name = chance.choice("xyab")
            return Lam(name, make(size - 1, [*bound, name], defined))
        left = chance.randrange(1, size)
        return App(make(left, bound, defined), make(size - left, bound, defined))

    faults, seen = [], set()
    for _ in range(40):
        definitions = {"k": chance.choice(COMBINATORS)}
        for name in "abc":
            definitions[name] = make(chance.randint(1, 6), [], [*definitions, "2"])
        term = make(10, [], [*definitions, "0"])
        text = "".join(f"{name} = {terms.show(body)}\n" for name, body in definitions.items())
        for strategy in STRATEGIES:
            result = steps(text + terms.show(term), "--strategy", strategy, "--format", "json",
                           "--max-steps", 12)
            lines, = runs_of(result)
            seen |= {key for line in lines for key in line}
            if result.status not in (0, 3) or fault(lines, term, definitions, strategy):
                faults.append((strategy, text, lines))
    tap.equal(faults, [], "each line is the strategy's step, or unfolds the name that was marked")
    tap.ok({"unfolded", "renamed", "value"} <= seen, "on terms that unfold, rename and end", seen)


def test_text():
    tap.equal(steps(PRELUDE + "K I Omega; 2").out, """\
  0     ⟨K⟩ I Omega
     =  ⟨(λx.λy.x) I⟩ Omega  -- unfold K
  1 →β  ⟨(λy.I) Omega⟩
  2 →β  I
2 β-steps to the normal form: I

  0     2
0 β-steps to the normal form: 2
""", "names stay folded, and the next redex is marked")
    for what, text, options, line in [
            ("a binder that would capture", r"\y.(\x y.x) y", [], "λy.λy₁.y  -- rename y to y₁\n"),
            ("one that only shadows", r"\y.(\x y.y) y", [], "  1 →β  λy.λy.y\n"),
            ("one that would hide a definition", r"K = 1; (\a K.a) K", [], "λK₁.K  -- rename K "),
            ("or a constant", r"(\a c.a) c", ["--open"], "λc₁.c  -- rename c "),
            ("a hidden definition", PRELUDE + "true = 3; isZero 0", [], "(λ_.false) (λa.λb.a)"),
            ("a recursive one", r"f n = n (\_.f 0) 7; f 1", [], "β-steps to the normal form: 7\n"),
            ("main", "main = 1 1", [], "  0     ⟨1⟩ 1\n"),
            ("a list", PRELUDE + "map succ [1, 2]", [], "to the normal form: [2, 3]\n"),
            ("BLC", "0100100010", ["--from", "blc"], "1 β-step to the normal form: λa.a\n"),
            *[(form, r"\x.x (1 1)" if strategy == "head" else r"\x.1 1", ["--strategy", strategy],
               f"0 β-steps to a {form}\n") for strategy, form in (
                ("head", "head normal form"), ("name", "weak head normal form"),
                ("value", "weak normal form"))]]:
        tap.contains(steps(text, *options).out, line, what)

    # The file's `fix`, `true` and `ping` hide those that the imported definitions use.
    (FOLDER / "other.lam").write_text(
        PRELUDE + r"ping n = n 1 pong; pong n = n 0 ping; parity n = isZero (ping (toScott n))")
    scope = 'import "other.lam"; fix = 0; true = 3; ping = 5\n'
    lines, = runs_of(steps(scope + "pair (parity 1) true", "--format", "json", cwd=FOLDER))
    result = lamc("interp", "-", "--format", "value", cwd=FOLDER,
                  stdin=scope + "\n".join(line["term"] for line in lines))
    tap.equal(result.out, f"{lines[-1]['value']}\n" * len(lines), "every JSON line reads back")


def test_endings():
    for text, options, message in [
            (OMEGA, [], "1 β-step, and the term of step 0 comes back"),
            (PRELUDE + "K I Omega", ["--strategy", "value"], "the term of step 1 comes back"),
            (r"(\x.(\y.y y) x) (\x.(\y.y y) x)", [], "2 β-steps, and the term of step 0"),
            (r"f = \x.f; f", [], "unfolds to itself"), ("f = g; g = f; f", [], "unfolds to itself"),
            ("f = f f; f", ["--max-steps", 5], "unfolds to itself"),
            (GROWING, ["--max-steps", 5], "out of steps: the limit is 5"),
            (GROWING, ["--max-memory", "64K"], "out of memory"),
            (GROWING, ["--max-steps", 10 ** 9, "--timeout", 0.05], "out of time"),
            (GROWING, ["--format", "latex"], "cut after 200 steps by the default limit")]:
        result = steps(text, *options)
        tap.ok(result.status == 3 and message in result.err, f"{text} {options}", result.err)
    tap.equal([runs_of(steps("2 2", "--format", "json", "--max-steps", most))[0][-1]["end"]
               for most in (5, 6)],
              ["5 β-steps, and then the limit on steps cuts the reduction",
               "6 β-steps to the normal form"], "--max-steps counts β-steps")
    for text, options, message in [("x", [], "unbound"), ("1 == 1", [], "lamc test"),
                                   ("1", ["--strategy", "lazy"], "normal|head|")]:
        result = steps(text, *options)
        tap.ok(result.status == 2 and message in result.err and not result.out,
               f"refuses {text} {options}", result)

    depth = 100_000
    result = steps(r"\f." + "f (" * depth + "1 f f" + ")" * depth,
                   limits={resource.RLIMIT_STACK: 1 << 20})
    tap.contains(result.out[-7 * depth:], "2 β-steps to the normal form", "a deep term")
    process = interactive.start(LAMC, "steps", "-e", GROWING)
    interactive.read_until(process.stdout.fileno(), b"\n")
    process.stdout.close()
    tap.equal(interactive.finish(process), (-signal.SIGPIPE, ""), "a closed pipe ends it quietly")


def test_latex():
    tap.contains(steps(r"a_b = \x.x; a_b 1", "--format", "latex").out,
                 r"\step{0}{{}}$\redex{\mathit{a\_b}}\;\allowbreak \mathit{1}$", "a line of LaTeX")
    for what, text in [
            ("long lines", PRELUDE + "factorial 3"), ("a loop", OMEGA),
            ("a deep term", r"\f.200 f f"),
            ("a cut run", r"(\x n.x x (\y.n)) (\x n.x x (\y.n)) 0"),
            ("any name", r"é_α' = \中 ok?.中; \ok?.é_α' ok?; \y.(\x y.x) y"),
            ("any string", r'"\\end{document} $#%&^_~\"\n λ→é"; ' + PRELUDE + "[1, 2]")]:
        if not shutil.which("pdflatex"):
            tap.skip(what, "pdflatex is not installed")
            continue
        document = steps(text, "--format", "latex").out
        (FOLDER / "steps.tex").write_text(document, encoding="utf-8")
        result = run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "steps.tex",
                     cwd=FOLDER)
        tap.ok(result.status == 0 and "Overfull" not in result.out and "Output written" in
               result.out and document.count(r"\end{document}") == 1,
               f"pdflatex compiles {what}, and it fits", result.out[-2000:])


def test_elsewhere():
    result = lamc("repl", stdin=f"two = 2\n:steps two two\n:steps {OMEGA}\n:steps\ntwo\n")
    tap.equal(result.out, steps("two = 2; two two").out + steps(OMEGA).out
              + "\\f.\\x.f (f x)  -- 2, two\n", ":steps in the REPL, which goes on after a loop")
    tap.ok("comes back" in result.err and "needs a TERM" in result.err, "and says why", result.err)
    for setting, mark in ((["-u", "NO_COLOR"], "\033[4m1\033[24m 1"), ([], "⟨1⟩ 1")):
        terminal = interactive.Terminal("env", *setting, str(LAMC), "steps", "-e", "1 1")
        tap.contains(terminal.finish()[1], mark, f"the mark on a terminal {setting}")
    (FOLDER / "steps").write_text("2 2")
    lamc("steps", "-O0", "-o", "prog", cwd=FOLDER)
    tap.equal(run(FOLDER / "prog", "--format", "nat").out, "4\n", "a file of that name is compiled")


for test in (test_vectors, test_random_terms, test_random_definitions, test_text, test_endings,
             test_latex, test_elsewhere):
    test()
tap.done()
