"""The route that lists a general game's equilibria: it shares out the tree and gathers leaves."""

from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from typing import NamedTuple

import numpy as np

from lcpsolve.games.listing.dominance import undominated
from lcpsolve.games.listing.faces import Polytope
from lcpsolve.games.listing.found import Found
from lcpsolve.games.listing.tree import Bound, Explored, Node, Tree
from lcpsolve.games.polytopes import constraint_matrices
from lcpsolve.model import clock
from lcpsolve.model.numbers import Array
from lcpsolve.model.problems import Game
from lcpsolve.pivoting.rules.catalog import LEX
from lcpsolve.solving.budget import UNLIMITED, Budget
from lcpsolve.solving.request import Request

# A task stops after so many pivots, and what it leaves becomes two larger tasks. The sizes depend
# on nothing but the game, so neither does the count of pivots.
_FIRST_PIVOTS, _GROWTH, _MOST_PIVOTS, _MOST_ENTRIES = 300, 4, 80_000, 10**8
_LARGEST_KEPT_HERE = 5000
_EXACT_PIVOTS = 300
_POLL_SECONDS = 0.1
# The index and the text of an isolated equilibrium take about this share of what its solve took.
_SHARE_TO_REPORT = 0.8


class Workers(NamedTuple):
    """An executor, or else so many threads of our own."""

    threads: int = 1
    executor: Executor | None = None


class _Task(NamedTuple):
    nodes: list[Node]
    pivots: int = _FIRST_PIVOTS
    exact: bool = False


class Subtrees:
    """The tree of the game without its strictly dominated strategies."""

    def __init__(
        self,
        game: Game,
        request: Request,
        budget: Budget,
        polytope_of: Callable[[Array], Polytope] = Polytope.of,
    ) -> None:
        self._game, self._request, self._budget = game, request, budget
        self.kept = undominated(game)
        self.matrices = [
            matrix[np.ix_(self.kept[1 - player], self.kept[player])]
            for player, matrix in enumerate(constraint_matrices(game))
        ]
        self._tree = Tree(*map(polytope_of, self.matrices))
        self._faces: dict[tuple[int, tuple[bool, ...]], list[int]] = {}

    def gather(
        self, found: Found, workers: Workers, bound: Callable[[], Bound | None] = lambda: None
    ) -> None:
        self._budget.share_done = 0.0
        for leaves, is_last in self._leaves(workers, bound):
            for labels in leaves:
                started = clock.now()
                by_player = {
                    p: self._face(found, labels, s) for s, p in enumerate(self._tree.players)
                }
                if len(by_player[0]) == len(by_player[1]) == 1:
                    self._budget.set_aside(_SHARE_TO_REPORT * (clock.now() - started))
                found.add(by_player[0], by_player[1])
            if not is_last:
                found.require_more()

    def _leaves(
        self, workers: Workers, bound: Callable[[], Bound | None]
    ) -> Iterator[tuple[list[Array], bool]]:
        budget, tree, request = self._budget, self._tree, self._request
        in_floats = request.rule is LEX and request.observer is None
        tasks, running = [_Task([tree.root], exact=not in_floats)], dict[Future[Explored], _Task]()
        is_shared = (workers.executor or workers.threads > 1) and budget.max_pivots == UNLIMITED
        with ExitStack() as cleanup:
            pool = workers.executor or cleanup.enter_context(ThreadPoolExecutor(workers.threads))
            cleanup.callback(lambda: [future.cancel() for future in running])
            while tasks or running:
                budget.check_time()
                if is_shared:
                    for task in filter(_is_worth_sending, tasks):
                        running[pool.submit(tree.explore_in_floats, *task[:2])] = task
                    tasks = [task for task in tasks if not _is_worth_sending(task)]
                if tasks:
                    explored = self._explore_here(task := tasks.pop(), bound())
                elif done := wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                    task, explored = running.pop(future := done.pop()), future.result()
                else:
                    continue
                budget.pivots += explored.pivots
                tasks += self._next_tasks(task, explored)
                left = (node for each in (*tasks, *running.values()) for node in each.nodes)
                budget.share_done = max(1 - sum(0.5**node.halvings for node in left), 0.0)
                yield explored.leaves, not (tasks or running)

    def _explore_here(self, task: _Task, bound: Bound | None) -> Explored:
        budget = self._budget
        if task.exact:
            return self._tree.explore_exactly(task.nodes[0], _EXACT_PIVOTS, self._request, budget)
        budget.require_pivots()
        left = budget.pivots_left
        return self._tree.explore_in_floats(task.nodes, min(task.pivots, left), left, bound)

    def _next_tasks(self, task: _Task, explored: Explored) -> list[_Task]:
        """The first unexplored node is the nearest to the root, and about half of what is left."""
        if task.exact:
            return [_Task([node], exact=True) for node in explored.unexplored]
        pivots = min(_GROWTH * task.pivots, _MOST_PIVOTS, _MOST_ENTRIES // self._tree.entries + 1)
        halves = filter(None, [explored.unexplored[:1], explored.unexplored[1:]])
        doubts = [_Task([node], exact=True) for node in explored.doubted]
        return doubts + [_Task(nodes, pivots) for nodes in halves]

    def _face(self, found: Found, labels: Array, side: int) -> list[int]:
        """The numbers of the vertices on one side of a leaf."""
        is_fixed, player = self._tree.fixed(labels, side), self._tree.players[side]
        if (key := (side, tuple(is_fixed))) not in self._faces:
            polytope, (own, other) = self._tree.polytopes[side], self.kept[:: -1 if player else 1]
            tight = sum(1 << i for k, i in enumerate(other.tolist()) if is_fixed[polytope.n + k])
            numbers = []
            for weights in polytope.vertices(is_fixed):
                if len(own) < self._game.shape[player]:
                    by_strategy = dict(zip(own.tolist(), weights, strict=True))
                    weights = tuple(by_strategy.get(j, 0) for j in range(self._game.shape[player]))
                number = found.number_of(player, weights)
                # Floats may have led to a face that is empty.
                if not tight & ~found.mixtures[player][number].best_replies:
                    numbers.append(number)
            self._faces[key] = numbers
        return self._faces[key]


def _is_worth_sending(task: _Task) -> bool:
    """A small game is over before anything is sent, and the code is compiled here first."""
    return not task.exact and task.pivots > _LARGEST_KEPT_HERE
