#!/usr/bin/env -S PYTHONPATH=tests python3
"""The folders depend one way, as docs/architecture.md draws them."""

import re
from collections import defaultdict
from pathlib import PurePosixPath

from support import tap
from support.command import ROOT

# What each top folder may use: whole folders, or single headers.
USES = {
    "base": [],
    "frontend": ["base"],
    "runtime": ["base", "frontend"],
    "codegen": ["base", "frontend", "runtime"],
    "jit": ["base", "frontend", "runtime", "codegen/native.h", "codegen/profile.h"],
    "reference": ["base", "frontend"],
    "summary": ["base", "frontend", "runtime/engine.h", "runtime/counts.h"],
    "driver": ["base", "frontend", "runtime", "jit"],
    "cli": ["base", "frontend", "runtime", "codegen", "jit", "reference", "summary", "driver"],
    "web": ["base", "frontend", "runtime", "jit", "reference", "driver"],
}

MOST_FILES = 13


def fault(file, header):
    """Outside base/, a folder offers the headers at its top, and its sub-folders are private."""
    own, other = PurePosixPath(file), PurePosixPath(header)
    if own.parts[0] == other.parts[0]:
        return None
    if not {other.parts[0], header} & set(USES[own.parts[0]]):
        return "goes upward"
    return "is private" if len(other.parts) != 2 and other.parts[0] != "base" else None


tap.equal([fault("runtime/heap/a.c", header) for header in
           ("jit/jit.h", "frontend/read/reader.h", "base/os/pages.h", "frontend/code.h",
            "runtime/heap/spaces.h")],
          ["goes upward", "is private", None, None, None], "the check finds each fault")

sources = {str(path.relative_to(ROOT)): path.read_text(encoding="utf-8")
           for top in USES for path in sorted((ROOT / top).rglob("*.[ch]"))}
includes = [(file, header) for file, text in sources.items()
            for header in re.findall(r'^# *include "(.*)"', text, re.M)]
tap.ok(includes, "there are includes to check")
tap.equal([f"{file}: {header} {why}" for file, header in includes if (why := fault(file, header))],
          [], "every include keeps the layers")
tap.equal([f"{file}: {header}" for file, header in includes if header not in sources], [],
          "every include names its header from the root")

folders = defaultdict(list)
for file in sources:
    if file.endswith(".c"):
        folders[PurePosixPath(file).parent].append(PurePosixPath(file).name)
tap.equal([str(folder) for folder, names in folders.items() if len(names) > MOST_FILES], [],
          "no folder has many more than a dozen C files")
names = [name for found in folders.values() for name in found]
tap.equal([name for name in set(names) if names.count(name) > 1], [], "no two C files share a name")
tap.done()
