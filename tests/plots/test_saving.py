"""Pictures as files: formats, names that stay text, and life without matplotlib."""

import subprocess
import sys
from xml.etree import ElementTree

import matplotlib
import pytest

import lcpsolve
from lcpsolve.plots.captions import literal
from lcpsolve.plots.diagram import plot_diagram
from lcpsolve.plots.graph import plot_graph
from lcpsolve.plots.saving import check_target, save

pytestmark = pytest.mark.filterwarnings("error")

PENNIES = lcpsolve.Game([[1, -1], [-1, 1]])


def test_names_stay_text_whatever_the_callers_settings(tmp_path):
    rows, columns = ["$a$", "_x", "[red]x"], ["\"<'&", "\x1b[2J", "鬼"]
    game = lcpsolve.Game([[0] * 3] * 3, rows=rows, columns=columns, title=r"$\no$ " + "W" * 10**5)
    with matplotlib.rc_context({"text.usetex": True}):
        save(plot_diagram(game), tmp_path / "names.svg", overwrite=False)
        assert matplotlib.rcParams["text.usetex"]
    shown = {each.text for each in ElementTree.parse(tmp_path / "names.svg").findall(".//{*}text")}
    assert {*rows, "\"<'&", r"\x1b[2J", r"\u9b3c"} <= shown
    assert any(each.startswith(r"Best responses: $\no$ WW") and each[-1] == "…" for each in shown)


def test_a_name_is_wrapped_and_cut_only_when_it_must_be():
    assert literal("stay out", 12, 2) == "stay out"
    assert literal("stay out of the market", 12, 2) == "stay out of\nthe market"
    assert literal("stay out of the market today", 12, 2) == "stay out of\nthe market …"


@pytest.mark.parametrize(("name", "start"), [("a.PNG", b"\x89PNG"), ("a.Svg", b"<?xml")])
def test_the_extension_picks_the_format_and_the_bytes_are_always_the_same(tmp_path, name, start):
    path = tmp_path / name
    save(plot_graph(PENNIES), path, overwrite=False)
    first = path.read_bytes()
    with pytest.raises(lcpsolve.InputError, match="--force"):
        check_target(path, overwrite=False)
    save(plot_graph(PENNIES), path, overwrite=True)
    assert first.startswith(start) and path.read_bytes() == first


@pytest.mark.parametrize(
    ("name", "cause"), [("a.pdf", "PNG or SVG"), ("png", "PNG or SVG"), ("no/a.png", "folder")]
)
def test_a_bad_target_is_refused(tmp_path, name, cause):
    with pytest.raises(lcpsolve.InputError, match=cause):
        check_target(tmp_path / name, overwrite=True)


def test_matplotlib_is_needed_only_on_a_call_and_pyplot_never():
    program = """
import sys, lcpsolve
from lcpsolve.plots import comparison, diagram, graph, path, saving
assert "matplotlib" not in sys.modules
sys.modules["matplotlib"], game = None, lcpsolve.Game([[1]])
check = lambda _: saving.check_target("a.png", overwrite=True)
plots = diagram.plot_diagram, graph.plot_graph, path.plot_path, comparison.plot_comparison
for call in *plots, check:
    try:
        call(game)
    except ModuleNotFoundError as error:
        print(error)
del sys.modules["matplotlib"]
diagram.plot_diagram(game)
assert "matplotlib.pyplot" not in sys.modules
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count('pip install ".[plot]"') == 5
