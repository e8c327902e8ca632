#!/usr/bin/env -S PYTHONPATH=tests python3
"""lamc test: its verdicts, its limits, and TAP that no input can forge."""

import re
import signal

from support import interactive, tap
from support.command import LAMC, lamc, run, scratch

PRELUDE = 'import "prelude.lam"\n'
# Both count up for ever, and look at each number, so no loop is proved. The second fills the stack.
SLOW = r"fix (\go n.even n (go (succ n)) (go (succ n))) 0"
GROWING = r"fix (\go n.isZero n n (go (succ n) n)) 1"
FOLDER = scratch()


def check(text, *options):
    """The timeout is long, so that a busy machine changes no verdict."""
    return lamc("test", "-", "--timeout", 120, *options, stdin=PRELUDE + text)


def verdicts(result):
    return result.status, re.findall(r"^(ok|not ok) \d", result.out, re.M)


result = check("S K K == I -- a law\nOmega\nmap succ {- each -} [1, 2]\n  == [2, 4]; 1 == I")
tap.equal((result.status, result.out, result.err), (1, """\
1..3
ok 1 - S K K == I
not ok 2 - map succ [1, 2] == [2, 4]
# <stdin>:4:1: the sides differ
#   left:  [2, 3]
#   right: [2, 4]
not ok 3 - 1 == I
# <stdin>:5:14: the sides differ
#   left:  1
#   right: I
""", ""), "a plan, each assertion's text, and a failure's place and values")
tap.equal(verdicts(check("1 == I", "--eta")), (0, ["ok"]), "--eta")
tap.equal(verdicts(check("100 4 == 200 2; Omega == Omega")), (0, ["ok", "ok"]),
          "as in equal, summaries decide, and a term equals itself")
tap.contains(check("3 3 3 == 1").out, "left:  7625597484987\n", "a vast numeral is shown")
left = re.search("left: +(.*)", check("range 0 400 == []").out)[1]
tap.ok(left.startswith("[0, 1, 2") and left.endswith("…") and len(left) == 1001,
       "a long value is cut", left)
tap.equal(verdicts(check("I a == a; a == b", "--open")), (1, ["ok", "not ok"]), "--open")

for term, options, cause in [
        ("Omega", [], r"it loops, and has no normal form: (\x.x x) (\x.x x) comes back"),
        ("forever 1", [], "it loops"), (SLOW, ["--timeout", 0.5], "out of time"),
        (SLOW, ["--max-steps", 10000], "out of steps: the limit is 10000"),
        (GROWING, ["--max-memory", "32M"], "out of memory")]:
    result = check(f"forever x = forever x; 1 == 1; {term} == true; 2 == {term}; K == true",
                   *options)
    tap.ok(verdicts(result) == (1, ["ok", "not ok", "not ok", "ok"]) and not result.err
           and f"left:  ({cause}" in result.out and f"right: ({cause}" in result.out,
           f"{term} {options} fails its own assertions and no other", result)
tap.equal(verdicts(check("mul 9 9 == 81\n" * 30, "--max-steps", 1000)), (0, ["ok"] * 30),
          "each assertion has the whole limit")

for text, message in [("2", "no assertion"), ("", "no assertion"), ("x == 1", "unbound"),
                      ("1 == ", "error"), ("999999999 == 1", "too large")]:
    result = check(text)
    tap.ok(result.status == 2 and not result.out and message in result.err, f"refuses {text!r}",
           result)
(FOLDER / "library.lam").write_text("one = 1; one == 2")
tap.equal(verdicts(lamc("test", "-e", 'import "library.lam"; one == 1', cwd=FOLDER)), (0, ["ok"]),
          "the assertions of an imported file are not checked")

# prove must count each of these as failed, and find no other line. A TODO would make one pass.
FORGED = [r'"# TODO" == 1', r'"\\# TODO" == 1', r'"\\\\# SKIP" == 1', "1 == 2 # TODO",
          r'"\nok 9\nBail out!" == 1', '1 {-\nok 9\n-} == 2', '1 ==\r 2', '"\x1b[2K\x0b\x0c" == 1',
          r'(\ok.ok) "1..1\r" == 1']
path = FOLDER / "a\nok 1 # TODO\nb.lam"
path.write_bytes("\n".join(FORGED).encode())
result = lamc("test", path)
lines = result.out.splitlines()
tap.ok(len(lines) == 1 + 4 * len(FORGED) and all(line.isprintable() for line in lines) and
       all(line.startswith(("not ok ", "# ")) for line in lines[1:]), "text stays in its line",
       result)
(FOLDER / "forged.tap").write_text(result.out, encoding="utf-8")
report = run("prove", "--norc", "--exec", "cat", FOLDER / "forged.tap").out
tap.ok(f"Tests: {len(FORGED)} Failed: {len(FORGED)})" in report and "Parse errors" not in report
       and "skipped" not in report, "and is no directive to prove", report)

process = interactive.start(LAMC, "test", "-e", f"{PRELUDE}1 == 1; {SLOW} == true; 2 == 2",
                            "--timeout", 1000)
interactive.read_until(process.stdout.fileno(), b"ok 1 - 1 == 1\n")
process.send_signal(signal.SIGINT)
tap.equal((interactive.read_until(process.stdout.fileno()), interactive.finish(process)[0]),
          (b"", -signal.SIGINT), "verdicts come as they are found, and Ctrl-C makes none up")

(FOLDER / "test").write_text("2 2; 2 2 == 4")
lamc("test", "-O0", "-o", "prog", cwd=FOLDER)
tap.equal(run(FOLDER / "prog", "--format", "nat").out, "4\n", "a file of that name is compiled")
tap.equal(verdicts(lamc("test", "test", cwd=FOLDER)), (0, ["ok"]), "unless it is the operand")
tap.done()
