"""Builds the proof that an LCP has no solution from the nodes that the complete search cut."""

import math

import numpy as np

from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.model import progress
from lcpsolve.model.numbers import Array, ExactArray, rationals, whole_numbers, zeros
from lcpsolve.model.results import Branching, Proof
from lcpsolve.pivoting.bases.dictionary import Dictionary


class EmptyFaces:
    """For each face that was found empty, its variables at zero and a Farkas vector."""

    def __init__(self, form: StandardForm) -> None:
        self._form = form
        self._at_zero: list[Array] = []
        self._weights: list[Array] = []

    def add(self, face: Dictionary, variable: int) -> None:
        """The row of `variable` shows that it is positive on the whole face."""
        at_zero = face.is_fixed.astype(bool)
        at_zero[variable] = True
        self._at_zero.append(np.delete(at_zero, self._form.n))
        self._weights.append(farkas_vector(self._form, face, variable))

    def proof(self) -> Proof:
        """The search hands nodes back and takes them up in any order, so the tree is put together
        here: each node branches on the pair that most of the faces below it have settled."""
        n, at_zero = self._form.n, np.array(self._at_zero)
        steps: list[Branching | Array] = []
        # Each node is the faces that may lie in it, and its variables that are still open.
        nodes = [(np.arange(len(at_zero)), np.tile(~self._form.is_equation, 2))]
        while nodes:
            progress.checkpoint()
            faces, is_open = nodes.pop()
            needed = at_zero[faces] & is_open
            if len(covering := faces[~needed.any(axis=1)]):
                steps.append(self._weights[covering[0]])
                continue
            pair = int((needed[:, :n] | needed[:, n:]).sum(axis=0).argmax())
            branching, children = self._branching(pair)
            steps.append(branching)
            is_open = is_open & (np.arange(2 * n) % n != pair)
            nodes += [(faces[~needed[:, other]], is_open) for other in children]
        return tuple(steps)

    def _branching(self, pair: int) -> tuple[Branching, tuple[int, int]]:
        """Also the variable that is zero in the first child, and that in the second."""
        parts, own, slack = self._form.substitution, pair, self._form.n + pair
        if pair < len(parts.origins):
            bound = "lower" if pair < len(parts.rising) else "upper"
            return Branching(int(parts.origins[pair]), bound), (own, slack)
        boxed = parts.boxed[pair - len(parts.origins)]
        return Branching(int(parts.origins[boxed]), "upper"), (slack, own)


def farkas_vector(form: StandardForm, face: Dictionary, variable: int) -> ExactArray:
    """The weights that make a basic variable's row from the LCP's own rows, as small integers."""
    row = zeros(len(face.row_of), exact=True)
    row[face.nonbasic] = face.table[face.row_of[variable]]
    row[variable] += 1
    whole = whole_numbers(form.substitution.direction(-row[form.n + 1 :]))[0]
    return rationals(whole // (math.gcd(*whole.tolist()) or 1))
