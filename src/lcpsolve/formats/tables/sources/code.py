"""The matrices that stand in a piece of code or LaTeX, and the text between them.

Nothing is evaluated. So text that would change a matrix is refused, and not passed over.
"""

import re
from typing import NamedTuple

from lcpsolve.formats.tables.table import Document, Row
from lcpsolve.formats.text.messages import LayoutError, listed, quoted
from lcpsolve.formats.text.questions import Remark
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
_MOST_MATRICES = 100  # Each is compared with the rest, since a console may print one back.
_LONGEST_TARGET = 200  # Characters before a matrix that are searched for its name.
_PARTNERS = {"A": "B", "B": "A", "M": "q", "q": "M"}
_ARITHMETIC = re.compile(r"[-+*/^@'\d]|\.\w")


class MatrixLiteral(NamedTuple):
    """A matrix, the text since the one before, and the line on which that text starts.

    No factor can stand beside a LaTeX tabular, which is not `in_formula`.
    """

    before: str
    line: int
    rows: list[Row]
    in_formula: bool = True


def code_document(literals: list[MatrixLiteral], source: str, separator: str) -> Document:
    """The last of the `literals` has no rows: it holds the text after the last matrix."""
    rows: list[Row] = []
    remarks: list[Remark] = []
    named: dict[str, list[list[str]]] = {}
    count = len(literals) - 1
    if count > _MOST_MATRICES:
        starts = listed([str(each.rows[0].line) for each in literals[:-1]])
        raise LayoutError(f"there are {count:,} matrices, from lines {starts}; keep one game")
    for index, (before, line, body, in_formula) in enumerate(literals):
        lines = before.split("\n")
        if index and literals[index - 1].in_formula:
            if len(literals[index - 1].rows) == 1:
                # A vector is the same either way round.
                lines[0] = re.sub(rf"^\s*(?:{_TRANSPOSE_SUFFIX})", "", lines[0])
            if _ARITHMETIC.match(lines[0].strip()):
                raise _unevaluated(lines[0], line)
        rest, _, opening = lines.pop().rpartition(";") if body else ("", "", "")
        caption = ""
        for number, text in enumerate([*lines, rest], line):
            prose = []
            for statement in filter(None, (part.strip(" \t,.>") for part in text.split(";"))):
                found = _ASSIGNMENT.fullmatch(statement)
                derived = _derived(found, named, count, number) if found else None
                if derived is not None and found:
                    rows += [Row(number, [], aside=found[1]), *derived]
                    continue
                prose.append(caption := statement)
                uses_a_matrix = found and named.keys() & re.findall(_NAME, found[3])
                if found and uses_a_matrix and not _PLAIN_CALL.fullmatch(found[3]):
                    cause = f"{quoted(statement)} is not a matrix, and is left out"
                    remarks.append(Remark(cause, number))
            rows.append(Row(number, [], aside=" ".join(prose)))
        if body:
            name = _target(opening.strip(" \t,>"), body[0].line * in_formula) or _target(caption, 0)
            matrix = [row.cells for row in body]
            if not name and any(matrix == named[key] for key in named if key):
                continue  # A console has printed it back.
            height = sum(bool(row.cells) for row in rows)
            if named and name not in ("", "q") and len(body) * len(body[0].cells) == height > 1:
                remarks.append(Remark(f"{name} is taken as q, beside a square", body[0].line))
            if not any(re.search(r"\d", row.text) for row in body):
                remarks.append(Remark("this matrix has no numbers, and is left out", body[0].line))
                continue
            named[name] = matrix
            rows += [Row(body[0].line, [], aside=text) for text in (opening.strip(), name)] + body
    return Document({"": rows}, source, separator, remarks)


def _target(opening: str, line: int) -> str:
    """The name that the text gives the matrix after it. With a `line`, a factor is refused."""
    opening = opening[-_LONGEST_TARGET:]
    if found := _TARGET.search(opening):
        return found[1] or found[2]
    if line and re.search(r"[-+*/^@(\[=]$|^[-+ ]*[\d.]|=.*\w", opening):
        raise _unevaluated(opening, line)
    return ""


def _derived(
    assignment: re.Match[str], named: dict[str, list[list[str]]], literals: int, line: int
) -> list[Row] | None:
    """Two idioms are known by sight: B = -A, as a lone matrix has it anyway, and B = A.T."""
    name, changed, value = assignment.groups()
    if literals == 1 and not changed and name not in named:
        if value[:1] == "-" and value[1:].strip() in named and name not in ("A", "q"):
            return []
        if (found := _TRANSPOSE.fullmatch(value)) and (rows := named.get(found[1] or found[2])):
            return [Row(line, list(column)) for column in zip(*rows, strict=False)]
    if name in named or _PARTNERS.get(name) in named:
        effect = "would change a matrix" if name in named else "is a formula"
        cause = f"{quoted(assignment[0])} {effect}, but nothing is calculated here"
        raise InputError(f"{cause}; write out the numbers of {name}", line=line)
    return None


def _unevaluated(text: str, line: int) -> LayoutError:
    cause = (
        f"{quoted(text.strip())} stands beside a list of numbers, but nothing is calculated here"
    )
    return LayoutError(f"{cause}; give the payoffs alone", line=line)
