"""What the solvers return. Exact results hold `Fraction`, the others float64."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeAlias, overload

from lcpsolve.model.deferred import MayBeDeferred
from lcpsolve.model.display import Displayed, tree_picture
from lcpsolve.model.excerpts import GameExcerpt
from lcpsolve.model.kinds import Kind
from lcpsolve.model.numbers import Array, FloatArray, IntArray, Number
from lcpsolve.model.tree import GameTree
from lcpsolve.model.tree_names import ByName

if TYPE_CHECKING:
    from networkx import MultiGraph


class Status(StrEnum):
    """Why a run ended, and so which fields of its result are set."""

    SOLVED = "solved"
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    NO_SOLUTION = "no_solution"
    RAY = "ray"
    CYCLED = "cycled"
    STALLED = "stalled"
    PIVOT_LIMIT = "pivot_limit"
    TIME_LIMIT = "time_limit"
    MEMORY_LIMIT = "memory_limit"  # Only for a rule in a comparison.

    @property
    def at_limit(self) -> bool:
        """Whether a limit on pivots, time or memory stopped the run."""
        return self in (Status.PIVOT_LIMIT, Status.TIME_LIMIT, Status.MEMORY_LIMIT)

    @property
    def answered(self) -> bool:
        """Whether the problem is settled, by a solution or by a proof that it has none."""
        return not (self.at_limit or self in (Status.RAY, Status.CYCLED, Status.STALLED))


@dataclass(frozen=True)
class Pivot:
    """One exchange, as `on_pivot` sees it.

    `ties` names every variable that the ratio test allowed to leave. `markers` maps each basic
    variable with a nonzero marker to that marker after the pivot, for rules that keep markers.
    """

    number: int
    entering: str
    leaving: str
    step: Number
    ties: tuple[str, ...]
    markers: dict[str, int]


class Doubt(NamedTuple):
    """Why an answer in floats may be wrong though it passed its check. Less `size` is better."""

    size: float
    cause: str


SMALL_ROWS = Doubt(1.0, "a row with tiny terms holds only beside the sizes of other rows")
ROUGH_CERTIFICATE = Doubt(2.0, "its certificate holds only roughly, so a large solution may exist")
ROUNDED = Doubt(0.0, "the answer holds exactly, but no longer does once it is rounded to floats")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(Displayed):
    """`cycle` lists the (entering, leaving) pivots that repeat when the status is `cycled`.

    `route` names the route that answered.
    """

    kind: ClassVar[Kind]

    status: Status
    pivots: int
    route: str | None = None
    cycle: tuple[tuple[str, str], ...] = ()
    _doubt: Doubt | None = None

    @property
    def period(self) -> int | None:
        return len(self.cycle) or None

    @property
    def _profiles(self) -> list[Sequence[Array]]:
        """For each equilibrium that it holds, the mixtures at all decisions, player by player."""
        return []


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GameResult(Result):
    """One equilibrium. `label` is the one whose path was asked for.

    `residual` is set in floats: the most that a player gains by deviating. `names` has the
    names of the rows and of the columns. `certificate` is as in a `TreeResult`. `best` is the aim,
    if the best equilibrium was asked for, and `ess` is as in an `Equilibrium` if a symmetric
    one was. With no answer, `nearest` is the best pair (x, y) seen, in floats, with its `residual`.
    """

    kind = Kind.GAME

    x: Array | None = None
    y: Array | None = None
    payoffs: tuple[Number, Number] | None = None
    label: int | None = None
    names: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())
    residual: float | None = None
    certificate: tuple[Array, Array] | None = None
    best: str | None = None
    ess: bool | None = None
    nearest: tuple[Array, Array] | None = None
    moves: ByName | None = None  # For the strategic form of a tree.
    _excerpt: GameExcerpt | None = None

    @property
    def _profiles(self) -> list[Sequence[Array]]:
        return [] if self.strategies is None else [self.strategies]

    @property
    def strategies(self) -> tuple[Array, Array] | None:
        return None if self.x is None or self.y is None else (self.x, self.y)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TreeResult(Result):
    """`behaviour[player][infoset]` holds action probabilities, by first appearance of infosets.

    `residual` is set in floats: the most that a player gains by deviating. A perfect equilibrium
    has an exact `certificate`: for each player and action, the coefficients of 1, ε, ε², … in the
    weight with which a trembling hand plays up to that action.

    `moves[player][infoset][move]` has the same probabilities by name. `beliefs[player][infoset]`
    has one for each node, by the moves that lead to it, if play or its trembles reach the infoset.
    """

    kind = Kind.TREE

    behaviour: tuple[tuple[Array, ...], ...] | None = None
    payoffs: tuple[Number, Number] | None = None
    residual: float | None = None
    certificate: tuple[Array, Array] | None = None
    moves: ByName | None = MayBeDeferred()  # type: ignore[assignment]
    beliefs: ByName | None = MayBeDeferred()  # type: ignore[assignment]
    _tree: GameTree | None = None

    @property
    def _profiles(self) -> list[Sequence[Array]]:
        return [] if self.behaviour is None else [[mix for each in self.behaviour for mix in each]]

    def _repr_html_(self) -> str:
        return super()._repr_html_() + (tree_picture(self._tree, self) if self._tree else "")


class Branching(NamedTuple):
    """Two cases that cover every solution of an LCP. In the first, z[variable] is at its `bound`,
    "lower" or "upper". In the second, w[variable] does not push it there: w ≤ 0, or w ≥ 0."""

    variable: int
    bound: str


Proof: TypeAlias = tuple[Branching | Array, ...]
"""A tree of cases in preorder. Each leaf is a Farkas vector, which shows that its case is empty."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LCPResult(Result):
    """A solution `z, w`, or a `certificate` y ≥ 0 with Mᵀy ≤ 0 and q·y < 0.

    `residual` is set in floats: the largest |min(zᵢ, wᵢ)|, or its counterpart under bounds.
    With no answer, `nearest` is the best z that was seen, in floats, and `residual`
    is its residual. `no_solution` comes with a `proof`, which is always exact.
    """

    kind = Kind.LCP

    z: Array | None = None
    w: Array | None = None
    certificate: Array | None = None
    residual: float | None = None
    nearest: FloatArray | None = None
    proof: Proof | None = None
    # What `start=` this result may use again, and a hint of the M that it had; see `lcp/kept.py`.
    _slot: Any = None
    _last_row: int | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MCPResult(Result):
    """A solution `z`, with w = F(z). `residual` is the largest violation, in the model's own units.

    `steps` counts those of Newton's method and along paths. With no answer, `nearest` is the best z
    that was seen, and `worst_rows` has the number and the violation of its worst rows.
    """

    kind = Kind.MCP

    steps: int = 0
    z: FloatArray | None = None
    w: FloatArray | None = None
    residual: float | None = None
    nearest: FloatArray | None = None
    worst_rows: tuple[tuple[int, float], ...] = ()
    _names: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())  # Of the variables, and of the rows.


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LPResult(Result):
    """An optimum with its duals, or a certificate.

    Duals are derivatives of the objective by `b_ub`, `b_eq` and the bound that holds each
    variable. If infeasible, `certificate` weighs the rows of `A_ub`, then of `A_eq`, into an
    inequality that no x within bounds meets. If unbounded, it is a direction in which the
    feasible point `x` improves for ever. `residual` is set in floats: the largest violation.
    """

    kind = Kind.LP

    x: Array | None = None
    objective: Number | None = None
    duals_ub: Array | None = None
    duals_eq: Array | None = None
    reduced_costs: Array | None = None
    certificate: Array | None = None
    residual: float | None = None
    _variables: tuple[str, ...] = ()
    _crossed: int | None = None  # A variable whose lower bound is above its upper one.


@dataclass(frozen=True, eq=False, repr=False)
class Equilibrium(Displayed):
    """An extreme equilibrium. `index` is +1 or -1 if it is regular, else `None`.

    If the game is symmetric and x = y, `ess` says whether x is evolutionarily stable. An
    equilibrium of a tree has `moves`, as a `TreeResult` has.
    """

    x: Array
    y: Array
    payoffs: tuple[Number, Number]
    index: int | None = None
    ess: bool | None = None
    moves: ByName | None = None

    @property
    def strategies(self) -> tuple[Array, Array]:
        return self.x, self.y


@dataclass(frozen=True, eq=False, repr=False)
class Degeneracy(Displayed):
    """A mixed `strategy` of `player` (0 or 1) with more best responses than it uses strategies."""

    player: int
    strategy: Array
    best_responses: tuple[int, ...]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class EquilibriaResult(Result):
    """Extreme equilibria, with maximal Nash subsets and components as indices into them.

    `complete` is false if a limit or `stop_after` ended the search. `degenerate` is `None` where
    it was not decided. `graph` is the Lemke–Howson graph, if reachable equilibria were asked for,
    and `pure` and `only_symmetric` say that the list was limited to those. For a tree, each of
    `same_outcomes` has the equilibria that reach every leaf with the same probability.
    """

    kind = Kind.GAME

    equilibria: tuple[Equilibrium, ...] = ()
    nash_subsets: tuple[tuple[int, ...], ...] = ()
    components: tuple[tuple[int, ...], ...] = ()
    complete: bool = True
    degenerate: bool | None = MayBeDeferred()  # type: ignore[assignment]
    witness: Degeneracy | None = MayBeDeferred()  # type: ignore[assignment]
    graph: "MultiGraph | None" = None
    pure: bool = False
    only_symmetric: bool = False
    names: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())
    same_outcomes: tuple[tuple[int, ...], ...] = ()
    _excerpt: GameExcerpt | None = None
    _tree: GameTree | None = None

    @property
    def _profiles(self) -> list[Sequence[Array]]:
        return [(each.x, each.y) for each in self]

    @overload
    def __getitem__(self, index: int) -> Equilibrium: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Equilibrium, ...]: ...
    def __getitem__(self, index: int | slice) -> Equilibrium | tuple[Equilibrium, ...]:
        return self.equilibria[index]

    def __iter__(self) -> Iterator[Equilibrium]:
        return iter(self.equilibria)

    def __len__(self) -> int:
        return len(self.equilibria)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GameBatch(Displayed):
    """Row k of each array belongs to game k. If unsolved it is NaN, or `None` if exact."""

    status: Array
    pivots: IntArray
    x: Array
    y: Array
    payoffs: Array


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LCPBatch(Displayed):
    """Row k of each array belongs to LCP k. Rows that do not apply are NaN, or `None` if exact."""

    status: Array
    pivots: IntArray
    z: Array
    w: Array
    certificate: Array


@dataclass(frozen=True)
class StoredAnswers:
    """What a file says, before it is verified.

    `indices` has the index that it gives the answer at each position, if it gives one. `claims`
    names what else it says, which substitution cannot show.
    """

    answers: list[Result]
    indices: dict[int, int | None] = field(default_factory=dict)
    claims: tuple[str, ...] = ()
    must_differ: bool = False
