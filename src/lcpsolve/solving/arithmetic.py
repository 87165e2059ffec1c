"""Which arithmetic to pivot in, and the basis that goes with it."""

from dataclasses import dataclass

from lcpsolve.model import clock
from lcpsolve.model.numbers import Array
from lcpsolve.model.sparse import SparseMatrix
from lcpsolve.pivoting.bases.exact import ExactBasis
from lcpsolve.pivoting.bases.inverse_free import InverseFreeBasis
from lcpsolve.pivoting.outcomes import SingularBasis
from lcpsolve.pivoting.protocols import Basis
from lcpsolve.pivoting.system import System
from lcpsolve.pivoting.tolerances import (
    PERTURBED_TOLERANCES,
    TEXTBOOK_TOLERANCES,
    UNSCALED_TOLERANCES,
    Tolerances,
)
from lcpsolve.solving.request import Request

# An exact start at a larger kernel follows floats, and has few pivots left to repay an inverse.
_LARGEST_INVERTED = 60
# Up to this many matrix entries, exact pivoting is as quick as setting up floats.
_TINY_IF_EXACT, _TINY_IF_FLOAT = 400, 100


@dataclass(frozen=True)
class Arithmetic:
    """Exact if it has no tolerances. Guarded floats decide as exact numbers would, or give up.

    A `seed` frees the attempt from the textbook path: it may perturb by generic numbers drawn
    from that seed, which leaves almost no ties. Unless it is `balanced`, an LCP keeps its units.
    """

    tolerances: Tolerances | None = None
    guarded: bool = False
    seed: int | None = None
    balanced: bool = True

    @property
    def exact(self) -> bool:
        return self.tolerances is None

    @property
    def certain(self) -> bool:
        return self.exact or self.guarded

    @property
    def name(self) -> str:
        return "exact" if self.exact else "guarded" if self.guarded else "float"

    def is_sparse_search(self, system: System) -> bool:
        """Whether this is the first, boldest try at a sparse system, with others behind it."""
        return self.seed == 0 and not self.exact and isinstance(system.matrix, SparseMatrix)

    def basis(self, system: System, basic: Array) -> Basis:
        """Raises `SingularBasis` if the variables do not form one."""
        if self.tolerances is None:
            is_large = (basic < system.n).sum() > _LARGEST_INVERTED
            return (InverseFreeBasis if is_large else ExactBasis)(system, basic)
        basis = self._float_basis(system, basic, self.tolerances)
        if min(basic.tolist()) < system.n and basis.in_trouble():
            raise SingularBasis
        return basis

    def _float_basis(self, system: System, basic: Array, tolerances: Tolerances) -> Basis:
        if isinstance(system.matrix, SparseMatrix):
            with clock.stopped():
                from lcpsolve.pivoting.bases.sparse import SparseBasis

            return SparseBasis(system, basic, tolerances)
        if self.guarded:
            from lcpsolve.pivoting.bases.guarded import guarded_basis

            return guarded_basis(system, basic)
        from lcpsolve.pivoting.bases.dense import dense_basis

        return dense_basis(system, basic, tolerances)


EXACT = Arithmetic()
GUARDED = Arithmetic(TEXTBOOK_TOLERANCES, guarded=True)
TEXTBOOK = Arithmetic(TEXTBOOK_TOLERANCES)
UNSCALED = [Arithmetic(each, balanced=False) for each in UNSCALED_TOLERANCES]
PERTURBED = [Arithmetic(each, seed=seed) for seed, each in enumerate(PERTURBED_TOLERANCES)]


def is_tiny(request: Request, entries: int) -> bool:
    most = _TINY_IF_EXACT if request.exact else _TINY_IF_FLOAT
    return entries <= most and not request.always_floats


def float_attempts(request: Request, entries: int, guardable: bool) -> list[Arithmetic]:
    """The floats to try before exact pivoting, on a matrix with so many entries."""
    if is_tiny(request, entries):
        return []
    if not request.path_wanted:
        return PERTURBED
    if request.exact:
        return [GUARDED] if guardable and request.may_compile else []
    return [TEXTBOOK, *PERTURBED]


def may_relax(request: Request, entries: int) -> bool:
    """Whether floats will pivot, and may first try a problem that is easier for them."""
    return not request.exact or not (request.path_wanted or is_tiny(request, entries))
