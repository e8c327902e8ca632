#!/usr/bin/env -S PYTHONPATH=tests python3
"""--format value: the vectors, the choices, and large results, on each kind of engine.

tests/engines/value-law.t checks that the text reads back.
"""

import json
from pathlib import Path

from support import engines, tap
from support.command import lamc, scratch

PRELUDE = 'import "prelude.lam"\n'
VALUE = ("--format", "value")
VECTORS = [json.loads(line) for line in Path("tests/data/values.jsonl").read_text().splitlines()]

for vector in VECTORS:
    results = {lamc(*command, "-e", vector["text"], *VALUE, *vector["flags"]).out
               for command in (["run"], ["interp"], ["run", "--summaries=only"])}
    tap.equal(results, {vector["value"] + "\n"}, vector["name"])

for description, text, flags, value in [
        ("a binder does not hide a definition", PRELUDE + r"\true.true (isZero 0) true", [],
         r"\true1.true1 true true1"),
        ("but keeps its name if that is not used", PRELUDE + r"\true.true 1 true", [],
         r"\true.true 1 true"),
        ("nor does it hide cons", PRELUDE + r"(\l cons.cons l cons) (range 1 2)", [],
         r"\cons1.cons1 [1] cons1"),
        ("nor a numeral", r"(\n 2.2 n 2) 2", [], r"\2_1.2_1 2 2_1"),
        ("a definition may hide a numeral", "2 = \\a.a a\n\\f x.f (f x)", [], r"\f.\x.f (f x)"),
        ("binders choose a numeral's name", "two = \\s z.s (s z)\n\\k.k two 2", [], r"\k.k two 2"),
        ("own definitions come first", PRELUDE + "mine = \\q.q\nS K K", [], "mine"),
        ("main is no name of its own result", PRELUDE + "main = pair 1 2", [], "pair 1 2"),
        ("eight are written out", PRELUDE + "toScott 8", [],
         "sSucc (" * 7 + "sSucc sZero" + ")" * 7),
        ("nine are counted", PRELUDE + "pair (toScott 9) 0", [], "pair (9 sSucc sZero) 0"),
        ("an argument may not use the pattern's binder", PRELUDE + r"\z.z z 1", [], r"\z.z z 1"),
        ("bytes that are not UTF-8", PRELUDE + r'"\xff!"', [],
         "pair (" + "pair false (" * 7 + "pair false false" + ")" * 8 + ' "!"'),
        ("escapes", r'"\0011\t\\\u2028é\x7f"', [], r'"\0011\t\\\u2028é\177"'),
        ("definitions that call each other", "a = \\x y.y x ((\\u v.u) y b)\nb = \\k.a\nb 1 2", [],
         "a 2"),
        ("--eta", PRELUDE + r"\x y.pair 2 x y", ["--eta"], r"\x.pair 2 x"),
        ("--unicode", r"\a.a 2 a", ["--unicode"], "λa.a 2 a"),
        ("a numeral that only summaries can count", "200 2", [], str(2 ** 200))]:
    tap.equal(lamc("run", "-e", text, *VALUE, *flags).out, value + "\n", description)

home = scratch()
(home / "a.lam").write_text("same = \\a.a a\nother = \\a.a a a\n")
(home / "b.lam").write_text("same = \\b.b b\nother = \\a.a\n")
tap.equal(lamc("run", "-e", 'import "a.lam"\nimport "b.lam"\n\\k.k k (\\a.a a) (\\a.a a a)',
               *VALUE, cwd=home).out, "\\k.k k same (\\a.a a a)\n", "an ambiguous name is not used")

TERMS = ["range 1 4", r'pair "hi" (toScott 2)', "isZero 1"]
VALUES = ["[1, 2, 3]", 'pair "hi" (sSucc (sSucc sZero))', "false"]
path = engines.source_file([PRELUDE, *TERMS])
for engine in engines.named("interp", "run", "c-O0", "c-O2", "llvm-O1"):
    program = engine.load(path)
    tap.equal(program.run(*VALUE).out.splitlines(), VALUES, f"{engine.name}: values")
    for jobs in ("-j1", "-j2"):
        records = program.run(*VALUE, "--batch", jobs).out.splitlines()
        tap.equal([json.loads(record)["result"] for record in records], VALUES,
                  f"{engine.name}: --batch {jobs}")

path = engines.source_file([PRELUDE, "reverse"])
for engine in engines.named("run", "c-O2"):
    program = engine.load(path)
    tap.equal(program.run(*VALUE, "[1, [], 3]").out, "[3, [], 1]\n",
              f"{engine.name}: a list in an ARG is the program's")
    tap.contains(program.run(*VALUE, "[1, 2]", "--batch").out, '"[2, 1]"',
                 f"{engine.name}: also under --batch")
    tap.contains(program.run("cons 1 nil").err, "unbound name 'cons'",
                 f"{engine.name}: an ARG with no list has no cons")
tap.equal(lamc("run", "-e", PRELUDE + "id", "cons = \\h t.t h; nil = \\a.a; [7]", *VALUE).out,
          "7\n", "an ARG's own cons and nil come first")

# Any quadratic step would keep these from ending.
result = lamc("run", "-e", PRELUDE + "6 10 (cons 2) nil", *VALUE, "--summaries=off")
tap.ok(result.out == "[" + ", ".join(["2"] * 10 ** 6) + "]\n", "a million numerals", result.err)
tap.equal(lamc("run", "-e", PRELUDE + "toScott (5 10)", *VALUE).out, "100000 sSucc sZero\n",
          "a deep constructor")
result = lamc("run", "-e", PRELUDE + r"\y f x.5 10 f y", *VALUE)
tap.ok(result.out == r"\y.\f.\x." + "f (" * 99999 + "f y" + ")" * 99999 + "\n",
       "a long term that is nearly a numeral", result.err)
tap.equal(lamc("run", "-e", "24 2", *VALUE, "--summaries=off", "--max-memory=32M").out,
          "16777216\n", "a numeral is not stored")
result = lamc("run", "-e", PRELUDE + "sIterate id 0", *VALUE, "--max-memory=32M")
tap.ok((result.status, result.out) == (3, "") and "--max-memory" in result.err,
       "an endless list meets the limit", result)

for text, status, out in [(r"\input.input (\h t z.z h (\y.y))", 0, "a"),
                          (r"\input.input (\h t z.z h (\y w.y w))", 0, "a"),
                          (r"\input z.z (\y.y) input", 2, "")]:
    result = lamc("run", "-e", text, "--io=bytes", stdin="abc")
    tap.equal((result.status, result.out), (status, out), f"the identity in an --io list: {text}")
tap.contains(lamc("run", "-e", "(\\s.s)\n(\\k.k k)", "--io=bytes").err, "indent",
             "a second term under --io")
tap.done()
