"""The games of lrsnash and of von Stengel: m and n, A by rows, B by rows."""

import re

from lcpsolve.formats.bare_numbers.sections import Sections
from lcpsolve.formats.text.limits import check_shape
from lcpsolve.formats.text.numerals import matrix_text
from lcpsolve.formats.text.words import Words
from lcpsolve.model.errors import warn
from lcpsolve.model.problems import Game


def lrsnash_sections(words: Words) -> Sections | None:
    match words.leading_sizes(2):
        case [m, n] if len(words) == 2 + 2 * m * n:
            return Sections((2, 2 + m * n, len(words)), row=n)
    return None


def read_lrsnash(words: Words) -> Game:
    m, n = words.sizes(0, 2, "sizes")
    check_shape(m, n, line=words.line_of(0))
    A, B = words.rest(2, 2 * m * n, f"payoffs after the sizes {m} {n}").reshape(2, m, n)
    return Game(A, B, exact=True, source=f"lrsnash or von Stengel game: sizes {m} {n}, A, then B")


def lrsnash_text(game: Game) -> str:
    text = bimatrix_text(game)
    # The long numbers are few, and only they are compared.
    if any(len(each) > 19 or int(each) >= 2**63 for each in re.findall(r"\d{19,}", text)):
        warn(
            "lrsnash misreads a numerator or denominator of 2⁶³ or more without a word; "
            "rescale the payoffs for it (lcpsolve reads the file right)"
        )
    return text


def bimatrix_text(game: Game) -> str:
    # The blank lines keep a game of two columns from looking like a table.
    return f"{game.shape[0]} {game.shape[1]}\n\n{matrix_text(game.A)}\n{matrix_text(game.B)}"
