"""Keeps a cell from acting, in a spreadsheet, as a formula, a date or a command.

An escaped name has an apostrophe before it and its hidden characters spelled out. The table
reader undoes exactly that.
"""

import re

from lcpsolve.formats.tables.cells import is_number, is_text
from lcpsolve.formats.text.messages import plain
from lcpsolve.formats.text.numerals import decimal_text
from lcpsolve.model.numbers import parse_number

# With the full-width forms, which some spreadsheets also take to open a formula.
_ACTIVE = tuple("=+-@'#＝＋－＠")
# What would open a formula or a number, or close a cell, for a reader with another separator.
_ACTIVE_INSIDE = re.compile(r'(?<=[;|])[ "]*[-=+@.\d(\[]|(?<=") +(?=,)')
_SPELLED = re.compile(r"\\(?:[\\nrt]|x[0-9a-f]{2}|u[0-9a-f]{4}|U000[0-9a-f]{5})")
# What would be taken for a date, for the first half of a pair, or for a list.
_MISTAKABLE = re.compile(r"\d+ ?[-/:] ?\w|[A-Za-z]{3}[- ]\d+$|\([^)]*$|\[[\d,]+\]$")
# A spreadsheet keeps this many digits of a number.
_SPREADSHEET_DIGITS = 15


def escaped(name: str) -> str:
    """The name, after an apostrophe if a spreadsheet or the table reader could misread it."""
    harmless = name == plain(name) == name.strip() and not name.startswith(_ACTIVE)
    clear = (is_text(name) or (is_number(name) and "," not in name)) and not _MISTAKABLE.match(name)
    if harmless and clear and not _ACTIVE_INSIDE.search(name):
        return name
    text = plain(name.replace("\\", "\\\\"))
    text = _ACTIVE_INSIDE.sub(lambda found: _spelled(found[0]), text)
    kept = text.rstrip()
    return "'" + kept + _spelled(text[len(kept) :])


def _spelled(characters: str) -> str:
    return "".join(f"\\u{ord(character):04x}" for character in characters)


def unescaped(cell: str) -> str:
    name = _SPELLED.sub(lambda found: found[0].encode().decode("unicode_escape"), cell[1:])
    # An apostrophe that a person typed, as in 'tis, stays.
    return name if cell == escaped(name) else cell


def number_cell(text: str) -> str:
    """A written number, respelled if a spreadsheet would take it for a date.

    1/2 becomes 0.5. A fraction with no short decimal gets a leading blank, which keeps it text
    there and which number parsers skip.
    """
    if "/" not in text:
        return text
    if len(text) < 3 * _SPREADSHEET_DIGITS:
        value = parse_number(text)
        for places in range(_SPREADSHEET_DIGITS + 1):
            digits = value * 10**places
            if digits.denominator == 1 and abs(digits) < 10**_SPREADSHEET_DIGITS:
                return decimal_text(value, places)
    return f" {text}"
