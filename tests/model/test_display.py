import dataclasses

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
