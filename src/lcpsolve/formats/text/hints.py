"""What the user, or the file's name, says about a file beyond its content."""

import os
from dataclasses import dataclass

from lcpsolve.model.errors import InputError

_MARKS = {"comma": ",", ",": ",", "point": ".", ".": ".", None: None}


@dataclass(frozen=True)
class Hints:
    """`mark` is the decimal mark. `extension` counts only where the content has two readings."""

    kind: str | None = None
    mark: str | None = None
    encoding: str | None = None
    relax: bool = False
    extension: str = ""


def checked_hints(
    kind: str | None, decimal: str | None, encoding: str | None, relax: bool
) -> Hints:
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
    return Hints(kind, _MARKS[decimal], encoding, relax)


def extension_of(name: str) -> str:
    """`csv` for `Game.CSV` and for `game.csv.gz`."""
    return os.path.splitext(name.lower().removesuffix(".gz"))[1].lstrip(".")
