"""Commands that a test talks to while they run: through pipes, or on a terminal."""

import os
import pty
import select
import signal
import subprocess
import time

PATIENCE = float(os.environ.get("LAMC_PATIENCE", 120))


def _default_signals():
    """What nohup or a shell's & has made this script ignore, its children would ignore too.

    SIGPIPE is left to Popen's restore_signals, so that a test can pass it on ignored.
    """
    for number in signal.valid_signals() - {signal.SIGKILL, signal.SIGSTOP, signal.SIGPIPE}:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())


def start(*argv, env=None, **options):
    """A process on three unbuffered pipes, which every signal reaches."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([str(word) for word in argv], bufsize=0, preexec_fn=_default_signals,
                            env=os.environ | (env or {}), **(pipes | options))


def finish(process):
    """Waits without feeding or draining it. Gives the status and standard error."""
    status = process.wait(PATIENCE)
    errors = process.stderr.read().decode()
    for pipe in (process.stdin, process.stdout, process.stderr):
        if pipe:
            pipe.close()
    return status, errors


def read_until(descriptor, wanted=None):
    """Reads until the wanted bytes have come, or the end. A hang raises an exception."""
    text = b""
    while wanted is None or wanted not in text:
        if not select.select([descriptor], [], [], PATIENCE)[0]:
            raise TimeoutError(f"waiting for {wanted!r} after {text[-500:]!r}")
        try:
            more = os.read(descriptor, 65536)
        except OSError:  # how a terminal says that its other side has closed
            break
        if not more:
            break
        text += more
    return text


def comes_true(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.01)
    return True


def wait_for(condition):
    if not comes_true(condition):
        raise TimeoutError("a condition never came true")


def process_state(pid):
    """The letter that ps shows, or "X" if it has gone."""
    try:
        with open(f"/proc/{pid}/stat") as about:
            return about.read().rpartition(")")[2].split()[0]
    except OSError:
        return "X"


class Terminal:
    """A command in the foreground of a terminal of its own."""

    def __init__(self, *argv, env=None):
        self.pid, self.descriptor = pty.fork()
        if self.pid == 0:
            _default_signals()
            os.execvpe(argv[0], argv, os.environ | {"TERM": "xterm", "NO_COLOR": "1"} | (env or {}))

    def type(self, text):
        os.write(self.descriptor, text.encode())

    def expect(self, text):
        """All that it has shown since the last call."""
        return read_until(self.descriptor, text.encode()).decode(errors="replace")

    def finish(self):
        """Gives the status and the rest of what it showed."""
        rest = read_until(self.descriptor).decode(errors="replace")
        os.close(self.descriptor)
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1]), rest


def screen(text):
    """The lines that stay on a terminal, where a return and an erase take a line away."""
    lines = [line.rpartition("\r\033[K")[2] for line in text.split("\r\n")]
    return lines if lines[-1] else lines[:-1]
