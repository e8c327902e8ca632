#!/usr/bin/env -S PYTHONPATH=tests python3
"""The folders depend one way, as docs/architecture.md draws them."""

import graphlib
import re
from collections import defaultdict
from pathlib import PurePosixPath

from support import tap
from support.command import LAMC, ROOT, run

# What each top folder may use: whole folders, or single headers. The small runtime's main takes two
# writers by themselves, as the whole printer would bring every format with it.
USES = {
    "base": [],
    "frontend": ["base"],
    "runtime": ["base", "frontend"],
    "codegen": ["base", "frontend", "runtime"],
    "jit": ["base", "frontend", "runtime", "codegen/native.h", "codegen/profile.h"],
    "reference": ["base", "frontend"],
    "summary": ["base", "frontend", "runtime/engine.h", "runtime/counts.h"],
    "driver": ["base", "frontend", "runtime", "jit", "frontend/print/term_writer.h",
               "frontend/print/word_writer.h"],
    "cli": ["base", "frontend", "runtime", "codegen", "jit", "reference", "summary", "driver"],
    "web": ["base", "frontend", "runtime", "jit", "reference", "driver", "cli/engines.h",
            "cli/course/assertion_check.h", "summary/base/number.h"],
}

MOST_FILES = 13

ISO_HEADERS = {f"{name}.h" for name in """assert complex ctype errno fenv float inttypes iso646
    limits locale math setjmp signal stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib
    stdnoreturn string tgmath threads time uchar wchar wctype""".split()}
LIBRARIES = ("gmp.h", "histedit.h", "llvm")

# Files may call each other in a circle only where they share one recursive job. The machine's
# transitions jump to each other, and a hot path goes through known and guessed heads in turn.
RECURSIVE = [{"backtrack.c", "environment.c", "input.c"}, {"known_heads.c", "guessed_heads.c"}]


def fault(file, header):
    """Outside base/, a folder offers the headers at its top, and its sub-folders are private."""
    own, other = PurePosixPath(file), PurePosixPath(header)
    if own.parts[0] == other.parts[0] or header in USES[own.parts[0]]:
        return None
    if other.parts[0] not in USES[own.parts[0]]:
        return "goes upward"
    return "is private" if len(other.parts) != 2 and other.parts[0] != "base" else None


def circle(edges):
    """Some circle among these pairs, or None. An edge from a node to itself does not count."""
    graph = defaultdict(set)
    for start, end in edges:
        graph[start] |= {end} - {start}
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


def place(file):
    """A folder's headers lie below its sub-folders, and its C files above them."""
    path = PurePosixPath(file)
    return f"{path.parent}/*{path.suffix}" if path.parent in parents else str(path.parent)


def calls():
    """The pairs of C files where the first uses a symbol of the second, from the built archives."""
    build = LAMC.parents[1]
    archives = [*build.glob("liblamc-*.a"), *build.glob("lib*/**/liblamc-runtime.a")]
    symbols = re.findall(r"\[(\w+\.c)\.o\]: (\w+) (\w)", run("nm", "-APg", *archives).out)
    homes = {name: file for file, name, kind in symbols if kind in "TDRB"}
    return {(file, homes[name]) for file, name, kind in symbols if kind == "U" and name in homes}


def job(file):
    return next((min(group) for group in RECURSIVE if file in group), file)


tap.equal([circle(["ab", "bc", "cc"]), set(circle(["ab", "bc", "ca"]))], [None, set("abc")],
          "the search for circles finds one")
tap.equal([fault("runtime/heap/a.c", header) for header in
           ("jit/jit.h", "frontend/print/sink.h", "base/os/pages.h", "frontend/code.h",
            "runtime/heap/spaces.h")],
          ["goes upward", "is private", None, None, None], "the check finds each fault")

sources = {str(path.relative_to(ROOT)): path.read_text(encoding="utf-8")
           for top in USES for path in sorted((ROOT / top).rglob("*.[ch]"))}
parents = {PurePosixPath(file).parents[1] for file in sources}
includes = [(file, header) for file, text in sources.items()
            for header in re.findall(r'^# *include "(.*)"', text, re.M)]
tap.ok(includes, "there are includes to check")
tap.equal([f"{file}: {header} {why}" for file, header in includes if (why := fault(file, header))],
          [], "every include keeps the layers")
tap.equal([f"{file}: {header}" for file, header in includes if header not in sources], [],
          "every include names its header from the root")

tap.equal(circle((place(file), place(header)) for file, header in includes), None,
          "no includes run in a circle between sub-folders")
uses = calls()
tap.equal(circle((job(user), job(used)) for user, used in uses), None,
          "no calls run in a circle between files")
tap.ok(("machine.c", "collector.c") in uses, "there are calls to check")

tap.equal([f"{file}: {header}" for file, text in sources.items()
           if not file.startswith(("base/os/", "web/wasm/"))
           for header in re.findall(r"^# *include <(.*)>", text, re.M)
           if header not in ISO_HEADERS and not header.startswith(LIBRARIES)], [],
          "only base/os/ includes system headers that are not ISO C")

types = defaultdict(set)
for file, text in sources.items():
    for name in re.findall(r"^(?:\} |typedef (?!struct \w+ \w+;)[^;]*?[ *])([A-Z]\w+);", text,
                           re.M):
        types[name].add(file)
tap.ok(types["Word"] == {"runtime/abi.h"}, "there are types to check")
tap.equal({name: files for name, files in types.items() if len(files) > 1}, {},
          "no two types share a name")

folders = defaultdict(list)
for file in sources:
    if file.endswith(".c"):
        folders[PurePosixPath(file).parent].append(PurePosixPath(file).name)
tap.equal([str(folder) for folder, names in folders.items() if len(names) > MOST_FILES], [],
          "no folder has many more than a dozen C files")
names = [name for found in folders.values() for name in found]
tap.equal([name for name in set(names) if names.count(name) > 1], [], "no two C files share a name")
tap.done()
