"""Counts what a leaving rule does and holds, by standing between it and the loop."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.protocols import Basis, LeavingRule
from lcpsolve.pivoting.rules.catalog import Rule
from lcpsolve.study.memory import held_bytes, native_bytes

_NATIVE_SAMPLES = 16


@dataclass
class Meter:
    """`sides` is the number of bases in use at once, each with a rule's state of its own."""

    sides: int
    degenerate_pivots: int = 0
    tie_solves: int = 0
    deepest_marker: int = 0
    rule_bytes: int = 0
    native_bytes: int = 0

    def attached_to(self, rule: Rule) -> Rule:
        live: list[_Metered] = []

        def start(basis: Basis, anchor: Array) -> LeavingRule:
            live[:] = [*live, _Metered(self, rule, basis, anchor, live)][-self.sides :]
            live[-1].weigh()
            return live[-1]

        return replace(rule, start=start)


class _Metered:
    def __init__(
        self, meter: Meter, rule: Rule, basis: Basis, anchor: Array, live: list["_Metered"]
    ) -> None:
        self._meter, self._basis, self._anchor, self._live = meter, basis, anchor, live
        self._counting: Any = _CountingBasis(meter, basis)
        self._rule = rule.start(self._counting, anchor)
        self._held = self._native = self._weighings = 0

    def choose(self, basis: Basis, entering: int, column: Array, tied: Array) -> int:
        row = self._rule.choose(self._counting, entering, column, tied)
        self._meter.degenerate_pivots += bool(basis.values[row] <= basis.noise)
        self.weigh()
        return row

    def weigh(self) -> None:
        meter, markers = self._meter, getattr(self._rule, "markers", None)
        self._held = held_bytes(self._rule, shared=self._anchor)
        self._weighings += 1
        # A basis's own bytes change slowly, and walking through them is slow.
        if self._weighings % (self._weighings // _NATIVE_SAMPLES + 1) == 0:
            self._native = native_bytes([self._rule, self._basis])
        meter.rule_bytes = max(meter.rule_bytes, sum(each._held for each in self._live))
        meter.native_bytes = max(meter.native_bytes, sum(each._native for each in self._live))
        if markers is not None:
            meter.deepest_marker = max(meter.deepest_marker, int(np.max(markers)))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._rule, name)


class _CountingBasis:
    __slots__ = ("_basis", "_meter")

    def __init__(self, meter: Meter, basis: Basis) -> None:
        self._meter, self._basis = meter, basis

    def column(self, variable: int) -> Array:
        # A basic variable's column is a unit vector, and is known without solving.
        self._meter.tie_solves += bool(self._basis.row_of[variable] < 0)
        return self._basis.column(variable)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._basis, name)
