"""The problem and the answer of `solve` as blocks, for Markdown and LaTeX."""

from itertools import groupby

from lcpsolve.cli.wording import Wording
from lcpsolve.model.problems import LinearProgram, Problem
from lcpsolve.model.results import GameResult, LCPResult, LPResult, Result, Status
from lcpsolve.views.blocks import Block, Heading, Listing, Table, records
from lcpsolve.views.problems import problem_table, title, variable_name


def problem_blocks(problem: Problem, wording: Wording) -> list[Block]:
    return [Heading(title(problem, wording)), problem_table(problem, wording, narrow=False)]


def answer_blocks(problem: Problem, result: Result, wording: Wording) -> list[Block]:
    """The words are those of the text. A solution's numbers go in a table."""
    lines = wording.result(result)
    if (table := _solution(problem, result, wording)) is not None:
        return [Heading(lines[0]), table, *wording.cuts(), lines[-1]]
    blocks: list[Block] = [Heading("Result")]
    for indented, group in groupby(lines, lambda line: line[:1] == " " if line else None):
        if indented:
            blocks.append(Listing(str(blocks.pop()), list(map(str.strip, group))))
        elif indented is not None:
            blocks.append(" ".join(group))
    return blocks


def _solution(problem: Problem, result: Result, words: Wording) -> Table | None:
    if isinstance(result, GameResult) and result.payoffs is not None:
        assert result.x is not None and result.y is not None
        players = [
            (words.player(k), words.number(result.payoffs[k]), words.mixture(k, strategy))
            for k, strategy in enumerate([result.x, result.y])
        ]
        return records(("player", "payoff", "strategy"), players)
    if isinstance(result, LCPResult) and result.z is not None and result.w is not None:
        z, w = result.z, result.w
        shown = range(words.how_many(len(z)))
        rows = [(str(i + 1), words.number(z[i]), words.number(w[i])) for i in shown]
        return records(("i", "z", "w"), rows, len(z))
    if isinstance(result, LPResult) and result.status == Status.OPTIMAL:
        assert isinstance(problem, LinearProgram) and result.x is not None
        x = result.x
        shown = range(words.how_many(len(x)))
        values = [(variable_name(problem, j, words), words.number(x[j])) for j in shown]
        return records(("variable", "value"), values, len(x))
    return None
