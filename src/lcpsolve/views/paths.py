"""Pivoting paths: each pivot of one, and where that of each label ends."""

from collections.abc import Sequence

from lcpsolve.model.results import GameResult, Pivot
from lcpsolve.views.answers import other_equilibria
from lcpsolve.views.blocks import Block, Group, records
from lcpsolve.views.vocabulary import Vocabulary

# A trace is printed as it happens, so its columns cannot be fitted to what is still to come.
_TRACE_ROW = "{:>5}  {:<8}  {:<7}  {:<12}  {:<16}  {}"
_TRACE_HEADINGS = _TRACE_ROW.format("pivot", "entering", "leaving", "step", "ties", "markers")


def trace_text(pivot: Pivot, label: int | None, words: Vocabulary) -> str:
    """The pivot's line, under the headings if it is the first."""
    ties = " ".join(pivot.ties) if len(pivot.ties) > 1 else ""
    markers = " ".join(f"{name}:{marker}" for name, marker in pivot.markers.items())
    cells = pivot.number, pivot.entering, pivot.leaving, words.number(pivot.step), ties, markers
    line = _TRACE_ROW.format(*cells).rstrip()
    if pivot.number > 1:
        return line
    return ("" if label is None else f"Label {label}\n") + f"{_TRACE_HEADINGS}\n{line}"


def path_blocks(results: Sequence[GameResult], words: Vocabulary) -> list[Block]:
    """A row for each label's Lemke–Howson path."""
    headings = "label", "pivots", words.player(0), words.player(1), "payoffs"
    rows = [(str(each.label), str(each.pivots), *_end(each, words)) for each in results]
    closing = Group([other_equilibria(words), "Every equilibrium shown was checked."])
    return [records(headings, rows)._replace(flush=True), closing]


def _end(result: GameResult, words: Vocabulary) -> tuple[str, str, str]:
    if result.x is None or result.y is None or result.payoffs is None:
        return f"{result.status}" + (f", period {result.period}" if result.period else ""), "", ""
    return words.mixture(0, result.x), words.mixture(1, result.y), words.payoffs(result.payoffs)
