"""The matrices that stand in a piece of code or LaTeX, and the text between them.

Nothing is evaluated. So text that would change a matrix is refused, and not passed over.
"""

import re
from typing import NamedTuple

from lcpsolve.formats.tables.sources.rows import Remark, Row, Table
from lcpsolve.formats.text.messages import quoted
from lcpsolve.model.errors import InputError

_NAME = r"[^\W\d]\w{0,60}+"
_ASSIGN = r" *(?::?=|<-) *"
_TARGET = re.compile(
    rf"(?<![-+*/^\w])(?:({_NAME})(?:: *[\w.\[\]]+|\({_NAME}, ?{_NAME}\))?|(\([\w, ]+\))){_ASSIGN}$"
)
_ASSIGNMENT = re.compile(rf"({_NAME})([\[(].{{0,80}}?[\])]| *[-+*/.]+)?{_ASSIGN}(?!=)(.+)")
_TRANSPOSE_SUFFIX = r"\.T|\.?'|\.transpose\(\)|\^(?:top|intercal|prime|T|t)"
_TRANSPOSE = re.compile(
    rf"({_NAME})(?:{_TRANSPOSE_SUFFIX})|(?:\w+\.)?(?:[tT]ranspose|t)[(\[]({_NAME})[)\]]"
)
_PLAIN_CALL = re.compile(r"[\w.]+[(\[][\w ,=\"']*[)\]]")
_MOST_MATRICES = 16
"""A console may print a matrix back, so more than two are read; each is compared with the rest."""
_LONGEST_TARGET = 200
"""Characters before a matrix that are searched for its name, which bounds the time taken."""
_ROLES = ("A", "B", "M", "q")
_ARITHMETIC = re.compile(r"[-+*/^@'\d]|\.\w")


class MatrixLiteral(NamedTuple):
    """A matrix, the text since the one before, and the line on which that text starts."""

    before: str
    line: int
    rows: list[Row]


def code_table(literals: list[MatrixLiteral], source: str, separator: str) -> Table:
    """The last of the `literals` has no rows: it holds the text after the last matrix."""
    rows: list[Row] = []
    remarks: list[Remark] = []
    named: dict[str, list[Row]] = {}
    count = len(literals) - 1
    if count > _MOST_MATRICES:
        raise InputError(f"there are {count:,} matrices, but a problem has two at most; keep those")
    for index, (before, line, body) in enumerate(literals):
        lines = before.split("\n")
        if index and len(literals[index - 1].rows) == 1:
            # A vector is the same either way round.
            lines[0] = re.sub(rf"^\s*(?:{_TRANSPOSE_SUFFIX})", "", lines[0])
        if index and _ARITHMETIC.match(lines[0].strip()):
            raise _unevaluated(lines[0], line)
        opening = lines.pop().rpartition(";") if body else ("", "", "")
        caption = ""
        for number, text in enumerate([*lines, opening[0]], line):
            for statement in filter(None, (part.strip(" \t,.>") for part in text.split(";"))):
                if not (found := _ASSIGNMENT.fullmatch(statement)):
                    caption = statement
                elif derived := _derived(found, named, count, number, remarks):
                    rows += [Row(number, [], comment=found[1]), *derived]
        if body:
            name = _target(opening[2].strip(" \t,>"), body[0].line) or _target(caption, 0)
            if name and name in named:
                raise InputError(f"{name} is given twice; keep one", line=body[0].line)
            if not name and any(_cells(body) == _cells(named[key]) for key in named if key):
                continue  # A console has printed it back.
            height = sum(bool(row.cells) for row in rows)
            if named and name not in ("", "q") and len(body) * len(body[0].cells) == height > 1:
                remarks.append(Remark(f"{name} is taken as the q of an LCP", body[0].line))
            named[name] = body
            rows += [Row(body[0].line, [], comment=name or opening[2].strip() or caption), *body]
    return Table({"": rows}, source, separator, tuple(remarks))


def _cells(rows: list[Row]) -> list[list[str]]:
    return [row.cells for row in rows]


def _target(opening: str, line: int) -> str:
    """The name that the text gives the matrix after it. With a `line`, a factor is refused."""
    opening = opening[-_LONGEST_TARGET:]
    if found := _TARGET.search(opening):
        return found[1] or found[2]
    if line and re.search(r"[-+*/^@(\[=]$|^[-+ ]*[\d.]|=.*\w", opening):
        raise _unevaluated(opening, line)
    return ""


def _derived(
    assignment: re.Match[str],
    named: dict[str, list[Row]],
    literals: int,
    line: int,
    remarks: list[Remark],
) -> list[Row]:
    """Two idioms are known by sight: B = -A, as a lone matrix has it anyway, and B = A.T."""
    name, changed, value = assignment.groups()
    if literals == 1 and not changed and name not in named:
        if value[:1] == "-" and value[1:].strip() in named and name not in ("A", "q"):
            return []
        if (found := _TRANSPOSE.fullmatch(value)) and (rows := named.get(found[1] or found[2])):
            columns = zip(*(row.cells for row in rows), strict=False)
            return [Row(line, list(column)) for column in columns]
    if name in named or name in _ROLES:
        raise _unevaluated(assignment[0], line)
    if not _PLAIN_CALL.fullmatch(value):
        remarks.append(Remark(f"{quoted(assignment[0])} is not a matrix, and is left out", line))
    return []


def _unevaluated(text: str, line: int) -> InputError:
    return InputError(
        f"{quoted(text.strip())} would change a matrix, but nothing is calculated here; "
        "write out the numbers that result",
        line=line,
    )
