#!/usr/bin/env -S PYTHONPATH=tests python3
"""lamc compare, on real programs. tests/cli/results_table.c has the ways that engines differ."""

import os
import re

from support import tap
from support.command import lamc, sanitized, scratch

ENGINES = ["interp", "c -O0", "c -O1", "c -O2", "llvm -O0", "llvm -O1", "llvm -O2",
           "native", "small", "run", "summaries"]
temporary = scratch()
os.environ["TMPDIR"] = str(temporary)


def rows(table):
    """The counts and the result of each engine."""
    found = re.findall(r"^(\w+(?: -O\d)?)((?: +(?:\d+|-|overflow)){8}) +[\d.-]+  (.*)$", table,
                       re.MULTILINE)
    return {name: (" ".join(counts.split()), result) for name, counts, result in found}


result = lamc("compare", "-e", r"\f.(\x.f x) (\y.y); (\t.t t) 2; (\x.x x) (\x.x x)",
              "--max-steps=1000", "--timeout=100")
first, second, loop = result.out.split("\n\n")
tap.equal({name: counts for name, (counts, _) in rows(second).items()},
          dict.fromkeys(ENGINES, "7 15 11 2 5 2 4 4"), "the counts of every engine")
tap.equal([name for name, (_, verdict) in rows(first).items() if "same order" in verdict],
          ["c -O0", "llvm -O0"], "the order of transitions")
for line in (r"normal form: \f.f (\y.y)", "c1+c2+c3+m = 7 <= (1+e)*|t| = 16",
             "c4+c5+c6 = 4 <= 2*(c1+c2+c3) = 12", "All 11 engines agree."):
    tap.contains(first, line, line)
tap.equal([verdict[:12] for _, verdict in rows(loop).values()], ["out of steps"] * 11, "a loop")
tap.equal((result.status, result.err), (3, ""), "which leaves nothing to compare")

result = lamc("compare", "-e", r"(\x.x x) (\x.x x); 2 2", "--cc", "no-such-cc", "--timeout=100",
              "--max-memory=64M", "--max-steps=100")
tap.ok(result.status == 2 and "no-such-cc" in result.err, "a missing compiler is trouble", result)
tap.equal([verdict for _, verdict in rows(result.out.split("\n\n")[1]).values()],
          ["the standard", *["not run"] * 8, "agrees", "agrees"],
          "the rest is shown, also after a limit")

if not sanitized():  # sanitizing so much code takes a minute
    result = lamc("compare", "-e", "2050", "-v", "--timeout=100")
    tap.equal((result.status, re.findall(r"^backend: (\w+)", result.err, re.M)),
              (0, ["c"] * 3 + ["llvm"] * 3 + ["native"] * 2),
              "each row runs its own back end, also where lamc would choose another")
result = lamc("compare", "-e", "2 2", "--timeout=100", env={"LAMC_TERM_BUDGET": "5"})
tap.ok([name for name, (_, verdict) in rows(result.out).items() if verdict == "not run"]
       == ["c -O1", "c -O2", "llvm -O1", "llvm -O2"] and "c -O1 is not run" in result.err
       and result.status == 0, "a row whose back end cannot take the term is not run", result)
result = lamc("compare", "-e", r"(\x.x x) (\x.x x); 2 2", "--timeout=0.2")
tap.equal([rows(table)["small"][1] for table in result.out.split("\n\n")],
          ["out of time", "agrees"], "a small program, which has no --timeout, is ended in time")

# A compiler that builds a program with the right counts and the wrong answer.
liar = scratch() / "liar"
liar.write_text("""#!/bin/sh
while [ "$1" != -o ]; do shift; done
cat > "$2" <<'END'
#!/bin/sh
echo wrong
echo '{"m":0,"e":0,"c1":0,"c2":1,"c3":1,"c4":1,"c5":0,"c6":0,"size":2}' >&2
END
""")
liar.chmod(0o755)
result = lamc("compare", "-e", r"\x.x", "--cc", liar)
tap.equal((result.status, rows(result.out)["c -O1"][1]), (1, "DIFFERENT normal form"),
          "a difference exits 1")
tap.equal(list(temporary.iterdir()), [], "no temporary files are left")
tap.done()
