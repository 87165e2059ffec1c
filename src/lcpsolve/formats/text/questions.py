"""What a reader raises when the user's flags leave a choice open."""

from dataclasses import dataclass

from lcpsolve.formats.text.hints import ReadingOptions
from lcpsolve.model.errors import InputError


@dataclass
class Question(Exception):
    """`cause` gives the evidence, and `answers` are flags, the likeliest first.

    The `literal` answer takes the table as it stands. If that fails, the others are only offered.
    If it works and is `presumed`, or the user has said `--as`, it is taken with a warning.
    """

    cause: str
    answers: list[ReadingOptions]
    literal: ReadingOptions | None = None
    presumed: bool = False


@dataclass
class Refusal(Exception):
    """The table cannot be read as it stands, but perhaps with one of the `remedies`."""

    error: InputError
    remedies: list[ReadingOptions]
