"""Limits, callbacks, rules of the caller's own, and interruption."""

import _thread
import signal
import threading
from fractions import Fraction

import numpy as np
import pytest
from truth import GAMES

import lcpsolve
from lcpsolve.model import progress

MURTY = lcpsolve.generate("murty", 5)


@pytest.mark.parametrize(("n", "exact"), [(5, True), (11, False)])
def test_a_pivot_limit_is_exact(n, exact):
    lcp = lcpsolve.generate("murty", n)
    short, enough = (
        lcpsolve.solve(lcp, method="lemke", exact=exact, max_pivots=2**n + k) for k in (-1, 0)
    )
    assert (short.status, short.pivots, short.z) == ("pivot_limit", 2**n - 1, None)
    assert (enough.status, enough.pivots) == ("solved", 2**n)


@pytest.mark.parametrize(
    "file", ["inspection.nfg", "kostreva.json", "beale.json", "kuhn-poker.efg"]
)
def test_limits_are_results(file):
    problem = lcpsolve.read(GAMES / file)
    assert lcpsolve.solve(problem, time_limit=0).status == "time_limit"
    assert lcpsolve.solve(problem, max_pivots=0).status == "pivot_limit"


@pytest.fixture
def interruptible():
    """A process that a shell starts in the background ignores Ctrl-C."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_an_interrupt_reaches_a_compiled_run(interruptible):
    def interrupt_once_under_way(message):
        if message[0].isdigit() and "," in message and not interrupter.ident:
            interrupter.start()

    interrupter = threading.Thread(target=_thread.interrupt_main)
    endless = lcpsolve.generate("murty", 28)
    with progress.listening(interrupt_once_under_way), pytest.raises(KeyboardInterrupt):
        lcpsolve.solve(endless, method="lemke", exact=False, time_limit=60)


def test_on_pivot_sees_names_steps_ties_and_markers():
    pivots = []
    lcpsolve.solve_lcp([[2, 1], [1, 0]], [-2, -1], on_pivot=pivots.append)
    assert pivots[-1] == lcpsolve.Pivot(2, "z1", "z0", Fraction(1), ("z0", "w2"), {})
    lcpsolve.solve(lcpsolve.read(GAMES / "beale.json"), rule="wolfe", on_pivot=pivots.append)
    assert (pivots[2].ties, pivots[2].markers) == (("s1", "s2"), {"s1": 1, "x1": 2})


def test_float_steps_are_in_the_caller_s_units():
    M, q, exact, floats = np.diag(np.arange(1, 13) * 1000), -np.arange(1, 13), [], []
    lcpsolve.solve_lcp(M, q, on_pivot=exact.append)
    lcpsolve.solve_lcp(M, q, on_pivot=floats.append, exact=False)
    assert [pivot.step for pivot in floats] == pytest.approx([float(p.step) for p in exact])


def test_a_caller_s_rule_runs_and_must_pick_a_tied_row():
    class Last:
        def __init__(self, basis, anchor):
            pass

        def choose(self, basis, entering, column, tied):
            return tied[-1]

    class Wild(Last):
        def choose(self, basis, entering, column, tied):
            return 99

    assert lcpsolve.solve(MURTY, rule=Last).pivots == 32
    with pytest.raises(lcpsolve.InputError, match="not one of the tied rows"):
        lcpsolve.solve(MURTY, rule=Wild)


@pytest.mark.parametrize("rule", ["gutnik", "expand"])
def test_a_rule_that_needs_an_objective_is_refused_on_paths(rule):
    with pytest.raises(lcpsolve.InputError, match=f"{rule} is not defined for Lemke's"):
        lcpsolve.solve(MURTY, rule=rule)
    with pytest.raises(lcpsolve.InputError, match=f"{rule} is not defined for Lemke–Howson"):
        lcpsolve.nash([[1]], rule=rule)


@pytest.mark.parametrize(
    "options",
    [
        {"rule": "lexx"},
        {"max_pivots": -1},
        {"max_pivots": 1.5},
        {"time_limit": "1"},
        {"exact": "no"},
        {"on_pivot": 3},
        {"label": 0},
        {"pricing": "dantzig"},
        {"method": "other"},
    ],
)
def test_a_bad_option_is_named(options):
    with pytest.raises(lcpsolve.InputError, match=next(iter(options))):
        lcpsolve.solve(MURTY, **options)
