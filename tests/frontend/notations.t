#!/usr/bin/env -S PYTHONPATH=tests python3
"""The notations of books and other languages, wherever a term can be typed."""

import json

from support import tap
from support.command import DATA, lamc, run, scratch

FOLDER = scratch()


def shown(flags):
    """BLC cannot show a constant."""
    return [*flags, "--format", "named" if "--open" in flags else "blc"]


def in_file(text, flags):
    (FOLDER / "term.lam").write_text(text, encoding="utf-8")
    return lamc("interp", FOLDER / "term.lam", *shown(flags))


def as_argument(text, flags):
    identities = {"debruijn": "\\1", "debruijn0": "\\0", "sexp": "(lambda (x) x)"}
    identity = identities.get(flags[-1] if flags else "", "\\x.x")
    return lamc("interp", "-e", identity, *shown(flags), "--", text)


def in_repl(text, flags):
    result = lamc("repl", *flags, stdin=text)
    result.out = lamc("interp", "-", "--format", "blc", stdin=result.out).out
    return result


def in_batch(text, flags):
    result = lamc("interp", "-", "--batch", *shown(flags), stdin=text)
    result.out = " ".join(json.loads(line)["result"] for line in result.out.splitlines())
    return result


WAYS = {"a file": in_file, "-e": lambda text, flags: lamc("interp", "-e", text, *shown(flags)),
        "an ARG": as_argument, "the REPL": in_repl, "a batch": in_batch}

for line in (DATA / "notations.jsonl").read_text(encoding="utf-8").splitlines():
    case = json.loads(line)
    for way, read in WAYS.items():
        result = read(case["text"], case["flags"])
        if "normal_forms" in case:
            good = (result.status, result.out.split(), result.err) == (0, case["normal_forms"], "")
        elif "error" in case:
            good = (result.status == 2 or way == "the REPL") and case["error"] in result.err
        elif "warning" in case:
            good = result.status == 0 and "warning" in result.err and case["warning"] in result.err
        else:
            good = (result.status, result.err) == (0, "")
        tap.ok(good, f"{case['name']} in {way}", result)


def interp(text, *flags):
    return lamc("interp", "-e", text, *flags, cwd=FOLDER)


def gives(text, printed, *flags, warning=""):
    result = interp(text, *flags)
    tap.ok((result.status, result.out) == (0, printed + "\n") and warning in result.err and
           bool(warning) == bool(result.err), f"{text!r} gives {printed!r}", result)


def refused(text, message, *flags, unsaid="\0"):
    result = interp(text, *flags)
    tap.ok(result.status == 2 and message in result.err and unsaid not in result.err,
           f"{text!r} says {message}", result)


OPEN, LETTERS, SEXP = ["--open"], ["--from", "letters"], ["--from", "sexp"]

gives(r"\f fun x -> fun x", r"\f.\fun.\x.fun x")
gives("fn = 1\nfn\nx => x", "\\f.\\x.f x\n\\x.x")
gives(r"(x) => fun (a, b) => \c => a(b, c)(x)", r"\x.\a.\b.\c.a b c x")
gives(r"f(lambda x: x, y => y, z)", r"f (\x.x) (\y.y) z", *OPEN)
gives(r"\lambda.\x.x", r"\lambda.\x.x")
gives(r"\ x. \left(left x)", r"\x.\left.left x")
gives(r"\lambda x_{1}. x_1", r"\x_1.x_1")
gives("$\\lambda x.x$\n$\\lambda y.y$", "\\x.x\n\\y.y")
gives(r"\lambda x. x; \lambda.lambda", "\\lambda.\\x.x\n\\lambda.lambda", warning="LaTeX")
gives(r"\f a b. f (a, b)", r"\f.\a.\b.f a b", warning="not a tuple")
gives(r"λxy.xy", r"\xy.xy", warning="--from letters")
gives(r"λx.xy", r"\x.xy", *OPEN, warning="--from letters")
gives(r"\xs.xs x", r"\xs.xs x", *OPEN)
gives(r"\n.n-1", r"\n.n-1", *OPEN, warning="operator")
gives(r"\1 1", r"\1.1", warning="--from debruijn")
gives("0010", "10", "--format", "nat", warning="--from blc")
gives(r"\x.x# a comment", r"\x.x")
refused(r"\f x. f $ x", "operator")
refused(r"\m n. m^n m", "operator")
refused(r"\x. ~x", "operator")
refused(r"(0, 1)", "no tuples")
refused(r"\x:A. x", "no types")
refused(r"0 : 1", "unexpected ':'", unsaid="terms have no types")
refused(r"0 ? 1", "only end a name", unsaid="code page")
refused("0010\n", "--from blc reads", "--from", "debruijn0", "--let", "rec")
refused(r"\x.x", "--from lam reads", "--from", "blc")

for text, data in [(r'"a\tb\\\"\101\x41\0\u00e9\U0001F600"', 'a\tb\\"AA\0é😀'),
                   ('"“ -- #"', "“ -- #"), ("“typeset”", "typeset")]:
    tap.equal(interp("\\_." + text, "--io", "bytes").out, data, f"the bytes of {text}")
refused(r'"\q"', "no such escape")
refused(r'"\x100"', "not one byte")
refused(r'"\ud800"', "not a character")
refused('"a\n"', "not closed on its line")

gives("abab\nab = λx.x\naba = λxy.y\nb = λz.z", r"\y.y", *LETTERS)
gives("let id = λx.x in λf.fid", r"\f.f (\x.x)", *LETTERS)
gives("λx₁x₂x_i.x_ix₂x₁", r"\x₁.\x₂.\x_i.x_i x₂ x₁", *LETTERS)
gives('import "prelude.lam"; is-one = eq1; is-one(succ0)', "true", *LETTERS, "--format", "bool")
gives('import "prelude.lam"; λid.id', r"\i.\d.\x.x", *LETTERS, warning="its definition")
refused("a = 1\nlet", "a name to define", *LETTERS)

gives('(import "prelude.lam") #| a #| b |# |# (define ((f a) b) (add a b)) #;(0 1) (f 2 3)', "5",
      *SEXP, "--format", "nat")
gives("(lambda (+ a->b in */) (+ (in a->b) */))", r"\plus.\a_gt_b.\in'.\times_over."
      "plus (in' a_gt_b) times_over", *SEXP)
gives("(lambda (let) (let let))", r"\let'.let' let'", *SEXP)
tap.equal(len(set(interp("(+ plus)", *SEXP, *OPEN).out.split())), 2, "constants stay distinct")
refused("(lambda (x) x x)", "one expression", *SEXP)
refused("(lambda (x) (x x]", "never closed", *SEXP)
refused("(lambda x x)", "parameters in parentheses", *SEXP)
refused("(f 'x)", "quoted", *SEXP)
gives("[0 2]", r"\a.a _2", "--from", "debruijn0", *OPEN)

for name, text in {"a.lam": "one = \\g y. g y\ntwo = \\f. one f\nloop = \\x. x loop\nk = one",
                   "b.lam": "loop = \\y. y loop\ntwo = \\h. one h\none = 1\nk = 0",
                   "c.lam": "two = \\f. one f\none = 2",
                   "broken.lam": "good = 1\nbad = nothing\nworse = bad"}.items():
    (FOLDER / name).write_text(text)
gives('import "a.lam"; import "b.lam"; loop (\\_. two)', "1", "--format", "nat")
refused('import "a.lam"; import "b.lam"; k', "ambiguous")
refused('import "a.lam"; import "c.lam"; import "b.lam"; two', "c.lam:1:1: note: another")
gives('import "broken.lam"; good', "1", "--format", "nat", warning="broken.lam:2:7: warning")
refused('import "broken.lam"; worse', "broken.lam:2:7: error", unsaid="warning")
result = lamc("repl", stdin='import "broken.lam"\nworse\n', cwd=FOLDER)
tap.ok("needs the imported 'bad'" in result.err and not result.out, "nor in the REPL", result)

result = lamc("rnu", "x.lam", cwd=FOLDER)
tap.ok(result.status == 2 and "'lamc run'" in result.err, "a mistyped command", result)
(FOLDER / "rnu").write_text("\\x.x")
tap.equal(lamc("rnu", "-O0", "-o", "identity", cwd=FOLDER).status, 0, "unless it is a file")
result = run(FOLDER / "identity", 'import "prelude.lam"; add 2 3', "--format", "nat", cwd=FOLDER)
tap.equal((result.out, result.err), ("5\n", ""), "a compiled program's ARG imports the prelude")

tap.done()
