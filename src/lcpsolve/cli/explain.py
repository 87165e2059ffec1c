"""`lcpsolve explain`: a game's best replies, pure equilibria and dominated strategies."""

import json
from argparse import ArgumentParser, Namespace

from lcpsolve.cli import arguments, reading
from lcpsolve.cli.terminal import showing_progress
from lcpsolve.formats.results.writer import result_json
from lcpsolve.model.numbers import number_text
from lcpsolve.study.explanation.explain import explain
from lcpsolve.study.explanation.result import Explanation
from lcpsolve.views.explanations import explanation_blocks
from lcpsolve.views.rendering import HANDOUT_FORMATS, render
from lcpsolve.views.vocabulary import Vocabulary


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_problem(parser)
    parser.add_argument(
        "--time-limit", type=arguments.seconds, metavar="S", help="stop after S seconds"
    )
    arguments.add_answer_formats(parser, HANDOUT_FORMATS)
    parser.add_argument("--full", action="store_true", help="cut no table, however large")


def run(options: Namespace) -> int:
    with showing_progress(), arguments.about(options.file):
        found = explain(reading.read_problem(options), time_limit=options.time_limit)
    if options.format == "json":
        print(json.dumps(_as_json(found)))
    else:
        words = Vocabulary.of(found.game, options.decimals, options.full)
        print(render(explanation_blocks(found, words, options.format), options.format))
    return 0 if found.status.answered else 1


def _as_json(found: Explanation) -> dict[str, object]:
    eliminated = [vars(each) | {"by": list(map(number_text, each.by))} for each in found.eliminated]
    survivors = found.survivors and [
        vars(each) | {"belief": list(map(number_text, each.belief))} for each in found.survivors
    ]
    return result_json(found) | {
        "dominance": "strict",
        "pure_equilibria": found.pure_equilibria,
        "eliminated": eliminated,
        "survivors": survivors,
    }
