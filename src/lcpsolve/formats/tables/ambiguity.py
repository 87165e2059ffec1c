"""Tries every answer to the questions that a table raises, and judges what is left.

A reader runs with the user's flags. Where they leave a choice open and the evidence speaks for
more than one answer, it raises a `Question`, and is run again with the flags of each answer. So
whatever is offered has been read, with just the flags that are offered.
"""

import shlex
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TypeAlias

from lcpsolve.formats.text.hints import Hints, ReadingOptions, with_options
from lcpsolve.formats.text.messages import plain
from lcpsolve.formats.text.questions import Question, Refusal
from lcpsolve.model.errors import InputError, warn
from lcpsolve.model.numbers import Number, fraction
from lcpsolve.model.problems import LCP, Game

Reader: TypeAlias = Callable[[Hints], Game | LCP]
OptionsFormatter: TypeAlias = Callable[[ReadingOptions], str]

_MOST_ATTEMPTS = 24
"""Each reads the table again, and the answers to several questions multiply."""
_MOST_OFFERS = 8
"""A longer list would not be read."""
_COUNTS = ("two", "three", "four", "five", "six", "seven", "eight")
_SHOWN, _SHOWN_CHARACTERS = 4, 20
"""Entries of a list, and the length of each, so that an offer stays on one line."""
_FLOAT_BITS = 1000
"""A longer numerator or denominator may overflow a float."""


@dataclass(frozen=True)
class _Attempt:
    """The outcome under `flags`. It is `literal` if they all take the table as it stands."""

    flags: ReadingOptions
    questions: tuple[Question, ...]
    literal: bool
    outcome: Game | LCP | InputError


def choose_reading(read: Reader, hints: Hints, format_options: OptionsFormatter) -> Game | LCP:
    """The one reading that is left. Several are listed, in a warning or in an error."""
    attempts = list(islice(_attempts(read, hints, {}, (), True), _MOST_ATTEMPTS))
    readings = _distinct(attempts)
    literal = [(each, problem) for each, problem in readings if each.literal]
    if literal and len(readings) == 1:
        return readings[0][1]
    offers = _aligned(
        [(format_options(each.flags), described(problem)) for each, problem in readings]
    )
    if not literal:
        failures = (each.outcome for each in sorted(attempts, key=lambda each: not each.literal))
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
    taken_as = plain(format_options(taken.flags))
    warn(f"{doubt}; it is read as with {taken_as}; add the flags of the one you mean", None, offers)
    return problem


def as_flags(options: ReadingOptions) -> str:
    words = []
    for name, value in options.items():
        flag, text = "--as" if name == "kind" else f"--{name}", shlex.quote(str(value))
        words.append(f"{flag}={text}" if text.startswith("-") else f"{flag} {text}")
    return " ".join(words)


def as_keywords(options: ReadingOptions) -> str:
    keywords = ", ".join(f"{name}={value!r}" for name, value in options.items())
    return f"read(frame, {keywords})"


def _attempts(
    read: Reader,
    hints: Hints,
    flags: ReadingOptions,
    questions: tuple[Question, ...],
    literal: bool,
) -> Iterator[_Attempt]:
    """Reads with `flags`, and again with each answer or remedy that this raises."""
    try:
        outcome: Game | LCP | InputError = read(with_options(hints, flags))
    except InputError as error:
        outcome = error
    except Refusal as refusal:
        yield _Attempt(flags, questions, literal, refusal.error)
        for remedy in refusal.remedies:
            yield from _attempts(read, hints, flags | remedy, questions, False)
        return
    except Question as question:
        for answer in question.answers:
            is_literal = literal and question.literal in (None, answer)
            yield from _attempts(read, hints, flags | answer, (*questions, question), is_literal)
        return
    yield _Attempt(flags, questions, literal, outcome)


def _distinct(attempts: list[_Attempt]) -> list[tuple[_Attempt, Game | LCP]]:
    """The attempts that gave a problem. Of those that gave the same, a literal one is kept."""
    readings: list[tuple[_Attempt, Game | LCP]] = []
    for attempt in attempts:
        problem = attempt.outcome
        if isinstance(problem, InputError):
            continue
        same = next((k for k, (_, other) in enumerate(readings) if _same(problem, other)), None)
        if same is None:
            readings.append((attempt, problem))
        elif attempt.literal and not readings[same][0].literal:
            readings[same] = attempt, problem
    return readings


def _same(one: Game | LCP, other: Game | LCP) -> bool:
    if not (isinstance(one, Game) and isinstance(other, Game) and one.shape == other.shape):
        return False
    return bool((one.A == other.A).all() and (one.B == other.B).all())


def _aligned(offers: list[tuple[str, str]]) -> tuple[str, ...]:
    shown = offers[:_MOST_OFFERS]
    width = max((len(flags) for flags, _ in shown), default=0)
    return tuple(plain(f"{flags:{width}}  {gives}") for flags, gives in shown)


def described(problem: Game | LCP) -> str:
    """The size, the first names and the first numbers, in one line."""
    if isinstance(problem, LCP):
        q = list(map(_short, problem.q[: _SHOWN + 1]))
        return f"LCP with n = {len(problem.q)}; q is {_some(q)}"
    m, n = problem.shape
    A, B = problem.A, problem.B
    zero_sum = bool((A[0] == -B[0]).all() and (A == -B).all())
    pairs = zip(A[0, : _SHOWN + 1], B[0], strict=False)
    cells = [_short(a) if zero_sum else f"({_short(a)}, {_short(b)})" for a, b in pairs]
    parts = [f"{m} × {n} {'zero-sum game' if zero_sum else 'game'}"]
    for axis, names in (("rows", problem.rows), ("columns", problem.columns)):
        if any(names):
            parts.append(
                f"{axis} {_some([name[:_SHOWN_CHARACTERS] for name in names[: _SHOWN + 1]])}"
            )
    return "; ".join([*parts, f"first row {_some(cells)}"])


def _some(words: Sequence[str]) -> str:
    return ", ".join([*words[:_SHOWN], *["..."] * (len(words) > _SHOWN)])


def _short(number: Number) -> str:
    exact = fraction(number)
    if max(abs(exact.numerator), exact.denominator).bit_length() > _FLOAT_BITS:
        return "..."
    return (
        f"{float(exact):.10g}"
        if 10**20 % exact.denominator == 0
        else str(exact)[:_SHOWN_CHARACTERS]
    )
