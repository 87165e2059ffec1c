"""Linear programs in MPS, free or fixed. Where readers differ, this one follows HiGHS."""

import math
from collections.abc import Callable
from functools import cache
from typing import TypeVar

import numpy as np

from lcpsolve.formats.mps.records import records
from lcpsolve.formats.text.hints import Hints
from lcpsolve.formats.text.messages import quoted
from lcpsolve.formats.text.numerals import Numerals
from lcpsolve.model.errors import InputError, counted, warn
from lcpsolve.model.numbers import ExactArray, Number
from lcpsolve.model.problems import LinearProgram
from lcpsolve.model.sparse import SparseMatrix

_Key = TypeVar("_Key")

_INFINITE = 10**20
"""HiGHS takes a bound of this size or more as absent."""
_SENSES = {"MIN": False, "MINIMIZE": False, "MAX": True, "MAXIMIZE": True}
_GIVEN = "given"
# The (lower, upper) that each kind of bound sets; None leaves that side alone.
_BOUND_KINDS: dict[str, tuple[str | float | None, str | float | None]] = {
    "LO": (_GIVEN, None),
    "UP": (None, _GIVEN),
    "FX": (_GIVEN, _GIVEN),
    "FR": (-math.inf, math.inf),
    "MI": (-math.inf, None),
    "PL": (None, math.inf),
    "BV": (0, 1),
    "LI": (_GIVEN, None),
    "UI": (None, _GIVEN),
}


def read_mps(content: str, hints: Hints) -> LinearProgram:
    """Fixed columns matter only if a name holds a blank, and then the free reading fails."""
    failures = []
    for fixed in (False, True):
        model = _Model(Numerals(hints.mark))
        try:
            model.load(content, fixed)
        except InputError as error:
            failures.append(error)
        else:
            source = "MPS, fixed columns" if fixed else "MPS"
            # PuLP states the sense only in this comment, which no solver reads.
            if content.startswith("*SENSE:Maximize") and not model.maximize:
                note = "minimised despite the comment *SENSE:Maximize (add OBJSENSE MAX)"
                source += f", {note}"
                warn(note, line=1)
            for cause, line in model.unused.items():
                warn(cause, line)
            return model.program(source, hints.relax)
    # The reading that got further is the one that the file was meant for.
    raise max(failures, key=lambda error: error.line or 0)


class _Model:
    """What the sections say, by the names of rows and columns."""

    def __init__(self, numerals: Numerals) -> None:
        self._number: Callable[[str], Number] = cache(numerals.one)
        self.title = ""
        self.maximize: bool | None = None
        self.unused: dict[str, int] = {}
        self.objective = ""
        self.kinds: dict[str, str] = {}
        self.entries: dict[str, dict[int, Number]] = {}
        self.columns: dict[str, int] = {}
        self.rhs: dict[str, Number] = {}
        self.ranges: dict[str, Number] = {}
        self.lower: dict[str, Number] = {}
        self.upper: dict[str, Number] = {}
        self.integers: dict[str, int] = {}
        self.between_markers = False
        self.line = 0

    def load(self, content: str, fixed: bool) -> None:
        for section, self.line, fields in records(content, fixed):
            try:
                self._take(section, fields)
            except InputError as error:
                raise InputError(error.cause, line=self.line) from None

    def _take(self, section: str, fields: list[str]) -> None:
        match section:
            case "NAME" if self.title:
                self.unused.setdefault("not used: the lines between the name and ROWS", self.line)
            case "ENDATA":
                self.unused.setdefault("not used: the text after ENDATA", self.line)
            case "NAME":
                self.title = " ".join(fields[0].split())
            case "OBJNAME":
                self.objective = fields[0]
            case "ROWS":
                self._row(fields)
            case "COLUMNS":
                self._column(fields)
            case "RHS" | "RANGES":
                table = self.rhs if section == "RHS" else self.ranges
                fields = self._uncommented(fields)
                # With an odd count, the first field is the name of the set.
                for row, word in self._pairs(fields[len(fields) % 2 :]):
                    _set_once(table, row, self._number_or_infinity(word), row)
            case "BOUNDS":
                self._bound(fields[0].upper() if fields else "", self._uncommented(fields)[1:])
            case _:
                sense = fields[0].upper().replace("ISE", "IZE")
                if sense not in _SENSES:
                    raise InputError(f"OBJSENSE must be MIN or MAX, not {quoted(fields[0])}")
                if self.maximize not in (None, _SENSES[sense]):
                    raise InputError("OBJSENSE is both MIN and MAX; keep one")
                self.maximize = _SENSES[sense]

    def _row(self, fields: list[str]) -> None:
        if len(fields) > 2 and fields[2].startswith("$"):
            fields = fields[:2]
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise InputError("expected a row's type (N, L, G or E) and its name")
        kind, name = fields[0].upper(), fields[1]
        if name in self.kinds:
            raise InputError(f"the row {quoted(name)} is declared twice; rename one")
        self.kinds[name], self.entries[name] = kind, {}
        if kind == "N" and not self.objective:
            self.objective = name

    def _column(self, fields: list[str]) -> None:
        if len(fields) >= 2 and fields[-2].upper() == "'MARKER'":
            if fields[-1].upper() not in ("'INTORG'", "'INTEND'"):
                raise InputError("a marker must be 'INTORG' or 'INTEND'")
            self.between_markers = fields[-1].upper() == "'INTORG'"
            return
        pairs = self._pairs(self._uncommented(fields)[1:])
        name = fields[0]
        index = self.columns.setdefault(name, len(self.columns))
        if index != len(self.columns) - 1:
            raise InputError(f"the column {quoted(name)} comes back; keep its lines together")
        if self.between_markers:
            self.integers.setdefault(name, self.line)
        for row, word in pairs:
            _set_once(self.entries[row], index, self._number(word), row)

    def _uncommented(self, fields: list[str]) -> list[str]:
        for position, field in enumerate(fields[2:], 2):
            if field.startswith("$") and field not in self.kinds and field not in self.columns:
                return fields[:position]
        return fields

    def _pairs(self, fields: list[str]) -> list[tuple[str, str]]:
        if not fields or len(fields) % 2:
            raise InputError("expected a name, then a row and a value, once or twice")
        for row in fields[::2]:
            if row not in self.kinds:
                raise InputError(f"there is no row {quoted(row)}; declare it under ROWS")
        return list(zip(fields[::2], fields[1::2], strict=True))

    def _bound(self, kind: str, fields: list[str]) -> None:
        if kind == "SC":
            raise InputError("a semicontinuous (SC) variable makes this more than an LP")
        if kind not in _BOUND_KINDS:
            raise InputError(f"{quoted(kind)} is no kind of bound; use {', '.join(_BOUND_KINDS)}")
        sides = _BOUND_KINDS[kind]
        valued = _GIVEN in sides
        # The set's name may be absent, and a kind that needs no value may still have one.
        if len(fields) == 3 or (len(fields) == 2 and not valued and fields[1] in self.columns):
            fields = fields[1:]
        if not 1 + valued <= len(fields) <= 2:
            raise InputError("expected the kind of bound, a set's name, a column and a value")
        name = fields[0]
        if name not in self.columns:
            raise InputError(f"there is no column {quoted(name)}; list it under COLUMNS")
        for table, side in zip((self.lower, self.upper), sides, strict=True):
            if side is not None:
                value = self._number_or_infinity(fields[1]) if side == _GIVEN else side
                _set_once(table, name, value, name)
        if kind in ("BV", "LI", "UI"):
            self.integers.setdefault(name, self.line)

    def _number_or_infinity(self, word: str) -> Number:
        """A bound or a right-hand side, which may be infinite."""
        if word.lower().lstrip("+-") in ("inf", "infinity"):
            return -math.inf if word[0] == "-" else math.inf
        value = self._number(word)
        return value if abs(value) < _INFINITE else math.inf if value > 0 else -math.inf

    def program(self, source: str, relax: bool) -> LinearProgram:
        if not self.columns:
            raise InputError("the LP has no variables; list them under COLUMNS")
        if self.objective and self.kinds.get(self.objective) != "N":
            raise InputError(f"OBJNAME names {quoted(self.objective)}, which is not an N row")
        if self.integers and not relax:
            name, line = next(iter(self.integers.items()))
            raise InputError(
                f"{quoted(name)} is an integer variable, so this is not an LP; "
                "use --relax to solve its LP relaxation",
                line=line,
            )
        source += ", integer variables relaxed" if self.integers else ""
        if free := sum(kind == "N" and row != self.objective for row, kind in self.kinds.items()):
            source += f", {counted(free, 'further N row')} not used"
        if any(bound < 0 and name not in self.lower for name, bound in self.upper.items()):
            source += ", lower bound 0 kept under a negative upper bound"
        costs = self.entries.get(self.objective, {})
        inequalities, equations = self._constraints()
        return LinearProgram(
            np.array([costs.get(j, 0) for j in range(len(self.columns))], dtype=object),
            *self._matrix_and_rhs(inequalities),
            *self._matrix_and_rhs(equations),
            bounds=list(map(self._bounds, self.columns)),
            constant=-self.rhs.get(self.objective, 0),
            maximize=bool(self.maximize),
            variables=list(self.columns),
            title=self.title,
            exact=True,
            source=source,
        )

    def _bounds(self, name: str) -> tuple[Number, Number]:
        if name in self.integers and name not in self.lower and name not in self.upper:
            return 0, 1
        return self.lower.get(name, 0), self.upper.get(name, math.inf)

    def _constraints(self) -> tuple[list[tuple[str, int, Number]], ...]:
        """Inequalities and equations, each as (row, sign, b) for sign · row against b."""
        inequalities, equations = [], []
        for name, kind in self.kinds.items():
            if kind == "N":
                continue
            low, high = _interval(name, kind, self.rhs.get(name, 0), self.ranges.get(name))
            if kind == "E" and low == high:
                equations.append((name, 1, high))
                continue
            if high != math.inf:
                inequalities.append((name, 1, high))
            if low != -math.inf:
                inequalities.append((name, -1, -low))
        return inequalities, equations

    def _matrix_and_rhs(
        self, constraints: list[tuple[str, int, Number]]
    ) -> tuple[SparseMatrix, ExactArray]:
        entries = [
            (i, j, value if sign > 0 else -value)
            for i, (name, sign, _) in enumerate(constraints)
            for j, value in self.entries[name].items()
            if value
        ]
        rows, columns, values = np.array(entries, dtype=object).reshape(-1, 3).T
        shape = len(constraints), len(self.columns)
        matrix = SparseMatrix(shape, rows.astype(np.int64), columns.astype(np.int64), values.copy())
        return matrix, np.array([b for _, _, b in constraints], dtype=object)


def _interval(name: str, kind: str, b: Number, width: Number | None) -> tuple[Number, Number]:
    """The least and the greatest value that a row may take."""
    if abs(b) == math.inf and (width is not None or kind != ("L" if b > 0 else "G")):
        raise InputError(f"the right-hand side of {quoted(name)} is infinite; make it below 1e20")
    if width is None:
        return (-math.inf if kind == "L" else b), (math.inf if kind == "G" else b)
    upward = kind == "G" or (kind == "E" and width > 0)
    return (b, b + abs(width)) if upward else (b - abs(width), b)


def _set_once(table: dict[_Key, Number], key: _Key, value: Number, name: str) -> None:
    """Readers keep the first of two values, or the last, or add them: none is safe to assume."""
    if table.setdefault(key, value) != value:
        raise InputError(f"{quoted(name)} was given another value here before; keep one of them")
