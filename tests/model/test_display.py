import copy
import dataclasses
import importlib.metadata

import numpy as np
import pytest

import lcpsolve


def test_a_result_reads_well_and_is_frozen():
    result = lcpsolve.nash([[1, 0], [0, 2]])
    assert repr(result) == (
        "GameResult(status=solved, pivots=4, x=[2/3, 1/3], y=[2/3, 1/3], payoffs=(2/3, -2/3))"
    )
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.pivots = 0


def test_long_vectors_are_cut_and_long_numbers_are_not():
    assert "… 88 more]" in repr(lcpsolve.solve_lcp(np.eye(100), np.ones(100)))
    assert "1" + "0" * 5000 in repr(lcpsolve.nash([[10**5000]]))


def test_the_notebook_table_escapes_names():
    table = lcpsolve.solve(lcpsolve.Game([[1]], rows=["<b>&"], columns=["$a$"]))._repr_html_()
    assert "&lt;b&gt;&amp;: 1" in table and "<b>" not in table and "mathjax_ignore" in table


def test_a_list_of_equilibria_has_names_and_can_be_indexed():
    found = lcpsolve.equilibria(lcpsolve.Game([[1, 0], [0, 1]], [[1, 0], [0, 1]], rows="ab"))
    assert [found[0], found[1], found[-1]] == list(found) and found[1:] == found.equilibria[1:]
    assert found.names == (("a", "b"), ("", ""))


def test_a_notebook_shows_the_payoffs_as_they_were_solved_above_the_equilibria():
    A = np.array([[7, 0], [0, 7]])
    found = lcpsolve.equilibria(lcpsolve.Game(A, A, rows="ab", players=["Ann", "Bo"]))
    A[:] = 9
    html = found._repr_html_()
    assert html.index("Ann \\ Bo") < html.index(">7, 7<") < html.index(">1/2 a + 1/2 b<")
    assert "9, 9" not in html


def test_a_notebook_cuts_a_long_list():
    identity = np.eye(7, dtype=int)
    assert ">27 more<" in lcpsolve.equilibria(identity, identity)._repr_html_()


def test_showing_a_list_never_asks_about_degeneracy():
    class Guarded(lcpsolve.EquilibriaResult):
        def __getattribute__(self, name):
            assert name not in ("degenerate", "witness")
            return super().__getattribute__(name)

    found = copy.copy(lcpsolve.equilibria([[1, 1]]))
    object.__setattr__(found, "__class__", Guarded)
    assert "column 2" in found._repr_html_() and "nash_subsets" in repr(found)


def test_problems_show_their_data_in_a_notebook():
    assert ">0.1, -0.1<" in lcpsolve.Game([[0.1]])._repr_html_()
    assert ">-4<" in lcpsolve.LCP([[2]], [-4])._repr_html_()
    assert ">&lt;x&gt;<" in lcpsolve.LinearProgram([1], variables=["<x>"])._repr_html_()


def test_the_version():
    assert lcpsolve.__version__ == importlib.metadata.version("lcpsolve")
