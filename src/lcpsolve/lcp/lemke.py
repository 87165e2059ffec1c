"""Lemke's method, from the slack basis or from any complementary one."""

from dataclasses import dataclass, replace

import numpy as np

from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.model.numbers import Array, floats, numbers_like
from lcpsolve.model.scaling import reciprocal_power
from lcpsolve.pivoting.arithmetic import Arithmetic
from lcpsolve.pivoting.driver import follow, force_pivot
from lcpsolve.pivoting.methods.complementary import END, VARIABLE, ComplementaryPath
from lcpsolve.pivoting.outcomes import NumericalTrouble, Outcome
from lcpsolve.pivoting.protocols import Basis
from lcpsolve.pivoting.rules.lex import Lex
from lcpsolve.pivoting.run import Run
from lcpsolve.pivoting.system import System


@dataclass(frozen=True)
class Ending:
    """The last basis. On a ray, `entering` is the variable that nothing blocks."""

    system: System
    basis: Basis
    entering: int = END

    @property
    def on_ray(self) -> bool:
        return self.entering != END


def lemke_path(n: int) -> ComplementaryPath:
    """zᵢ and wᵢ are complements; z₀ enters first, and the path ends when it leaves."""
    complement = np.zeros((1, 2 * n + 1, 2), np.int64)
    complement[0, :, VARIABLE] = [*range(n + 1, 2 * n + 1), END, *range(n)]
    return ComplementaryPath(complement, np.array([0, n]), goal=n)


def lemke(
    run: Run, arithmetic: Arithmetic, form: StandardForm, start: Array | None = None
) -> Ending:
    """An attempt with a seed, or one from a `start`, draws a generic covering vector."""
    system = form.system if arithmetic.exact else form.scaled_system
    anchor = system.slacks() if start is None else start
    if arithmetic.seed is None and start is None:
        system = _with_covering(system, form.covering())
    else:
        generic = np.random.default_rng(arithmetic.seed or 0).integers(2**20, 2**21, form.n)
        if start is None:
            generic[len(form.substitution.origins) :] = 0
        lift = numbers_like(generic, arithmetic.exact) / 2**21
        system = system.with_column(form.n, -system.combination(anchor, lift))
    basis = arithmetic.basis(system, anchor)
    if (basis.values >= (0 if start is None else -basis.noise)).all():
        return Ending(system, basis)

    path = lemke_path(form.n)
    _enter_z0(run, path, system, basis, anchor)
    outcome = follow(run, path, [system], [basis], [anchor])
    if not arithmetic.exact:
        basis.move_to(basis.basic.copy())
    return Ending(system, basis, int(path.upcoming[VARIABLE]) if outcome == Outcome.RAY else END)


def _enter_z0(
    run: Run, path: ComplementaryPath, system: System, basis: Basis, anchor: Array
) -> None:
    """z₀ rises until the last row is feasible: the ratio test, run the other way.

    A lexicographic rule needs the lexicographic test here too, or its rows do not start
    positive. The other rules have no order to keep, and take the first row.
    """
    lift = -basis.column(path.goal)
    tied = basis.least_ratio(basis.blocking_rows(lift), basis.values, lift)
    # In floats, a covering vector can be too small to notice in a row that needs it.
    if len(tied) == 0 or (basis.values - basis.values[tied[0]] / lift[tied[0]] * lift).min() < (
        basis.noise * 100 * (basis.values[tied[0]] - 1)
    ):
        raise NumericalTrouble
    row = Lex(anchor).choose(basis, path.goal, lift, tied) if run.rule.finite_on_paths else tied[0]
    force_pivot(run, path, system, basis, path.goal, tied, row)


def _with_covering(system: System, covering: Array) -> System:
    z0 = system.n - 1
    if system.units is None:
        return system.with_column(z0, -covering)
    column, units = floats(covering) / system.units[system.n :], system.units.copy()
    units[z0] = reciprocal_power(column.max(keepdims=True))[0]
    return replace(system.with_column(z0, -column * units[z0]), units=units)
