"""Random games in every layout, with random names, margins and notes.

Each is read right, or the right reading is among the offers. Clean ones are read with no message.
"""

import csv
import io
import os
import random
from itertools import product

import pytest
from formats.tables.readings import reading, zero_sum

ROUNDS = int(os.environ.get("TABLE_ROUNDS", "30"))
ALPHABETS = ["bdfgklprstaeiou", "бвгдклмнаеиоу", "βγδκλμπαεο", "上下左右高低进退合作", "ąčęėšųžbdk"]


class Writer:
    """Makes up a language, and a game in it."""

    def __init__(self, seed):
        self.draw = draw = random.Random(seed)
        self.letters, self.used = draw.choice(ALPHABETS), set()
        self.m, self.n = draw.randint(2, 5), draw.randint(2, 5)
        self.rows, self.columns = self.words(self.m), self.words(self.n)
        self.players, (self.corner,) = self.words(2), self.words(1)
        self.A, self.B = self.matrix(), self.matrix()

    def words(self, count):
        made = []
        while len(made) < count:
            word = "".join(self.draw.choices(self.letters, k=self.draw.randint(3, 6))).title()
            made += [word] * (word not in self.used)
            self.used.add(word)
        return made

    def matrix(self):
        return [self.draw.sample(range(-40, 99), self.n) for _ in range(self.m)]

    def named(self, body, columns=None, rows=None):
        corner = self.draw.choice(["", "", self.corner, "\\".join(self.players)])
        lines = zip(rows or self.rows, body, strict=True)
        return [[corner, *(columns or self.columns)], *([name, *line] for name, line in lines)]

    def cells(self):
        return [list(zip(a, b, strict=True)) for a, b in zip(self.A, self.B, strict=True)]

    def sentence(self):
        return " ".join(self.words(self.draw.randint(4, 7))) + "."

    def text(self, rows):
        style = self.draw.choice([",", ";", "\t", "|", " ", "&"])
        rows = [list(map(str, row)) for row in rows]
        title = [self.sentence(), ""] * (self.draw.random() < 0.3)
        note = self.draw.choice([[], [], ["", self.sentence()], ["{}: {}".format(*self.words(2))]])
        if style in ",;\t":
            stream = io.StringIO()
            csv.writer(stream, delimiter=style, lineterminator="\n").writerows(rows)
            lines = stream.getvalue().splitlines()
        elif style == "|":
            lines = [f"| {' | '.join(row)} |" if row else "" for row in rows]
        elif style == " ":
            lines = ["".join(f"{cell:>20}" for cell in row) for row in rows]
        else:
            begin, end = r"\begin{tabular}{lcc}", r"\end{tabular}"
            rows = [
                [cell.replace("\\", r"\backslash ").replace("%", r"\%") for cell in row]
                for row in rows
            ]
            rows = [[cell.replace("$", r"\$") for cell in row] for row in rows]
            lines = [" & ".join(row) + r" \\" if row else f"{end}\n{begin}" for row in rows]
            lines = [begin, *lines, end]
        return "\n".join([*title, *lines, *note]) + "\n"


def one_matrix(w):
    return w.named(w.A), zero_sum(w.A)


def amounts(w):
    form = w.draw.choice(["${}", "{}€", "{}%", "¥{}"])
    spell = lambda a: f"({form.format(-a)})" if a < 0 else form.format(a)  # noqa: E731
    return w.named([list(map(spell, row)) for row in w.A]), zero_sum(w.A)


def pairs(w):
    form = w.draw.choice(["({}, {})", "{}, {}", "({},{})", "[{}, {}]", "({}; {})"])
    return w.named([[form.format(*cell) for cell in row] for row in w.cells()]), [w.A, w.B]


def two_blocks(w):
    return [*w.named(w.A), [], *w.named(w.B)], [w.A, w.B]


def own_view(w):
    turned = w.named(zip(*w.B, strict=True), w.rows, w.columns)
    return [*w.named(w.A), [], *turned], [w.A, w.B]


def outcomes(w):
    (stem,) = w.words(1)
    places = product(range(w.m), range(w.n))
    body = [[w.rows[i], w.columns[j], w.A[i][j], w.B[i][j]] for i, j in places]
    return [[*w.players, f"{stem}1", f"{stem}2"], *body], [w.A, w.B]


def tight_pairs(w):
    form = w.draw.choice(["{},{}", "{}/{}"])
    # Were every cell a fraction in lowest terms, nothing would speak for pairs.
    w.B[0][0] = w.A[0][0]
    return w.named([[form.format(*cell) for cell in row] for row in w.cells()]), [w.A, w.B]


def alternating(w):
    heads = [f"{name}_{player}" for name in w.columns for player in w.players]
    body = [[payoff for cell in row for payoff in cell] for row in w.cells()]
    return w.named(body, heads), [w.A, w.B]


def beside(w):
    return w.named([a + b for a, b in zip(w.A, w.B, strict=True)], w.columns * 2), [w.A, w.B]


def stacked(w):
    return w.named(w.A + w.B, rows=w.rows * 2), [w.A, w.B]


def second_player_first(w):
    (word,) = w.words(1)
    return [[f"{word}2"], *w.named(w.B), [], [f"{word}1"], *w.named(w.A)], [w.A, w.B]


def prices(w):
    w.m = w.n = w.draw.randint(3, 5)
    A, step = w.matrix(), w.draw.choice([1, 5, 10, 25])
    scale, words = [step * (k + 1) for k in range(w.m)], w.words(w.m)
    rows, columns = w.draw.choice([(scale, words), (words, scale), (scale, scale)])
    return w.named(A, columns, rows), zero_sum(A)


def summaries(w):
    summary = w.draw.choice([sum, lambda line: round(sum(line) / len(line), 2)])
    body, rows, columns = w.A, w.rows, w.columns
    where = w.draw.choice(["right", "below", "both"])
    if where != "below":
        body, columns = [[*row, summary(row)] for row in body], columns + w.words(1)
    if where != "right":
        body, rows = [*body, list(map(summary, zip(*body, strict=True)))], rows + w.words(1)
    return w.named(body, columns, rows), zero_sum(w.A)


def match_ups(w):
    n = w.draw.randint(3, 5)
    names, A = w.words(n), [[50] * n for _ in range(n)]
    for i, j in product(range(n), repeat=2):
        if i < j:
            A[i][j] = w.draw.randint(20, 80)
            A[j][i] = 100 - A[i][j]
    gap = w.draw.choice(["-", "n/a", 50])
    body = [[gap if i == j else a for j, a in enumerate(row)] for i, row in enumerate(A)]
    more = w.words(w.draw.randint(0, 2))
    body = [row + [w.draw.randint(1, 999) for _ in more] for row in body]
    return w.named(body, names + more, names), zero_sum(A)


CLEAN = [one_matrix, amounts, pairs, two_blocks, own_view, outcomes]
DOUBTFUL = [
    tight_pairs,
    alternating,
    beside,
    stacked,
    second_player_first,
    prices,
    summaries,
    match_ups,
]


def examples(layout):
    for number in range(ROUNDS):
        writer = Writer(f"{layout.__name__} {number}")
        rows, meant = layout(writer)
        yield writer.text(rows), meant


@pytest.mark.parametrize("layout", CLEAN)
def test_clean_tables_are_read_with_no_message(layout):
    for text, meant in examples(layout):
        assert reading(text) == (meant, "", {}), text


@pytest.mark.parametrize("layout", DOUBTFUL)
def test_doubtful_tables_are_read_right_or_offered(layout):
    for text, meant in examples(layout):
        found = reading(text)
        assert meant in (found.taken, *found.offered.values()), f"{text}\n{found.message}"
