"""What a notebook shows of a problem or a result."""

from collections.abc import Sequence

from lcpsolve.model.problems import Game, Problem
from lcpsolve.model.results import EquilibriaResult, GameResult
from lcpsolve.views.blocks import Block, Heading, records
from lcpsolve.views.equilibria import completeness, equilibria_blocks
from lcpsolve.views.html import as_html
from lcpsolve.views.problems import payoff_table, problem_table, title
from lcpsolve.views.vocabulary import Vocabulary

_MOST_ROWS = 100


def problem_html(problem: object) -> str:
    assert isinstance(problem, Problem)
    words = Vocabulary()
    if isinstance(problem, Game):
        words = Vocabulary(problem.players, (problem.rows, problem.columns))
    source = [f"Read as: {problem.source}"] if problem.source else []
    table = problem_table(problem, words, narrow=False)
    return as_html([Heading(title(problem, words)), *source, table])


def result_html(result: object, fields: Sequence[tuple[str, str]]) -> str:
    """A game's result starts with its payoffs. `fields` has the text of each field."""
    blocks: list[Block] = []
    if isinstance(result, GameResult | EquilibriaResult):
        game = result._excerpt
        words = Vocabulary(("", "") if game is None else game.players, result.names)
        if game is not None:
            blocks.append(payoff_table(game, words))
        if isinstance(result, EquilibriaResult):
            blocks += equilibria_blocks(result, words, _MOST_ROWS)
            return as_html([*blocks, completeness(result, "stop_after")])
    return as_html([*blocks, Heading(type(result).__name__), records(("", ""), fields)])
