"""Control over what depends on the process: whether the core is compiled, and the time."""

import itertools
import os
import subprocess
import sys

from lcpsolve.model import clock
from lcpsolve.pivoting.jit import units


def interpret(monkeypatch):
    """Until the test ends, which then leaves the units as it found them."""
    monkeypatch.setattr(units._Process, "may_compile", False)
    for unit in units.UNITS:
        monkeypatch.setattr(unit, "code", None)


def tick(monkeypatch, seconds):
    """Each look at the clock takes so long, and nothing else takes any time."""
    looks = itertools.count()
    monkeypatch.setattr(clock, "now", lambda: next(looks) * seconds)


def environment(**variables):
    return {k: v for k, v in os.environ.items() if k != "NUMBA_DISABLE_JIT"} | variables


def python(code, *arguments, **variables):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, env=environment(**variables), capture_output=True, text=True)
