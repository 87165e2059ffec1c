"""The routes to some equilibrium of a tree: its sequence form, solved by another plan."""

from flint import fmpq

from lcpsolve.lp.plan import solve_or_raise
from lcpsolve.model.numbers import Array, rationals
from lcpsolve.model.sequences import Choice, Sequences
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request
from lcpsolve.trees.answer import TreeCandidate
from lcpsolve.trees.sequence_form import as_lcp, as_lp


def by_simplex(sequences: Sequences, request: Request, budget: Budget) -> TreeCandidate:
    result = solve_or_raise(as_lp(sequences), request, budget)
    assert result.x is not None and result.duals_ub is not None
    return _profile(sequences, -rationals(result.duals_ub), rationals(result.x))


def by_lemke(sequences: Sequences, request: Request, budget: Budget) -> TreeCandidate:
    from lcpsolve.lcp.job import Job
    from lcpsolve.lcp.plan import lemke_plan

    request.require_rule_for_paths("Lemke's method")
    job = Job(as_lcp(sequences), request, budget)
    z = job.first_answer(lemke_plan(job)).z
    assert z is not None
    return _profile(sequences, rationals(z), rationals(z[sequences.count(0) :]))


def _profile(sequences: Sequences, *plans: Array) -> TreeCandidate:
    pairs = zip(sequences.choices, (plan.tolist() for plan in plans), strict=True)
    return TreeCandidate([[_mix(choice, plan) for choice in choices] for choices, plan in pairs])


def _mix(choice: Choice, plan: list[fmpq]) -> list[fmpq]:
    """Uniform at an infoset that the player's own moves avoid."""
    if not (total := plan[choice.parent]):
        return [fmpq(1, len(choice.children))] * len(choice.children)
    return [plan[child] / total for child in choice.children]
