"""Gambit's strategic-form files, with a payoff or an outcome body."""

import re
from collections.abc import Sequence
from itertools import islice
from operator import itemgetter

import numpy as np

from lcpsolve.formats.gambit.tokens import STRING, WORD, Tokens, string_text
from lcpsolve.formats.text.decoding import line_at
from lcpsolve.formats.text.hints import Hints
from lcpsolve.formats.text.limits import check_shape
from lcpsolve.formats.text.messages import plain, quoted
from lcpsolve.formats.text.numerals import Numerals, matrix_text
from lcpsolve.formats.text.words import Words
from lcpsolve.model.errors import InputError, warn
from lcpsolve.model.problems import Game
from lcpsolve.model.quotients import Quotients

_OUTCOME = re.compile(rf"\{{\s*{STRING}\s*({WORD})(?:\s*,\s*|\s+)({WORD})[\s,]*\}}\s*")


def read_nfg(content: str, hints: Hints) -> Game:
    tokens = Tokens(content, Numerals(hints.mark))
    title, players = tokens.header(version="1")
    line = tokens.line
    tokens.expect("{", "before the strategies")
    (m, rows), (n, columns) = _strategies(tokens), _strategies(tokens)
    tokens.expect("}", "after the two players' strategies")
    if min(m, n) == 0:
        raise InputError("a player has no strategies; each needs at least one", line=line)
    check_shape(m, n, line=line)
    tokens.skip_comment()
    if tokens.skip("{"):
        body, payoffs = "outcome", _outcome_body(tokens, m * n)
    else:
        words = Words(content[tokens.position :], tokens.numerals, tokens.line)
        words.need_exactly(0, 2 * m * n, f"payoffs for a {m} × {n} game")
        body, payoffs = "payoff", tokens.numerals.quotients(words.all, words.error)
    # The first player's strategy changes fastest.
    both = payoffs.rearranged(lambda part: np.ascontiguousarray(part.reshape(n, m, 2).T))
    A, B = (both.rearranged(itemgetter(player)) for player in (0, 1))
    source = f"Gambit .nfg, {body} body"
    return Game(
        A, B, rows=rows, columns=columns, players=players, title=title, exact=True, source=source
    )


def _strategies(tokens: Tokens) -> tuple[int, list[str] | None]:
    if tokens.next != "{":
        return tokens.whole("a player's number of strategies, or their names"), None
    names = tokens.strings("strategies")
    return len(names), names


def _outcome_body(tokens: Tokens, profiles: int) -> Quotients:
    outcomes, after = _outcomes(tokens)
    words = Words(after.content[after.position :], after.numerals, after.line)
    chosen = words.rest(0, profiles, "outcome numbers, one for each pair of strategies,")
    count = outcomes.shape[0] // 2 - 1
    wrong = (chosen < 0) | (chosen > count) | (chosen % 1 != 0)
    if wrong.any():
        raise words.error(
            int(np.argmax(wrong)), f"an outcome number must be a whole number from 0 to {count:,}"
        )
    # Outcome 0 stands last.
    return outcomes.rearranged(lambda part: part.reshape(-1, 2)[chosen.astype(np.int64) - 1])


def _outcomes(tokens: Tokens) -> tuple[Quotients, Tokens]:
    """All outcomes' payoffs, then the zeros of outcome 0, and a cursor just past their list.

    A large game has a million outcomes, so each is matched whole and not token by token.
    """
    content, start = tokens.content, tokens.position
    payoffs = _OUTCOME.split(content[start:])
    *between, tail = payoffs[::3]
    del payoffs[::3]
    position = len(content) - len(tail)
    if any(between):
        position = start
        while outcome := _OUTCOME.match(content, position):
            position = outcome.end()
    after = Tokens(content, tokens.numerals, position)
    if after.skip("{"):
        # This outcome did not match. Going through its tokens finds the words for why.
        after.string("the outcome's name")
        after.payoffs()
    after.expect("}", "after the outcomes")
    if any(between):
        raise after.unexpected("only outcome numbers after the list of outcomes")

    def error_at(index: int, cause: str) -> InputError:
        outcome = next(islice(_OUTCOME.finditer(content, start), index // 2, None))
        return InputError(cause, line=line_at(content, outcome.start(1 + index % 2)))

    return tokens.numerals.quotients([*payoffs, "0", "0"], error_at), after


def nfg_text(game: Game) -> str:
    _warn_of_names(game)
    m, n = game.shape
    named = any(game.rows) or any(game.columns)
    strategies = f"{_braced(game.rows)} {_braced(game.columns)}" if named else f"{m} {n}"
    header = f"NFG 1 R {string_text(game.title)} {_braced(game.players)} {{ {strategies} }}"
    # Stacking int64 with float64 would round the integers.
    dtype = game.A.dtype if game.A.dtype == game.B.dtype else object
    pairs = np.stack([game.A.T.astype(dtype), game.B.T.astype(dtype)], axis=-1)
    return f"{header}\n\n{matrix_text(pairs.reshape(n, 2 * m))}"


def _warn_of_names(game: Game) -> None:
    """The names are the user's, so they are written as they are."""
    labels = [plain(name) for name in (*game.players, *game.rows, *game.columns)]
    faults = {
        "Gambit misreads a backslash at the end of a name, or before another or a quote": [
            name for name in (plain(game.title), *labels) if re.search(r'\\([\\"]|\Z)', name)
        ],
        "Gambit refuses a name with blanks at an end, or two in a row": [
            name for name in labels if name != " ".join(name.split())
        ],
        "Gambit 16 refuses a name that is not ASCII": [
            name for name in labels if not name.isascii()
        ],
    }
    for cause, names in faults.items():
        if names:
            warn(f"{cause}, such as {quoted(names[0])}; rename it if the file is for Gambit")


def _braced(names: Sequence[str]) -> str:
    return f"{{ {' '.join(map(string_text, names))} }}"
