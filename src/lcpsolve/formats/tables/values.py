"""Reads a table's cells together, since only all of them show what a comma means."""

from typing import NamedTuple

from lcpsolve.formats.tables.cells import (
    GROUPING,
    NUMBER,
    fault,
    halves,
    is_number,
    is_pair,
    is_sure_pair,
)
from lcpsolve.formats.text.messages import quoted
from lcpsolve.formats.text.numerals import Complaint, Numerals
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array

_TO_PLAIN = {
    ".": str.maketrans("", "", "," + GROUPING),
    ",": str.maketrans(",", ".", "." + GROUPING),
}


class Values(NamedTuple):
    """`numbers` has two entries for each cell that is a pair. `note` tells of an unusual mark."""

    numbers: Array
    note: str


def read_values(
    cells: list[str], mark: str | None, semicolons: bool, complaint: Complaint
) -> Values:
    """`semicolons` says that they separate the cells, as they do where a comma is the mark."""
    if not _are_pairs(cells, mark, complaint):
        return _numbers(cells, mark, semicolons, complaint)
    words: list[str] = []
    for index, cell in enumerate(cells):
        parts = halves(cell)
        if parts is None:
            pair = quoted(next(filter(is_pair, cells)))
            cause = f"{quoted(cell)} is not a pair of payoffs, as {pair} is; write all cells alike"
            raise complaint(index, cause if is_number(cell) else fault(cell))
        words += parts
    return _numbers(words, mark, False, lambda index, cause: complaint(index // 2, cause))


def _are_pairs(cells: list[str], mark: str | None, complaint: Complaint) -> bool:
    letters = "".join(cells)
    if not any(sign in letters for sign in ",;("):
        return False
    if any(map(is_sure_pair, cells)):
        return True
    if mark == "," or not all(map(is_pair, cells)):
        return False
    first = quoted(cells[0])
    if all(map(NUMBER["."].fullmatch, cells)):
        # Nobody writes a payoff as 000 or 050.
        if any(",0" in cell for cell in cells):
            return False
        raise complaint(
            0,
            f"every cell, like {first}, may be a pair, or have a thousands separator or a decimal "
            "comma; write pairs as (4, 0), drop the separators, or use --decimal comma",
        )
    if mark is None and all(map(NUMBER[","].fullmatch, cells)):
        raise complaint(
            0,
            f"every cell, like {first}, reads both as a pair of payoffs and as a decimal comma; "
            "use --decimal point for pairs, or --decimal comma for decimals",
        )
    return True


def _numbers(words: list[str], mark: str | None, semicolons: bool, complaint: Complaint) -> Values:
    def explained(index: int, cause: str) -> InputError:
        return complaint(index, cause if is_number(words[index]) else fault(words[index]))

    letters = "".join(words)
    in_doubt = "," + GROUPING + ("." if mark == "," or semicolons else "")
    if not any(sign in letters for sign in in_doubt):
        return Values(Numerals().array(words, explained), "")
    mark = _decimal_mark(words, mark, complaint)
    notes = ["decimal comma"] * (mark == "," and "," in letters)
    notes += ["thousands separators"] * any(chr(code) in letters for code in _dropped(mark))
    plain = [word.translate(_TO_PLAIN[mark]) for word in words]
    return Values(Numerals().array(plain, explained), ", ".join(notes))


def _dropped(mark: str) -> list[int]:
    return [code for code, replacement in _TO_PLAIN[mark].items() if replacement is None]


def _decimal_mark(words: list[str], given: str | None, complaint: Complaint) -> str:
    """The one mark under which every word is a number."""
    distinct = dict.fromkeys(words)
    misfits = {
        mark: [word for word in distinct if not NUMBER[mark].fullmatch(word)]
        for mark in given or ".,"
    }
    mark = min(misfits, key=lambda mark: len(misfits[mark]))
    if misfits[mark]:
        word = next((word for word in misfits[mark] if not is_number(word)), misfits[mark][0])
        called = "comma" if mark == "," else "point"
        cause = (
            f"{quoted(word)} does not fit the decimal {called} of "
            f"{'--decimal' if given else 'the other cells'}; write all numbers with one mark"
        )
        raise complaint(words.index(word), cause if is_number(word) else fault(word))
    marked = next((word for word in distinct if "," in word or "." in word), None)
    if marked and not any(misfits.values()) and len(misfits) == 2:
        raise complaint(
            words.index(marked),
            f"{quoted(marked)} may have a decimal mark or a thousands separator; "
            "say which mark is the decimal one with --decimal comma or --decimal point",
        )
    return mark
