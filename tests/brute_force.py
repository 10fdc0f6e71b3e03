"""The optimum by trying everything. It uses only the instance's raw fields, and no code of the package."""

import math
from functools import cache
from itertools import combinations, pairwise, permutations


def optimum(instance):
    """The least cost, or infinity if there is no plan."""
    places = [instance.depot, *instance.customers]
    kinds = instance.vehicle_types

    def leg(i, j):
        if instance.distances is not None:
            return float(instance.distances[i][j])
        return math.dist((places[i].x, places[i].y), (places[j].x, places[j].y))

    legs = [[leg(i, j) for j in range(len(places))] for i in range(len(places))]

    @cache
    def shortest(group):
        return min(sum(legs[i][j] for i, j in pairwise((0, *order, 0))) for order in permutations(group))

    def carries(kind, group):
        share = sum(places[i].demand for i in group) / kind.capacity
        return instance.min_load_rate - 1e-9 <= share <= instance.max_load_rate + 1e-9

    @cache
    def serve(waiting, left):
        if not waiting:
            return 0.0
        best = math.inf
        for size in range(min(len(waiting), instance.max_stops or len(waiting))):
            for others in combinations(waiting[1:], size):
                group = (waiting[0], *others)
                rest = tuple(i for i in waiting if i not in group)
                for index, kind in enumerate(kinds):
                    if left[index] != 0 and carries(kind, group):
                        after = (
                            left
                            if left[index] is None
                            else (*left[:index], left[index] - 1, *left[index + 1 :])
                        )
                        cost = kind.fixed_cost + kind.variable_cost * shortest(group)
                        best = min(best, cost + serve(rest, after))
        return best

    return serve(tuple(range(1, len(places))), tuple(kind.count for kind in kinds))
