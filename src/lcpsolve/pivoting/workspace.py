"""A dense basis that serves one small problem after another, so that none has to set one up."""

from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import FloatArray
from lcpsolve.pivoting.bases.dense import DenseBasis, blank_basis
from lcpsolve.pivoting.jit.marks import state
from lcpsolve.pivoting.rules.lex import Lex
from lcpsolve.pivoting.system import System
from lcpsolve.pivoting.tolerances import USUAL_TOLERANCES, Tolerances


@state
class Workspace(NamedTuple):
    """`basis` reads `matrix`. Fill that, and the basis's `offset`, `stretch` and `rhs`."""

    matrix: FloatArray
    basis: DenseBasis
    rule: Lex


def workspace(m: int, n: int, tolerances: Tolerances = USUAL_TOLERANCES) -> Workspace:
    system = System(np.zeros((m, n)), np.ones(m), str)
    basis = blank_basis(system, tolerances)
    return Workspace(np.asarray(system.matrix), basis, Lex(system.slacks()))
