"""Seeded fuzzing: a damaged table gives a problem or an `InputError`, and its offers hold."""

import os
import random

import pytest
from formats.tables.examples import OFFERED, QUIET, REMARKED
from formats.tables.readings import reading
from formats.tables.test_pasted import CODE, LATEX

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "250"))
SPLICES = [
    *"0129-+./eE,;|\"'\\{}[]()#%*=$&^_:€¤q \t\n\0\x1b−²٣，",
    *[
        "\n\n",
        "nan",
        "1e400",
        "9" * 400,
        "1/0",
        "[]",
        "{}",
        '""',
        "\\\\",
        "\\frac",
        "...",
        "\u2028",
    ],
]
FLAGS = [
    *[{}] * 12,
    *({"kind": kind} for kind in ("game", "lcp")),
    *({"names": names} for names in ("both", "rows", "columns", "none")),
    *({"layout": layout} for layout in ("alternating", "stacked", "outcomes")),
    *[{"cells": "pairs"}, {"skip": "row1"}, {"diagonal": "1/2"}, {"decimal": "comma"}],
    *[{"symmetric": True}, {"view": "own"}, {"first": "column"}],
]
KINDS = {"LaTeX": LATEX, "code": CODE, "clean": QUIET | REMARKED, "doubtful": OFFERED}


def damaged(text, draw):
    for _ in range(draw.randint(1, 3)):
        start = draw.randrange(len(text) + 1)
        end = start + draw.choice([0, 1, 1, 1, 2, 8, len(text)])
        text = (
            text[:start] + draw.choice(["", draw.choice(SPLICES), text[start:end] * 2]) + text[end:]
        )
    return text


@pytest.mark.parametrize("kind", KINDS)
def test_damaged_tables(kind):
    draw, samples = random.Random(kind), [example[0] for example in KINDS[kind].values()]
    for _ in range(ROUNDS):
        text = damaged(draw.choice(samples), draw)
        found = reading(text, "table.csv", **draw.choice(FLAGS))
        assert found.taken or found.message, text
        assert all(line.isprintable() or "\u00a0" in line for line in found.message.split("\n"))
