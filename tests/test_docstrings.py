"""The examples that `help` shows run, and print what they show."""

import doctest
import shutil

import pytest
from truth import GAMES

import lcpsolve

# Every function must have an example, and a class may.
DOCUMENTED = [
    name for name in lcpsolve.__all__ if name.islower() or ">>>" in getattr(lcpsolve, name).__doc__
]


@pytest.mark.parametrize("name", DOCUMENTED)
def test_example(name, tmp_path, monkeypatch):
    shutil.copytree(GAMES, tmp_path / "games")
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for test in doctest.DocTestFinder().find(getattr(lcpsolve, name), name):
        test.globs["lcpsolve"] = lcpsolve
        runner.run(test)
    assert runner.tries and not runner.failures
