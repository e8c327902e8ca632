"""The Test Anything Protocol for test scripts. A script makes checks, then calls done()."""

import sys

_results = []


def note(text):
    """Prints diagnostics on standard error, where prove shows them."""
    for line in str(text).splitlines():
        print("#", line, file=sys.stderr, flush=True)


def _report(passed, description, directive=""):
    _results.append(passed)
    description = " ".join(description.split()).replace("\\", "\\\\").replace("#", "\\#")
    print(f"{'ok' if passed else 'not ok'} {len(_results)} - {description}{directive}", flush=True)


def ok(passed, description, detail=""):
    """One check. The detail is shown only if it fails."""
    _report(bool(passed), description)
    if not passed:
        note(f"failed: {description}\n{str(detail)[:4000]}")
    return bool(passed)


def equal(got, expected, description):
    return ok(got == expected, description,
              f"     got: {repr(got)[:1900]}\nexpected: {repr(expected)[:1900]}")


def contains(text, part, description):
    return ok(part in text, description, f"{part!r} is not in {text!r}")


def skip(description, reason):
    _report(True, description, f" # SKIP {reason}")


def skip_all(reason):
    print(f"1..0 # SKIP {reason}")
    sys.exit(0)


def done():
    """Prints the plan and exits: with 0 if there were checks and all passed."""
    print(f"1..{len(_results)}")
    sys.exit(0 if _results and all(_results) else 1)
