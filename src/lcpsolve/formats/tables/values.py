"""Reads a table's cells together, since only all of them show what a comma or a unit means."""

import re
from collections import Counter

from lcpsolve.formats.tables.cells import (
    GROUPING,
    NUMBER,
    WORD_UNIT,
    is_amount,
    is_number,
    is_pair,
    is_text,
    is_value,
    pair_parts,
    why_not_a_number,
    without_unit,
)
from lcpsolve.formats.tables.table import Row
from lcpsolve.formats.text.hints import ReadingOptions
from lcpsolve.formats.text.messages import quoted
from lcpsolve.formats.text.numerals import ErrorAt, Numerals
from lcpsolve.formats.text.questions import Question
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array

_USUAL_PAIR = re.compile(r"\(([-0-9./]+), ?([-0-9./]+)\)")
"""A shortcut for large tables: `pair_parts` gives the same."""
_WITH_UNIT = re.compile(r"\(?[-+−]?\d[\d.,]*( ?[^\W\d_]+\.?)(?!\w)|([A-Z]{3} )[-+−]?\d")
_SAMPLE, _FEWEST_CELLS = 12, 4  # Rows and columns searched, and the payoffs of the smallest game.
_STEM = 3  # `year` and `years`, or `Jahr` and `Jahre`, are one unit.


def remove_word_unit(rows: list[Row]) -> str:
    """Puts `WORD_UNIT` in the word's place in every cell, and gives the word, if there is one."""
    inner = [cell for row in rows[:_SAMPLE] if any(row.cells[1:]) for cell in row.cells[1:_SAMPLE]]
    found = filter(None, map(_WITH_UNIT.match, filter(is_text, inner)))
    words = [each[1] or each[2] for each in found]
    stems = Counter(word.strip()[:_STEM] for word in words)
    if not stems:
        return ""
    ((stem, count),) = stems.most_common(1)
    if count < _FEWEST_CELLS or count <= sum(is_value(cell) and cell != "0" for cell in inner):
        return ""
    unit = next(word for word in words if word.strip().startswith(stem))
    ending = r"[^\W\d_]{0,9}\.?" if len(stem) == _STEM else ""
    pattern = re.compile(rf"(?<=\d) ?{re.escape(stem)}{ending}(?!\w)|\b{re.escape(stem)} (?=\S?\d)")
    for row in rows:
        row.cells[:] = [c if is_number(c) else pattern.sub(WORD_UNIT, c) for c in row.cells]
    return unit


def read_values(
    cells: list[str], pairs: bool, mark: str | None, semicolons: bool, error_at: ErrorAt
) -> tuple[Array, list[str]]:
    """The numbers, two for each pair, and notes on how they are written.

    `semicolons` says that they separate the cells, as they do where a comma is the mark.
    """
    if not pairs:
        return _numbers(cells, mark, semicolons, error_at)
    words: list[str] = []
    for index, cell in enumerate(cells):
        usual = _USUAL_PAIR.fullmatch(cell)
        parts = usual.groups() if usual else pair_parts(cell, loosely=True)
        if parts is None:
            pair = quoted(next(filter(is_pair, cells), "(4, 0)"))
            cause = f"{quoted(cell)} is not a pair of payoffs, as {pair} is; write all cells alike"
            raise error_at(index, cause if is_amount(cell) else why_not_a_number(cell))
        words += parts
    return _numbers(words, mark, False, lambda index, cause: error_at(index // 2, cause))


def _numbers(
    cells: list[str], mark: str | None, semicolons: bool, error_at: ErrorAt
) -> tuple[Array, list[str]]:
    def explained(index: int, cause: str) -> InputError:
        return error_at(index, cause if is_number(words[index]) else why_not_a_number(cells[index]))

    words, letters, notes = cells, "".join(cells), []
    money = False
    if not letters.isascii() or any(sign in letters for sign in "$%(*"):
        words, unit = _without_units(cells, error_at)
        letters, money = "".join(words), unit not in ("", "%", WORD_UNIT)
        notes += [f"in {unit}"] * (unit not in ("", WORD_UNIT))
        notes += ["losses in brackets"] * any("(" in cell for cell in cells)
    in_doubt = "," + GROUPING + ("." if mark == "," or semicolons else "")
    if not any(sign in letters for sign in in_doubt):
        return Numerals().array(words, explained), notes
    mark = _decimal_mark(words, mark, semicolons, money, error_at)
    notes += ["decimal comma"] * (mark == "," and "," in letters)
    thousands = ("," if mark == "." else ".") + GROUPING
    notes += ["thousands separators"] * any(sign in letters for sign in thousands)
    to_plain = str.maketrans(mark, ".", thousands)
    plain = [word.translate(to_plain) for word in words]
    return Numerals().array(plain, explained), notes


def _without_units(cells: list[str], error_at: ErrorAt) -> tuple[list[str], str]:
    """The bare numbers, and the one unit that they are in."""
    split = {cell: (cell, "") if is_number(cell) else without_unit(cell) for cell in set(cells)}
    distinct = {cell: parts if is_number(parts[0]) else (cell, "") for cell, parts in split.items()}
    example = next((cell for cell in cells if distinct[cell][1]), "")
    unit = distinct[example][1] if example else ""
    for index, cell in enumerate(cells if unit else ()):
        number, own = distinct[cell]
        # Accountants give the currency in the first row alone, but 50% is not like 50.
        bare = not own and (unit not in ("%", WORD_UNIT) or not re.search("[1-9]", number))
        if own != unit and not bare and is_number(number):
            called = "a percentage" if unit == "%" else "in another unit"
            shown, other = (quoted(each.replace(WORD_UNIT, "")) for each in (cell, example))
            raise error_at(index, f"unlike {shown}, {other} is {called}; write all cells alike")
    return [distinct[cell][0] for cell in cells], unit


def _decimal_mark(
    words: list[str], given: str | None, semicolons: bool, money: bool, error_at: ErrorAt
) -> str:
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
        raise error_at(words.index(word), cause if is_number(word) else why_not_a_number(word))
    marked = [word for word in distinct if "," in word or "." in word]
    if not marked or any(misfits.values()) or given:
        return mark
    if money and len({"," in word for word in marked}) == 1:
        # Sums of money do not have three decimals.
        return "." if "," in marked[0] else ","
    answers: list[ReadingOptions] = [{"decimal": "point"}, {"decimal": "comma"}]
    cause = f"{quoted(marked[0])} may have a decimal mark or a thousands separator"
    raise Question(cause, answers[::-1] if semicolons else answers)
