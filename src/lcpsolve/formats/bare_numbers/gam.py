"""GameTracer's .gam files, as GAMUT writes them: players, sizes, A by columns, B by columns."""

import math

import numpy as np

from lcpsolve.formats.bare_numbers.sections import Sections
from lcpsolve.formats.text.limits import check_shape, require_two_players
from lcpsolve.formats.text.words import Words
from lcpsolve.model.problems import Game

MOST_PLAYERS = 30
"""With two strategies each, more players would need a file far past the size limit."""


def gam_sections(words: Words) -> Sections | None:
    if gam_players(words) != 2:
        return None
    return Sections((3, len(words)), row=words.leading_sizes(3)[1])


def gam_players(words: Words) -> int:
    """The number of players if the words make a .gam file, else 0."""
    (players,) = words.leading_sizes(1) or [0]
    sizes = words.leading_sizes(1 + players)[1:] if players <= MOST_PLAYERS else []
    return players if sizes and len(words) == 1 + players + players * math.prod(sizes) else 0


def read_gam(words: Words) -> Game:
    players, m, n = words.sizes(0, 3, "sizes")
    require_two_players(players, words.line_of(0))
    check_shape(m, n, line=words.line_of(1))
    payoffs = words.rest(3, 2 * m * n, f"payoffs for a {m} × {n} game in .gam format")
    A, B = np.ascontiguousarray(payoffs.reshape(2, n, m).transpose(0, 2, 1))
    return Game(A, B, exact=True, source="GameTracer/GAMUT .gam")
