"""Lemke's method, from the slack basis or from any complementary one."""

import hashlib
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.model.numbers import Array, floats, numbers_like
from lcpsolve.model.scaling import reciprocal_power
from lcpsolve.pivoting.arithmetic import Arithmetic
from lcpsolve.pivoting.bases.inverse_free import InverseFreeBasis
from lcpsolve.pivoting.driver import count_pivot, follow
from lcpsolve.pivoting.escort import Escort
from lcpsolve.pivoting.methods.complementary import END, VARIABLE, ComplementaryPath
from lcpsolve.pivoting.outcomes import NumericalTrouble, Outcome
from lcpsolve.pivoting.protocols import Basis
from lcpsolve.pivoting.run import Run
from lcpsolve.pivoting.system import System
from lcpsolve.pivoting.tolerances import CLEARLY_POSITIVE

_PROVABLE_KERNEL = 300
_USUAL_SIZE = 2048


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
    complement[0, :, VARIABLE] = np.concatenate([np.arange(n) + n + 1, [END], np.arange(n)])
    return ComplementaryPath(complement, np.array([0, n]), goal=n)


def lemke(
    run: Run, arithmetic: Arithmetic, form: StandardForm, start: Array | None = None
) -> Ending:
    """An attempt with a seed, or one from a `start`, draws a generic covering vector."""
    system = form.system if arithmetic.exact else form.scaled_system
    anchor = system.slacks() if start is None else start
    if arithmetic.seed is None and start is None:
        system, lift = _with_covering(system, form.covering())
    else:
        generic = _generic_integers(arithmetic.seed or 0, form.n)
        if start is None:
            generic[len(form.substitution.origins) :] = 0
        lift = numbers_like(generic, arithmetic.exact) / 2**21
        covering = lift if start is None else system.combination(start, lift)
        system = system.with_column(form.n, -covering)
    basis = arithmetic.basis(system, anchor)
    if (basis.values >= (0 if start is None else -basis.noise)).all():
        basis.refresh()
        return Ending(system, basis)

    path = lemke_path(form.n)
    _enter_z0(run, path, system, basis, lift)
    if arithmetic.guarded and not (basis.values > CLEARLY_POSITIVE * basis.values.max()).all():
        raise NumericalTrouble  # The guard did not see that choice, so it must be clear by itself.
    escort = Escort(lambda: [_with_covering(form.system, form.covering())[0]])
    follow_path = escort.follow if arithmetic.guarded else follow
    outcome = follow_path(run, path, [system], [basis], [anchor])
    basis.refresh()
    return Ending(system, basis, int(path.upcoming[VARIABLE]) if outcome == Outcome.RAY else END)


def is_true_ray(form: StandardForm, ending: Ending) -> bool:
    """Whether the ray on which floats ended is one of the exact form. A large one is trusted."""
    basic = ending.basis.basic
    if (basic < form.n).sum() > _PROVABLE_KERNEL:
        return True
    proof = InverseFreeBasis(_with_covering(form.system, form.covering())[0], basic)
    is_feasible = (proof.values >= 0).all() and proof.values[proof.row_of[form.n]] > 0
    return bool(is_feasible and len(proof.blocking_rows(proof.column(ending.entering))) == 0)


def _generic_integers(seed: int, count: int) -> Array:
    """From 2²⁰ to 2²¹, and the same first ones for any count."""
    return _hashed_integers(seed, max(count, _USUAL_SIZE))[:count].copy()


@lru_cache(maxsize=4)
def _hashed_integers(seed: int, count: int) -> Array:
    digest = hashlib.shake_128(bytes([seed])).digest(4 * count)
    return np.asarray(np.frombuffer(digest, "<u4").astype(np.int64) % 2**20 + 2**20)


def _enter_z0(run: Run, path: ComplementaryPath, system: System, basis: Basis, lift: Array) -> None:
    """z₀, which lifts the values by `lift`, rises until the last of them reaches zero.

    A lexicographic rule needs its test on a tie here too, or its rows do not start positive. As
    B⁻¹P is still the identity, that test picks the last row. Other rules take the first.
    """
    rows = np.flatnonzero(lift > 0)
    ratios = basis.values[rows] / lift[rows]
    tied = rows[ratios <= ratios.min() * (1 - basis.noise)]
    row = tied[-1 if run.rule.finite_on_paths else 0]
    run.require_pivots()
    count_pivot(run, system, basis, None, path.goal, -lift, tied, row)
    path.exchanging(basis, 0, path.goal, -lift, tied, row)
    basis.move_to(np.where(np.arange(system.m) == row, path.goal, basis.basic))


def _with_covering(system: System, covering: Array) -> tuple[System, Array]:
    """The system with z₀'s column filled in, and the covering vector in the system's units."""
    z0 = system.n - 1
    if system.units is not None:
        covering, units = floats(covering) / system.units[system.n :], system.units.copy()
        units[z0] = reciprocal_power(covering.max(keepdims=True))[0]
        system, covering = replace(system, units=units), covering * units[z0]
        if not (covering[system.rhs < 0] > 0).all():
            raise NumericalTrouble
    return system.with_column(z0, -covering), covering
