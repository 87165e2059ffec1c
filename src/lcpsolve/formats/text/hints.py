"""What the user, or the file's name, says about a file beyond its content."""

import os
from dataclasses import dataclass
from typing import TypedDict, Unpack

from lcpsolve.model.errors import InputError

_MARKS = {"comma": ",", ",": ",", "point": ".", ".": ".", None: None}


class ReadingOptions(TypedDict, total=False):
    """The keywords of `read`, which are also the reading flags of every command."""

    kind: str | None
    decimal: str | None
    encoding: str | None
    relax: bool


@dataclass(frozen=True)
class Hints:
    """`mark` is the decimal mark. `extension` counts only where the content has two readings."""

    kind: str | None = None
    mark: str | None = None
    encoding: str | None = None
    relax: bool = False
    extension: str = ""


def checked_hints(**options: Unpack[ReadingOptions]) -> Hints:
    if unknown := options.keys() - ReadingOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    kind, decimal, encoding = options.get("kind"), options.get("decimal"), options.get("encoding")
    if kind not in (None, "game", "lcp", "lp"):
        raise InputError(f"--as (kind) must be game, lcp or lp, not {kind!r}")
    if decimal not in tuple(_MARKS):
        raise InputError(f"--decimal must be comma or point, not {decimal!r}")
    if encoding is not None:
        try:
            "".encode(encoding)
        except (LookupError, TypeError, ValueError):
            raise InputError(
                f"--encoding {encoding!r} is not known; use a name such as utf-8 or cp1251"
            ) from None
    return Hints(kind, _MARKS[decimal], encoding, bool(options.get("relax")))


def given_options(hints: Hints) -> dict[str, str | bool]:
    """The keywords that give these hints, each in one spelling, without those at their defaults."""
    options = {"decimal" if name == "mark" else name: value for name, value in vars(hints).items()}
    return {name: value for name, value in options.items() if value and name != "extension"}


def extension_of(name: str) -> str:
    """`csv` for `Game.CSV` and for `game.csv.gz`."""
    return os.path.splitext(name.lower().removesuffix(".gz"))[1].lstrip(".")
