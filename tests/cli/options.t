#!/usr/bin/env -S PYTHONPATH=tests python3
"""The command line: its spellings, its mistakes, and the pages that list it."""

import json
import re

from support import tap
from support.command import LAMC, ROOT, lamc, run, scratch

COMMANDS = [[], ["run"], ["interp"], ["compare"], ["trace"], ["check"], ["equal"], ["convert"],
            ["steps"], ["test"], ["repl"]]
PAGES = {name: (ROOT / name).read_text().replace("\\-", "-")
         for name in ("docs/commands.md", "docs/lamc.1")}
COMPLETE = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _lamc; echo "${COMPREPLY[*]}"'


def completions(*words, cwd=None):
    return run("bash", "-c", COMPLETE, ROOT / "cmake/lamc.bash", LAMC, *words,
               cwd=cwd).out.split()


for command in COMMANDS:
    name = " ".join(["lamc", *command])
    result = lamc(*command, "--help")
    tap.ok(result.status == 0 and result.out.startswith(f"Usage: {name} "), f"{name} --help",
           result)
    tap.ok(re.fullmatch(r"lamc \d+\.\d+\.\d+\n", lamc(*command, "--version").out),
           f"{name} --version")
    options = re.findall(r"^  (--[a-z-]+|-[a-zA-Z])", result.out, re.MULTILINE)
    for page, text in PAGES.items():
        tap.equal([option for option in options if option not in text], [],
                  f"{page} has the options of {name}")
    offered = {re.sub(r"\d$|=.*", "", word) for word in completions(*command, "-")}
    tap.equal(offered, set(options), f"completion offers the options of {name}")
    choices = re.findall(r"^  (--[a-z-]+) (\w+\|\S+)", result.out, re.MULTILINE)
    tap.equal([(option, "|".join(completions(*command, option, ""))) for option, _ in choices],
              choices, f"completion offers the choices of {name}")

folder = scratch()
(folder / "-two.lam").write_text("2\n")
(folder / "three.lam").write_text("3\n")
tap.equal(completions("run", "th", cwd=folder), ["three.lam"], "completion of a file")
tap.equal(completions("int", cwd=folder), ["interp"], "completion of a command")
tap.equal(completions("run", "--format", "=", "n"), ["named", "nat"], "completion after =")

for words in (["--format", "nat", "-e", "2 2"], ["-e", "2 2", "--format=nat"],
              ["-e2", "--format", "nat", "2"], ["--format=size", "--format=nat", "-", "2"],
              ["--format", "nat", "--", "-two.lam", "@-two.lam"],
              ["-e", "4", "--format=nat", "--max-memory", "1.5GiB", "--timeout", "99.5",
               "--max-steps", "18446744073709551615"]):
    result = lamc("interp", *words, stdin="2", cwd=folder)
    tap.equal((result.status, result.out, result.err), (0, "4\n", ""), " ".join(words))

for words, cause in [
        ([], "FILE is missing"), (["run"], "FILE is missing"), (["run", "-e"], "-e needs a value"),
        (["equal", "-e", "1"], "second FILE"), (["a.lam", "b.lam"], "too many: 'b.lam'"),
        (["repl", "x"], "too many"), (["-e1", "-O3"], "0|1|2"), (["-e1", "-o"], "needs a value"),
        (["-e1", "-o", ""], "takes PATH"), (["-e1", "--stats"], "unknown option '--stats'"),
        (["-e1", "--emit", "c", "--backend", "llvm"], "needs --backend c"),
        (["-e1", "--emit", "llvm", "--backend", "c"], "needs --backend llvm"),
        (["run", "absent.lam"], "absent.lam"), (["run", "-e1", "x"], "'x'"),
        (["run", "-e1", "@absent.lam"], "absent.lam"), (["run", "-e1", "--trace"], "-O0"),
        (["run", "-e1", "--formats"], "unknown option"), (["run", "-e1", "--format=na"], "named|"),
        (["run", "-e1", "--stats=xml"], "json"), (["run", "-e1", "--open=yes"], "no value"),
        (["run", "-e1", "--io", "bits", "--format", "nat"], "no --format"),
        (["run", "-e", "1; 2", "--io", "bits"], "one term"),
        *[(["run", "-e1", "--max-steps", bad], "whole number")
          for bad in ("", "-1", "1e6", " 1", "18446744073709551616")],
        *[(["run", "-e1", "--max-memory", bad], "512M") for bad in ("", "0", "-1G", "G", "4X")],
        *[(["run", "-e1", "--timeout", bad], "seconds")
          for bad in ("0", "-1", "nan", "inf", "1m")]]:
    result = lamc(*words, cwd=folder)
    tap.ok(result.status == 2 and not result.out and cause in result.err, f"refuses {words}",
           result)

result = lamc("interp", "-e", r"\f.(\x.f x) (\y.y)", "--stats")
tap.equal(result.err, "m=1 e=1 c1=2 c2=2 c3=2 c4=2 c5=1 c6=1 total=12 size=8\n", "--stats")
result = lamc("interp", "-e", r"\f.(\x.f x) (\y.y)", "--stats=json")
tap.equal(json.loads(result.err), dict(m=1, e=1, c1=2, c2=2, c3=2, c4=2, c5=1, c6=1, size=8),
          "--stats=json")
tap.done()
