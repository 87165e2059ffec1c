"""`lcpsolve plot`: a game's diagrams or graph, a tree, or the pivots of any run."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

from lcpsolve.cli import arguments, reading
from lcpsolve.cli.terminal import showing_progress
from lcpsolve.model.errors import InputError
from lcpsolve.model.problems import Game, Problem
from lcpsolve.model.tree import GameTree
from lcpsolve.plots.diagram import MOST_STRATEGIES, plot_diagram
from lcpsolve.plots.graph import plot_graph
from lcpsolve.plots.path import plot_path
from lcpsolve.plots.saving import check_target, save
from lcpsolve.plots.tree import plot_tree, too_large

# For each picture, its function and the flags that it takes besides the limits.
_PICTURES: dict[str, tuple[Callable[..., Any], tuple[str, ...]]] = {
    "diagram": (plot_diagram, ("label", "rule")),
    "graph": (plot_graph, ("rule",)),
    "tree": (plot_tree, ("perfect", "unsolved")),
    "path": (plot_path, ("label", "rule", "pricing", "method", "float")),
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--out", required=True, help="the file to write, ending in .png or .svg"
    )
    parser.add_argument(
        "--kind",
        dest="picture",
        choices=_PICTURES,
        help="diagram: best replies, in a game up to 3 × 3; graph: how Lemke–Howson paths join "
        "a game's equilibria; tree: a game tree with an equilibrium; path: the pivots of a run; "
        "the default is the first of these that suits the problem",
    )
    in_tree = parser.add_mutually_exclusive_group()
    in_tree.add_argument(
        "--perfect", action="store_true", help="for a tree: show a quasi-perfect equilibrium"
    )
    in_tree.add_argument("--unsolved", action="store_true", help="for a tree: show no equilibrium")
    arguments.add_label(parser)
    arguments.add_rule(parser)
    arguments.add_pricing(parser)
    arguments.add_method(parser)
    arguments.add_force(parser)
    arguments.add_run_flags(parser)
    reading.add_problem(parser)
    parser.epilog = "For --kind path the default rule is wolfe: the pivots of lex, with markers."


def run(options: Namespace) -> int:
    check_target(options.out, overwrite=options.force)
    flags = {name: vars(options)[name] for _, names in _PICTURES.values() for name in names}
    given = {name: value for name, value in flags.items() if not (value is None or value is False)}
    with showing_progress(), arguments.about(options.file):
        problem = reading.read_problem(options)
        picture = options.picture or _default_picture(problem, set(given))
        plot, own = _PICTURES[picture]
        if foreign := sorted(given.keys() - set(own)):
            other = "tree" if foreign[0] in _PICTURES["tree"][1] else "path"
            cause = f"--{foreign[0]} does not apply to the {picture}"
            raise InputError(f"{cause}; leave it out, or use --kind {other}")
        if picture == "path":
            given["exact"] = not given.pop("float", False)
        if picture == "tree":
            given["equilibrium"] = not given.pop("unsolved", False)
        figure = plot(
            problem, max_pivots=options.max_pivots, time_limit=options.time_limit, **given
        )
    save(figure, options.out, overwrite=options.force)
    return 0


def _default_picture(problem: Problem, flags: set[str]) -> str:
    if isinstance(problem, Game):
        return "diagram" if max(problem.shape) <= MOST_STRATEGIES else "graph"
    if isinstance(problem, GameTree):
        is_asked_for = not flags.isdisjoint(_PICTURES["tree"][1])
        return "tree" if is_asked_for or not (flags or too_large(problem)) else "path"
    return "path"
