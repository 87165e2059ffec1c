"""`--choices`: lists with a row for each outcome of a game of three or more players."""

import re
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from lcpsolve.formats.players import check_sizes
from lcpsolve.formats.tables import keywords
from lcpsolve.formats.tables.cells import is_text
from lcpsolve.formats.tables.choices.extras import skip_flag
from lcpsolve.formats.tables.choices.outcomes import (
    find_outcomes,
    in_one_spelling,
    require_every_outcome,
    rows_by_outcome,
)
from lcpsolve.formats.tables.profiles import Column, are_headed, choices_and_payoffs, columns_of
from lcpsolve.formats.tables.table import Table
from lcpsolve.formats.text.hints import Hints, ReadingOptions
from lcpsolve.formats.text.messages import in_words, listed, quoted
from lcpsolve.formats.text.questions import Question, Refusal, Remark
from lcpsolve.model.errors import InputError, counted
from lcpsolve.model.labels import folded

_AS_MATRIX: ReadingOptions = {"layout": "matrix"}


class Profiles(NamedTuple):
    """`payoffs` has a column for each player, and a row for each profile in the order of C."""

    players: list[str]
    strategies: list[list[str]]
    payoffs: Table


def listed_profiles(table: Table, hints: Hints, remarks: list[Remark]) -> Profiles | None:
    """The game that `--choices` describes, or the one of three or more that the table shows."""
    if hints.choices is not None:
        return _profiles(table, *_named_columns(table, hints))
    if _names_another_reading(hints):
        return None
    if (outcomes := find_outcomes(table)) and outcomes.complete:
        return None
    choices, payoffs = choices_and_payoffs(table) or ([], [])
    if len(choices) < 3:
        return None
    is_marked = are_headed(choices, payoffs) or all(each.in_words for each in choices)
    if len(payoffs) == len(choices) and (is_marked or hints.layout):
        return _profiles(table, choices, payoffs)
    if hints.layout is None:
        _doubt(table, choices, payoffs, hints, remarks)
    return None


def _names_another_reading(hints: Hints) -> bool:
    return hints.layout not in (None, "outcomes") or hints.kind == "lcp" or hints.zero_sum


def _doubt(
    table: Table, choices: list[Column], payoffs: list[Column], hints: Hints, remarks: list[Remark]
) -> None:
    """Profiles of three choices or more are no game of two players, and seldom a matrix."""
    heads = listed([quoted(each.head) for each in choices if each.head])
    has_types = 1 < len(payoffs) < len(choices)
    game = f"{in_words(len(payoffs if has_types else choices))} players"
    cause = f"the rows seem to be the outcomes of a game of {game}"
    cause += " with private types" * has_types
    cause += f", one for each combination of {heads or f'{in_words(len(choices))} columns'}"
    readings = _readings(table, choices, payoffs, hints)
    in_text = any(each.in_words for each in choices)
    if are_headed(choices, payoffs) or (len(payoffs) <= len(choices) and (in_text or heads)):
        words = [j for j in range(table.shape[1]) if is_text(str(table.cells[0, j]))]
        without: ReadingOptions = {"skip": skip_flag([(table, (), words)])}
        matrix = _AS_MATRIX | without if words and not hints.skip else _AS_MATRIX
        raise Refusal(InputError(f"{cause}; {_remedy(choices, payoffs)}"), [*readings, matrix])
    if readings and len(payoffs) == len(choices):
        raise Question(cause, [*readings, _AS_MATRIX], _AS_MATRIX, presumed=True)
    remarks.append(Remark(f"{cause}, but are read as one matrix; if so meant, add --layout matrix"))


def _remedy(choices: list[Column], payoffs: list[Column]) -> str:
    if len(payoffs) == len(choices):
        return "head the columns of payoffs as u1, u2 and so on"
    if 1 < len(payoffs) < len(choices):
        return (
            "that needs a prior too, so pass the payoffs to lcpsolve.bayesian_game(A, B, prior), "
            "or write those three keys in a JSON file"
        )
    return "each player needs one column of choices and one of payoffs"


def _readings(
    table: Table, choices: list[Column], payoffs: list[Column], hints: Hints
) -> list[ReadingOptions]:
    """Flags that make a game of the table. Of too many other columns, some must be left out."""
    if len(payoffs) == len(choices):
        names = [(each.head, each.place) for each in columns_of(table)]
        places = [names.index((each.head, each.place)) for each in choices]
        return [{"choices": ",".join(_reference(k, [x for x, _ in names]) for k in places)}]
    if len(payoffs) < len(choices) or hints.skip:
        return []
    headed = [each for each in payoffs if keywords.PAYOFF.search(each.head)]
    kept = (headed if len(headed) >= len(choices) else payoffs)[: len(choices)]
    others = [each.place for each in payoffs if each.place not in {x.place for x in kept}]
    return [{"skip": skip_flag([(table, (), others)]), "layout": "outcomes"}]


def _reference(index: int, heads: list[str]) -> str:
    usable = re.fullmatch(r"\w[\w ]{0,40}", heads[index]) and heads.count(heads[index]) == 1
    return heads[index] if usable else f"column{index + 1}"


def _named_columns(table: Table, hints: Hints) -> tuple[list[Column], list[Column]]:
    if _names_another_reading(hints):
        raise InputError("--choices is for a list of outcomes; give no other reading with it")
    columns, chosen = columns_of(table), list[int]()
    for name in map(str.strip, str(hints.choices).split(",")):
        places = [k for k, each in enumerate(columns) if folded(each.head) == folded(name)]
        places = places or [k for k in range(len(columns)) if name == f"column{k + 1}"]
        if not name or not places or places[0] in chosen:
            raise InputError(
                f"--choices: no further column is called {quoted(name)}; give each player's "
                "column once, by its name or by a position such as column3"
            )
        chosen.append(places[0])
    payoffs = [each for k, each in enumerate(columns) if k not in chosen]
    if len(payoffs) != len(chosen) or min(each.place for each in payoffs) < 0:
        numbers = counted(sum(each.place >= 0 for each in payoffs), "column")
        raise InputError(
            f"--choices names {counted(len(chosen), 'player')}, and leaves {numbers} of payoffs; "
            "name every column of choices, and leave out those that are neither with --skip"
        )
    return [columns[k] for k in chosen], payoffs


def _profiles(table: Table, choices: list[Column], payoffs: list[Column]) -> Profiles:
    names = [in_one_spelling(list(map(_name, each.cells))) for each in choices]
    strategies = [list(dict.fromkeys(own)) for own in names]
    check_sizes(list(map(len, strategies)), table.line())
    if gaps := [own.index("") for own in names if "" in own]:
        raise InputError("a player's choice is missing; fill it in", line=table.line(min(gaps)))
    require_every_outcome(rows := rows_by_outcome(table, names), strategies)
    order = np.ix_([rows[x] for x in product(*strategies)], _payoff_places(choices, payoffs))
    numbers = replace(
        table, cells=table.cells[order], origins=table.origins[order], rows=(), columns=()
    )
    return Profiles([each.head for each in choices], strategies, numbers)


def _name(cell: object) -> str:
    """In a DataFrame with floats, whole numbers have become floats too."""
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def _payoff_places(choices: list[Column], payoffs: list[Column]) -> list[int]:
    """Each player's column of payoffs: the one whose head shares a word or a number with theirs
    alone, or else the one in the same place."""
    own, others = ([_words(each.head) for each in side] for side in (choices, payoffs))
    common = set(own[0]).intersection(*own)
    for marks in (
        [set(words) - common for words in own],
        [set(words[-1:]) for words in own],
        [{str(k + 1)} for k in range(len(own))],
    ):
        found = [
            [k for k, words in enumerate(others) if mark and mark <= {*words}] for mark in marks
        ]
        if sorted(found) == [[k] for k in range(len(payoffs))]:
            return [payoffs[k].place for (k,) in found]
    return [each.place for each in payoffs]


def _words(head: str) -> list[str]:
    return list(map(str.lower, re.findall(r"\d+|[A-Z]+(?![a-z])|[^\W\d_][^\W\d_A-Z]*", head)))
