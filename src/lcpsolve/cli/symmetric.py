"""Reads a game in which both players are to play alike."""

from argparse import Namespace

from lcpsolve.cli.reading import read_problem
from lcpsolve.model.errors import InputError
from lcpsolve.model.problems import Problem


def read_symmetric(options: Namespace) -> Problem:
    """One matrix is A, with B = Aᵀ. If the file has B too, the solver checks that it is Aᵀ."""
    try:
        return read_problem(Namespace(**vars(options) | {"symmetric": True}))
    except InputError:
        if "-" in (options.file, options.second):  # It cannot be read again.
            raise
    return read_problem(Namespace(**vars(options) | {"symmetric": False}))
