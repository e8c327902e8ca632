#!/usr/bin/env -S PYTHONPATH=tests python3
"""The meaning of items, lets and imports, the other syntaxes, and the errors in each."""

import json
import os
import pty
import subprocess

from support import tap
from support.command import LAMC, lamc, scratch

FIX = r"(\f.(\x.x x) (\x.f (x x)))"
FOLDER = scratch()


def interp(text, *flags):
    return lamc("interp", "-", *flags, stdin=text, cwd=FOLDER)


def gives(text, lines, *flags):
    result = interp(text, *flags)
    tap.equal((result.status, result.out.splitlines(), result.err), (0, lines, ""), text[:70])


def refused(text, message, *flags):
    result = interp(text, *flags)
    tap.ok(result.status == 2 and message in result.err and not result.out, message, result)


def same(text, written_out, *flags):
    """The same term has the same size, normal form and counts."""
    result, expected = (interp(term, "--stats=json", *flags) for term in (text, written_out))
    tap.equal((result.status, result.out, json.loads(result.err)),
              (0, expected.out, json.loads(expected.err)), f"{text} is {written_out}")


same("3", r"\f.\x.f (f (f x))")
same("let a = 2; b = a a in b a", r"(\a.(\b.b a) (a a)) 2")
same(r"let f = \n.n 0 f in f (\z s.z)", rf"(\f.f (\z s.z)) ({FIX} (\f n.n 0 f))")
same("b = a a; unused = 9; a = 2; b a", "let a = 2; b = a a in b a")
same(r"f = \n.n 0 f; f (\z s.z)", r"let f = \n.n 0 f in f (\z s.z)")
same("main = 2 2", "let main = 2 2 in main")
same(r"\a.let a = a a in a", r"\a.(\a.a) (a a)", "--let", "plain")
same(r"\g.g let a = g in a a", r"\g.g ((\a.a a) g)")

gives("let a = 1\nlet b = 2\nlet c = 3\nin b c\na", ["9", "1"], "--format", "nat")
gives("let a = 2; b = 3\nb a;; a;", ["8", "2"], "--format", "nat")
gives("a =\n2\n\\f.\na f\n(a\na)", ["2", "4"], "--format", "nat")
gives("2\n2 = 3\n\\f.007 f", ["3", "7"], "--format", "nat")
gives("{- a {- b -} c -} /- /- -/ -/ /* /* */ \\x.x # -}", [r"\x.x"])
gives(r"\import lets int.import", [r"\import.\lets.\int.import"])
gives(r"(\x y.x y) y", [r"\y1.y y1"], "--open")
gives(r"\x.x", ["λx.x"], "--unicode")

for size in (2, 3, 7, 8, 9):
    ring = "".join(f"f{i} = \\n.n {i} f{(i + 1) % size}\n" for i in range(size))
    walks = "".join(f"f{i} ({i} (\\n z s.s n) (\\z s.z))\n" for i in range(size))
    gives(f"-- a ring of {size}\n{ring}{walks}", [str(2 * i % size) for i in range(size)],
          "--format", "nat")
gives(r"a = \n.n 1 b; b = \n.n c a; c = \n.n 2 d; d = \n.n 3 c; s = \n z s.s n; z = \z s.z;"
      "a (s z) (s z); c (s (s z)); b (s z)", ["3", "2", "1"], "--format", "nat")

for text in (r"\f.let f = \x.x 0 f in 0", r"f = 1; let f = \x.x 0 f in 0",
             'import "prelude.lam"; succ = \\x.x 0 succ; 0'):
    tap.ok(all(part in interp(text).err for part in ("warning", "--let")), f"a warning: {text}")
    gives(text, interp(text).out.splitlines(), "--let", "rec")
gives(r"let f = \x.x 0 f in 0", ["0"], "--format", "nat")
gives('import "prelude.lam"; succ = \\n.succ (succ n); succ 1', ["3"], "--let", "plain",
      "--format", "nat")

(FOLDER / "sub").mkdir()
for name, text in {"sub/a.lam": 'import "b.lam"\nimport "../c.lam"\na = b c\nnot read',
                   "sub/b.lam": 'import "../c.lam"\nb = c', "c.lam": "c = 2", "b.lam": "b = 5",
                   "ping.lam": 'import "pong.lam"', "pong.lam": 'import "ping.lam"',
                   "broken.lam": "\nx = y"}.items():
    (FOLDER / name).write_text(text)
gives('import "sub/a.lam"\nimport "c.lam"\na; b; c', ["4", "2", "2"], "--format", "nat")
gives('import "sub/a.lam"\nc = 3\na; c', ["4", "3"], "--format", "nat")
gives('import "sub/a.lam"; import "b.lam"; a', ["4"], "--format", "nat")
refused('import "sub/a.lam"; import "b.lam"; b', ":1:37: error: 'b' is ambiguous")
refused('import "ping.lam"; 0', "pong.lam:1:9: error: import cycle: ping.lam")
refused('import "none.lam"; 0', ':1:9: error: cannot find "none.lam"')
refused('import "sub"; 0', "not a regular file")
refused('import "broken.lam"; x', "broken.lam:2:5: error: unbound name 'y'")
refused("import prelude\n0", 'import "file.lam"')
refused('import "c.lam\n0', ":1:8: error: this '\"' is not closed")

gives("\\\\2 (2 1)\nλ.λ.1 \\3\n", [r"\a.\b.a (a b)", r"\a.\b.b (\c.a)"], "--from", "debruijn")
gives(r"\k 1 3", [r"\a.k a _2"], "--from", "debruijn", "--open")
refused(r"\\3", ":1:3: error: this index has no binder", "--from", "debruijn")
refused(r"\0", "indices start from 1", "--from", "debruijn")
gives("0010\n0000110\n", [r"\a.a", r"\a.\b.a"], "--from", "blc")
gives("00110", [r"\a._1"], "--from", "blc", "--open")
refused("00110", ":1:3: error: this index has no binder", "--from", "blc")
refused("0001 10\n", "the bits end before the term does", "--from", "blc")
refused("00x10", ":1:3: error: expected 0 or 1", "--from", "blc")
refused("0010", "need --from blc\n", "--from", "blc8")
for name, data in {"k.blc": b"0000110", "k.blc8": b"\x0c", "k.Blc": b"\x0c"}.items():
    (FOLDER / name).write_bytes(data)
    tap.equal(lamc("interp", FOLDER / name).out, "\\a.\\b.a\n", f"the extension of {name}")
tap.equal(interp("\x20", "--from", "blc8", "3", "--format", "nat").out, "3\n",
          "an argument is text also when the file is packed")

tap.equal(interp("\\f.\n\tf (f\ty)").err.splitlines()[1:], [" f (f y)", "      ^"], "a caret")
tap.equal(interp("a b\nc = d\na").err.count("error: unbound"), 4, "every unbound name is reported")
refused(r"\pq.p", r"did you mean '\p q.'?")
refused(r"\x y.xy", "did you mean 'x y'?")
refused(r"length = 0; \lens.lenght", "did you mean 'length'?")
refused(r"(\succ.succ) \zero.suc", "unbound name 'suc' (--open allows free names)")
refused(r"f = \x.f; 0", "a definition does not see itself", "--let", "plain")
refused("\\x.x (x\n  (x x)\n", ":1:6: error: this '(' is never closed")
refused("a = (0\nb = 1\nb", ":1:5: error: this '(' is never closed")
refused(r"\x.x)", ":1:5: error: this ')' closes nothing")
refused("()", ":1:2: error: expected a term")
refused("\\x.\n\n", ":1:4: error: expected a term, but the input ends")
refused(r"\.x", ":1:2: error: expected a name to bind")
refused(r"\\2 (2 1)", "indices need --from debruijn")
refused("0000011100111010", "needs --from blc")
refused("0 in 0", "this 'in' has no 'let'")
refused(r"\x.let a = x", "expected ';' or 'in'")
refused("let a = 0\n    b = 1\nin b", ":2:7: error: expected ';'")
refused("let f (x) = x", "a function is defined as 'f x y = ...'")
refused("a = 0\na = 1\na", ":2:1: error: 'a' is defined twice")
refused("a = 0", "no term and no 'main'")
refused("0 % note", "a comment starts with")

result = interp("\\x.x \x1b[2J\u202e\x07\udc9b")
tap.ok("U+001B" in result.err and all(c.isprintable() for c in result.err.replace("\n", "")),
       "control characters are not echoed", result)
result = interp("\\x." + "x " * 100000 + "y" + " x" * 100000)
lines = result.err.splitlines()
tap.ok(":1:200004:" in lines[0] and len(lines[1]) < 200 and lines[1][lines[2].index("^")] == "y",
       "of a long line only an excerpt is shown", result)


def on_terminal(**variables):
    ours, theirs = pty.openpty()
    env = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    subprocess.run([LAMC, "interp", "-e", "y"], stderr=theirs, env={**env, **variables})
    text = os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    return text


tap.ok(b"\x1b[" in on_terminal(TERM="xterm"), "colour on a terminal")
tap.ok(b"\x1b" not in on_terminal(TERM="xterm", NO_COLOR="1"), "none under NO_COLOR")
tap.ok("\x1b" not in interp("y").err, "none in a pipe")

tap.done()
