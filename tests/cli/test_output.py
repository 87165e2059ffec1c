"""`--out`, and the encoding of what is printed."""

import json
import shutil
import subprocess
import sys

import pytest
from harness import environment
from truth import GAMES

import lcpsolve
from lcpsolve.cli.main import main

CHICKEN = str(GAMES / "chicken.nfg")
each_command = pytest.mark.parametrize("command", ["solve", "equilibria", "explain"])


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@each_command
@pytest.mark.parametrize("format", ["text", "json", "markdown", "latex", "latex-document"])
def test_the_file_holds_what_would_be_printed(tmp_path, capsys, command, format):
    assert main([command, CHICKEN, "--format", format, "--out", "-"]) == 0
    printed = capsys.readouterr().out
    assert main([command, CHICKEN, "--format", format, "--out", "answer.tex"]) == 0
    assert capsys.readouterr() == ("", "")
    assert (tmp_path / "answer.tex").read_text(encoding="utf-8") == printed != ""


@pytest.mark.parametrize(
    ("name", "start"),
    [("a.tex", r"\documentclass"), ("a.MD", "### "), ("a.json", "{"), ("a.txt", "Chicken")],
)
def test_the_extension_gives_the_format(tmp_path, name, start):
    assert main(["solve", CHICKEN, "--tableau", "-o", name]) == 0
    assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)


@each_command
def test_a_file_is_replaced_only_by_force(tmp_path, capsys, command):
    (out := tmp_path / "mine.json").write_text("mine")
    assert main([command, CHICKEN, "--out", str(out)]) == 2
    assert "--force" in capsys.readouterr().err and out.read_text() == "mine"
    assert main([command, CHICKEN, "--out", str(out), "--force"]) == 0
    assert json.loads(out.read_text())["status"] == "solved"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve game.nfg --out ./game.nfg --force", "holds the problem"),
        ("solve absent.nfg --out answer.txt", "no such file"),
        ("solve game.nfg --out absent/answer.txt", "folder does not exist"),
        ("solve game.nfg --tableau --label 9 --out answer.txt", "label must be"),
        ("equilibria game.nfg --out both --graphml both --force", "same file"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, capsys, line, cause):
    shutil.copy(CHICKEN, "game.nfg")
    assert main(line.split()) == 2 and cause in capsys.readouterr().err
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [
        (GAMES / "chicken.nfg").read_bytes()
    ]


def test_a_run_without_an_answer_is_written_too(tmp_path):
    assert main(["solve", CHICKEN, "--label", "0", "--max-pivots", "1", "--out", "a.json"]) == 1
    assert json.loads((tmp_path / "a.json").read_text())["status"] == "pivot_limit"


@pytest.mark.parametrize(
    ("line", "written"),
    [
        ("convert αß.json --to csv", "αß".encode()),
        ("convert αß.json --to nfg", "αß".encode()),
        ("compare αß.json --rules lex --csv", "αß".encode()),
        ("explain αß.json --format markdown", "αß".encode()),
        ("solve αß.json --format latex", r"$\alpha$ß".encode()),
        ("solve αß.json", r"\u03b1ß".encode("cp1252")),
    ],
)
def test_data_is_utf8_and_only_text_follows_the_console(line, written):
    lcpsolve.write(lcpsolve.Game([[1]], rows=["αß"], columns=["x"]), "αß.json")
    command = [sys.executable, "-m", "lcpsolve", *line.split()]
    done = subprocess.run(command, env=environment(PYTHONIOENCODING="cp1252"), capture_output=True)
    assert done.returncode == 0 and written in done.stdout
