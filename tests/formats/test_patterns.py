"""Regular expressions must match alike on every Python 3.11.

When a possessive repeat of a group, such as `(?:ab?c)*+`, fails partway through a repetition,
Python 3.11.2 goes on from the place of the failure. An atomic group, `(?>ab?c)*+`, goes back to
its start. Unlike `(?>(?:ab?c)*)`, it also needs no memory for each repetition.
"""

import ast
import re
from pathlib import Path

import pytest
from formats.samples import numbers, parsed

import lcpsolve
from lcpsolve.model.errors import InputError

ESCAPE_OR_CLASS = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]")
BRACKET = re.compile(r"(\((?:\?>)?)|\)((?:[*+?]|\{[\d,]+\})\+)?")


def has_faulty_group(pattern):
    opened = []
    for opening, possessive in BRACKET.findall(ESCAPE_OR_CLASS.sub("x", pattern)):
        if opening:
            opened.append(opening)
        elif (opened.pop() if opened else "(") != "(?>" and possessive:
            return True
    return False


def strings_in(node):
    """An f-string comes whole, with a letter in the place of each field."""
    if isinstance(node, ast.JoinedStr):
        yield "".join(p.value if isinstance(p, ast.Constant) else "x" for p in node.values)
    elif isinstance(node, ast.Constant):
        yield str(node.value)
    else:
        for child in ast.iter_child_nodes(node):
            yield from strings_in(child)


def test_the_check_tells_the_groups_apart():
    assert all(map(has_faulty_group, ["(?:ab)*+", "(a(?>b)){0,3}+", r"(?>(?:\(a[)])++)"]))
    assert not any(map(has_faulty_group, ["(?>a(?:b))*+", r"\)*+", "[)]++", "(?:ab)+"]))


def test_only_atomic_groups_are_repeated_possessively():
    for path in Path(lcpsolve.__file__).parent.rglob("*.py"):
        strings = strings_in(ast.parse(path.read_text(encoding="utf-8")))
        assert not list(filter(has_faulty_group, strings)), path


@pytest.mark.parametrize("call", ["array", "np.array", "jax.numpy.asarray"])
def test_a_number_with_a_last_point_is_no_module_prefix(call):
    game = parsed(f"A = {call}([[7, 2], [5, 9]])\nB = {call}([[1., 8.], [6., 3.]])\n", "game.txt")
    assert numbers(game) == [[[7, 2], [5, 9]], [[1, 8], [6, 3]]]


def test_half_an_outcome_of_gamut_is_refused():
    with pytest.raises(InputError, match="expected an outcome of GAMUT") as refusal:
        parsed("[1 1] : [ 3 4 ]\n[2 1] :\n", "game.txt")
    assert refusal.value.line == 2
