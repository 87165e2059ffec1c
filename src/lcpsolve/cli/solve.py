"""`lcpsolve solve`: one answer to a problem of any kind."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from typing import Any, TextIO

from lcpsolve.api.solvers import solve
from lcpsolve.cli import arguments, reading
from lcpsolve.cli.terminal import showing_progress
from lcpsolve.cli.wording import Wording
from lcpsolve.model.errors import InputError
from lcpsolve.model.problems import Game, Problem
from lcpsolve.model.results import GameResult, Pivot, Result
from lcpsolve.model.tree import GameTree
from lcpsolve.solving.budget import Budget
from lcpsolve.views.blocks import Table, records
from lcpsolve.views.text import table_lines

_HANDOUTS = "markdown", "latex"
_ALL_CHECKED = "Every equilibrium shown was checked."


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_problem(parser)
    parser.add_argument(
        "--label",
        type=label,
        metavar="K|all",
        help="follow this label's Lemke–Howson path; labels count from 0, rows first",
    )
    parser.add_argument(
        "--best",
        choices=["welfare", "row", "column"],
        help="the equilibrium that pays most: in sum, or to that player",
    )
    parser.add_argument(
        "--perfect",
        action="store_true",
        help="a trembling-hand perfect equilibrium; in a tree, a quasi-perfect one",
    )
    parser.add_argument(
        "--prior",
        type=prior,
        metavar="uniform|X;Y",
        help="the equilibrium that tracing leads to from this prior, such as '1/3,2/3;1,0'",
    )
    arguments.add_rule(parser)
    arguments.add_pricing(parser)
    parser.add_argument("--method", help="for an LCP: auto (default), or lemke to stop at a ray")
    parser.add_argument("--trace", action="store_true", help="show every pivot")
    parser.add_argument(
        "--tableau", action="store_true", help="show every tableau, and what the rule holds"
    )
    parser.add_argument("--full", action="store_true", help="cut nothing from a long answer")
    arguments.add_run_flags(parser)
    arguments.add_tolerance(parser, "solve in floats, to this accuracy")
    arguments.add_verbose(parser)
    arguments.add_answer_formats(parser, ("gambit", *_HANDOUTS))


def label(text: str) -> int | str:
    return text if text == "all" else arguments.count(text)


def prior(text: str) -> str | list[list[str]]:
    """The library says what is wrong with it."""
    if text == "uniform":
        return text
    return [mixture.replace(",", " ").split() for mixture in text.split(";")]


def run(options: Namespace) -> int:
    shows_work = options.trace or options.tableau
    with showing_progress(not (shows_work or options.verbose)), arguments.about(options.file):
        problem = reading.read_problem(options)
        if options.format == "gambit" and not isinstance(problem, Game | GameTree):
            raise InputError("--format gambit is for games; use --json")
        wording = Wording(problem, options.decimals, options.full)
        if options.tableau:
            _prepare_tableaux(problem, wording, options)
        if shows_work and (opening := _opening(problem, wording, options.format)):
            print("\n".join(opening))
        # The time limit is for all labels together.
        budget, labels = Budget(time_limit=options.time_limit), _labels(problem, options)
        results = [_solve(problem, each, wording, options, budget) for each in labels]
    opening = [] if shows_work else _opening(problem, wording, options.format)
    print("\n".join([*opening, *_answer(problem, results, wording, options)]))
    if unanswered := [result for result in results if not result.status.answered]:
        if options.format == "gambit":
            print("\n".join(wording.result(unanswered[0])), file=sys.stderr)
        return 1
    return 0


def _prepare_tableaux(problem: Problem, wording: Wording, options: Namespace) -> None:
    """With a rule and a label named, the answer is at the end of the path that is shown."""
    from lcpsolve.cli.tableau import check_tableau

    options.rule = "lex" if options.rule is None else options.rule
    if isinstance(problem, Game) and options.label is None:
        options.label = 0
    check_tableau(problem, wording, options)


def _labels(problem: Problem, options: Namespace) -> Sequence[int | None]:
    if options.label != "all":
        return [options.label]
    return range(sum(problem.shape)) if isinstance(problem, Game) else [0]


def _solve(
    problem: Problem, label: int | None, wording: Wording, options: Namespace, budget: Budget
) -> Result:
    if options.tableau:
        from lcpsolve.cli.tableau import print_tableaux

        print_tableaux(problem, label, wording, options, budget)
    # Programs read standard output, so their trace goes beside it.
    trace_to = sys.stdout if options.format == "text" else sys.stderr
    shared = arguments.run_options(options)
    if options.time_limit is not None:
        shared["time_limit"] = budget.seconds_left
    if options.tolerance is not None:
        shared |= {"exact": False, "tolerance": options.tolerance}
    result = solve(
        problem,
        label=label,
        best=options.best,
        perfect=options.perfect,
        prior=options.prior,
        rule=options.rule,
        pricing=options.pricing,
        method=options.method,
        on_pivot=_tracer(label, wording, trace_to) if options.trace else None,
        **shared,
    )
    if options.trace and result.pivots:
        print(file=trace_to)
    return result


def _tracer(label: int | None, wording: Wording, stream: TextIO) -> Callable[[Pivot], None]:
    layout = "{:>5}  {:<8}  {:<7}  {:<12}  {:<16}  {}"

    def show(pivot: Pivot) -> None:
        if pivot.number == 1:
            heading = layout.format("pivot", "entering", "leaving", "step", "ties", "markers")
            print(heading if label is None else f"Label {label}\n{heading}", file=stream)
        ties = " ".join(pivot.ties) if len(pivot.ties) > 1 else ""
        markers = " ".join(f"{name}:{marker}" for name, marker in pivot.markers.items())
        cells = pivot.number, pivot.entering, pivot.leaving, wording.number(pivot.step)
        print(layout.format(*cells, ties, markers).rstrip(), file=stream)

    return show


def _opening(problem: Problem, wording: Wording, format: str) -> list[str]:
    if format not in _HANDOUTS:
        return wording.heading() if format == "text" else []
    from lcpsolve.cli.handout import problem_blocks
    from lcpsolve.views.rendering import render

    return [render(problem_blocks(problem, wording), format), ""]


def _answer(
    problem: Problem, results: list[Any], wording: Wording, options: Namespace
) -> list[str]:
    every_label = options.label == "all"
    if options.format == "text" and every_label:
        return [*table_lines(_path_table(results, wording), ""), "", _ALL_CHECKED]
    if options.format == "text":
        return wording.result(results[0])
    if options.format in _HANDOUTS:
        from lcpsolve.cli.handout import answer_blocks
        from lcpsolve.views.rendering import render

        if every_label:
            return [render([_path_table(results, wording), _ALL_CHECKED], options.format)]
        return [render(answer_blocks(problem, results[0], wording), options.format)]

    import json

    from lcpsolve.formats.results.writer import gambit_lines, paths_json, result_json

    if options.format == "json":
        return [json.dumps(paths_json(results) if every_label else result_json(results[0]))]
    return [line for result in results for line in gambit_lines(result, options.decimals)]


def _path_table(results: list[GameResult], wording: Wording) -> Table:
    headings, rows = ("label", "pivots", wording.player(0), wording.player(1), "payoffs"), []
    for result in results:
        if result.x is None or result.y is None or result.payoffs is None:
            end = (
                f"{result.status}" + (f", period {result.period}" if result.period else ""),
                "",
                "",
            )
        else:
            payoffs = ", ".join(map(wording.number, result.payoffs))
            end = wording.mixture(0, result.x), wording.mixture(1, result.y), payoffs
        rows.append((str(result.label), str(result.pivots), *end))
    return records(headings, rows)
