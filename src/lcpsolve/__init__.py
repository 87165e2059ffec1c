"""Nash equilibria, linear and nonlinear complementarity problems and LPs, on one pivoting core.

Only the names in `__all__` are public. Each is imported on first use, to keep start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lcpsolve.api.compiling import compile
    from lcpsolve.api.solvers import (
        equilibria,
        lemke_howson,
        linprog,
        nash,
        solve,
        solve_lcp,
        solve_mcp,
        strategic_form,
    )
    from lcpsolve.api.stacks import lcp_batch, nash_batch
    from lcpsolve.batch.running import BatchSummary, solve_files
    from lcpsolve.formats.reading import read
    from lcpsolve.formats.writing import write
    from lcpsolve.model.bayesian import bayesian_game
    from lcpsolve.model.errors import AccuracyWarning, InputError, InputWarning, SpeedWarning
    from lcpsolve.model.problems import LCP, Game, LinearProgram, StrategicGame
    from lcpsolve.model.results import (
        EquilibriaResult,
        Equilibrium,
        GameBatch,
        GameResult,
        LCPBatch,
        LCPResult,
        LPResult,
        MCPResult,
        Pivot,
        Status,
        TreeResult,
    )
    from lcpsolve.model.strategic_results import (
        StrategicEquilibria,
        StrategicEquilibrium,
        StrategicResult,
    )
    from lcpsolve.model.tree import GameTree
    from lcpsolve.model.tree_building import chance, game_tree, move
    from lcpsolve.plots.comparison import plot_comparison
    from lcpsolve.plots.diagram import plot_diagram
    from lcpsolve.plots.graph import plot_graph
    from lcpsolve.plots.path import plot_path
    from lcpsolve.plots.tree import plot_tree
    from lcpsolve.study.comparison import compare
    from lcpsolve.study.explanation import Explanation, explain
    from lcpsolve.study.families import generate
    from lcpsolve.study.measuring import RuleRun

    __version__: str

_HOMES = {
    "api.solvers": "equilibria lemke_howson linprog nash solve solve_lcp solve_mcp strategic_form",
    "api.compiling": "compile",
    "api.stacks": "lcp_batch nash_batch",
    "formats.reading": "read",
    "formats.writing": "write",
    "model.errors": "AccuracyWarning SpeedWarning InputError InputWarning",
    "model.problems": "LCP Game LinearProgram StrategicGame",
    "model.strategic_results": "StrategicEquilibria StrategicEquilibrium StrategicResult",
    "model.results": "EquilibriaResult Equilibrium GameBatch GameResult LCPBatch LCPResult "
    "LPResult MCPResult Pivot Status TreeResult",
    "model.tree": "GameTree",
    "model.tree_building": "chance game_tree move",
    "model.bayesian": "bayesian_game",
    "batch.running": "BatchSummary solve_files",
    "study.comparison": "compare",
    "study.measuring": "RuleRun",
    "study.explanation": "Explanation explain",
    "study.families": "generate",
    "plots.comparison": "plot_comparison",
    "plots.diagram": "plot_diagram",
    "plots.graph": "plot_graph",
    "plots.path": "plot_path",
    "plots.tree": "plot_tree",
}

__all__ = [
    "LCP",
    "AccuracyWarning",
    "BatchSummary",
    "EquilibriaResult",
    "Equilibrium",
    "Explanation",
    "Game",
    "GameBatch",
    "GameResult",
    "GameTree",
    "InputError",
    "InputWarning",
    "LCPBatch",
    "LCPResult",
    "LPResult",
    "LinearProgram",
    "MCPResult",
    "Pivot",
    "RuleRun",
    "SpeedWarning",
    "Status",
    "StrategicEquilibria",
    "StrategicEquilibrium",
    "StrategicGame",
    "StrategicResult",
    "TreeResult",
    "bayesian_game",
    "chance",
    "compare",
    "compile",
    "equilibria",
    "explain",
    "game_tree",
    "generate",
    "lcp_batch",
    "lemke_howson",
    "linprog",
    "move",
    "nash",
    "nash_batch",
    "plot_comparison",
    "plot_diagram",
    "plot_graph",
    "plot_path",
    "plot_tree",
    "read",
    "solve",
    "solve_files",
    "solve_lcp",
    "solve_mcp",
    "strategic_form",
    "write",
]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f"{__name__}.{home}"), name)
                return globals()[name]
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
