#!/usr/bin/env -S PYTHONPATH=tests python3
"""The commands in the `console` blocks of the README and the teacher's page print what is shown.

They run in order, in one folder that has examples/ and build/, with lamc on the PATH. Standard
error is shown with standard output. Times, which are written like 0.125, may differ. A line of
"..." stands for any lines.
"""

import os
import re
import shutil

from support import tap
from support.command import EXAMPLES, LAMC, ROOT, run, scratch

TIME = r"\b\d+\.\d{3}\b"


def transcripts(markdown):
    """Each command, with the lines shown under it. A line that ends in \\ or | goes on."""
    for block in re.findall(r"^```console\n(.*?)^```", markdown, re.M | re.S):
        for entry in re.split(r"^\$ ", block, flags=re.M)[1:]:
            yield re.split(r"(?<![\\|])\n", entry, maxsplit=1)


def steady(output):
    """The output without its times, and so without the padding that depends on their widths."""
    return "".join(" ".join(line.split()) + "\n"
                   for line in re.sub(TIME, "TIME", output).splitlines())


def matches(output, shown):
    pattern = "".join(r"(?:.*\n)*" if line == "...\n" else re.escape(line)
                      for line in steady(shown).splitlines(keepends=True))
    return re.fullmatch(pattern, steady(output))


folder = scratch()
shutil.copytree(EXAMPLES, folder / "examples")
(folder / "build").symlink_to(LAMC.parent.parent)
path = {"PATH": f"{LAMC.parent}{os.pathsep}{os.environ['PATH']}"}

pages = "".join((ROOT / name).read_text("utf-8") for name in ("README.md", "docs/teaching.md"))
for command, shown in transcripts(pages):
    result = run("bash", "-c", f"exec 2>&1\n{command}", cwd=folder, env=path)
    # A command that fails on purpose shows its message.
    tap.ok(matches(result.out, shown) and result.status in ((0, 1, 2, 3) if shown else (0,)),
           command, f"exit status {result.status}\ngot:\n{result.out}shown:\n{shown}")
tap.done()
