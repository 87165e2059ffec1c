"""`lcpsolve plot`: a game's diagrams, its Lemke–Howson graph, or the pivots of any run."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

from lcpsolve.cli import arguments, reading
from lcpsolve.cli.terminal import showing_progress
from lcpsolve.model.errors import InputError
from lcpsolve.model.problems import Game, Problem
from lcpsolve.plots.diagram import MOST_STRATEGIES, plot_diagram
from lcpsolve.plots.graph import plot_graph
from lcpsolve.plots.path import plot_path
from lcpsolve.plots.saving import check_target, save

# For each picture, its function and the flags that mean nothing to it.
_PICTURES: dict[str, tuple[Callable[..., Any], tuple[str, ...]]] = {
    "diagram": (plot_diagram, ("float", "pricing", "method")),
    "graph": (plot_graph, ("float", "pricing", "method", "label")),
    "path": (plot_path, ()),
}
_PASSED_ON = "label", "rule", "pricing", "method", "max_pivots", "time_limit"


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_problem(parser)
    parser.add_argument("-o", "--out", required=True, help="the picture, ending in .png or .svg")
    parser.add_argument(
        "--kind",
        dest="picture",
        choices=_PICTURES,
        help="default: diagram for a game up to 3 × 3, graph for a larger one, else path",
    )
    parser.add_argument(
        "--label", type=arguments.count, metavar="K", help="the label to drop; default 0"
    )
    arguments.add_rule(parser)
    arguments.add_pricing(parser)
    parser.add_argument("--method", help="for an LCP: auto (default), or lemke to stop at a ray")
    arguments.add_run_flags(parser)
    arguments.add_force(parser)
    parser.epilog = "For --kind path the default rule is wolfe: the pivots of lex, with markers."


def run(options: Namespace) -> int:
    check_target(options.out, overwrite=options.force)
    with showing_progress(), arguments.about(options.file):
        problem = reading.read_problem(options)
        picture = options.picture or _default_picture(problem)
        plot, foreign = _PICTURES[picture]
        given = {name: value for name in _PASSED_ON if (value := vars(options)[name]) is not None}
        for name in foreign:
            if name in given or getattr(options, name):
                raise InputError(
                    f"--{name} does not apply to the {picture}; leave it out, or use --kind path"
                )
        if picture == "path":
            given["exact"] = not options.float
        figure = plot(problem, **given)
    save(figure, options.out, overwrite=options.force)
    return 0


def _default_picture(problem: Problem) -> str:
    if not isinstance(problem, Game):
        return "path"
    return "diagram" if max(problem.shape) <= MOST_STRATEGIES else "graph"
