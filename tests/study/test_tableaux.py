"""The tableaux that are shown, against full tableaux pivoted here in fractions."""

import re
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from ties import degenerate_lps, games, general_lps, lcps
from truth import GAMES

import lcpsolve
from lcpsolve.pivoting.rules.catalog import RULES
from lcpsolve.solving.budget import Budget
from lcpsolve.views.blocks import Marked, Table
from lcpsolve.views.tableaux.methods import method_for
from lcpsolve.views.tableaux.path import show_tableaux
from lcpsolve.views.vocabulary import Vocabulary

LEXICOGRAPHIC = st.sampled_from(["lex", "wolfe", "lex-matrix"])
few = settings(max_examples=25)


class FullTableau:
    """Each row maps names to entries, and "value" to its right-hand side."""

    def __init__(self, A, b, structurals, slacks):
        self.slacks, self.basic = slacks, list(slacks)
        self.rows = [
            dict(zip(structurals, map(Fraction, row), strict=True))
            | {other: Fraction(other == slack) for other in slacks}
            | {"value": Fraction(value)}
            for row, value, slack in zip(A.tolist(), b, slacks, strict=True)
        ]

    def add_objective(self, name, costs):
        self.basic.append(name)
        self.rows.append({key: -Fraction(costs.get(key, 0)) for key in self.rows[0]})

    def pivot(self, entering, r):
        new = {key: entry / self.rows[r][entering] for key, entry in self.rows[r].items()}
        self.rows = [{k: row[k] - row[entering] * new[k] for k in row} for row in self.rows]
        self.rows[r], self.basic[r] = new, entering

    def vector(self, i):
        return [self.rows[i][key] for key in ("value", *self.slacks)]

    def check(self, table):
        assert [row[0] for row in table.rows] == self.basic
        assert {*table.headings, *self.basic} >= self.rows[0].keys()
        for i, cells in enumerate(table.rows):
            shown = dict(zip(table.headings, cells, strict=True))
            expected = dict(self.rows[i])
            if i < len(self.slacks):
                vector = self.vector(i)
                marker = next((k for k, entry in enumerate(vector) if entry), 0)
                expected |= {f"P{k}": entry for k, entry in enumerate(vector)}
                expected |= {"marker": marker, "lead": vector[marker]}
            for heading in shown.keys() & expected.keys():
                assert Fraction(shown[heading]) == expected[heading], (heading, i)

    def follow(self, table):
        """Checks the ratios and the marks, and makes the marked pivot."""
        self.check(table)
        (j,) = (j for j, heading in enumerate(table.headings) if isinstance(heading, Marked))
        (r,) = (i for i, row in enumerate(table.rows) if isinstance(row[j], Marked))
        entering, leaving, k = str(table.headings[j]), self.basic[r], table.headings.index("ratio")
        sign = -1 if entering == "z0" else 1
        ratios = {
            i: row["value"] / row[entering]
            for i, row in enumerate(self.rows[: len(self.slacks)])
            if sign * row[entering] > 0
        }
        assert {i: Fraction(row[k]) for i, row in enumerate(table.rows) if row[k]} == ratios
        best = sign * min(sign * ratio for ratio in ratios.values())
        tied = [i for i in ratios if ratios[i] == best]
        assert [i for i, row in enumerate(table.rows) if isinstance(row[k], Marked)] == tied
        if "z0" not in (entering, leaving):
            assert {"P1", "lead"} & set(table.headings)
            assert r == min(
                tied, key=lambda i: [x / self.rows[i][entering] for x in self.vector(i)]
            )
        self.pivot(entering, r)
        return entering, leaving


def shown(problem, rule, label=0):
    """Each tableau as its heading, its table and its commentary."""
    words, steps = Vocabulary(), []
    method = method_for(problem, words, label, None)
    show_tableaux(method, RULES[rule], words, Budget(), steps.append)
    return [step for step in steps if len(step) == 3 and isinstance(step[1], Table)]


def names(letter, count):
    return [f"{letter}{k + 1}" for k in range(count)]


@few
@given(games(largest=4), LEXICOGRAPHIC, st.integers(0, 7))
def test_both_tableaux_of_a_game_and_its_labels(game, rule, label):
    (m, n), label = game.shape, label % sum(game.shape)
    A, B = (payoffs + max(1 - payoffs.min(), 0) for payoffs in (game.A, game.B))
    full = {
        "Player 1": FullTableau(B.T, [1] * n, names("x", m), names("s", n)),
        "Player 2": FullTableau(A, [1] * m, names("y", n), names("r", m)),
    }
    *steps, first, second = shown(game, rule, label)
    assert len(steps) == lcpsolve.lemke_howson(game, label=label).pivots
    due = label
    for heading, table, text in steps:
        pair = full[heading.partition(": ")[2]].follow(table)
        labels = [int(name[1:]) - 1 + m * (name[0] in "sy") for name in pair]
        assert list(map(int, re.findall(r"(?:drops|picks up) label (\d+)", text))) == labels
        assert labels[0] == due
        due = labels[1]
    assert due == label
    full["Player 1"].check(first[1])
    full["Player 2"].check(second[1])


@few
@given(lcps(largest=5, entries=(-1, 0, 1, 2)), LEXICOGRAPHIC)
def test_the_tableaux_of_an_lcp(lcp, rule):
    n, tableaux = len(lcp.q), shown(lcp, rule)
    result = lcpsolve.solve(lcp, method="lemke")
    assert len(tableaux) == result.pivots + bool(result.pivots)
    matrix = -np.column_stack([lcp.M, np.ones(n, int)])
    full = FullTableau(matrix, lcp.q.tolist(), [*names("z", n), "z0"], names("w", n))
    for _, table, _ in tableaux[:-1]:
        full.follow(table)
    for _, table, text in tableaux[-1:]:
        full.check(table)
        ray = [heading for heading in table.headings if isinstance(heading, Marked)]
        assert len(ray) == ("ray" in text) == (result.status == "ray")
        assert all(row[name] <= 0 for name in ray for row in full.rows)


@few
@given(degenerate_lps(), LEXICOGRAPHIC)
def test_the_tableaux_of_an_lp_and_its_objective_row(lp, rule):
    (m, n), (*steps, (_, last, text)) = lp.A_ub.shape, shown(lp, rule)
    full = FullTableau(lp.A_ub, lp.b_ub.tolist(), names("x", n), names("s", m))
    full.add_objective("min", dict(zip(names("x", n), lp.c.tolist(), strict=True)))
    for _, table, _ in steps:
        full.follow(table)
    full.check(last)
    assert lcpsolve.solve(lp).status in text


@few
@given(general_lps(), st.sampled_from(list(RULES)), st.booleans())
def test_an_lp_with_equations_and_bounds_ends_at_its_objective(lp, rule, maximize):
    assume(len(lp.b_ub) + len(lp.b_eq))
    lp.maximize, lp.constant = maximize, 7
    result, (_, table, text) = lcpsolve.solve(lp), shown(lp, rule)[-1]
    values = {row[0]: Fraction(row[-1]) for row in table.rows}
    assert result.status in text
    assert (values.get("phase I", 0) > 0) == (result.status == "infeasible")
    if result.status == "optimal":
        assert values["max" if maximize else "min"] == result.objective


@pytest.mark.parametrize(
    ("rule", "heading", "cells"),
    [
        ("wolfe-1963", "marker", ["1", "1", "0"]),
        ("wolfe-1963", "lead", ["1/2", "2", "1"]),
        ("lex-generalized", "P1", ["1/2", "2", "0"]),
        ("gutnik", "estimate", ["1", "∞", "0"]),
    ],
)
def test_what_other_rules_hold_after_beales_first_pivot(rule, heading, cells):
    first, second, *_ = (table for _, table, _ in shown(lcpsolve.read(GAMES / "beale.json"), rule))
    assert [row[second.headings.index(heading)] for row in second.rows[:3]] == cells
    assert heading != "marker" or [row[-1] for row in first.rows[:3]] == ["0"] * 3


@pytest.mark.parametrize(
    ("rule", "reason"), [("lex", "P1 decides"), ("wolfe", "the highest marker decides")]
)
def test_a_tie_says_what_decides_it(rule, reason):
    text = shown(lcpsolve.read(GAMES / "beale.json"), rule)[0][2]
    assert text == f"x1 enters. s1 and s2 tie; {reason}. s2 leaves."
