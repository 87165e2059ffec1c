"""What a user learns of the way to an answer: the route, the log and the warning."""

import json
import logging
import warnings

import numpy as np
import pytest
from harness import interpret, tick
from truth import GAMES, solves_lcp

import lcpsolve
from lcpsolve.cli.main import main
from lcpsolve.model.errors import SpeedWarning

FILES = ["inspection.nfg", "kostreva.json", "no-solution.json", "beale.json", "kuhn-poker.efg"]


@pytest.fixture(autouse=True)
def interpreted(monkeypatch):
    interpret(monkeypatch)


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("file", FILES)
def test_the_log_ends_with_the_route_that_answered(file, exact, caplog):
    with caplog.at_level(logging.INFO, "lcpsolve"):
        result = lcpsolve.solve(lcpsolve.read(GAMES / file), exact=exact)
    assert result.status.answered
    assert caplog.messages[-1].startswith(f"{result.route}: {result.status} (")


def test_a_route_that_gives_up_says_why(caplog):
    with caplog.at_level(logging.INFO, "lcpsolve"):
        result = lcpsolve.solve(lcpsolve.read(GAMES / "no-solution.json"))
    assert (result.status, result.route) == ("no_solution", "exact complete search")
    assert any("Lemke: gave up, as" in line and "ray" in line for line in caplog.messages)


def test_a_stopped_run_logs_its_limit_and_has_no_route(caplog):
    with caplog.at_level(logging.INFO, "lcpsolve"):
        result = lcpsolve.solve(lcpsolve.generate("murty", 5), method="lemke", max_pivots=7)
    assert result.route is None
    assert caplog.messages[-1].startswith("exact Lemke: pivot_limit (7 pivots")


@pytest.mark.parametrize(
    ("command", "file"), [*(("solve", each) for each in FILES), ("equilibria", "chicken.nfg")]
)
def test_verbose_shows_the_route_beside_the_json(command, file, capsys):
    line = [command, str(GAMES / file), "--json"]
    assert main([*line, "--verbose"]) == 0
    verbose = capsys.readouterr()
    assert verbose.err.splitlines()[-1].startswith(json.loads(verbose.out)["route"] + ": ")
    assert main(line) == 0
    assert tuple(capsys.readouterr()) == (verbose.out, "")


def speed_warnings(call):
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = call()
    return result, [str(each.message) for each in caught if each.category is SpeedWarning]


def test_a_large_exact_stage_is_announced_before_its_first_pivot():
    M, q, pivots = np.eye(101, dtype=int), [-1] + [1] * 100, []
    with warnings.catch_warnings(action="error"), pytest.raises(SpeedWarning, match="--float"):
        lcpsolve.solve_lcp(M, q, on_pivot=pivots.append)
    assert pivots == []


def test_a_small_exact_stage_warns_once_and_only_if_it_drags_on(monkeypatch):
    lcp = lcpsolve.generate("murty", 6)
    tick(monkeypatch, 0)
    assert speed_warnings(lambda: lcpsolve.solve(lcp, method="lemke"))[1] == []
    tick(monkeypatch, 0.5)
    result, (warning,) = speed_warnings(lambda: lcpsolve.solve(lcp, method="lemke"))
    assert warning.startswith("exact Lemke can take long: ") and "quicker" in warning
    assert solves_lcp(lcp.M, lcp.q, result.z)


def test_several_long_stages_share_one_warning(monkeypatch):
    lcp = lcpsolve.read(GAMES / "no-solution.json")
    tick(monkeypatch, 10)
    result, given = speed_warnings(lambda: lcpsolve.solve(lcp))
    assert (result.status, len(given)) == ("no_solution", 1)


def test_the_command_prints_the_warning_as_one_line(monkeypatch, capsys):
    tick(monkeypatch, 10)
    assert main(["solve", str(GAMES / "no-solution.json")]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("lcpsolve: ") and "can take long" in line
