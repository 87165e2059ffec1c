"""A cell is read whole or refused, and a row is played or named in a warning."""

from fractions import Fraction

import pytest
from formats.samples import THE_LCP, refusal
from formats.tables.readings import reading, zero_sum
from formats.tables.test_documents import GAME, ONE, markdown, tabular, typed


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        (r"$-\frac{-1}{2}$", Fraction(1, 2)),
        (r"$\frac{-3}{4}$", Fraction(-3, 4)),
        (r"$3\,000$", 3000),
        (r"$\overline{3}$", 3),
        ("- 4", -4),
        ("6 % & 9\n", 6),
        ("6% was 9\n", 6),
    ],
)
def test_latex_that_is_one_number(cell, value):
    assert reading(tabular(cell, 1, 8, 3)) == (zero_sum([[value, 1], [8, 3]]), "", {})


@pytest.mark.parametrize(
    "cell",
    [
        r"$0.\overline{3}$",
        r"$0.1\bar6$",
        r"$1\frac12$",
        r"$\frac{1}{2}3$",
        r"$1-\frac12$",
        r"$2\times10^3$",
        r"$\sqrt{2}$",
        r"$\pm1$",
        r"3\textsuperscript{1}",
        r"\textbf{3}4",
        "1 1/2",
    ],
)
def test_latex_that_is_more_than_a_number(cell):
    assert "is not a number" in refusal(tabular(cell, 1, 8, 3)).cause


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        (tabular(6, "1 \\\\%M & 9 & 9", 8, 3), ONE),
        (tabular(6, 1, 8, 3).replace("U", "10% tax"), ONE),
        (",L,R\n#1 bid,6,1\n#2 bid,8,3", ONE),
        ("P = {[6 4], [1 9]; [8 2], [3 7]};", GAME),
        ("P = {[6,4] [1,9]\n     [8,2] [3,7]};", GAME),
        (";L;R\nU;6 000;1 500\nD;800;3", zero_sum([[6000, 1500], [800, 3]])),
        (typed("6 000", "1 500", "2 000", 300), zero_sum([[6000, 1500], [2000, 300]])),
        ("6 000   1 500\n2 000   300", zero_sum([[6000, 1500], [2000, 300]])),
        ("q\n-4 -1\n\nM\n2 1\n0 1/2", THE_LCP),
        ("q,-4,-1\n\nM\n2,1\n0,1/2", THE_LCP),
        ("-4\n-1\n\n2 1\n0 1/2", THE_LCP),
        (r"\begin{tabular}{c}Entry\\&&Bo\\&&L&R\\Ann&U&6&1\\&D&8&3\end{tabular}", ONE),
    ],
)
def test_read_whole(text, meant):
    assert reading(text) == (meant, "", {})


@pytest.mark.parametrize(
    ("text", "word"),
    [
        (",L,R\n#top,9,9\nU,6,1\nD,8,3", "#top,9,9"),
        ("6 1\n8 3\n# 7 7", "# 7 7"),
        ("   L  R\nT  a  1-c\nU  6  1\nD  8  3", "'a' is taken as a name"),
        (",K,L,R\nU,\\sqrt2,6,1\nD,\\pi,8,3", "is taken as a name"),
    ],
)
def test_what_may_be_payoffs_is_not_left_out_in_silence(text, word):
    taken, message, _ = reading(text)
    assert (taken, word in message) == (ONE, True)


def test_mixed_numbers():
    assert "mixed number" in refusal(typed("1 1/2", 2, 3, "2 1/4")).cause
    assert "'1 1/2' is read as two" in reading("1 1/2   2\n3 1/4   4", kind="game").message


@pytest.mark.parametrize("table", [tabular, markdown, typed])
@pytest.mark.parametrize("cell", ["{},1,2", "{}, 1, 2", "({},1,2)"])
def test_three_payoffs_in_a_cell(table, cell):
    assert "three players" in refusal(table(*map(cell.format, (6, 1, 8, 3)))).cause


@pytest.mark.parametrize("table", [tabular, markdown, typed])
def test_textbook_cells_draw_one_line_at_most(table):
    taken, message, _ = reading(table("6,4", "1,9", "8,2", "3,7"))
    assert (taken, "\n" in message, len(message) < 100) == (GAME, False, True)


@pytest.mark.parametrize("corner", ["Price", "Cost", "Qux"])
def test_any_word_over_rising_numbers_raises_the_question(corner):
    assert reading(f"{corner},In,Out\n2,6,1\n4,8,3").offered["--names both"] == ONE


def test_an_underscore_on_the_diagonal():
    offered = reading("   a   b   c\na  _   1  -2\nb -1   _   3\nc  2  -3   _").offered
    assert offered == {"--diagonal 0": zero_sum([[0, 1, -2], [-1, 0, 3], [2, -3, 0]])}


def test_variables_numbered_out_of_order():
    assert "out of order" in reading("z2,z1,q\n2,1,-4\n0,1/2,-1").message
    assert reading(",z2,z1,q\nw2,2,1,-4\nw1,0,1/2,-1") == (THE_LCP, "", {})
