"""No number goes unseen: change or add one, and the problem changes or the output says more."""

import os
import random
import re

import pytest
from formats.samples import numbers
from formats.tables.examples import QUIET, REMARKED
from formats.tables.readings import attempt
from formats.tables.test_documents import READ
from formats.tables.test_pasted import CODE, LATEX
from formats.tables.test_tables import GAME_TABLES, LCP_TABLES

ROUNDS = int(os.environ.get("ACCOUNTING_ROUNDS", "4"))
SAMPLES = {
    "tables": [*GAME_TABLES.values(), *LCP_TABLES.values()],
    "layouts": [text for text, *_ in (QUIET | REMARKED).values()],
    "LaTeX": [text for text, _ in LATEX.values()],
    "code": [text for text, _ in CODE.values()],
    "documents": [text for text, _ in READ.values()],
}
# Text that its author has excluded, or that only says how the table is printed.
NO_DATA = re.compile(
    r"(?m)(?:#|(?<!\\)%|^//).*|\(\*.*?\*\)|(?s:\A\\documentclass.*?\\begin\{document\})"
    r"|\\(?:begin|cline|label|setlength|phantom|multirow|multicolumn)(?:\{.*?\}+|\[[a-z]\])+"
    r"|\[\d+pt\]|(?:In|Out) ?\[\d+\]|int64|Unnamed: 0"
)
# Digits inside a word, as in `u1`, are no number.
NUMBER = re.compile(r"(?<![A-Za-z_\d])\d+")
GAP = re.compile(r"(?m)^|$|(?<=[ ,;|&\t])")


def output(text):
    """All that a user is shown: the problem with its names, how it was read, and any message."""
    problem, messages = attempt(text)
    shown = (
        getattr(problem, key, None) for key in ("rows", "columns", "players", "title", "source")
    )
    said = [re.sub(r"line \d+", "", str(message)) for message in messages]
    return problem and numbers(problem), *shown, said


def edits(text, draw):
    """The text with a number that it never had, in the place of another or in a gap."""
    excluded = [found.span() for found in NO_DATA.finditer(text)]
    for pattern in (NUMBER, GAP):
        spans = [found.span() for found in pattern.finditer(text)]
        spans = [(i, j) for i, j in spans if not any(a <= i <= b for a, b in excluded)]
        for start, end in draw.sample(spans, min(ROUNDS, len(spans))):
            form = "{}" if end > start else draw.choice([" {} ", " {},", "\n{}\n", "\n\n{}\n\n"])
            yield text[:start] + form.format(draw.randrange(7001, 7999)) + text[end:]


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_changed_or_added_number_shows(kind):
    draw, unseen = random.Random(kind), []
    for text in SAMPLES[kind]:
        before = output(text)
        assert before[0], text
        unseen += [edited for edited in edits(text, draw) if output(edited) == before]
    assert not unseen
