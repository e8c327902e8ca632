#!/usr/bin/env -S PYTHONPATH=tests python3
# slow: it has each back end compile a large term, and builds the runtime for other targets
"""Who writes the code, how it jumps, and what it links with."""

import hashlib
import platform
import re
import shutil

from support import cases, engines, tap
from support.command import EXAMPLES, LAMC, ROOT, lamc, run, sanitized, scratch

folder = scratch()
output = folder / "program"
IS_X86 = platform.machine() == "x86_64"
CC = ["clang", *["-fsanitize=address,undefined"] * sanitized()]
RUNTIME, = LAMC.parents[1].glob("lib*/**/lamc/liblamc-runtime.a")


def compiled(*arguments, **options):
    """The result of a compile, and who has written the code."""
    result = lamc(*arguments, "-v", "-o", output, **options)
    return result, "".join(re.findall(r"^backend: (\w+)$", result.err, re.M))


def prints(*options):
    return run(output, "--format", "nat", *options).out


# A back end that is named is used. The log tells a back end's labels from those of lamc's emitter.
LARGE = ["-e", "(\\n. n) 5000"]
for named in ("c", "llvm", *["native"] * engines.HAS_EMITTER):
    result, backend = compiled(*LARGE, "--backend", named)
    kinds = engines.Program([output]).kinds("--format", "nat") - {"hot"}
    tap.equal((backend, kinds, prints(), "warning" in result.err),
              (named, {"native" if named == "native" else "compiled"}, "5000\n", False),
              f"--backend {named} compiles 10,000 nodes")
unasked = "native" if engines.HAS_EMITTER else "none"
for nodes, words, expected, limit in [
        (60_000, [], unasked, None), (60_000, ["--backend", "c"], unasked, 50000),
        (60_000, ["--backend", "llvm"], unasked, 50000), (300_000, [], "none", None),
        *[(300_000, ["--backend", "native"], "none", 262144)] * engines.HAS_EMITTER]:
    text = rf"(\u. 7) (\k. k {' '.join(['k'] * 50)} {nodes // 2})"
    result, backend = compiled("-e", text, *words)
    warned = re.search(r"warning: .* takes at most (\d+)", result.err)
    tap.equal((backend, warned and int(warned[1]), prints()), (expected, limit, "7\n"),
              f"{nodes} nodes with {words}: a warning only if the named back end is passed over")
for emit in ("c", "llvm", "asm"):
    result = lamc("-e", "1", "--backend", "native", "--emit", emit, "-o", output)
    tap.ok(result.status == 2 and "--backend" in result.err, f"native has no --emit {emit}", result)

vectors = cases.vectors()[:60] + cases.interpret([r"\f. 3 (\x. f x x) (" + "f " * 70 + "f)"])
for engine in engines.named("native-O0", "native-O1", "native-O2"):
    cases.check(engine, vectors[:-1], "vectors", "--format", "blc", stress=True)
    cases.check(engine, vectors[-1:], "long spine", stress=True)
    tap.equal(engine.load(EXAMPLES / "power.lam").run("3", "4", "--format", "nat").out, "81\n",
              f"{engine.name}: ARGs")

# Jumps. Only a knot's call of itself goes through a known info, so that hot labels can take over.
known = []
for example in sorted(EXAMPLES.glob("*.lam")):
    for level in ("-O1", "-O2"):
        text = lamc(example, level, "--emit", "ir").out
        knots = {info for info, label in re.findall(r"^info (\d+): (\w+)", text, re.M)
                 if f"knot {label}:" in text}
        indirect = set(re.findall(r"GO\(LABEL_OF\((\d+)\)\)", text))
        known += [(example.name, level, info) for info in indirect - knots]
tap.equal(known, [], "no other known label is entered through its info")
for level in ("-O1", "-O2"):
    text = lamc(EXAMPLES / "sort.lam", level, "--emit", "c", "-o", "-").out
    module = lamc(EXAMPLES / "sort.lam", level, "--emit", "llvm", "-o", "-").out
    targets = set(re.findall(r"GO\((at\w+)\)", text))
    tap.ok(targets and targets == set(re.findall(r"musttail call i32 @(at\w+)", module)),
           f"{level}: the C and the LLVM IR jump straight to the same labels", targets)

SPINE = ["-e", r"(\x. x x) (\f." + " f" * 40 + ")", "-O0"]
text = lamc(*SPINE, "--emit", "ir").out
steps = re.findall(r"^step \w+:\n(.*?)\n\n", text, re.S | re.M)
tap.ok(steps and all(re.search(r"STEP_TO\((lamc_variable\(.*\)|at\w+)\);$", step) for step in steps)
       and "STEP_TO(at" in text, "-O0: each step ends in a jump, a direct one if it can", text)
for backend in ("c", "llvm"):
    assembly = lamc("-e", r"(\x. x x) (\y. y)", "-O0", "--backend", backend, "--emit", "asm",
                    "-o", "-").out
    if IS_X86:
        tap.equal(len(re.findall(r"^\s+jmpq\s+\*", assembly, re.M)), 3,
                  f"-O0, {backend}: each exponential step is a jump of the processor")

# Objects link only with the runtime of their own release.
abi = re.sub(r"/\*.*?\*/|\s", "", (ROOT / "runtime/abi.h").read_text(encoding="utf-8"), flags=re.S)
version = int(re.search(r"abi_version_(\d+)", abi)[1])
tap.equal((version, hashlib.sha256(abi.encode()).hexdigest()[:12]), (3, "bcfaa10ab5f6"),
          "the ABI is as it was; if it has changed since a release, raise its version")
source, unit = folder / "old.c", folder / "old.o"
for callee, name in [("program_main", "lamc_object_is_from_another_release"),
                     (f"lamc_needs_the_runtime_of_abi_version_{version + 1}",) * 2]:
    source.write_text(f"int {callee}(void);\nint main(void) {{ return {callee}(); }}\n")
    result = run(*CC, source, RUNTIME, "-o", output)
    tap.ok(result.status != 0 and name in result.err, f"an object that calls {callee}", result)
for backend in ("c", "llvm", *["native"] * engines.HAS_EMITTER):
    for runtime, archive in (("full", RUNTIME),
                             ("small", RUNTIME.with_stem("liblamc-runtime-small"))):
        lamc("-e", "2 3", "--backend", backend, "--runtime", runtime, "--emit", "obj", "-o", unit)
        output.unlink(missing_ok=True)
        linked = run(*CC, unit, archive, "-o", output)
        tap.ok(linked.status == 0 and prints() == "9\n", f"{backend}, {runtime}: an object", linked)

# A C compiler for another target builds the runtime from its source.
for compiler, runtime, expected in [
        ("musl-gcc", "full", "native" if engines.HAS_EMITTER else "c"),
        *[("aarch64-linux-gnu-gcc", runtime, "c") for runtime in ("small", "full")] * IS_X86]:
    runner = ["qemu-aarch64"] * compiler.startswith("aarch64")
    what = f"--cc {compiler} --runtime {runtime}"
    if sanitized() or not all(map(shutil.which, [compiler, *runner])):
        tap.skip(what, "it needs that compiler, and gains nothing from the sanitizers")
        continue
    result, backend = compiled("-e", r"(\u. 3 4) 2100", "--cc", compiler, "--runtime", runtime)
    tap.ok(result.status == 0 and backend == expected and prints() == "64\n", what, result)
    if runner and runtime == "small":
        results = [compiled("-e", "1", "--cc", compiler, "--backend", name)[0]
                   for name in ("llvm", "native")]
        tap.ok(all(r.status == 2 and "use --backend c" in r.err for r in results),
               "LLVM and lamc's own emitter are refused for another processor", results)
tap.done()
