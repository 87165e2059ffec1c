import math
from fractions import Fraction

import pytest
from formats.samples import MPS, numbers, parsed, refusal

from lcpsolve.model.errors import InputWarning
from lcpsolve.model.sparse import SparseMatrix

INF = math.inf
FIXED = """* names with blanks, a blank set name, and an objective that is not the first row
NAME          FIXED
ROWS
 G  ROW 1
 N  COST
 N  OTHER
 E  2
COLUMNS
    X 1       COST               .1    ROW 1              -1.
    X 1       OTHER              9.    $ a remark
    7         2                 1D3
RHS
              ROW 1              5.    2                   6.
BOUNDS
 MI           X 1
ENDATA
"""


def test_free_format():
    lp = parsed(MPS)
    assert numbers(lp) == [
        [-2, 1],
        [[1, 1], [-1, -1]],
        [4, -3],
        [],
        [],
        [0, 0],
        [2, INF],
        10,
        False,
    ]
    assert (lp.title, lp.variables, type(lp.A_ub)) == ("tiny", ("x", "y"), SparseMatrix)


def test_fixed_format():
    lp = parsed(FIXED)
    assert numbers(lp)[:6] == [[Fraction(1, 10), 0], [[1, 0]], [-5], [[0, 1000]], [6], [-INF, 0]]
    assert lp.variables == ("X 1", "7")


def test_set_names_may_be_absent():
    bare = MPS.replace(" b cap", " cap").replace(" r cap", " cap").replace("UP u", "UP")
    assert numbers(parsed(bare)) == numbers(parsed(MPS))


@pytest.mark.parametrize(
    ("kind", "width", "low", "high"),
    [("G", -2, 4, 6), ("L", -2, 2, 4), ("E", 2, 4, 6), ("E", -2, 2, 4)],
)
def test_ranges(kind, width, low, high):
    lp = parsed(MPS.replace("L cap", f"{kind} cap").replace("r cap 1", f"r cap {width}"))
    assert lp.b_ub.tolist() == [high, -low]


@pytest.mark.parametrize(
    ("lines", "lower", "upper"),
    [
        ("FR u x", -INF, INF),
        ("FR x", -INF, INF),
        ("MI u x 0\n UP u x 3", -INF, 3),
        ("LO u x -1e30\n PL u x", -INF, INF),
        ("UP u x Inf", 0, INF),
        ("FX u x .5", 0.5, 0.5),
        ("UP u x -1", 0, -1),
        ("BV u x", 0, 1),
        ("LI u x 2", 2, INF),
    ],
)
def test_bounds(lines, lower, upper):
    lp = parsed(MPS.replace("UP u x 2", lines), relax=True)
    assert (lp.lower[0], lp.upper[0]) == (lower, upper)


@pytest.mark.parametrize(
    "sense",
    ["OBJSENSE\n MAX", "OBJSENSE MAXIMIZE", "objsense\nmax", " OBJSENSE\n  MAX", "\tOBJSENSE MAX"],
)
def test_maximising(sense):
    lp = parsed(MPS.replace("ROWS", f"{sense}\nROWS"))
    assert (lp.maximize, lp.c.tolist(), lp.constant, lp.title) == (True, [-2, 1], 10, "tiny")
    assert parsed(MPS.replace("ENDATA", f"{sense}\nENDATA")).maximize


def test_every_line_may_be_indented():
    lp = parsed("".join(f"    {line}\n" for line in MPS.splitlines()))
    assert (numbers(lp), lp.title) == (numbers(parsed(MPS)), "tiny")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("ENDATA", "ENDATA\nENDATA\n* fine\n UP u y 0", "line 17: not used: the text after ENDATA"),
        ("ROWS", "OBJSENS\n MAX\nROWS", "line 2: not used: the lines between"),
    ],
)
def test_lines_in_no_section_are_pointed_out(old, new, cause):
    with pytest.warns(InputWarning, match=cause):
        assert numbers(parsed(MPS.replace(old, new))) == numbers(parsed(MPS))


def test_integer_variables_need_relax():
    text = MPS.replace(" x cost", " m 'MARKER' 'INTORG'\n x cost")
    text = text.replace("RHS", " m 'MARKER' 'INTEND'\nRHS")
    assert "line 7: 'x' is an integer variable" in str(refusal(text))
    assert "--relax" in refusal(text).cause
    assert parsed(text, relax=True).upper.tolist() == [2, 1]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("ENDATA\n", "", "line 13: the file ends without ENDATA"),
        ("y cost 1 cap 1", "y cost 1 cop 1", "line 7: there is no row 'cop'"),
        ("y cost 1 cap 1", "y cap 2 cap 1", "another value"),
        ("y cost 1 cap 1", "y cost 1\n x cap 3", "comes back"),
        ("UP u x 2", "UP u z 2", "no column 'z'"),
        ("UP u x 2", "SC u x 2", "semicontinuous"),
        ("ENDATA", "QUADOBJ\n x x 1\nENDATA", "more than an LP"),
        ("ENDATA", "ENDATA\nBOUNDS\n UP u y 0", "line 15: the BOUNDS section comes after ENDATA"),
        ("ENDATA", "ENDATA\n OBJSENSE MAX", "OBJSENSE section comes after ENDATA"),
        ("ENDATA\n", "ENDATA\n" + MPS, "keep one LP"),
        ("ENDATA", "ENDATA\nNAME tiny\nQMATRIX\n x x 1\nENDATA", "more than an LP"),
        ("ENDATA", " QUADOBJ\n x x 1\nENDATA", "more than an LP"),
        ("ROWS", "OBJSENSE\n MAX\n MIN\nROWS", "both MIN and MAX"),
        ("cap 4", "cap four", "'four' is not a number"),
        ("cap 4", "cap -1e30", "infinite"),
    ],
)
def test_faults(old, new, cause):
    assert cause in str(refusal(MPS.replace(old, new)))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("UP u x 2", "UP u x 2 $ the cap"),
        ("UP u x 2", "UP x 2 $cap\n PL u y $ no cap"),
        (" x ", " $x "),
        pytest.param("ROWS", "* a long preface\n" * 5000 + "ROWS", id="preface"),
    ],
)
def test_comments_change_nothing(old, new):
    assert numbers(parsed(MPS.replace(old, new))) == numbers(parsed(MPS))


def test_a_sense_that_only_a_comment_states_is_pointed_out():
    with pytest.warns(InputWarning, match="minimised despite"):
        lp = parsed("*SENSE:Maximize\n" + MPS)
    assert not lp.maximize
    assert "minimised despite" in lp.source
