#!/usr/bin/env -S PYTHONPATH=tests python3
"""Programs that arrive on a pipe: slowly, without blocking, or with their input still to come."""

import os
import select
import subprocess
import time

from support import tap
from support.command import LAMC, lamc

ours, theirs = os.pipe()
os.set_blocking(ours, False)
process = subprocess.Popen([LAMC, "run", "-"], stdin=ours, stdout=subprocess.PIPE)
os.write(theirs, b"\\x.")
while select.select([ours], [], [], 0)[0] and process.poll() is None:
    time.sleep(0.01)
time.sleep(0.1)
os.write(theirs, b"x")
os.close(theirs)
tap.equal((process.communicate()[0], process.returncode), (b"\\x.x\n", 0),
          "a pipe that does not block is waited for")


def converse(flags, program, *exchanges):
    """Each answer must come while the pipe is still open."""
    process = subprocess.Popen([LAMC, "run", "-", *flags], stdin=subprocess.PIPE,
                               stdout=subprocess.PIPE, bufsize=0)
    process.stdin.write(program)
    answers = []
    for question, expected in exchanges:
        process.stdin.write(question)
        answer = b""
        while len(answer) < len(expected) and select.select([process.stdout], [], [], 60)[0]:
            piece = process.stdout.read(100)
            answer += piece or b"ended"
        answers.append(answer)
    tap.equal((answers, process.communicate()[0], process.returncode),
              ([expected for _, expected in exchanges], b"", 0), f"{program} with {flags}")


converse(["--from", "blc8", "--io", "bytes"], b"\x20", (b"one\n", b"one\n"), (b"\n1\n", b"\n1\n"))
converse(["--from", "blc", "--io", "bytes"], b"0010\r\n", (b"a b\n", b"a b\n"), (b"1\n", b"1\n"))
converse(["--from", "blc", "--io", "bits"], b"0010", (b" 0 1\n", b"01"), (b"\n11\n", b"11"))

tap.equal(lamc("run", "-", "--from", "blc", "--io", "bytes", stdin="0010\n1 0\nend").out,
          "1 0\nend", "a pipe that ends means what a file does")

tap.done()
