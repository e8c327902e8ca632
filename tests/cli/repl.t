#!/usr/bin/env -S PYTHONPATH=tests python3
"""lamc repl, from a pipe and on a terminal."""

import signal
import termios

from support import tap
from support.command import LAMC, lamc, scratch
from support.interactive import Terminal, finish, read_until, screen, start, wait_for

LOOP = r"(\x.x x) (\x.x x)"
LASTING = r"2 2 2 2 2 2 (\x.x) (\y.y)"
home = scratch()
(home / "my file.lam").write_text("k = \\a b.a\nk k\n")

for description, lines, out, err in [
        ("a result is named", ["two = 2", f"loop = {LOOP}", r"(\x.x) two", r"\a.a a"],
         ["\\f.\\x.f (f x)  -- 2, two", r"\a.a a"], ""),
        ("an item may span lines", [r"id = \x.", "  x", "(id", "id)"], ["\\x.x  -- id"], ""),
        ("a name is defined again", ["a = 0", "b = a", "a = 1", "b"], ["\\f.\\x.x  -- 0, b"], ""),
        ("an error loses nothing", ["a = 0", "b = c", "a"], ["\\f.\\x.x  -- 0, a"], "'c'"),
        ("an unfinished item is reported", ["(0"], [], "error"),
        (":load", [":load my file.lam", "k"], [r"\b.\a.\b1.a", "\\a.\\b.a  -- k"], ""),
        (":load of a missing file", [":load absent.lam"], [], "absent.lam"),
        (":stats TERM", [r":stats (\x.x) (\x.x)", r"\y.y"], [r"\x.x", r"\y.y"],
         "m=1 e=1 c1=1 c2=1 c3=1 c4=1 c5=0 c6=0 total=6 size=5\n"),
        (":stats", [r"\x.x", ":stats", r"\x.x x", ":stats"], [r"\x.x", r"\x.x x"],
         "size=2\nm=0 e=0 c1=1 c2=1 c3=2 c4=1 c5=1 c6=1 total=7 size=4\n:stats is off\n"),
        (":l is still :load", [":l my file.lam"], [r"\b.\a.\b1.a"], ""),
        (":list", ["a = 0", "b = \\x.", "  x", "a = 1; c = 2", ":li"],
         ["b = \\x.", "  x", "a = 1; c = 2", "  -- a c"], ""),
        ("a command with only a comment", [":trace --view beta S K K"], [], "only a comment"),
        ("a pipe has no `it`", ["0", "it"], ["\\f.\\x.x  -- 0"], "'it'"),
        (":quit, cut short", [":q", "0"], [], ""),
        ("an unknown command", [":frob"], [], "':frob'"),
        ("a limit ends only the term", [LOOP, r"\x.x"], [r"\x.x"], "out of steps")]:
    result = lamc("repl", "--max-steps=1000", stdin="\n".join(lines), cwd=home)
    tap.ok((result.status, result.out.splitlines()) == (0, out) and err in result.err
           and bool(err) == bool(result.err), description, result)

tap.equal(lamc("repl", stdin=r":trace (\x.x) (\y.y)").out,
          lamc("trace", "-e", r"(\x.x) (\y.y)").out + "\\y.y\n", ":trace")
tap.contains(lamc("repl", stdin=":help").out, ":load FILE", ":help")
tap.contains(lamc("repl", stdin='import "prelude.lam"\nS K K').out, "-- I", "the prelude")
with open("/dev/full", "wb") as full:
    process = start(LAMC, "repl", stdout=full)
    process.stdin.write(b"1\n")
    tap.equal(finish(process)[0], 2, "a full disk ends it")

result = lamc("repl", stdin=f"{LOOP}\n0")
tap.ok("loops" in result.err and result.out.endswith("-- 0\n"), "a loop explains itself", result)

process = start(LAMC, "repl")
process.stdin.write(f"keep = 0\n\\f.f ({LASTING})\n".encode())
read_until(process.stdout.fileno(), b"\\f.f")
process.send_signal(signal.SIGINT)
out, err = process.communicate(b"keep\n")
tap.equal((process.returncode, out, err), (0, b"\n\\f.\\x.x  -- 0, keep\n", b"interrupted\n"),
          "Ctrl-C keeps the definitions")


def answer(terminal, keys, expected):
    """Types at a prompt, once the editor has the terminal."""
    wait_for(lambda: not termios.tcgetattr(terminal.descriptor)[3] & termios.ICANON)
    terminal.type(keys)
    return terminal.expect(expected)


terminal = Terminal(LAMC, "repl", env={"HOME": str(home), "LC_ALL": "C"})
terminal.expect("> ")
answer(terminal, "seventeen = λf.17 f; seventy = 70\n", "\n> ")
tap.contains(answer(terminal, "sev\t\t", "> sevent"), "sevent", "Tab adds what names share")
tap.contains(answer(terminal, "e\t\n", "))\r\n> "), "\n17  -- seventeen\r\n  = \\f.\\x.f (f",
             "Tab completes")


def shown(line):
    """The lines that a line of input is answered with."""
    return screen(answer(terminal, line + "\n", "\n> "))[1:-1]


shown('import "prelude.lam"')
tap.equal(shown("range 1 9"), ["[1, 2, 3, 4, 5, 6, 7, 8]"], "a terminal gets the value")
tap.equal(shown("sum it"), ["36"], "`it` is the last result")
shown("kept = it")
tap.equal(shown("3 3 3"), ["7625597484987"], "a huge numeral is a number")
tap.equal(shown("pair kept (K 1 it)")[0], "pair 36 1",
          "a definition keeps the `it` that it was given")
shown("it = 50")
shown("40")
tap.equal(shown("it"), ["50  -- it"], "`it` may be defined")
for term in ("range 0 400", "Y"):
    lines = shown(term)
    tap.ok(lines[0].endswith(" …") and 700 < len(lines[0]) < 810, f"{term} is cut", lines)
lines = shown(":trace S K K (pair 1 2)")
tap.ok(max(map(len, lines)) <= 80 and "…" in lines[3], ":trace fits the terminal", lines[:5])

answer(terminal, f"\\g.g ({LASTING})\n", "steps")
terminal.type("\x03")
tap.contains(terminal.expect("\n> "), "\\g.g …\r\ninterrupted",
             "Ctrl-C stops a run on a terminal, and shows how far it got")
answer(terminal, "\x04", "")
tap.equal(terminal.finish()[0], 0, "Ctrl-D leaves")

terminal = Terminal(LAMC, "repl", env={"HOME": str(home)})
terminal.expect("> ")
tap.contains(answer(terminal, "\x10", "y.y))"), LASTING, "the history lasts to the next time")
answer(terminal, "\x15\x04", "")
terminal.finish()
tap.done()
