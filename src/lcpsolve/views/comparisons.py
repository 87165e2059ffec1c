"""The runs of several rules side by side, in tables that fit 80 columns."""

from collections.abc import Sequence
from itertools import groupby

from lcpsolve.formats.text.messages import plain
from lcpsolve.model.results import Status
from lcpsolve.study.measuring import Footing, RuleRun
from lcpsolve.views.blocks import Block, Group, Heading, Remark, Table
from lcpsolve.views.writers.text import fits, shortened

_FOOTINGS = {
    Footing.EXACT: "Exact numbers; every rule is interpreted.",
    Footing.INTERPRETED: "Floats; every rule is interpreted.",
    Footing.COMPILED_BASIS: "Floats; every rule is interpreted, on a compiled basis.",
    Footing.COMPILED: "Floats; every rule is compiled.",
}
_HEADINGS = "rule", "status", "pivots", "degen.", "solves", "marker", "held", "peak", "seconds"
# That of lex-generalized, the longest built-in rule.
_LONGEST_NAME = 15
_TERSE_HEADINGS = "rule", "status", "pivots", "degen", "solves", "mark", "held", "peak", "secs"
# The first of these with which the table fits: headings, and the largest count to write out.
_LAYOUTS = (_HEADINGS, 10**12), (_HEADINGS, 999_999), (_TERSE_HEADINGS, 999)


def comparison_blocks(runs: Sequence[RuleRun]) -> list[Block]:
    """A table for each problem."""
    return [_comparison(list(own)) for _, own in groupby(runs, lambda run: run.file)]


def _comparison(runs: Sequence[RuleRun]) -> Block:
    for headings, largest_in_full in _LAYOUTS:
        rows = [_row(run, largest_in_full) for run in runs]
        if fits(table := Table(headings, rows, right_from=2, flush=True)):
            break
    first = runs[0]
    blocks: list[Block] = [
        Heading(f"{plain(first.file)} (m = {first.m:,})"),
        _FOOTINGS[first.footing],
        table,
    ]
    if retried := [run.rule for run in runs if run.retried]:
        blocks.append(f"Floats failed under {plain(', '.join(retried))}; all attempts are counted.")
    return Group(blocks)


def _row(run: RuleRun, largest_in_full: int) -> list[str]:
    name = shortened(plain(run.rule), _LONGEST_NAME)
    if run.status == Status.MEMORY_LIMIT:
        return [name, Remark(_shortage(run)), *[""] * (len(_HEADINGS) - 2)]
    counts = run.pivots, run.degenerate_pivots, run.tie_solves, run.deepest_marker
    return [
        name,
        str(run.status),
        *(f"{count:,}" if count <= largest_in_full else _scaled(count) for count in counts),
        f"{_scaled(run.rule_bytes)}B",
        f"{'≥' * run.peak_is_partial}{_scaled(run.peak_bytes)}B",
        f"{run.seconds:.{4 if run.seconds < 10 else 1}f}",
    ]


def _shortage(run: RuleRun) -> str:
    if not run.needed_bytes:
        return f"{run.status}: it ran out of memory"
    return f"{run.status}: it needs {_scaled(run.needed_bytes)}B, more than can be spared"


def _scaled(number: float) -> str:
    """In two or three digits, with k, M, G or T for thousands."""
    for prefix in "", "k", "M", "G", "T":
        if number < 999.5 or prefix == "T":
            break
        number /= 1000
    return f"{number:.{int(bool(prefix) and number < 9.95)}f}{prefix}"
