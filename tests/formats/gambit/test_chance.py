from fractions import Fraction

import pytest
from formats.samples import parsed, refusal
from hypothesis import given
from hypothesis import strategies as st

from lcpsolve.model.errors import InputWarning

pytestmark = pytest.mark.filterwarnings("error")


def lottery(written):
    actions = " ".join(f'"" {word}' for word in written.split())
    return f'EFG 2 R "" {{ "" "" }}\nc "" 1 "" {{ {actions} }} 0' + ' t "" 0' * len(written.split())


def chances(written):
    return list(parsed(lottery(written)).infosets[0].probabilities)


def fractions(written):
    return list(map(Fraction, written.split()))


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("0.3333333333333333 " * 3, "1/3 " * 3),
        ("0.7 0.2 0.10000000000000003", "7/10 1/5 1/10"),
        ("0.333333 0.0833333 0.583333", "1/3 1/12 7/12"),
        ("3.333333e-01 6.666667E-1 1e-30", None),
        ("1/3 0.6666667 0.0000000", "1/3 2/3 0"),
        ("0.1234567890123456 0.5432109876543210 0.3333322233333333", None),
    ],
)
def test_rounding_is_undone_and_noted(written, meant):
    found = chances(written)
    assert sum(found) == 1
    assert found == pytest.approx(fractions(written), rel=2e-6, abs=0)
    assert meant is None or found == fractions(meant)
    assert "rounded chance probabilities" in parsed(lottery(written)).source


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (".33 .33 .33", "1/3 " * 3),
        ("0.5 0.33 0.167", "1/2 1/3 1/6"),
        ("0.019 " * 53, "1/53 " * 53),
        (".03 .06 .08 .11 .14 .17 .14 .11 .08 .06 .03", " ".join(f"{k}/36" for k in "12345654321")),
    ],
)
def test_coarse_rounding_gets_a_warning_too(written, meant):
    with pytest.warns(InputWarning, match="line 2: rounded chance"):
        assert chances(written) == fractions(meant)


def test_a_sum_of_exactly_one_is_left_alone():
    assert chances("0.333 0.333 0.334") == fractions("0.333 0.333 0.334")
    assert parsed(lottery("0.333 0.333 0.334")).source == "Gambit .efg"


@pytest.mark.parametrize(
    ("written", "total"),
    [
        ("0.5 0.4", "0.9"),
        ("0.5 0.3 0.1", "0.9"),
        ("0.5 0.25 0.2", "0.95"),
        ("0.33 0.33 0.32", "0.98"),
        ("0.5000000000000000 0.4999999990000000", "0.9999999990000000"),
        ("1/3 1/3 1/4", "11/12"),
        ("50 50", "100"),
        ("0.0 0.0", "0.0"),
        ("1e-9999 0.5", "about 0.50000000000000000000"),
    ],
)
def test_anything_further_off_is_refused_with_its_sum(written, total):
    assert f"line 2: the chance probabilities sum to {total}, not 1" in str(
        refusal(lottery(written))
    )


@given(
    st.lists(st.integers(1, 99), min_size=2, max_size=8),
    st.sampled_from(["{:.16f}", "{!r}", "{:.9f}", "{:.8g}", "{:.18e}"]),
)
def test_printed_fractions_come_back(weights, style):
    written = " ".join(style.format(weight / sum(weights)) for weight in weights)
    meant = [Fraction(weight, sum(weights)) for weight in weights]
    assert chances(written) == (fractions(written) if sum(fractions(written)) == 1 else meant)
