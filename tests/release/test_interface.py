"""Every public name, argument, field and flag of a release is still there. More may be added."""

import inspect
import json

import pytest
from release.observing import RELEASES, attributes, flags, parameters
from truth import GAMES

import lcpsolve

INTERFACES = {each.name: json.loads((each / "interface.json").read_text()) for each in RELEASES}


def released(part):
    """Runs a test for each entry of this part of each release's interface."""
    cases = [
        pytest.param(name, old, id=f"{release} {name}")
        for release, interface in INTERFACES.items()
        for name, old in interface[part].items()
    ]
    return pytest.mark.parametrize(("name", "old"), cases)


@pytest.mark.parametrize("interface", INTERFACES.values(), ids=INTERFACES)
def test_names(interface):
    assert {*interface["parameters"], *interface["attributes"]} <= set(lcpsolve.__all__)
    assert interface["statuses"].items() <= {s.name: s.value for s in lcpsolve.Status}.items()
    assert issubclass(lcpsolve.InputError, ValueError)


@released("parameters")
def test_signatures(name, old):
    function = getattr(lcpsolve, name)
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


@released("attributes")
def test_fields(name, old):
    assert set(old) <= set(attributes(getattr(lcpsolve, name)))


@released("flags")
def test_flags(name, old):
    assert set(old) <= set(flags(name))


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
