import warnings

from lcpsolve.cli import solve
from lcpsolve.cli.main import main
from lcpsolve.formats.text.messages import blaming
from lcpsolve.model.errors import InputError, warn


def test_warnings_and_errors_keep_their_offers_on_lines_of_their_own(monkeypatch, capsys):
    def run(options):
        with blaming(options.file):
            warn("odd\x1b", offers=("--as game  a game",))
            raise InputError("two\nways", line=3, offers=("--as lcp  an\nLCP",))

    monkeypatch.setattr(solve, "run", run)
    with warnings.catch_warnings(action="error"):
        assert main(["solve", "t.csv", "--json"]) == 2
    assert capsys.readouterr().err.splitlines() == [
        "lcpsolve: t.csv: odd\\x1b",
        "  --as game  a game",
        "error: t.csv, line 3: two\\nways",
        "  --as lcp  an\\nLCP",
    ]
