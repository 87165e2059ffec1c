from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lcpsolve.formats.text.numerals import Numerals, decimal_text
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import parse_number, reduced_fraction

SPELLINGS = [
    *[
        "0",
        "-0",
        "+3",
        "007",
        "4.",
        ".5",
        "-.5",
        "-0.0",
        "4E-1",
        ".5e1",
        "1D3",
        "−2",
        "6/4",
        "-6/3",
    ],
    *["1/-2", "0.5/2", "9" * 18, "9" * 19, str(2**63), str(-(2**63)), "0." + "0" * 17 + "1"],
    *["0." + "0" * 18 + "1", "0." + "9" * 18, "1/" + "9" * 19, "0" * 45 + "1", "1" * 60, "1e400"],
]
NOT_NUMBERS = ["", "-", ".", "/", "1/", "/2", "1/0", "1..2", "--1", "1-", "1_0", "٣", "1\0", "1 2"]


def in_bulk(words):
    """Padded, since a short list is read word by word."""
    padded = [*words, *["1"] * 40]
    return Numerals().array(padded, lambda index, cause: InputError(cause, line=index))[:-40]


def test_the_fast_path_gives_the_defined_values():
    assert in_bulk(SPELLINGS).tolist() == list(map(parse_number, SPELLINGS))


@pytest.mark.parametrize("word", NOT_NUMBERS)
def test_the_fast_path_refuses_what_is_no_number_and_says_where(word):
    with pytest.raises(InputError) as caught:
        in_bulk(["1"] * 20_000 + [word])
    assert caught.value.line == 20_000


@given(
    st.text("0019./-+e", max_size=6)
    | st.from_regex(r"-?[0-9]{1,21}[./][0-9]{1,21}", fullmatch=True)
)
def test_the_fast_path_agrees_with_the_definition(word):
    def outcome(read):
        try:
            return read(word)
        except InputError:
            return None

    assert outcome(lambda word: in_bulk([word])[0]) == outcome(parse_number)


def test_integers_are_int64_however_they_are_spelled():
    assert in_bulk(["1", "2.0", "6/3", "1e2"]).dtype == np.int64


def test_a_directly_built_fraction_is_an_ordinary_one():
    made = reduced_fraction(-3, 4)
    assert (made + 1, hash(made), repr(made)) == (Fraction(1, 4), hash(-0.75), "Fraction(-3, 4)")


@pytest.mark.parametrize(
    ("number", "places", "text"),
    [
        (Fraction(2, 3), 3, "0.667"),
        (Fraction(1, 8), 2, "0.12"),
        (Fraction(-1, 1000), 2, "0.00"),
        (Fraction(-7, 2), 0, "-4"),
        (Fraction(1, 3), 25, "0." + "3" * 25),
    ],
)
def test_rounding_is_exact(number, places, text):
    assert decimal_text(number, places) == text


def test_places_have_a_limit():
    assert decimal_text(Fraction(1, 3), 20_000) == "0." + "3" * 20_000
    with pytest.raises(InputError, match="--decimals is past the limit"):
        decimal_text(Fraction(1, 3), 10**9)
