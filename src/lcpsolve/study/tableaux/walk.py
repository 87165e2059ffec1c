"""Follows one path in exact numbers, and describes each tableau on it."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from lcpsolve.api.planning import solve_by_plan
from lcpsolve.model.errors import InputError, counted
from lcpsolve.model.excerpts import MOST_STUDIED
from lcpsolve.model.numbers import Array
from lcpsolve.model.problems import LCP, Game, LinearProgram, Problem
from lcpsolve.model.results import Result, Status
from lcpsolve.pivoting.protocols import Basis
from lcpsolve.pivoting.rules.catalog import Rule
from lcpsolve.pivoting.system import System
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.exchange import Exchange
from lcpsolve.solving.request import Request
from lcpsolve.study.tableaux.holdings import LEGENDS, Holdings, holdings
from lcpsolve.study.tableaux.subjects import Lemke, LemkeHowson, Simplex, Subject
from lcpsolve.study.tableaux.view import LEGEND, pivot_table, resting_table
from lcpsolve.views.blocks import Block, Heading
from lcpsolve.views.vocabulary import Vocabulary

_MOST_PIVOTS = 50


def subject_of(problem: Problem, words: Vocabulary, label: int, pricing: str | None) -> Subject:
    """Refuses what has no tableau, or one too large to read unless `words` are `full`."""
    subject: Subject
    if isinstance(problem, Game):
        subject = LemkeHowson(problem, label, words)
    elif isinstance(problem, LCP):
        subject = Lemke(problem)
    elif isinstance(problem, LinearProgram):
        subject = Simplex(problem, pricing, words)
    else:
        raise InputError("--tableau is not for a tree; first write it with convert --strategic")
    if subject.size > MOST_STUDIED and not words.full:
        raise InputError(
            f"a tableau with {subject.size:,} rows or columns is too large to read, as the most "
            f"is {MOST_STUDIED}; --trace gives a line for each pivot, and --full shows it anyway"
        )
    return subject


def show_tableaux(
    subject: Subject,
    rule: Rule,
    words: Vocabulary,
    budget: Budget,
    show: Callable[[list[Block]], object],
) -> Status:
    """`show` is given each tableau with its commentary, as soon as it is known."""
    is_cut = not words.full and budget.max_pivots > _MOST_PIVOTS
    if is_cut:
        budget.max_pivots = _MOST_PIVOTS
    walk = _Walk(subject, rule.name, words, show)
    watched = replace(rule, start=lambda basis, anchor: _Remembering(rule, basis, anchor))
    request = Request(exact=True, rule=watched, path_wanted=True, observer=walk.step)
    result = solve_by_plan(subject.problem, request, budget, **subject.choices)
    if is_cut and result.status == Status.PIVOT_LIMIT:
        show([f"The tableaux stop here, after {_MOST_PIVOTS} pivots. --full shows them all."])
    else:
        walk.finish(result)
    return result.status


class _Remembering:
    """An observer comes after the rule has prepared for the pivot, so this keeps what it held."""

    def __init__(self, rule: Rule, basis: Basis, anchor: Array) -> None:
        self._rule, self._anchor = rule.start(basis, anchor), anchor
        self._before: Holdings | None = None

    def choose(self, basis: Basis, entering: int, column: Array, tied: Array) -> int:
        self._before = holdings(self._rule, basis, self._anchor)
        return self._rule.choose(basis, entering, column, tied)

    def state(self) -> Hashable:
        kept: Hashable = getattr(self._rule, "state", tuple)()
        return kept

    def recall(self, basis: Basis) -> tuple[Holdings, bool]:
        """What the rule held before this pivot, and whether it was asked at all."""
        before, self._before = self._before, None
        if before is None:
            return holdings(self._rule, basis, self._anchor), False
        return before, True


class _Walk:
    def __init__(
        self, subject: Subject, rule: str, words: Vocabulary, show: Callable[[list[Block]], object]
    ) -> None:
        self._subject, self._rule, self._words, self._show = subject, rule, words, show
        self._latest: dict[str, tuple[System, Basis]] = {}

    def step(self, exchange: Exchange) -> None:
        subject, system = self._subject, exchange.system
        if not self._latest:
            self._show([subject.introduction(), LEGEND, LEGENDS[self._rule]])
        self._latest[system.name(0)] = system, exchange.basis
        held, was_asked = Holdings({}), False
        if isinstance(exchange.rule, _Remembering):
            held, was_asked = exchange.rule.recall(exchange.basis)
        tableau = subject.tableau(system, exchange.basis, exchange)
        sentences = [f"{system.name(exchange.entering)} {subject.entering(exchange)}."]
        if len(exchange.tied) > 1:
            *others, last = (tableau.rows[row] for row in exchange.tied)
            reason = held.reason(exchange.column, exchange.tied, exchange.row) if was_asked else ""
            sentences.append(f"{', '.join(others)} and {last} tie{'; ' * bool(reason)}{reason}.")
        sentences.append(f"{tableau.rows[exchange.row]} {subject.leaving(exchange)}.")
        table = pivot_table(tableau, exchange, held, self._words)
        self._show([self._heading(f"Pivot {exchange.number}", system), table, " ".join(sentences)])

    def finish(self, result: Result) -> None:
        subject, has_ended = self._subject, result.status.answered or result.status == Status.RAY
        ends = [self._latest[name] for name in sorted(self._latest)]
        if not ends:
            if not (ends := list(subject.idle) if has_ended else []):
                self._show(["No pivot was made, so there is no tableau to show."])
                return
            self._show([subject.introduction(), LEGEND])
        for system, basis in ends:
            tableau = subject.tableau(system, basis, None)
            stop = f"The path was stopped after {counted(result.pivots, 'pivot')}."
            if result.status == Status.CYCLED:
                stop = f"The last {result.period} pivots repeat for ever."
            text, ray = subject.ending(result.status, tableau) if has_ended else (stop, -1)
            heading = self._heading("Final tableau" if has_ended else "Last tableau", system)
            self._show([heading, resting_table(tableau, self._words, ray), text])

    def _heading(self, title: str, system: System) -> Heading:
        return Heading(": ".join(filter(None, [title, self._subject.place(system)])))
