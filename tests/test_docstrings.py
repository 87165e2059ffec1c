"""The examples that `help` shows run, and print what they show."""

import doctest

import pytest

import lcpsolve

DOCUMENTED = [name for name in lcpsolve.__all__ if ">>>" in (getattr(lcpsolve, name).__doc__ or "")]


@pytest.mark.parametrize("name", DOCUMENTED)
def test_example(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for test in doctest.DocTestFinder().find(getattr(lcpsolve, name), name):
        test.globs["lcpsolve"] = lcpsolve
        runner.run(test)
    assert runner.tries and not runner.failures
