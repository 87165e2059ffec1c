"""Tries every answer to the questions that a table raises, and judges what is left.

A reader runs with the user's flags. Where they leave a choice open and the evidence speaks for
more than one answer, it raises a `Question`, and is run again with the flags of each answer. So
whatever is offered has been read, with just the flags that are offered.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import TypeAlias

from lcpsolve.formats.text.hints import Hints, ReadingOptions, with_options
from lcpsolve.formats.text.messages import plain
from lcpsolve.formats.text.questions import Fault, Question
from lcpsolve.model.errors import InputError, warn
from lcpsolve.model.problems import LCP, Game

Reader: TypeAlias = Callable[[Hints], Game | LCP]
Speller: TypeAlias = Callable[[ReadingOptions], str]

_MOST_CANDIDATES = 24
_MOST_OFFERS = 8
_COUNTS = ("two", "three", "four", "five", "six", "seven", "eight")


@dataclass(frozen=True)
class _Candidate:
    flags: ReadingOptions
    questions: tuple[Question, ...]
    literal: bool
    outcome: Game | LCP | InputError


def verdict(read: Reader, hints: Hints, spell: Speller | None = None) -> Game | LCP:
    """The one reading that is left. Several are listed, in a warning or in an error."""
    candidates = list(islice(_candidates(read, hints, {}, (), True), _MOST_CANDIDATES))
    readings = _distinct(candidates)
    literal = [(each, problem) for each, problem in readings if each.literal]
    if literal and len(readings) == 1:
        return readings[0][1]
    from lcpsolve.formats.tables.offers import as_flags, described

    spell = spell or as_flags
    offers = _aligned([(spell(each.flags), described(problem)) for each, problem in readings])
    if not literal:
        failures = (each.outcome for each in sorted(candidates, key=lambda each: not each.literal))
        error = next(outcome for outcome in failures if isinstance(outcome, InputError))
        cause = error.cause + (", or add the flags of the reading you mean" if offers else "")
        raise InputError(cause, error.file, error.line, offers)
    taken, problem = literal[0]
    causes = dict.fromkeys(question.cause for question in taken.questions)
    count = _COUNTS[len(readings) - 2] if len(readings) <= _MOST_OFFERS else "many"
    doubt = plain(f"{', and '.join(causes)}, so this table can be read in {count} ways")
    asked = [question for question in taken.questions if question.literal]
    if len(literal) > 1 or not (hints.kind or all(question.presumed for question in asked)):
        raise InputError(f"{doubt}; add the flags of the one you mean", offers=offers)
    taken_as = plain(spell(taken.flags))
    warn(f"{doubt}; it is read as with {taken_as}; add the flags of the one you mean", None, offers)
    return problem


def _candidates(
    read: Reader,
    hints: Hints,
    flags: ReadingOptions,
    questions: tuple[Question, ...],
    literal: bool,
) -> Iterator[_Candidate]:
    try:
        outcome: Game | LCP | InputError = read(with_options(hints, flags))
    except InputError as error:
        outcome = error
    except Fault as fault:
        yield _Candidate(flags, questions, literal, fault.error)
        for remedy in fault.remedies:
            yield from _candidates(read, hints, flags | remedy, questions, False)
        return
    except Question as question:
        for answer in question.answers:
            stands = literal and question.literal in (None, answer)
            yield from _candidates(read, hints, flags | answer, (*questions, question), stands)
        return
    yield _Candidate(flags, questions, literal, outcome)


def _distinct(candidates: list[_Candidate]) -> list[tuple[_Candidate, Game | LCP]]:
    """The candidates that gave a problem. Of those that gave the same, a literal one is kept."""
    readings: list[tuple[_Candidate, Game | LCP]] = []
    for candidate in candidates:
        problem = candidate.outcome
        if isinstance(problem, InputError):
            continue
        twin = next((k for k, (_, other) in enumerate(readings) if _same(problem, other)), None)
        if twin is None:
            readings.append((candidate, problem))
        elif candidate.literal and not readings[twin][0].literal:
            readings[twin] = candidate, problem
    return readings


def _same(one: Game | LCP, other: Game | LCP) -> bool:
    if not (isinstance(one, Game) and isinstance(other, Game) and one.shape == other.shape):
        return False
    return bool((one.A == other.A).all() and (one.B == other.B).all())


def _aligned(offers: list[tuple[str, str]]) -> tuple[str, ...]:
    shown = offers[:_MOST_OFFERS]
    width = max((len(flags) for flags, _ in shown), default=0)
    return tuple(plain(f"{flags:{width}}  {gives}") for flags, gives in shown)
