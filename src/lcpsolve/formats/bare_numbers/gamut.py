"""GAMUT's default output: comments, then a line like `[2  1] : [ 0.5 3.0 ]` for each outcome."""

import re

import numpy as np

from lcpsolve.formats.text.decoding import line_at, without_comments
from lcpsolve.formats.text.hints import Hints
from lcpsolve.formats.text.limits import check_shape, require_two_players
from lcpsolve.formats.text.numerals import Numerals
from lcpsolve.formats.text.words import Words
from lcpsolve.model.errors import InputError
from lcpsolve.model.problems import Game

_PROFILE = r"\[ *+[0-9]{1,9}\s++[0-9]{1,9} *+\]"
_PAYOFFS = r"\[\s*+[^\s\[\]:]++\s++[^\s\[\]:]++\s*+\]"
_OUTCOMES = re.compile(rf"(?>\s*+{_PROFILE}\s*+:\s*+{_PAYOFFS})*+\s*")
_ACTIONS = re.compile(r"(?i)#\s*Actions:[ \t]*([0-9]{1,9})[ \t]+([0-9]{1,9})[ \t]*\n")
_PUNCTUATION = str.maketrans("[]:", "   ")


def read_gamut(content: str, hints: Hints) -> Game:
    body = without_comments(content)
    opening = body.index("[")
    players = len(body[opening + 1 : body.index("]")].split())
    require_two_players(players, line_at(body, opening))
    if declared := _ACTIONS.search(content):
        check_shape(int(declared[1]), int(declared[2]), line=line_at(content, declared.start()))
    well_formed = _OUTCOMES.match(body)
    assert well_formed is not None
    if well_formed.end() < len(body):
        cause = "expected an outcome of GAMUT, like [2 1] : [ 0.5 3.0 ]"
        raise InputError(cause, line=line_at(body, well_formed.end()))
    words = Words(body.translate(_PUNCTUATION), Numerals(hints.mark))
    outcomes = words.numbers(0, len(words), "numbers").reshape(-1, 4)
    profiles = outcomes[:, :2].astype(np.int64) - 1
    m, n = map(int, declared.groups() if declared else profiles.max(axis=0) + 1)
    check_shape(m, n)
    outside = ((profiles < 0) | (profiles >= (m, n))).any(axis=1)
    if outside.any():
        cause = f"there is no such outcome in a {m} × {n} game, whose actions count from 1"
        raise words.error(4 * int(np.argmax(outside)), cause)
    cells, order = np.unique(profiles @ (n, 1), return_index=True)
    if len(cells) < len(profiles):
        repeated = np.setdiff1d(np.arange(len(profiles)), order)[0]
        raise words.error(4 * int(repeated), "this outcome is listed twice; keep one")
    if len(cells) < m * n:
        i, j = divmod(int(np.setdiff1d(np.arange(len(cells) + 1), cells)[0]), n)
        cause = f"the outcome [{i + 1} {j + 1}] of this {m} × {n} game is missing"
        raise words.error(len(words), f"{cause}; is the file cut short?")
    A, B = (outcomes[order, column].reshape(m, n) for column in (2, 3))
    return Game(A, B, exact=True, source="GAMUT, a line for each outcome")
