#!/usr/bin/env -S PYTHONPATH=tests python3
"""Parameters, `let rec`, `def`, lists, assertions and indices with no spaces, and the messages for
what people type in their place."""

import json
import random

from support import tap
from support.command import DATA, lamc, run, scratch

FOLDER = scratch()
PRELUDE = 'import "prelude.lam"\n'
OPEN, PLAIN, LETTERS = ["--open"], ["--let", "plain"], ["--from", "letters"]
FROM_0, FROM_1 = ["--from", "debruijn0"], ["--from", "debruijn"]


def shown(flags):
    """BLC cannot show a constant, and --io takes no format."""
    form = "named" if "--open" in flags else "blc"
    return flags if "--io" in flags else [*flags, "--format", form]


def in_file(case):
    (FOLDER / "term").write_text(case["text"], encoding="utf-8")
    return lamc("interp", FOLDER / "term", *shown(case["flags"]), stdin=case.get("input", ""))


def as_argument(case):
    identities = {"debruijn": "\\1", "debruijn0": "\\0", "sexp": "(lambda (x) x)"}
    identity = next((identities[flag] for flag in case["flags"] if flag in identities), "\\x.x")
    return lamc("interp", "-e", identity, *shown(case["flags"]), "--", case["text"])


def in_repl(case):
    result = lamc("repl", *case["flags"], stdin=case["text"])
    if "normal_forms" in case:
        result.out = lamc("interp", "-", "--format", "blc", stdin=result.out).out
    return result


def in_batch(case):
    result = lamc("interp", "-", "--batch", *shown(case["flags"]), stdin=case["text"])
    result.out = " ".join(json.loads(line)["result"] for line in result.out.splitlines())
    return result


def holds(case, result, way):
    if "normal_forms" in case:
        return (result.status, result.out.split(), result.err) == (0, case["normal_forms"], "")
    if "output" in case:
        return (result.status, result.out, result.err) == (0, case["output"], "")
    if "warning" in case:
        return result.status == 0 and "warning" in result.err and case["warning"] in result.err
    if "unsaid" in case:
        return "error" in result.err and case["unsaid"] not in result.err
    return (result.status == 2 or way is in_repl) and case["error"] in result.err


for line in (DATA / "everyday.jsonl").read_text(encoding="utf-8").splitlines():
    case = json.loads(line)
    ways = [in_file]
    if "--io" not in case["flags"] and case["text"].strip():
        ways += [as_argument, in_batch, in_repl]
    for way in ways:
        result = way(case)
        tap.ok(holds(case, result, way), f"{case['name']} {way.__name__}", result)


def convert(text, *flags):
    return lamc("convert", "-e", text, *flags, cwd=FOLDER)


def same(text, written_out, *flags, old_flags=None):
    """The two texts are the same term, with the same names."""
    result, expected = convert(text, *flags), convert(written_out, *(old_flags or flags))
    tap.equal((result.status, result.out, result.err, expected.status), (0, expected.out, "", 0),
              f"{text!r} is {written_out!r}")


def says(text, message, *flags, status=2, unsaid="\0"):
    result = convert(text, *flags)
    tap.ok(result.status == status and message in result.err and unsaid not in result.err,
           f"{text!r} says {message}", result)


same("f x y = y x; f", r"f = \x y.y x; f")
same("f x\n  y :=\n  \\z.y x\nf", r"f = \x y z.y x; f")
same("let f x = x\nf", r"f = \x.x; f")
same("let a = 1; f\nx = f x in f", r"let a = 1; f = \x.f x in f")
same("f x\nx = 1; f = 2", "x = 1; f = 2; f x")
same("f f = f; f", r"f = \f.f; f")
same("S xyz = xz(yz); SS", "S = λxyz.xz(yz); SS", *LETTERS)
says("factorial 0 = 1; 0", "no patterns")
says("f (x) = x; 0", "'f x y = t'")
says("f x = 1; f", "no parameters", *FROM_1)

same("def f x = x; f", r"f = \x.x; f")
same("def def x = x; def def", r"def = \x.x; def def")
same("def = 1\ndef\nf = 2\ndef f", "def = 1; f = 2; def; def f")
same(r"def k = \\2; k", r"k = \\2; k", *FROM_1)

REC = ["--let", "rec"]
same(r"\f.let rec f x = f in f", r"\f.let f = \x.f in f", old_flags=REC)
same(r"\g.let a = 1; rec f = f; g = g in g", r"\g.let a = 1; f = (\f.(\x.x x) (\x.f (x x))) (\f.f);"
     " g = g in g", *PLAIN)
same("let rec f x = f\nf", r"f = \x.f; f", *PLAIN, old_flags=REC)
same(PRELUDE + "let rec id = id\nid", "id = id; id", old_flags=REC)
same("let rec f = 1 in f", "let f = 1 in f")
same("let rec rec = rec in rec", "let rec = rec in rec", *PLAIN, old_flags=REC)
says("f x = f; f", "'let rec'", *PLAIN)

CELLS = r"\cons nil a b."
same(CELLS + "[]", CELLS + "nil")
same(CELLS + "a [a b, [b], [],] b", CELLS + "a (cons (a b) (cons (cons b nil) (cons nil nil))) b")
same(CELLS + r"[\x.x, let c = a in c, y => y, a(a, b)]",
     CELLS + r"cons (\x.x) (cons (let c = a in c) (cons (\y.y) (cons (a a b) nil)))")
same(PRELUDE + r"[\cons.[1]]", PRELUDE + r"cons (\cons.cons 1 nil) nil")
same(PRELUDE + "id\n[I]", PRELUDE + "id; cons I nil")
same(PRELUDE + "λxy.[xy,y]", PRELUDE + "λxy.cons(xy)(cons y nil)", *LETTERS)
same("nil = 0; []", "nil = 0; nil")
says("cons = 0; [1]", "unbound name 'nil'", *OPEN)
says("cons nil [1]", "'cons a (cons b nil)'", *OPEN)
says("[1, 2\nx = 3", ":1:1: error: this '[' is never closed")
says("x[x := 1]", "substitution")
says("[1; 2]", "expected ',' or ']'")
says("[1,,2]", "expected a term")
says("[1)", "never closed")
says("1]", "closes nothing")
says("[[0, 0]]", "no lists", *FROM_0)
says("λ[1]", "no lists", *FROM_1)
says("[λ0 0]", "abstraction", *FROM_0, status=0)
same("[[1 0]]\nλ0", "λλ1 0\nλ0", *FROM_0)
tap.equal(convert("[1] [2]").err.count("error"), 1, "a missing cons and nil are one error")

(FOLDER / "checked.lam").write_text("one = 1\nbad = [1]\nmissing == one\n")
same("a == \\x.x\na = 1\nlet b = a in b\n  == 2\na", "a = 1; a")
same("main = 1; main == 1", "main = 1")
same("λ1 == λλ21\nλ1", "λ1", *FROM_1)
same("ab = λx.x; abab == ab; ab", "ab = λx.x; ab", *LETTERS)
says('import "checked.lam"; one', "warning: unbound name 'cons'", status=0, unsaid="missing")
says('import "checked.lam"; bad == 1; one', "error: unbound name 'cons'")
says("1 == two; 1", ":1:6: error: unbound name 'two'")
says(r"\x.x == x; 1", ":1:9: error: unbound name 'x'")
says("1 ==", "expected a term")
says("1 == 1", "assertions, but no term")
for text in ("1 == 1 == 1", "(1 == 1)", "f n = n == 0", "== 1"):
    says(text, "an item of its own")
tap.equal([line.split("'")[1] for line in convert("p == q\nd = r\ns\nt == 1").err.splitlines()
           if "error" in line], list("pqrst"), "errors come in the order of the text")

same("λλ1 21 2", "λλ1 2 1 2", *FROM_1)
same("λ" * 11 + "12 11", "λ" * 11 + "1 2 11", *FROM_1)
same("λ" * 12 + "10 010", "λ" * 12 + "10 0 1 0", *FROM_0)
same("λ000", "λ0 0 0", *FROM_0, *OPEN)
same("λ" + "1" * 30, "λ" + "1 " * 30, *FROM_1)
same("λ19", "λ_18", *FROM_1, *OPEN)
says("λ01", "--from debruijn0", *FROM_1, status=0)
says("λ02", "'0 2'", *FROM_0, *OPEN, status=0)
says("λλ10", "digit 0", *FROM_1)

says(r"(\f x.y.f y)", r"'\x.\y.'")
says(r"\f g.f.g", "only binders", unsaid="did you mean")
says(r"lambda f:(A -> B). f", "no types")
says(r"(<=) m n = m", "a name is made of")
says(r"\+.1", "a name is made of")
says("1 <= 2", "no operators", unsaid="a name is made of")
says("times 2 3", "the prelude calls it 'mul'")
says(PRELUDE + "three", "--open", unsaid="did you mean")
says(PRELUDE + "fliter", "did you mean 'filter'? (--open")
says(r"\xs.ys", "did you mean 'xs'?")
says("λ 2 1", "no binder", *FROM_1, unsaid="--from lam")
says(r"\0 0", "--from debruijn0 reads", *FROM_1)
says("00110", "no binder", "--from", "blc", unsaid="reads this")
says(r"\\x", "a name to bind", *OPEN, unsaid="reads this")
says("(λv.v w)", "--from lam", "--from", "sexp")
says(" \x07", "control character", unsaid="blc8")
same("f then", "(f) then", *OPEN)

for words, warns in ((['main = "yes"'], True), (['\\_."yes"'], False),
                     (['"yes"', r"\h t _.t"], False)):
    result = lamc("interp", "--io", "bytes", "-e", *words)
    tap.equal((result.status, "warning" in result.err), (0, warns), f"--io on {words}")

result = lamc("repl", stdin=PRELUDE + "twice f x =\n f (f x)\ntwice ==\n 2\nlength [1,\n2\n]\n")
tap.equal((result.out.split("  --")[0], result.err), ("\\f.\\x.f (f x)", ""),
          "the REPL waits for the rest")
tap.equal(lamc("-e", r"\x.x", "-O0", "-o", "identity", cwd=FOLDER).status, 0, "a program")
result = run(FOLDER / "identity", PRELUDE + "def double n = add n n; 1 == 1; sum [double 2, 3]",
             "--format", "nat")
tap.equal((result.out, result.err), ("7\n", ""), "reads the notations in its ARG")


def random_term(chance, scope, depth):
    """A term in the short notations, and the same term written out."""
    kind = chance.randrange(5) if depth else 0
    if kind == 0:
        return (chance.choice(scope),) * 2
    if kind == 1:
        parts = [random_term(chance, scope, depth - 1) for _ in range(chance.randrange(4))]
        return ("[" + ",\n".join(new for new, _ in parts) + "]",
                "".join(f"(cons {old} " for _, old in parts) + "nil" + ")" * len(parts))
    name, *names = chance.choices(["x", "y", "def", "cons", "nil", "long"], k=chance.randint(1, 3))
    a, b = (random_term(chance, inner, depth - 1) for inner in (
        scope + [name, *names] * (kind == 2), scope + [name] * (kind != 3)))
    if kind == 2:
        binders = "".join(f"\\{parameter}." for parameter in names)
        return (f"(let rec {name} {' '.join(names)} = {a[0]} in {b[0]})",
                f"(let {name} = {binders}{a[1]} in {b[1]})")
    return tuple(f"({f} {x})" if kind == 3 else f"(\\{name}.{x})" for f, x in zip(a, b))


chance = random.Random(1)
short, written = (PRELUDE + "\n".join(terms) for terms in zip(
    *(random_term(chance, ["I", "2"], 5) for _ in range(500))))
result, expected = (lamc("convert", "-", *flags, stdin=text)
                    for text, flags in ((short, PLAIN), (written, REC)))
tap.ok((result.status, result.out, result.err) == (0, expected.out, "") and
       result.out.count("\n") == 500, "random terms are what they are short for", result.err)

tap.done()
