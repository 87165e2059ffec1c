"""Cuts the lines of an MPS file into fields, by blanks (free) or by columns (fixed)."""

from collections.abc import Iterator
from typing import TypeAlias

from lcpsolve.formats.text.messages import quoted
from lcpsolve.model.errors import InputError

_SECTIONS = {"ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}
# These may carry their value on the same line.
_SETTINGS = {"NAME", "OBJSENSE", "OBJSENCE", "OBJNAME"}
_NOT_LINEAR = {"QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "INDICATORS"}
_HEADINGS = _SECTIONS | _SETTINGS | _NOT_LINEAR

# Numbers often spill into the blank columns after their field.
_FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 39), (39, 47), (49, 72))
_FIXED_GAPS = ((0, 1), (3, 4), (12, 14), (22, 24), (47, 49))

_Line: TypeAlias = tuple[int, str, list[str]]
"""A line's number, its text and its words."""
Record: TypeAlias = tuple[str, int, list[str]]
"""The section, number and fields of a line of data. A blank field, such as a set's, is left out."""


def records(content: str, fixed: bool) -> Iterator[Record]:
    section = ""
    lines = _lines(content)
    for number, line, words in lines:
        first = _heading(line, words, section)
        if first == "ENDATA":
            yield from _after_the_end(lines)
            return
        _refuse_nonlinear(first, words, number)
        if first in _SETTINGS and (section not in _SECTIONS or len(words) < 3):
            section = first
            if value := line.lstrip()[len(first) :].strip():
                yield section, number, [value]
        elif first in _SECTIONS and len(words) < 3:
            section = first
        elif section in _SETTINGS:
            yield section, number, [line.strip()]
        elif not section or (first and len(words) == 1):
            raise InputError(f"{quoted(words[0])} is not a section of an MPS file", line=number)
        else:
            yield section, number, _fixed_fields(line, number) if fixed else words
    raise InputError(
        "the file ends without ENDATA; is it cut short?", line=content.rstrip().count("\n") + 1
    )


def _lines(content: str) -> Iterator[_Line]:
    for number, line in enumerate(content.split("\n"), 1):
        if (words := line.split()) and line[0] != "*":
            yield number, line, words


def _heading(line: str, words: list[str], section: str) -> str:
    """The word that may name a section. It starts in column 1, unless it cannot be data."""
    first = words[0].upper()
    if not line[0].isspace():
        return first
    if len(words) == 1 or not section:
        # The value on the line below a setting may be nearly any word, such as RANGES.
        is_value = section in ("NAME", "OBJNAME") and first not in (*_SETTINGS, "ROWS")
        return first if first in _HEADINGS and not is_value else ""
    if first in _SETTINGS and section in _SETTINGS:
        return first
    is_sense = len(words) == 2 and words[1].upper().startswith(("MAX", "MIN"))
    return first if is_sense and first in ("OBJSENSE", "OBJSENCE") else ""


def _refuse_nonlinear(heading: str, words: list[str], number: int) -> None:
    if heading in _NOT_LINEAR and len(words) < 3:
        cause = f"the {heading} section makes this more than an LP; only LPs can be read from MPS"
        raise InputError(cause, line=number)


def _after_the_end(lines: Iterator[_Line]) -> Iterator[Record]:
    """Some programs put a quadratic objective here, and people add bounds at the very end."""
    misplaced = None
    for number, line, words in lines:
        heading = _heading(line, words, "ENDATA")
        _refuse_nonlinear(heading, words, number)
        if heading in _HEADINGS - {"ENDATA", "NAME"} and len(words) < 3:
            cause = f"the {heading} section comes after ENDATA"
            misplaced = misplaced or InputError(
                f"{cause}; move ENDATA to the end, and keep one LP in a file", line=number
            )
        elif heading != "ENDATA":
            yield "ENDATA", number, words
    if misplaced:
        raise misplaced


def _fixed_fields(line: str, number: int) -> list[str]:
    for start in (14, 39):
        if line[start : start + 1] == "$":
            line = line[:start]
    if any(line[start:end].strip() for start, end in _FIXED_GAPS):
        raise InputError("the fields are not in the columns of fixed MPS", line=number)
    return [field for start, end in _FIXED_FIELDS if (field := line[start:end].strip())]
