#!/usr/bin/env -S PYTHONPATH=tests python3
"""lamc trace as latex and html: pdflatex compiles one, and Chromium drives the other."""

import html
import json
import os
import re
import shutil

from support import tap
from support.command import lamc, run, scratch

OMEGA = r"(\x.x x) (\x.x x)"
SOURCE = """\
-- </script><script>document.body.remove()</script> <!-- "&amp;
\\f.(\\a_b'.f a_b') (\\y.y)
(\\x.x x) (\\α.\\中.α (α 中))
"""

# Runs in the page, and leaves what it saw in an element of its own.
DRIVER = """<script>
const text = (selector) => document.querySelector(selector).textContent;
const press = (key, shiftKey = false) =>
  document.body.dispatchEvent(new KeyboardEvent("keydown", { key, shiftKey, bubbles: true }));
const set = (id, value, event) =>
  Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event(event));
const look = () => ["#counter", "#initial mark", "#environment", "#decoding"].map(text);
const seen = { source: text("#source"), title: text("#title") };
press("ArrowRight"); press("ArrowRight"); press("ArrowLeft"); seen.keys = look();
press("ArrowRight", true); seen.principal = look();
set("slider", 7, "input"); seen.slider = look();
press("End"); seen.legend = text("#legend");
seen.curves = [...document.querySelectorAll("#plot path")]
  .map((path) => path.getAttribute("d").split("L").length);
set("run", 2, "change"); seen.second = look();
document.body.append(Object.assign(document.createElement("samp"),
                                   { textContent: JSON.stringify(seen) }));
</script>"""

folder = scratch()
source = folder / "a <b>&%.lam"
source.write_text(SOURCE, encoding="utf-8")


def compiles(what, *options):
    if not shutil.which("pdflatex"):
        tap.skip(what, "pdflatex is not installed")
        return
    document = lamc("trace", "--format", "latex", *options).out
    (folder / "trace.tex").write_text(document, encoding="utf-8")
    result = run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "trace.tex", cwd=folder)
    tap.ok(result.status == 0 and "Overfull" not in result.out and "Output written" in result.out,
           f"pdflatex compiles {what}, and it fits", result.out[-2000:])


def drive(page):
    (folder / "page.html").write_text(page + DRIVER, encoding="utf-8")
    result = run("chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                 "--disable-background-networking", "--disable-component-update", "--disable-sync",
                 *["--no-sandbox"] * (os.geteuid() == 0), f"--user-data-dir={folder / 'profile'}",
                 "--dump-dom", (folder / "page.html").as_uri())
    found = re.search("<samp>(.*)</samp>", result.out)
    return json.loads(html.unescape(found[1])) if found else result.err


tap.contains(lamc("trace", "--format", "latex", source).out,
             r"3 & $\rightarrow_{\mathtt{m}}$ & $\mathit{f}$ & $\mathit{f}\;\allowbreak "
             r"\mathit{a\_b'}$", "a row of LaTeX, with a name as text")
letters = [chr(code) for code in (*range(0xC0, 0x180), *range(0x391, 0x3CA), *range(0x410, 0x420))]
names = " ".join(rf"(\a{letter}'₁.z)" for letter in letters if letter.isalpha() and letter != "λ")
compiles("small and wrapped tables", source, "--decode")
compiles("any letter", "-e", ";".join(rf"\z.z {name}" for name in names.split()), "--view", "beta")
compiles("a run that is cut", "-e", "3 3 3", "--view", "lsc")

for format_, steps, ending in (("latex", 200, "\\end{document}\n"), ("html", 1000, "</html>\n")):
    result = lamc("trace", "--format", format_, "-e", OMEGA)
    tap.ok(result.status == 3 and f"cut after {steps} steps" in result.err
           and "the default limit was reached" in result.out and result.out.endswith(ending),
           f"{format_} has a default limit, and says so in a whole document", result.err)
    tap.equal(lamc("trace", "--format", format_, "-e", "4 3", "--max-steps", 5000).status, 0,
              f"{format_}: --max-steps lifts it")

page = lamc("trace", "--format", "html", source).out
tap.equal((page.count("</script>"), "<!--" in page), (2, False), "no text ends a script element")
tap.equal(re.findall(r"https?:|src=|href=|url\(|@import", page), [], "the page is self-contained")
tap.ok(re.search(r"<style>[^<]+</style>", page), "and has its style sheet")
if shutil.which("chromium"):
    tap.equal(drive(page), {
        "source": SOURCE, "title": source.name,
        "keys": ["step 1 of 12", "(λa_b'.f a_b') (λy.y)", "▼f", "λf.(λa_b'.f a_b') (λy.y)"],
        "principal": ["step 3 of 12", "f a_b'", "[a_b'←λy.y]▼f", "λf.(f a_b')[a_b'←λy.y]"],
        "slider": ["step 7 of 12", "λy.y", "[a_b'←λy.y]▼f", "λf.(f (λy₁.y₁))[a_b'←λy.y]"],
        "legend": "╌ bound 3·(1+e)·|t|: 48━ commutative steps: 10━ of these, backtracking: 4",
        "curves": [13, 13, 13],
        "second": ["step 0 of 50", "(λx.x x) (λα.λ中.α (α 中))", "ε", "(λx.x x) (λα.λ中.α (α 中))"],
    }, "keys, slider, marks and plot in Chromium")
else:
    tap.skip("keys, slider, marks and plot in Chromium", "chromium is not installed")
tap.done()
