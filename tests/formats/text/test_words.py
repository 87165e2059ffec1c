from hypothesis import given
from hypothesis import strategies as st

from lcpsolve.formats.text import words
from lcpsolve.formats.text.numerals import Numerals


@given(st.text("1é\0\x1b!  \n\n\t\x0b\x1c\x1f\x85\xa0\u2028"))
def test_words_are_counted_as_they_are_split(monkeypatch, text):
    monkeypatch.setattr(words, "_PIECE", 3)
    found = words.Words(text, Numerals())
    assert found.per_line.tolist() == [len(line.split()) for line in text.split("\n")]
    assert (len(found), found.first(2)) == (len(found.all), text.split()[:2])
