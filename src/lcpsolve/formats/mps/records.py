"""Cuts the lines of an MPS file into fields, by blanks (free) or by columns (fixed)."""

from collections.abc import Iterator
from typing import NamedTuple

from lcpsolve.formats.text.messages import quoted
from lcpsolve.model.errors import InputError

_SECTIONS = {"ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}
# These may carry their value on the same line.
_SETTINGS = {"NAME", "OBJSENSE", "OBJSENCE", "OBJNAME"}
_NOT_LINEAR = {"QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "INDICATORS"}

# Numbers often spill into the blank columns after their field.
_FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 39), (39, 47), (49, 72))
_FIXED_GAPS = ((0, 1), (3, 4), (12, 14), (22, 24), (47, 49))


class Record(NamedTuple):
    """One line of data. A field that is blank, such as a set's name, is left out."""

    section: str
    line: int
    fields: list[str]


def records(content: str, fixed: bool) -> Iterator[Record]:
    section = ""
    for number, line in enumerate(content.split("\n"), 1):
        words = line.split()
        if not words or line[0] == "*":
            continue
        first = "" if line[0].isspace() else words[0].upper()
        if first == "ENDATA":
            return
        if first in _NOT_LINEAR and len(words) < 3:
            cause = f"the {first} section makes this more than an LP; only LPs can be read from MPS"
            raise InputError(cause, line=number)
        if first in _SETTINGS and (section not in _SECTIONS or len(words) < 3):
            section = first
            if value := line[len(first) :].strip():
                yield Record(section, number, [value])
        elif first in _SECTIONS and len(words) < 3:
            section = first
        elif section in _SETTINGS:
            yield Record(section, number, [line.strip()])
        elif not section or (first and len(words) == 1):
            raise InputError(f"{quoted(words[0])} is not a section of an MPS file", line=number)
        else:
            fields = _fixed_fields(line, number) if fixed else words
            yield Record(section, number, fields)
    raise InputError(
        "the file ends without ENDATA; is it cut short?", line=content.rstrip().count("\n") + 1
    )


def _fixed_fields(line: str, number: int) -> list[str]:
    for start in (14, 39):
        if line[start : start + 1] == "$":
            line = line[:start]
    if any(line[start:end].strip() for start, end in _FIXED_GAPS):
        raise InputError("the fields are not in the columns of fixed MPS", line=number)
    return [field for start, end in _FIXED_FIELDS if (field := line[start:end].strip())]
