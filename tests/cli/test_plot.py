"""`lcpsolve plot`."""

import sys
from pathlib import Path

import pytest

from lcpsolve.cli.main import main

GAMES = Path(__file__).parents[2] / "games"


def plot(line, out):
    name, *flags = line.split()
    return main(["plot", str(GAMES / name), "-o", str(out), *flags])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("chicken.nfg --label 2 --rule wolfe", "path from label 2, rule wolfe"),
        ("chicken.nfg --kind path --float", "Rule wolfe from label 0: solved"),
        ("seventy-five.json --max-pivots 9", "Lemke–Howson graph"),
        ("beale.json --rule first-row", "cycled with period 6"),
        ("kuhn-poker.efg", "Game tree: Kuhn poker"),
        ("ultimatum.efg --kind tree --perfect", "A quasi-perfect equilibrium"),
        ("ultimatum.efg --unsolved", ">accept<"),
        ("ultimatum.efg --rule wolfe", "Pivots"),
    ],
)
def test_the_picture_fits_the_problem_and_the_flags(tmp_path, capsys, line, words):
    assert plot(line, tmp_path / "a.svg") == 0
    assert words in (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("seventy-five.json --kind diagram", "--kind graph"),
        ("beale.json --kind graph", "needs a game"),
        ("chicken.nfg --label 4", "label must be from 0 to 3"),
        ("chicken.nfg --kind graph --label 0", "--label does not apply"),
        ("chicken.nfg --float", "--float does not apply"),
        ("chicken.nfg --kind tree", "needs a game tree"),
        ("ultimatum.efg --kind path --perfect", "--kind tree"),
    ],
)
def test_a_refusal_leaves_no_file(tmp_path, capsys, line, words):
    assert plot(line, tmp_path / "a.png") == 2
    assert words in capsys.readouterr().err
    assert not any(tmp_path.iterdir())


def test_a_file_is_replaced_only_by_force(tmp_path):
    out = tmp_path / "a.png"
    out.write_text("mine")
    assert plot("chicken.nfg", out) == 2 and out.read_text() == "mine"
    assert plot("chicken.nfg --force", out) == 0 and out.read_bytes().startswith(b"\x89PNG")


def test_a_missing_extra_is_named(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert plot("chicken.nfg", tmp_path / "a.png") == 2
    assert 'pip install ".[plot]"' in capsys.readouterr().err


def test_a_tree_too_large_to_draw_gets_its_path_by_default(tmp_path, monkeypatch):
    monkeypatch.setattr("lcpsolve.plots.tree._MOST_LEAVES", 3)
    assert plot("ultimatum.efg --kind tree", tmp_path / "a.svg") == 2
    assert plot("ultimatum.efg", tmp_path / "a.svg") == 0
    assert "Pivots" in (tmp_path / "a.svg").read_text(encoding="utf-8")
