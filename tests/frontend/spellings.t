#!/usr/bin/env -S PYTHONPATH=tests python3
"""Files as people write them and as their editors save them."""

import json
import unicodedata

from support import tap
from support.command import DATA, lamc, scratch

FOLDER = scratch()


def interp(data, *flags, name="a term.lam"):
    (FOLDER / name).write_bytes(data)
    return lamc("interp", FOLDER / name, *flags, env={"LC_ALL": "C"})


for line in (DATA / "spellings.jsonl").read_text(encoding="utf-8").split("\n")[:-1]:
    case = json.loads(line)
    result = interp(case["text"].encode(), "--format", "blc", *case["flags"])
    if "error" in case:
        tap.ok(result.status == 2 and case["error"] in result.err, case["name"], result)
    else:
        tap.equal((result.status, result.out.split()), (0, case["normal_forms"]), case["name"])

CLEAN = ('-- déjà vu\nimport "thé vert.lam"\nfix = λété x\'.\n  été x\'\n'
         'fix\nlet 한 = λệ -> ệ in two 한\n')
PRINTED = "\\été.\\x'.été x'\n\\x.x\n"
(FOLDER / "thé vert.lam").write_text("two = 2", encoding="utf-8")

SAVED = {f"{encoding}{' with a mark' if mark else ''}": (mark + CLEAN).encode(encoding)
         for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
         for mark in ("", "\ufeff")}
for old, spellings in {
        "\n": ["\r\n", "\r", "\r\r\n", "\x85", "\u2028", "\u2029", " \n", "\n\f", "\n\ufeff"],
        " x'": ["\tx'", "\xa0x'", "\u2009x'", "\u202fx'", "\u3000x'", " \u200bx'", " x’", " 𝑥′"],
        "λ": ["\\", "𝛌", "𝜆", "𝝀", "𝝺", "𝞴", "＼"],
        "->": ["→"], " = ": [" := ", " ≔ "], "\nfix\n": ["\nﬁx\n", "\nfi\xadx\n"],
        '"thé vert.lam"': ["“thé vert.lam”"], "ệ in": ["e\u0302\u0323 in", "e\u0323\u0302 in"],
        "two 한\n": ["two 한\x1a", unicodedata.normalize("NFD", "two 한")]}.items():
    for new in spellings:
        SAVED[f"{ascii(old)} as {ascii(new)}"] = CLEAN.replace(old, new).encode()
SAVED["decomposed"] = unicodedata.normalize("NFD", CLEAN).encode()
SAVED["a lambda outside the BMP in UTF-16"] = CLEAN.replace("λ", "𝜆").encode("utf-16")
SAVED["a comment in a code page"] = CLEAN.encode().replace("déjà".encode(), b"d\xe9j\xe0")
for name, data in SAVED.items():
    result = interp(data)
    tap.equal((result.status, result.out, result.err), (0, PRINTED, ""), name)

tap.equal(interp("0010\r\n".encode("utf-16"), name="id.blc").out, "\\a.a\n", "BLC in UTF-16")

LETTERS = [chr(code) for code in [*range(0xC0, 0x250), *range(0x388, 0x3BB), *range(0x1E00, 0x2000)]
           if unicodedata.category(chr(code)) in ("Ll", "Lu")]
result = interp("".join(f"\\{letter}.{unicodedata.normalize('NFD', letter)}\n"
                        for letter in LETTERS).encode())
tap.equal(result.out, unicodedata.normalize("NFC", "".join(f"\\{c}.{c}\n" for c in LETTERS)),
          "Latin and Greek letters compose as by NFC")

for name, data, message in [
        ("a name in a code page", "\\é.é".encode("cp1252"), ":1:2: error: byte 0xE9 is not UTF-8"),
        ("a lambda in a code page", "λx.x".encode("cp1253"), "legacy code page"),
        ("a lambda lost to a code page", "λx.x".encode("cp1252", "replace"), "legacy code page"),
        ("UTF-8 encoded twice", "λx.x".encode().decode("cp1252").encode(), "legacy code page"),
        ("UTF-16 cut off", "\\x.x".encode("utf-16")[:-1], ":1:4: error: the file is UTF-16"),
        ("a dash for a comment", "\\x.x – id".encode(), "typeset dash"),
        ("columns after accents", "\\e\u0301.e\u0301 y".encode(), ":1:6: error"),
        ("lines that end in CR", b"\\x.\r\r y", ":3:2: error"),
        ("lines that end in CR LF", b"\\x.\r\n\r\n y", ":3:2: error"),
        ("columns in UTF-16", "𝜆x.y".encode("utf-16"), ":1:4: error")]:
    result = interp(data)
    tap.ok(result.status == 2 and message in result.err, name, result)

tap.done()
