#!/usr/bin/env -S PYTHONPATH=tests python3
"""No include goes upward, or into the private part of another top folder."""

import re
from pathlib import PurePosixPath

from support import tap
from support.command import ROOT

# What each top folder may use. docs/architecture.md draws the same map.
USES = {
    "frontend": [],
    "lower": ["frontend"],
    "runtime": ["frontend", "lower"],
    "reference": ["frontend"],
    "summary": ["frontend", "runtime/engine.h"],
    "codegen": ["frontend", "lower", "runtime"],
    "cli": ["frontend", "lower", "runtime", "reference", "summary", "codegen"],
    "web": ["frontend", "lower", "runtime", "reference"],
}

# Sub-folders that serve their neighbours, and so may not know of them.
BELOW = {"runtime/heap": ("runtime/machine", "runtime/walker", "runtime/jit",
                          "runtime/process"),
         "frontend/base": ("frontend/read", "frontend/print", "frontend/graph"),
         "frontend/graph": ("frontend/read", "frontend/print")}
MOST_FILES = 13


def fault(file, header):
    own, other = PurePosixPath(file), PurePosixPath(header)
    if str(other.parent) in BELOW.get(str(own.parent), ()):
        return "goes upward"
    if own.parts[0] == other.parts[0]:
        return None
    if not {other.parts[0], header} & set(USES[own.parts[0]]):
        return "goes upward"
    return "is private" if len(other.parts) != 2 else None


tap.equal([fault("runtime/heap/a.c", header) for header in
           ("cli/command.h", "frontend/read/reader.h", "runtime/machine/machine.h",
            "frontend/code.h", "runtime/heap/heap.h")],
          ["goes upward", "is private", "goes upward", None, None], "the check finds each fault")

sources = {str(path.relative_to(ROOT)): path.read_text(encoding="utf-8")
           for top in USES for path in sorted((ROOT / top).rglob("*.[ch]"))}
includes = [(file, header) for file, text in sources.items()
            for header in re.findall(r'^# *include "(.*)"', text, re.M)]
tap.ok(includes, "there are includes to check")
tap.equal([f"{file}: {header} {why}" for file, header in includes if (why := fault(file, header))],
          [], "every include keeps the layers")
tap.equal([f"{file}: {header}" for file, header in includes if header not in sources], [],
          "every include names its header from the root")

folders = [PurePosixPath(file).parent for file in sources if file.endswith(".c")]
tap.equal([str(folder) for folder in set(folders) if folders.count(folder) > MOST_FILES], [],
          "no folder has many more than a dozen C files")
names = [PurePosixPath(file).name for file in sources if file.endswith(".c")]
tap.equal([name for name in set(names) if names.count(name) > 1], [], "no two C files share a name")
tap.done()
