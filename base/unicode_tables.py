#!/usr/bin/env python3
"""Writes unicode_tables.h to standard output, from Python's copy of the Unicode database."""

import itertools
import sys
import unicodedata
from collections.abc import Callable, Iterable

CHARACTERS = [chr(code) for code in range(0x80, sys.maxunicode + 1)]
SCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉₊₋"


def name_class(character: str) -> int:
    """0 outside names, 1 for a letter or digit, and for a mark 2 plus its combining class."""
    category = unicodedata.category(character)
    if category.startswith("M"):
        return 2 + unicodedata.combining(character)
    return int(category.startswith("L") or category in ("Nd", "Nl") or character in SCRIPT_DIGITS)


def runs(classify: Callable[[str], int]) -> list[int]:
    """Each run of one class, as its first character above the 8 bits of the class."""
    return [ord(next(run)) << 8 | key for key, run in itertools.groupby(CHARACTERS, classify)]


def decompositions() -> list[tuple[int, int, int]]:
    """Each character with its canonical parts; the second is 0 if there is only one."""
    rows = []
    for character in CHARACTERS:
        parts = unicodedata.decomposition(character).split()
        if parts and not parts[0].startswith("<") and "CJK" not in unicodedata.name(character):
            rows.append((ord(character), int(parts[0], 16), int((parts + ["0"])[1], 16)))
    return rows


def write_array(comment: str, declaration: str, items: Iterable[str]) -> None:
    print(f"\n/* {comment} */\nstatic const {declaration} = {{")
    line = ""
    for item in items:
        if len(line) + len(item) >= 100:
            print(line)
            line = ""
        line += item + ","
    print(line + "\n};")


def main() -> None:
    rows = decompositions()
    composing = [index for index, (whole, _, _) in enumerate(rows)
                 if unicodedata.is_normalized("NFC", chr(whole))]
    print(f"/* Written by unicode_tables.py from Unicode {unicodedata.unidata_version}. */")
    print("#ifndef LAMC_FRONTEND_UNICODE_TABLES_H\n#define LAMC_FRONTEND_UNICODE_TABLES_H")
    print("\n#include <stdint.h>\n\n/* clang-format off */")
    write_array("Where each run of one class starts, above the 8 bits of that class.",
                "uint32_t unicode_runs[]", map(hex, runs(name_class)))
    write_array("A character and its one or two canonical parts.", "uint32_t unicode_parts[][3]",
                ("{%d,%d,%d}" % row for row in rows))
    write_array("The rows of unicode_parts that compose, in the order of their parts.",
                "uint16_t unicode_pairs[]",
                map(str, sorted(composing, key=lambda index: rows[index][1:])))
    print("/* clang-format on */\n\n#endif")


if __name__ == "__main__":
    main()
