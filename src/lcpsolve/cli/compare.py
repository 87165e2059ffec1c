"""`lcpsolve compare`: anti-cycling rules side by side."""

import json
from argparse import ArgumentParser, Namespace
from dataclasses import asdict, astuple, fields, replace
from itertools import groupby

from lcpsolve.cli import arguments, reading
from lcpsolve.cli.terminal import columns, showing_progress
from lcpsolve.formats.output import csv_text, plain
from lcpsolve.formats.reading import read
from lcpsolve.model.errors import InputError
from lcpsolve.study.comparison import RuleRun, compare
from lcpsolve.study.families import FAMILIES

_HEADINGS = "rule,status,pivots,degenerate,tie solves,marker,rule bytes,peak bytes,seconds"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="*", help="problems to run the rules on")
    parser.add_argument("--rules", type=_names, metavar="R,R", help="default: all that apply")
    parser.add_argument("--family", help=f"generate problems: {', '.join(FAMILIES)}")
    parser.add_argument("--sizes", type=sizes, default=[], metavar="M,M", help="of the family")
    parser.add_argument("--seed", type=arguments.count, default=0, help="of the family")
    parser.add_argument("--label", type=arguments.count, default=0, help="for a game; default 0")
    arguments.add_pricing(parser)
    arguments.add_run_flags(parser)
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print JSON instead of a table")
    output.add_argument("--csv", action="store_true", help="print CSV instead of a table")
    parser.add_argument("--plot", metavar="OUT", help="draw memory and time against m (PNG, SVG)")
    arguments.add_force(parser)
    reading.add_reading_flags(parser)


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def sizes(text: str) -> list[int]:
    return list(map(arguments.count, _names(text)))


def run(options: Namespace) -> int:
    if options.sizes and not options.family:
        raise InputError("--sizes needs a --family to generate")
    if options.plot:  # Before the measuring, so that a missing extra or a bad name wastes none.
        from lcpsolve.plots.comparison import plot_comparison
        from lcpsolve.plots.saving import check_target, save

        check_target(options.plot, overwrite=options.force)
    with showing_progress():
        runs = _measured(options)
    if options.json:
        print(json.dumps({"runs": list(map(asdict, runs))}))
    elif options.csv:
        print(csv_text([[field.name for field in fields(RuleRun)], *map(astuple, runs)]), end="")
    else:
        print("\n\n".join(_table(list(group)) for _, group in groupby(runs, lambda r: r.file)))
    if options.plot:
        save(plot_comparison(runs), options.plot, overwrite=options.force)
    return 0


def _measured(options: Namespace) -> list[RuleRun]:
    shared = {"label": options.label, "pricing": options.pricing, **arguments.run_options(options)}
    problems = [read(file, **reading.reading_options(options)) for file in options.files]
    runs = []
    for file, problem in zip(options.files, problems, strict=True):
        with arguments.about(file):
            runs += [replace(each, file=file) for each in compare(problem, options.rules, **shared)]
    if options.family or not problems:
        family = {"family": options.family, "sizes": options.sizes, "seed": options.seed}
        runs += compare((), options.rules, **family, **shared)
    return runs


def _table(runs: list[RuleRun]) -> str:
    rows = [_HEADINGS.split(",")]
    for each in runs:
        counts = each.pivots, each.degenerate_pivots, each.tie_solves, each.deepest_marker
        cells = [f"{number:,}" for number in (*counts, each.rule_bytes, each.peak_bytes)]
        status = f"{each.status}{', retried' if each.retried else ''}"
        rows.append([each.rule, status, *cells, f"{each.seconds:.4f}"])
    return "\n".join([f"{plain(runs[0].file)} (m = {runs[0].m})", *columns(rows, right_from=2)])
