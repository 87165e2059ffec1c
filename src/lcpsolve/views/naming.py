"""What to call things for a person, in text and in pictures alike."""

from collections.abc import Sequence
from itertools import groupby


def player_name(given: str, player: int) -> str:
    return given if given and not given.isdigit() else f"Player {given or player + 1}"


def strategy_name(given: str, player: int, index: int) -> str:
    return given or f"{('row', 'column')[player]} {index + 1}"


def listed(positions: Sequence[int], prefix: str = "") -> str:
    """Counted from 1, with long runs as ranges: "1, 2 and 4 to 9"."""
    items: list[str] = []
    for _, places in groupby(enumerate(positions), lambda pair: pair[1] - pair[0]):
        run = [position + 1 for _, position in places]
        if len(run) <= 3:
            items += [f"{prefix}{number}" for number in run]
        else:
            items.append(f"{prefix}{run[0]} to {prefix}{run[-1]}")
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
