"""`solve --symmetric` and `equilibria --only-symmetric`, on one matrix or on a whole game."""

import json

import pytest

from lcpsolve.cli.main import main

each_command = pytest.mark.parametrize("line", ["solve --symmetric", "equilibria --only-symmetric"])


@each_command
@pytest.mark.parametrize(
    "text",
    ["0 3\n1 2", "(0, 0) (3, 1)\n(1, 3) (2, 2)", '{"A": [[0, 3], [1, 2]], "B": [[0, 1], [3, 2]]}'],
)
def test_both_play_alike(tmp_path, capsys, line, text):
    (tmp_path / "game").write_text(text)
    assert main([*line.split(), str(tmp_path / "game"), "--json"]) == 0
    (found,) = json.loads(capsys.readouterr().out)["equilibria"]
    assert found["x"] == found["y"] == ["1/2", "1/2"] and found["ess"] is True


@each_command
def test_a_game_that_is_not_symmetric_is_refused(tmp_path, capsys, line):
    (tmp_path / "game").write_text('{"A": [[0, 3], [1, 2]], "B": [[0, 3], [1, 2]]}')
    assert main([*line.split(), str(tmp_path / "game")]) == 2
    assert "not symmetric" in capsys.readouterr().err
