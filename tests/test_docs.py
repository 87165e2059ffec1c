"""Every `python` and `console` block of the manual runs, and prints what it shows."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from truth import GAMES

import lcpsolve

ROOT = GAMES.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(GAMES, tmp_path / "games")
    monkeypatch.chdir(tmp_path)


@pages_with("python")
def test_python_examples(page):
    source = "\n".join(blocks(page, "python"))
    test = doctest.DocTestParser().get_doctest(source, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=FLAGS).run(test)
    assert attempted and not failed


@pages_with("console")
def test_console_examples(page):
    program = f'lcpsolve() {{ {shlex.quote(sys.executable)} -m lcpsolve "$@"; }}'
    for example in re.split(r"(?m)^\$ ", "".join(blocks(page, "console")))[1:]:
        command, _, shown = example.partition("\n")
        done = subprocess.run(f"{program}; {command}", shell=True, capture_output=True, text=True)
        printed = done.stdout + done.stderr
        assert doctest.OutputChecker().check_output(shown, printed, FLAGS), f"{command}\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_public_name_exists_and_is_in_the_reference():
    reference = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    assert all(getattr(lcpsolve, name).__name__ == name for name in lcpsolve.__all__)
    assert [name for name in lcpsolve.__all__ if f"`{name}" not in reference] == []


def test_every_example_is_in_the_index_and_has_an_answer():
    index = (GAMES / "README.md").read_text(encoding="utf-8")
    for file in set(GAMES.iterdir()) - {GAMES / "README.md"}:
        assert f"`{file.name}`" in index
        assert lcpsolve.solve(lcpsolve.read(file)).status.answered
