"""Tells apart the formats that are nothing but numbers.

Each opens with sizes that fix how many numbers follow. Where the count fits more than one, or
the text is also a table, the line breaks, `--as` and the extension decide; if they do not, the
file is refused.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from lcpsolve.formats.bare_numbers.contact import contact_sections, read_contact
from lcpsolve.formats.bare_numbers.gam import gam_players, gam_sections, read_gam
from lcpsolve.formats.bare_numbers.lrsnash import lrsnash_sections, read_lrsnash
from lcpsolve.formats.bare_numbers.siconos import has_siconos_header, read_siconos, siconos_sections
from lcpsolve.formats.text.decoding import without_comments
from lcpsolve.formats.text.hints import Hints
from lcpsolve.formats.text.numerals import Numerals
from lcpsolve.formats.text.words import Words
from lcpsolve.model.errors import InputError
from lcpsolve.model.problems import Problem


class _Format(NamedTuple):
    name: str
    kind: str
    extensions: tuple[str, ...]
    sections: Callable[[Words], tuple[int, ...]]
    read: Callable[[Words], Problem]


_LRSNASH = _Format("an lrsnash game", "game", ("lrs", "lrsnash"), lrsnash_sections, read_lrsnash)
_GAM = _Format("a .gam game", "game", ("gam",), gam_sections, read_gam)
_CONTACT = _Format("an LCP (n, M, q)", "lcp", ("lcp",), contact_sections, read_contact)
_SICONOS = _Format("a Siconos LCP", "lcp", ("dat",), siconos_sections, read_siconos)
_FORMATS = (_LRSNASH, _GAM, _CONTACT, _SICONOS)
_TABLE_EXTENSIONS = ("csv", "tsv", "tab", "md")
_Q_COMMENT = re.compile(r"(?m)^# q$")
"""What `numpy.savetxt(..., header="q")` writes."""


def read_headerless(content: str, hints: Hints) -> Problem | None:
    """The problem, or `None` if the text should be read as a table."""
    if hints.kind is None and _Q_COMMENT.search(content):
        hints = replace(hints, kind="lcp")
    content = without_comments(content)
    # A first line that opens with a tab is a header row with its corner empty.
    if not re.match(r"(?:\s*\n)? *\+?\d+(?:\s*\Z|\s+[-+−–.\d][^\s;|]*(?!\S))", content):
        return None
    words = Words(content, Numerals(hints.mark))
    if re.match(r"(?:\s*\n)?  ", content) and _has_numbers_as_names(words):
        return None  # Indented, the first line has an empty corner too.
    among = _among_tables if _is_table(words, hints) else _among_formats
    chosen = among(words, hints)
    return None if chosen is None else chosen.read(words)


def _blocks(words: Words) -> list[list[int]]:
    """The number of words on each line, grouped between blank lines."""
    return [list(lines) for filled, lines in groupby(words.per_line, bool) if filled]


def _is_table(words: Words, hints: Hints) -> bool:
    """Whether the lines make one block, two of the same shape, or M and q."""
    blocks = _blocks(words)
    n = len(blocks[0])
    # A square with one row under it is also how a small lrsnash game looks.
    vectors = [[1] * n, [n]] if hints.kind == "lcp" else [[1] * n]
    if len(blocks) == 2 and blocks[0] == [n] * n and blocks[1] in vectors:
        return True
    return len(blocks) <= 2 and blocks[0] == blocks[-1] and len(set(blocks[0])) == 1


def _fitting(words: Words, hints: Hints) -> dict[_Format, tuple[int, ...]]:
    fitting = {format: ends for format in _FORMATS if (ends := format.sections(words))}
    return {format: fitting[format] for format in fitting if format.kind == hints.kind} or fitting


def _among_tables(words: Words, hints: Hints) -> _Format | None:
    if hints.extension in _TABLE_EXTENSIONS:
        return None
    fitting = _fitting(words, hints)
    width = max(words.per_line)
    # A table of one row or one column is a trivial game, so such a file is hardly meant as one.
    if width in (1, len(words)) or _blocks(words) == [[2], [2]]:
        if fitting or hints.kind:
            return _only(list(fitting), hints) if fitting else None
        raise InputError(
            "the count of these numbers fits no format (lrsnash, .gam, Siconos, contact); is the "
            "file cut short? If it is a table of one row or column, use --as game"
        )
    for format, ends in fitting.items():
        if hints.extension in format.extensions and format is not _SICONOS:
            return format
        if hints.kind in (None, format.kind) and set(ends) <= set(words.line_ends):
            # Sizes `m 2` and then 2m rows of two is how every lrsnash game of two columns looks.
            if format is _LRSNASH and words.all[1] == "2" and words.all[0] != "1":
                return format
            raise InputError(
                f"these numbers read both as a table and as {format.name} that opens with its "
                f"sizes; name the file .tsv for the table, or .{format.extensions[0]} otherwise",
                line=words.line_of(0),
            )
    return None


def _among_formats(words: Words, hints: Hints) -> _Format | None:
    fitting = _fitting(words, hints)
    expected = _suggested_by_first_lines(words, hints)
    line_ends = set(words.line_ends)

    def plausible(format: _Format) -> bool:
        # A ragged table, or a file that is cut short, can have just the count of some format.
        # Its line breaks then fall in the wrong places.
        if format is expected or hints.extension in format.extensions:
            return True
        if expected is None:
            return not line_ends.isdisjoint(fitting[format][:-1])
        return expected is not _SICONOS and line_ends.issuperset(fitting[format][:-1])

    formats = list(filter(plausible, fitting))
    return _only(formats, hints) if formats else expected


def _first_two_lines(words: Words) -> tuple[int, int]:
    first, second, *_ = [count for count in words.per_line if count] + [0]
    return first, second


def _has_numbers_as_names(words: Words) -> bool:
    """Columns numbered from 0 or 1, or like the rows, above rows that start with their name."""
    first, second = _first_two_lines(words)
    counting = [str(number) for number in range(first + 1)]
    names = counting[:-1], counting[1:], words.all[first :: first + 1]
    return first > 1 and second == first + 1 and words.all[:first] in names


def _suggested_by_first_lines(words: Words, hints: Hints) -> _Format | None:
    first, second = _first_two_lines(words)
    if has_siconos_header(words) and (first == second == 1 or first > 3):
        return _SICONOS
    if _has_numbers_as_names(words):
        return None
    if not words.leading_sizes(first) or any("(" in word for word in words.all[: first + second]):
        return None
    if gam_players(words) > 2 and not contact_sections(words):
        return _GAM
    # An LCP of size 2 also opens with the lines `2` and `a b`, but its second row ends a line.
    gam_lines = first == 3 or ((first, second) == (1, 2) and 5 not in words.line_ends)
    if words.all[0] == "2" and words.leading_sizes(3) and (gam_lines or hints.extension == "gam"):
        return _GAM
    return {1: _CONTACT, 2: _LRSNASH}.get(first)


def _only(formats: list[_Format], hints: Hints) -> _Format:
    formats = [format for format in formats if hints.extension in format.extensions] or formats
    if len(formats) == 1:
        return formats[0]
    one, other, *_ = formats
    remedy = (
        "say which with --as game or --as lcp"
        if one.kind != other.kind
        else f"name the file .{one.extensions[0]} or .{other.extensions[0]}"
    )
    raise InputError(f"these numbers read both as {one.name} and as {other.name}; {remedy}")
