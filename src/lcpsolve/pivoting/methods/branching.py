"""All complementary points, by branching on labels (after Audet, Hansen, Jaumard and Savard).

A label has a variable on each of two sides, and one of them must be zero. A node has settled that
for some labels, which leaves a face on each side. An open label holds on the first side in one
child, and only on the second in the other. Where no label is open, all points are complementary.

The search runs on floats or exact numbers. Floats cut a node only with a proof, and report every
other node that they take for empty, with their reason, for exact arithmetic to judge.
"""

from typing import NamedTuple, Protocol

import numpy as np

from lcpsolve.model.numbers import IntArray, Mask, Number, RecordArray
from lcpsolve.pivoting.bases.dictionary import Dictionary
from lcpsolve.pivoting.bases.vectors import copy_into, weighted_squares_above
from lcpsolve.pivoting.jit.marks import inlined, state
from lcpsolve.pivoting.methods.push import DOWN, UP

OPEN, ON_FIRST, ON_SECOND, ONLY_ON_SECOND = range(4)
"""What a node says of a label."""

LEAF, UNEXPLORED, STAYS_POSITIVE, STAYS_ZERO = range(4)
"""The kinds of report. The last two are what floats claim of a variable."""

KIND, SIDE, VARIABLE, HALVINGS = range(4)
_NEW, _ALIVE, _DEAD = range(3)
"""The stage of the present node."""

COUNTERS = np.dtype(
    (
        np.record,
        [(name, np.int64) for name in ("depth", "halvings", "reports", "stage", "branched")],
    )
)
_PRESENT, _ROOT = 0, 1


class Pivoter(Protocol):
    """What differs between floats and exact numbers."""

    def push(self, face: Dictionary, side: int, variable: int, direction: int) -> None: ...

    def clear_row(self, face: Dictionary, side: int, row: int, entering: int) -> None:
        """Pivot in a row whose value is zero."""

    def proves(self, claim: int, face: Dictionary, side: int, variable: int) -> bool:
        """Whether the claim surely holds, given that a push has ended on it.

        In exact numbers it always does.
        """

    def is_pruned(self, faces: tuple[Dictionary, Dictionary]) -> bool:
        """Whether these faces surely have nothing as good as what is known."""

    def is_out_of_pivots(self) -> bool:
        """Whether it is time to hand back the nodes that are left."""


@state
class Search(NamedTuple):
    """`variables[side, label]` has the label. `nodes[0]` is the present node.

    `nodes[k]` for k > 1 is a second child that waits, with its label and halvings in `waiting[k]`
    and its parent's faces in their state k. A node has about 2^-halvings of the whole tree.
    Each report has a row of `facts`, `reported` and `bases`. With `first_only`, the search ends
    at the first complementary point, and the faces stay there. It may then meet a point twice, so
    it cuts only nodes that are empty, for which a row of the dictionary is a proof.
    """

    faces: tuple[Dictionary, Dictionary]
    pivoter: Pivoter
    variables: IntArray
    first_only: bool
    nodes: IntArray
    waiting: IntArray
    facts: IntArray
    reported: IntArray
    bases: IntArray
    counters: RecordArray


def new_search(
    faces: tuple[Dictionary, Dictionary], pivoter: Pivoter, variables: IntArray, first_only: bool
) -> Search:
    """The faces as they are now become the root. It can go as deep as they can save states."""
    labels, levels = variables.shape[1], len(faces[0].numbers)
    reports = levels + max(16, min(4096, 2**22 // labels))
    for face in faces:
        face.copy_state(_PRESENT, _ROOT)
    return Search(
        faces,
        pivoter,
        variables,
        first_only,
        nodes=np.zeros((levels, labels), np.int8),
        waiting=np.zeros((levels, 2), np.int64),
        facts=np.empty((reports, 4), np.int64),
        reported=np.empty((reports, labels), np.int8),
        bases=np.empty((reports, max(len(face.basic) for face in faces)), np.int64),
        counters=np.zeros(1, COUNTERS),
    )


def start_at(search: Search, node: IntArray, halvings: int) -> None:
    search.counters[0] = _ROOT, halvings, 0, _NEW, False
    search.nodes[_PRESENT] = node
    _copy_faces(search, _ROOT, _PRESENT)


def explore(search: Search, steps: int) -> bool:
    """Go on depth first for so many steps at most. True once the start's subtree is dealt with."""
    counters = search.counters[0]
    is_alive = _descend_from_root(search) if counters.stage == _NEW else counters.stage == _ALIVE
    for _ in range(steps):
        if not is_alive and counters.depth == _ROOT:
            return True
        is_done = counters.branched and _must_hand_back(search)
        if not is_alive:
            label = _pop_second_child(search)
            is_alive = is_done or _fix_label(search, 1, label)
        elif is_done:
            _report(search, UNEXPLORED, 0, 0)
            is_alive = False
        elif search.pivoter.is_pruned(search.faces):
            is_alive = False
        else:
            is_alive, label = _branching_label(search)
            if is_alive and label < 0:
                _report(search, LEAF, 0, 0)
                if search.first_only:
                    return True
            is_alive, counters.branched = is_alive and label >= 0 and _branch(search, label), True
    counters.stage = _ALIVE if is_alive else _DEAD
    return False


def has_free_cell(cells: Mask, faces: tuple[Dictionary, Dictionary]) -> bool:
    """Whether a cell (i, j) is marked with i not fixed on the first face, nor j on the second."""
    for i in range(cells.shape[0]):
        for j in range(0 if faces[0].is_fixed[i] else cells.shape[1]):
            if cells[i, j] and not faces[1].is_fixed[j]:
                return True
    return False


@inlined
def _descend_from_root(search: Search) -> bool:
    """Make the labels of the present node hold, coming from the root."""
    node = search.nodes[_PRESENT]
    for label in range(len(node)):
        if node[label] != OPEN and not _fix_label(search, int(node[label] != ON_FIRST), label):
            return False
    return True


@inlined
def _branching_label(search: Search) -> tuple[bool, int]:
    """The open label that is hardest to make hold on either side, or -1, if the node lives.

    A label that surely cannot hold on one side is made to hold on the other along the way.
    """
    node, best, hardest = search.nodes[_PRESENT], -1, search.faces[0].noise * 0
    for label in range(len(node)):
        if node[label] != OPEN:
            continue
        hardness = search.faces[0].noise * 0 + 1
        for side in range(2):
            face, variable = search.faces[side], search.variables[side, label]
            value, slope = _value_and_slope(face, variable)
            if value > 0 == slope and search.pivoter.proves(STAYS_POSITIVE, face, side, variable):
                node[label] = ON_FIRST if side else ONLY_ON_SECOND
                if not _fix_label(search, 1 - side, label):
                    return False, -1
                break
            hardness *= value * value / (slope + face.noise) if value > 0 else value
        if node[label] == OPEN and (best < 0 or hardness > hardest):
            best, hardest = label, hardness
    return True, -1 if search.first_only and _is_complementary(search) else best


def _value_and_slope(face: Dictionary, variable: int) -> tuple[Number, Number]:
    """The variable's value and, if it is positive, the squared length of its steepest descent."""
    row, slope = face.row_of[variable], face.noise * 0
    if not face.is_positive(variable):
        return slope, slope
    return face.values[row], weighted_squares_above(face.is_free_slot, face.table[row], face.noise)


def _is_complementary(search: Search) -> bool:
    for label in range(search.variables.shape[1]):
        first, second = search.variables[0, label], search.variables[1, label]
        if search.faces[0].is_positive(first) and search.faces[1].is_positive(second):
            return False
    return True


@inlined
def _branch(search: Search, label: int) -> bool:
    """Go to the first child, or to the only one if the label holds on the whole of a face."""
    node, counters, holds_on = search.nodes[_PRESENT], search.counters[0], -1
    for side in range(0 if search.first_only else 2):
        node[label] = ON_FIRST if side else ONLY_ON_SECOND  # The child that a tie would cut.
        if holds_on < 0 and not _can_rise(search, side, label):
            holds_on = side
    if holds_on < 0:
        counters.halvings += 1
        node[label] = ONLY_ON_SECOND
        _push_second_child(search, label)
    node[label] = ON_SECOND if holds_on == 1 else ON_FIRST
    return _fix_label(search, max(holds_on, 0), label)


def _fix_label(search: Search, side: int, label: int) -> bool:
    """Fix the label's variable at zero. False if that leaves the present node empty."""
    face, variable, node = search.faces[side], search.variables[side, label], search.nodes[_PRESENT]
    search.pivoter.push(face, side, variable, DOWN)
    if face.is_positive(variable):
        _cut(search, STAYS_POSITIVE, side, variable)
        return False
    face.fix(variable)
    if face.row_of[variable] >= 0:
        _drive_out(search, side, face.row_of[variable])
    if side == 0 and not search.first_only and _is_degenerate(face):
        for other in range(len(node)):
            if node[other] == ONLY_ON_SECOND and not _can_rise(search, 0, other):
                return False
    return True


def _can_rise(search: Search, side: int, label: int) -> bool:
    """If the label's variable is zero on its whole face, the present node is cut.

    The face must be bounded: a push that ends on a ray has not tried the other columns.
    """
    face, variable = search.faces[side], search.variables[side, label]
    search.pivoter.push(face, side, variable, UP)
    if face.row_of[variable] < 0 or face.is_positive(variable):
        return True
    _cut(search, STAYS_ZERO, side, variable)
    return False


@inlined
def _is_degenerate(face: Dictionary) -> bool:
    count = 0
    for value in face.values:
        count += value <= face.noise
    return count > 0


@inlined
def _drive_out(search: Search, side: int, row: int) -> None:
    """With no entry to pivot on, the row's variable is zero on the whole face, and may stay."""
    face = search.faces[side]
    entering, largest = -1, face.noise
    for slot in range(len(face.nonbasic)):
        if abs(face.table[row, slot]) > largest and face.is_free_slot[slot]:
            entering, largest = face.nonbasic[slot], abs(face.table[row, slot])
    if entering >= 0:
        search.pivoter.clear_row(face, side, row, entering)


def _cut(search: Search, claim: int, side: int, variable: int) -> None:
    if not search.pivoter.proves(claim, search.faces[side], side, variable):
        _report(search, claim, side, variable)


@inlined
def _push_second_child(search: Search, label: int) -> None:
    counters = search.counters[0]
    if counters.depth + 1 == len(search.nodes):
        _report(search, UNEXPLORED, 0, 0)
    else:
        counters.depth += 1
        _copy_faces(search, _PRESENT, counters.depth)
        copy_into(search.nodes[counters.depth], search.nodes[_PRESENT])
        search.waiting[counters.depth, 0] = label
        search.waiting[counters.depth, 1] = counters.halvings


@inlined
def _pop_second_child(search: Search) -> int:
    counters = search.counters[0]
    level, counters.depth = counters.depth, counters.depth - 1
    _copy_faces(search, level, _PRESENT)
    copy_into(search.nodes[_PRESENT], search.nodes[level])
    counters.halvings = search.waiting[level, 1]
    return int(search.waiting[level, 0])


def _copy_faces(search: Search, source: int, target: int) -> None:
    for side in range(2):
        search.faces[side].copy_state(source, target)


@inlined
def _must_hand_back(search: Search) -> bool:
    """Room must be left for what waits, and for what one more step may report."""
    is_full = search.counters[0].reports + len(search.nodes) + 4 >= len(search.facts)
    return is_full or search.pivoter.is_out_of_pivots()


def _report(search: Search, kind: int, side: int, variable: int) -> None:
    counters = search.counters[0]
    facts = search.facts[counters.reports]
    facts[KIND], facts[SIDE], facts[VARIABLE] = kind, side, variable
    facts[HALVINGS] = counters.halvings
    copy_into(search.reported[counters.reports], search.nodes[_PRESENT])
    copy_into(search.bases[counters.reports], search.faces[side].basic)
    counters.reports += 1
