"""`lcpsolve equilibria`: all extreme equilibria of a game, and their structure."""

import json
import sys
from argparse import ArgumentParser, Namespace
from itertools import groupby

from lcpsolve.api.problems import bimatrix_game
from lcpsolve.api.solvers import equilibria
from lcpsolve.cli import arguments, reading
from lcpsolve.cli.terminal import showing_progress, table
from lcpsolve.cli.wording import Wording
from lcpsolve.formats.output import check_destination, write_whole
from lcpsolve.formats.results.graphml import graphml
from lcpsolve.formats.results.writer import gambit_lines, result_json
from lcpsolve.formats.text.naming import counted
from lcpsolve.model.results import EquilibriaResult, Status


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_problem(parser)
    parser.add_argument(
        "--reachable", action="store_true", help="only those that Lemke–Howson paths reach"
    )
    parser.add_argument(
        "--graphml", metavar="OUT", help="write the Lemke–Howson graph; implies --reachable"
    )
    parser.add_argument("--stop-after", type=arguments.count, metavar="K", help="list at most K")
    arguments.add_rule(parser)
    arguments.add_run_flags(parser)
    arguments.add_answer_formats(parser)
    arguments.add_force(parser)


def run(options: Namespace) -> int:
    if options.graphml is not None:
        check_destination(options.graphml, overwrite=options.force)
    with showing_progress(), arguments.about(options.file):
        game = bimatrix_game(reading.read_problem(options), None, None)
        result = equilibria(
            game,
            reachable=options.reachable or options.graphml is not None,
            stop_after=options.stop_after,
            rule=options.rule,
            **arguments.run_options(options),
        )
    wording = Wording(game, options.decimals)
    if options.format == "json":
        print(json.dumps(result_json(result)))
    elif options.format == "gambit":
        print("\n".join(gambit_lines(result, options.decimals)))
        if not result.status.answered:
            print(_completeness(result), file=sys.stderr)
    else:
        sections = [_table(result, wording), _continua(result), _degeneracy(result, wording)]
        lines = [line for section in sections if section for line in [*section, ""]]
        print("\n".join([*wording.heading(), *lines, _completeness(result)]))
    if options.graphml is not None:
        names = (f"{wording.mixture(0, each.x)}; {wording.mixture(1, each.y)}" for each in result)
        write_whole(options.graphml, graphml(result, names), overwrite=options.force)
    return 0 if result.status.answered else 1


def _table(result: EquilibriaResult, wording: Wording) -> list[str]:
    headings, rows = ("", wording.player(0), wording.player(1), "payoffs", "index"), []
    for number, each in enumerate(result, start=1):
        payoffs = ", ".join(map(wording.number, each.payoffs))
        index = "" if each.index is None else f"{each.index:+d}"
        rows.append(
            (str(number), wording.mixture(0, each.x), wording.mixture(1, each.y), payoffs, index)
        )
    found = counted(len(result), "extreme equilibrium", "extreme equilibria")
    where = f"in {counted(len(result.components), 'component')}"
    if result.graph is not None:
        where = "reached by Lemke–Howson paths"
    return [f"{found} {where}", *(table(headings, rows, "  ") if rows else [])]


def _continua(result: EquilibriaResult) -> list[str]:
    lines = []
    for component in (each for each in result.components if len(each) > 1):
        lines.append(f"Equilibria {_listed(component)} are joined by a continuum of equilibria:")
        lines += [
            f"  every mixture of {_listed(subset)} is an equilibrium"
            for subset in result.nash_subsets
            if subset[0] in component
        ]
    return lines


def _listed(indices: tuple[int, ...]) -> str:
    """Counted from 1, with long runs as ranges: "1, 2 and 4 to 9"."""
    items: list[str] = []
    for _, places in groupby(enumerate(indices), lambda pair: pair[1] - pair[0]):
        run = [str(index + 1) for _, index in places]
        items += run if len(run) <= 3 else [f"{run[0]} to {run[-1]}"]
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def _degeneracy(result: EquilibriaResult, wording: Wording) -> list[str]:
    if (witness := result.witness) is None:
        return [] if result.degenerate is None else ["The game is not degenerate."]
    other = 1 - witness.player
    replies = ", ".join(wording.strategy(other, i) for i in witness.best_responses)
    return [
        f"The game is degenerate: against {wording.mixture(witness.player, witness.strategy)}, "
        f"{wording.player(other)} has {len(witness.best_responses)} best replies ({replies})."
    ]


def _completeness(result: EquilibriaResult) -> str:
    if result.complete:
        scope = "There are no others." if result.graph is None else "No path leads to another."
        return f"Each was checked exactly. {scope}"
    causes = {Status.PIVOT_LIMIT: "the pivot limit", Status.TIME_LIMIT: "the time limit"}
    cause = causes.get(result.status, "--stop-after")
    return f"Incomplete: {cause} ended the search, so there may be more. Each was checked exactly."
