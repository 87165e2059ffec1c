"""What names and captions give away. Their form counts for more than their words."""

import re
from collections.abc import Iterator, Sequence

from lcpsolve.formats.tables import keywords

_TOKEN = re.compile(
    r"\d+|[甲乙一二]|[A-Z]+(?![a-z])|[A-Z]?[a-z]+(?![^\W\dA-Z_])|[^\W\d_甲乙一二A-Z]+"
)
_GAP = re.compile(r"[\s_,;/|.:&()\[\]'\"–—-]+")
_LONGEST = 80
"""Characters of a name that are looked at, which bounds the time that the patterns take."""
_MOST_NAMES = 4096
"""Each name is split in seven ways, which would slow the reading of a long table."""


def role(caption: str) -> str:
    """`a`, `b`, `m`, `q`, `1` or `2`, if the caption says that and no more."""
    match = keywords.ROLE.fullmatch(caption) if len(caption) < _LONGEST else None
    found = match[1].lower() if match else ""
    return keywords.PLAYER_NUMBERS.get(found, found)


def seem_reversed(first: str, second: str, players: Sequence[str] = ()) -> bool:
    """As `Firm B` before `Firm A` does, or captions that name the `players` in the other order."""
    one, other = _tokens(first), _tokens(second)
    only_one, only_other = set(one) - set(other), set(other) - set(one)
    if players:
        rows, columns = set(_tokens(players[0])), set(_tokens(" ".join(players[1:])))
        if only_other & (rows - columns) and not only_one & (rows - columns):
            return True
    if any(map(keywords.COLUMN.match, only_one)) and any(map(keywords.ROW.match, only_other)):
        return True
    numbered = ([keywords.PLAYER_NUMBERS.get(word, word) for word in side] for side in (one, other))
    difference = next((pair for pair in zip(*numbered, strict=False) if pair[0] != pair[1]), None)
    return difference in keywords.REVERSED_ROLES + keywords.REVERSED_WORDS


def _tokens(text: str) -> list[str]:
    return [token.casefold() for token in _TOKEN.findall(text[:_LONGEST])]


def _form(name: str) -> str:
    """What `x1` shares with `x2`, `Plan A` with `Plan B`, `L` with `R`, and `10` with `2.5`."""
    return re.sub(r"(?<![^\W\d_])[^\W\d_]$", "@", re.sub(r"\d+(?:[.,]\d+)?", "#", name[:_LONGEST]))


def is_series(names: Sequence[str]) -> bool:
    return all(_form(name) == _form(names[0]) for name in names)


def stands_out(name: str, others: Sequence[str]) -> bool:
    """Whether the others are a series, all in one case or all very short, and the name is not."""
    if len(others) < 2 or not name:
        return False
    if is_series(others):
        return _form(name) != _form(others[0])
    if name.islower() != others[0].islower() and len(set(map(str.islower, others))) == 1:
        return name[:1].isalpha()
    return len(name) > 2 + 2 * max(map(len, others))


def is_product(first: Sequence[str], second: Sequence[str]) -> bool:
    """Whether the two lists hold every combination of their entries once."""
    m, n = len(set(first)), len(set(second))
    return min(m, n) > 1 and m * n == len(first) == len(set(zip(first, second, strict=True)))


def product_parts(names: Sequence[str]) -> tuple[list[str], list[str]] | None:
    """The two parts of names like `Left (P1)`, `A_Left` or `CD`, if every combination occurs."""
    if not 4 <= len(names) <= _MOST_NAMES:
        return None
    if all(re.fullmatch(r"\W?[\d.]+\W?", name) for name in names):
        return None
    bare = [name[:_LONGEST].strip("()[]'\" ") for name in names]
    for parts in zip(*map(_splits, bare), strict=True):
        first, second = map(list, zip(*parts, strict=True))
        if is_product(first, second):
            return first, second
    return None


def _splits(name: str) -> Iterator[tuple[str, str]]:
    """The same number of ways for every name; where one does not apply, the name stays whole."""
    gaps, commas = list(_GAP.finditer(name)), list(re.finditer(r"['\"]?[,;/|] ?['\"]?", name))
    for found, k in ((commas, 0), *((gaps, k) for k in (0, -1, 1, -2))):
        gap = found[k] if -len(found) <= k < len(found) else None
        yield (name[: gap.start()], name[gap.end() :]) if gap else (name, "")
    for k in (1, len(name) - 1):
        inside_number = name[k - 1 : k + 1].isdigit()
        yield (name, "") if inside_number else (name[:k], name[k:])


def forward_filled(names: Sequence[str]) -> list[str]:
    """Each empty name is the one before it, as under a merged cell."""
    last = ""
    return [last := name or last for name in names]
