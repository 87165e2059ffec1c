"""Every public name, argument, field and flag of the release is still there. More may be added."""

import inspect
import json
from pathlib import Path

import pytest
from release.observing import attributes, flags, parameters
from truth import GAMES

import lcpsolve

RELEASED = json.loads((Path(__file__).parent / "0557ae5/interface.json").read_text())


def test_names():
    assert {*RELEASED["parameters"], *RELEASED["attributes"]} <= set(lcpsolve.__all__)
    assert RELEASED["statuses"].items() <= {s.name: s.value for s in lcpsolve.Status}.items()
    assert issubclass(lcpsolve.InputError, ValueError)


@pytest.mark.parametrize("name", RELEASED["parameters"])
def test_signatures(name):
    function, old = getattr(lcpsolve, name), RELEASED["parameters"][name]
    new = parameters(function)
    positions = [[each[0] for each in listed if each[1]] for listed in (old, new)]
    assert positions[1][: len(positions[0])] == positions[0]
    defaults = {each[0]: each[2:] for each in new}
    assert [each for each in old if each[2:] not in ([], defaults.get(each[0], each[2:]))] == []
    # A call that names every old argument still binds, and so does one with the required alone.
    inspect.signature(function).bind(**{each[0]: None for each in old})
    inspect.signature(function).bind(**{each[0]: None for each in old if not each[2:]})


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("nash", [[[1, 0], [0, 2]], [[2, 0], [0, 1]]]),
        ("lemke_howson", [[[1, 0], [0, 2]], [[2, 0], [0, 1]]]),
        ("equilibria", [[[1, 0], [0, 2]], [[2, 0], [0, 1]]]),
        ("solve_lcp", [[[2, 1], [1, 2]], [-1, -1]]),
        ("linprog", [[-1], [[1]], [1]]),
        ("solve", [lcpsolve.LCP([[1]], [-1])]),
    ],
)
def test_the_keywords_that_solvers_share(name, arguments):
    options = {"rule": "wolfe", "exact": True, "max_pivots": 99, "time_limit": 600}
    assert getattr(lcpsolve, name)(*arguments, **options, on_pivot=id).status.answered


@pytest.mark.parametrize("name", RELEASED["attributes"])
def test_fields(name):
    assert set(RELEASED["attributes"][name]) <= set(attributes(getattr(lcpsolve, name)))


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_flags(command):
    assert set(RELEASED["flags"][command]) <= set(flags(command))


def test_a_rule_of_the_users_own():
    class Lexicographic:
        def __init__(self, basis, anchor):
            self.anchor = list(anchor)

        def choose(self, basis, entering, column, tied):
            assert len(basis.values) == len(basis.basic)
            assert all(basis.row_of[basis.basic[row]] == row for row in tied)
            for variable in self.anchor:
                tied = basis.least_ratio(tied, basis.column(variable), column)
            return tied[0]

    beale = lcpsolve.read(GAMES / "beale.json")
    own, named = (lcpsolve.solve(beale, rule=rule) for rule in (Lexicographic, "lex"))
    assert (own.status, own.pivots, own.objective) == ("optimal", named.pivots, -1.25)
