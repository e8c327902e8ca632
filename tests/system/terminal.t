#!/usr/bin/env -S PYTHONPATH=tests python3
"""The REPL on a terminal: pastes, completion, a shared history, and Ctrl-C in a pipeline."""

import os
import sys
import termios
from pathlib import Path

from support import tap
from support.command import LAMC, plain_posix, scratch
from support.interactive import Terminal, process_state, wait_for

home = scratch()
(home / "deep down").mkdir()
(home / "deep down" / "library.lam").write_text(r"\loaded.loaded")
ENV = {"HOME": str(home)}
LASTING = r"2 2 2 2 2 2 (\x.x) (\y.y)"
os.chdir(scratch())


def send(terminal, keys):
    wait_for(lambda: not termios.tcgetattr(terminal.descriptor)[3] & termios.ICANON)
    terminal.type(keys)


def session(*entries, before=()):
    """What a REPL shows for each entry, up to the next first prompt."""
    terminal = Terminal(*before, LAMC, "repl", env=ENV)
    terminal.expect("> ")
    shown = []
    for keys in entries:
        send(terminal, keys)
        shown.append(terminal.expect("\n> "))
    send(terminal, "\x15\n:q\n")
    return [*shown, terminal.finish()[1]]


def marked(text):
    return f"\033[200~{text}\033[201~"


for description, keys, answer in [
        ("a Tab that indents a paste", "(\\kx x.\n\tx)\n", "0\r\n  = \\kx.\\x.x"),
        ("a Tab after a word in a paste", "\\ke\t\tp. p\n", "0\r\n  = \\ke.\\p.p"),
        ("a marked paste", marked("(\\ke.\r\tke\t\r)\r"), "\\ke.ke"),
        ("a marked paste that is typed on from", marked("\\ke.ke\t") + "ke\n", "\\ke.ke ke"),
        ("an indented line of a marked paste", marked("\\a.a\r\r  a\r"), "\\a.a a"),
        ("a path in the home folder", ":l ~/deep\\ down/lib\t\n", "\\loaded.loaded"),
        ("a path with a space", f":load {home}/de\t\t\n", "\\loaded.loaded")]:
    shown = session("keep = \\a b.a\n", keys)[1]
    tap.contains(shown, f"\r\n{answer}\r\n> ", description)

shown = session(":load absent.lam\n", ":lo\t\n")
tap.contains(shown[1], "ad\r\n", "completion reads no further than the line")
tap.contains(shown[2], "\033[?2004l", "pastes are no longer marked when it leaves")

both = [Terminal(LAMC, "repl", env=ENV) for _ in range(2)]
for terminal in both:
    terminal.expect("> ")
for terminal, name in zip(both * 2, ("first", "second", "third")):
    send(terminal, f"{name}=0\n")
    terminal.expect("\n> ")
for terminal in both:
    send(terminal, "\x04")
    terminal.finish()
tap.equal((home / ".lamc_history").read_text().split()[-3:], ["first=0", "second=0", "third=0"],
          "two at once share the history")

for reader in ("exec cat", "trap '' INT; cat"):
    if reader == "exec cat" and plain_posix():
        tap.skip("Ctrl-C that ends the reader", "a plain stream cannot move to the terminal")
        continue
    for moment, keys, sign in (("a run", f"\\g. g ({LASTING})\n", "\\g.g"),
                               ("a wait", "1\n", "-- 1")):
        terminal = Terminal("sh", "-c", 'trap : INT; "$0" repl | sh -c "$1"', LAMC,
                            f"echo $$ > pid; {reader}", env=ENV)
        terminal.type(f"keep = \\a b.a\n{keys}")
        terminal.expect(sign)
        terminal.type("\x03")
        terminal.expect("^C")
        if reader == "exec cat":
            wait_for(lambda: process_state(int(Path("pid").read_text())) in "XZ")
        terminal.type("keep\n:q\n")
        tap.contains(terminal.finish()[1], "-- keep", f"Ctrl-C in {moment} of repl | {reader}")

shown = session("\\a.a\n", before=(
    sys.executable, "-c",
    "import os, sys; os.set_blocking(0, False); os.execv(sys.argv[1], sys.argv[1:])"))
tap.contains(shown[0], "\r\n\\a.a\r\n", "a terminal that was left non-blocking")
tap.done()
