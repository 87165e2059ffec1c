"""Output that cannot be written ends in one line or in silence."""

import os
import subprocess
import sys

import pytest
from harness import environment
from truth import GAMES

from lcpsolve.cli.main import main

SHORT = ["solve", GAMES / "chicken.nfg"]
LONG = ["generate", "random", "100"]  # More than a buffer holds.
HELP = ["solve", "--help"]

needs_a_full_disk = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")


def run(words, stdout, stderr=subprocess.PIPE):
    command, buffered = [sys.executable, "-m", "lcpsolve", *words], environment(PYTHONUNBUFFERED="")
    done = subprocess.run(command, env=buffered, stdout=stdout, stderr=stderr, text=True)
    return done.returncode, done.stderr


@needs_a_full_disk
@pytest.mark.parametrize("words", [SHORT, LONG, HELP])
def test_a_full_disk_is_one_line(words):
    with open("/dev/full", "w") as full:
        code, said = run(words, full)
    assert (code, said) == (2, "error: the output cannot be written: No space left on device\n")


@needs_a_full_disk
def test_with_nowhere_to_complain_the_exit_code_still_tells():
    with open("/dev/full", "w") as full:
        assert run(SHORT, full, full) == (2, None)
        assert run([*SHORT, "--verbose"], subprocess.DEVNULL, full) == (0, None)


def test_the_answer_comes_even_if_standard_error_is_closed(monkeypatch, capsys):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", None)
        assert main(["solve", "missing.nfg"]) == 2
        assert main(["solve", str(GAMES / "chicken.nfg"), "--format", "gambit"]) == 0
    assert capsys.readouterr().out.startswith("NE,")


@pytest.mark.parametrize("words", [SHORT, LONG])
def test_a_closed_pipe_is_silence(words):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe:
        assert run(words, pipe) == (141, "")
