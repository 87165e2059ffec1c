"""Makes a problem, or a block, of the named arrays in a binary file."""

from collections.abc import Callable, Collection

from lcpsolve.formats.arrays.blocks import Block, Blocks
from lcpsolve.formats.arrays.fields import FIELDS, kind_of, problem_from_fields
from lcpsolve.formats.text.hints import Hints
from lcpsolve.formats.text.messages import quoted
from lcpsolve.model.errors import InputError
from lcpsolve.model.intake import Intake
from lcpsolve.model.problems import Problem
from lcpsolve.model.sparse import Matrix, SparseMatrix

_NOT_NUMBERS = ("rows", "columns", "players", "variables")
# Other programs' names for parts of a problem. Passing over one would solve another problem.
_BOUNDS = ("lb", "ub", "lo", "hi", "l", "u")
_MEANINGFUL = {"game": (), "lcp": _BOUNDS, "lp": (*_BOUNDS, "a", "b", "aeq", "beq")}


def from_named_arrays(
    names: Collection[str], load: Callable[[str], Matrix], form: str, hints: Hints
) -> Problem | Blocks:
    """A saved workspace holds more than the problem, so only the arrays in use are loaded."""
    if len(names) == 1 or set(names) == {"arr_0", "arr_1"}:
        return Blocks(tuple(block_of(name, load(name)) for name in sorted(names)), form)
    kind = kind_of(names, hints.kind)
    chosen = {}
    for field in FIELDS[kind]:
        alike = [name for name in names if name.lower() == field.lower()]
        if alike and field not in _NOT_NUMBERS:
            chosen[field] = field if field in alike else alike[0]
    unused = [name for name in names if name not in chosen.values()]
    for name in unused:
        if name.lower() in _MEANINGFUL[kind]:
            raise InputError(
                f"the array {quoted(name)} may be part of the problem; remove it, or give it one "
                f"of the names {', '.join(FIELDS[kind])}"
            )
    fields = {field: load(name) for field, name in chosen.items()}
    source = f"{form} with {', '.join(chosen.values())}"
    if unused:
        source += f" (not used: {', '.join(map(quoted, unused[:6]))}{', ...' * (len(unused) > 6)})"
    if "maximize" in fields:
        maximize = Intake(True).vector("maximize", fields.pop("maximize"), 1, "objective")
        return problem_from_fields(kind, {**fields, "maximize": bool(maximize[0])}, "", source)
    return problem_from_fields(kind, fields, "", source)


def block_of(name: str, array: Matrix) -> Block:
    """A vector counts as a column."""
    if not isinstance(array, SparseMatrix) and array.ndim < 2:
        array = array.reshape(-1, 1)
    if 0 in array.shape:
        raise InputError(f"{name} is empty; save it again with its numbers")
    return Block(Intake(True).matrix(name, array), caption=name)
