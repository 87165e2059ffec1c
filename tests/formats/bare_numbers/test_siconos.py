from fractions import Fraction
from math import inf

import pytest
from formats.samples import (
    LCP_FILES,
    MIXED_AS_ONE,
    MIXED_IN_PARTS,
    RELAY,
    THE_LCP,
    numbers,
    parsed,
    refusal,
)

from lcpsolve.model.errors import InputWarning
from lcpsolve.model.sparse import SparseMatrix

pytestmark = pytest.mark.filterwarnings("error")

PLAIN = LCP_FILES["dense.dat"].partition("\nExample")[0]
MIXED = [[[1, 2, 3], [4, 5, 6], [7, 8, 9]], [-1, -2, -3], [-inf, 0, 0], [inf] * 3]


def test_blocks_are_sparse_and_stored_by_columns():
    lcp = parsed("3\n1\n3\n3\n2 2 2\n2 3\n2 3\n3 2\n0 1 2\n0 1\n0 1 2 3 4\n1 .1\n7 8 9")
    assert isinstance(lcp.M, SparseMatrix)
    assert lcp.M.toarray().tolist() == [[1, 3, 0], [2, 4, 0], [0, 0, Fraction(1, 10)]]


@pytest.mark.parametrize(
    "text",
    [
        RELAY,
        RELAY + "\n2nd example of 2009\n",
        " ".join(RELAY.split()),
        LCP_FILES["blocks.dat"] + "-1 -Inf 0.5 3",
    ],
)
def test_a_relay_problem_keeps_its_bounds(text):
    assert numbers(parsed(text)) == [*THE_LCP[:2], [-1, -inf], [0.5, 3]]


@pytest.mark.parametrize("prose", ["1988 saw this one", "4.1.14 of the book", "# 1 2 3 4"])
def test_prose_may_open_with_numbers(prose):
    assert numbers(parsed(f"{PLAIN}\n{prose}")) == THE_LCP


@pytest.mark.parametrize(
    "text", [PLAIN + "1 2\n", RELAY + "1 2\nthe solution", f"1\n0\n1\n2\n{MIXED_AS_ONE}1 2"]
)
def test_numbers_that_are_left_over_are_pointed_out(text):
    with pytest.warns(InputWarning, match="not used: 2 numbers after"):
        parsed(text)


@pytest.mark.parametrize(
    "text",
    [
        f"1\n0\n1\n2\n{MIXED_AS_ONE}",
        f"0\n1\n1\n2\n{MIXED_IN_PARTS}",
        f"1\n1\n1\n2\n{MIXED_AS_ONE}{MIXED_IN_PARTS}",
        f"1 1 1 2\n{MIXED_AS_ONE}{MIXED_IN_PARTS}0.5 1 2 0\n",
        "1\n0\n1\n2\n0 1 3\n0 1\n1\n3\n3\n1 1 1\n3\n3\n2 1\n0 1\n0\n0\n1 4 7 2 5 8 3 6 9\n-1 -2 -3",
    ],
)
def test_a_mixed_problem_has_free_variables(text):
    assert numbers(parsed(text)) == MIXED


def test_free_blocks_may_stand_anywhere():
    text = "1\n0\n1\n2\n" + MIXED_AS_ONE.replace("0 1 3\n0 1", "0 1 2 3\n1 0 1")
    assert parsed(text).lower.tolist() == [0, -inf, 0]


def test_two_copies_that_differ_are_pointed_out():
    with pytest.warns(InputWarning, match="differ from M and q"):
        lcp = parsed(f"1\n1\n1\n2\n{MIXED_AS_ONE}{MIXED_IN_PARTS.replace('9', '0')}")
    assert numbers(lcp) == MIXED


@pytest.mark.parametrize("flags", ["1\n0", "1\n1", "0\n1"])
def test_a_mixed_problem_that_is_cut_is_refused(flags):
    text = f"{flags}\n1\n2\n" + MIXED_AS_ONE * int(flags[0]) + MIXED_IN_PARTS * int(flags[2])
    cuts = [i for i, letter in enumerate(text.rstrip()) if letter.isspace() and i > 12]
    assert all(refusal(text[:cut]).file == "file" for cut in cuts)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (RELAY.removesuffix(" 3\n"), "line 9: after q come 3 numbers"),
        (RELAY.replace("1/2", "-2"), "lower[0] is above upper[0]"),
        (RELAY.replace("-inf", "nan"), "line 9: 'nan' is not a finite number"),
        (
            "3\n1\n0\n3\n3\n3 3\n1 0 0\n0 1 0\n0 0 1\n-1 1 3\n0.1\n",
            "friction problem (1 contact in 3D)",
        ),
        ("2\n2\n1\n4\n4\n1 1 1\n4\n4\n2 1\n0 1\n0\n0\n" + "1.5\n" * 22, "friction"),
        ("3\n1\n0\n6\n6\n6 6\n" + "1 0 0 0 0 0\n" * 9, "friction"),
    ],
)
def test_faults(text, cause):
    assert cause in str(refusal(text))
