#!/usr/bin/env -S PYTHONPATH=tests python3
"""What worked with a release still works, and what was stored with it still opens.

tests/data/promises.jsonl holds what the first release, a8c4811, did, and from the file shared.lam
on, what the second, df5e33e, added. Its lines run in order, in one folder. Add to it with each
release, and change a line only to correct a wrong result.

    file, text    A file that a user wrote. Bytes that are not UTF-8 are held as surrogates.
    run, stdin    A command. LAMC, CC and RUNTIME stand for lamc, the C compiler and the library,
                  and CLOSED_TERMS for examples/closed-terms.
    status, out   Its exit code and its standard output.
    err           Its standard error, where that is a format. Otherwise `says` tells whether there
                  was a message, whose words are no promise.
    lines         In place of `out`: lines that the output has in this order, perhaps among others.
                  They match from their start, apart from spacing and times.
    save          The file that gets the recorded output, for later lines to read back.
"""

import json
import os
import re
import shlex

from support import tap
from support.command import DATA, EXAMPLES, LAMC, run, sanitized, scratch

SANITIZERS = ["-fsanitize=address,undefined"] if sanitized() else []
WORDS = {"LAMC": [LAMC], "CC": [*shlex.split(os.environ.get("CC", "clang")), *SANITIZERS],
         "RUNTIME": sorted(LAMC.parents[1].glob("lib*/**/lamc/liblamc-runtime.a"))[:1],
         "CLOSED_TERMS": [EXAMPLES / "closed-terms"]}


def steady(line):
    return " ".join(re.sub(r"\b\d+\.\d{3}\b", "TIME", line).split())


def has_lines(text, lines):
    rest = map(steady, text.splitlines())
    return all(any(found.startswith(steady(line)) for found in rest) for line in lines)


def keeps(promise, result):
    out = (has_lines(result.out, promise["lines"]) if "lines" in promise
           else result.out == promise["out"])
    err = result.err == promise["err"] if "err" in promise else bool(result.err) == promise["says"]
    return result.status == promise["status"] and out and err


folder = scratch()


def store(name, text):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_bytes(text.encode(errors="surrogateescape"))


for promise in map(json.loads, (DATA / "promises.jsonl").read_text(encoding="ascii").splitlines()):
    if "file" in promise:
        store(promise["file"], promise["text"])
        continue
    argv = [part for word in promise["run"] for part in WORDS.get(word, [word])]
    result = run(*argv, stdin=promise.get("stdin", ""), cwd=folder, env={"HOME": str(folder)})
    tap.ok(keeps(promise, result), ascii(shlex.join(promise["run"])), f"{result}\n{promise}")
    if "save" in promise:
        store(promise["save"], promise["out"])
tap.done()
