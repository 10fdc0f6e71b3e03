"""Where the next iteration works."""

from hvrpcr.compiled import inlined, wide
from hvrpcr.heuristics.search.kernels.rules import Rules
from hvrpcr.heuristics.search.kernels.state import SEED, SUSPECTS, Problem, State, below, depot_of, uniform


@inlined
def _is_faulty(problem: Problem, rules: Rules | None, state: State, route: int) -> bool:
    """In the plan last accepted."""
    vehicle_type = state.type[route]
    faulty = (
        vehicle_type >= 0 and not problem.low[vehicle_type] <= state.load[route] <= problem.high[vehicle_type]
    )
    if rules is not None:
        faulty |= rules.old_faults[route] != 0
    return bool(faulty)


@inlined
def note_if_faulty(problem: Problem, rules: Rules | None, state: State, route: int) -> None:
    if not state.is_suspect[route] and _is_faulty(problem, rules, state, route):
        state.is_suspect[route], state.suspects[state.counters[SUSPECTS]] = True, route
        state.counters[SUSPECTS] += 1


@inlined
def next_seed(problem: Problem, rules: Rules | None, state: State, mend: float) -> int:
    """With the chance `mend`, a customer of a route that breaks a rule. Otherwise the next along the routes.

    Without that, a fault would last the longer the larger the plan, and its penalty could not be steered.
    """
    if state.counters[SUSPECTS] and uniform(state) < mend:
        index = below(state, state.counters[SUSPECTS])
        route = wide(state.suspects[index])
        if _is_faulty(problem, rules, state, route):
            node = depot_of(problem, route)
            for _ in range(1 + below(state, wide(state.stops[route]))):
                node = wide(state.after[node])
            return node
        state.counters[SUSPECTS] -= 1
        state.is_suspect[route], state.suspects[index] = False, state.suspects[state.counters[SUSPECTS]]
    state.counters[SEED] = state.counters[SEED] + 1 if state.counters[SEED] + 1 < problem.customers else 0
    return wide(state.seeds[state.counters[SEED]])
