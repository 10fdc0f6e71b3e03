"""Listing every route without compiled code."""

from itertools import combinations, permutations

import pytest
from brute_force import may_serve, route_pricer
from builders import EXAMPLE, awkward_instance, proved

from hvrpcr import VehicleType
from hvrpcr.models.routes.subsets import routes_of, servable_sets
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.run import Run


@pytest.mark.parametrize("seed", range(30))
def test_each_set_that_fits_is_listed_in_its_cheapest_order(seed):
    base = awkward_instance(seed, range(2, 7))
    van = VehicleType("van", sum(one.demand for one in base.customers) * 0.7 + 1, 3, 1.5)
    instance = base.replace(vehicle_types=[van])
    arrays, cost, nodes = Arrays.of(instance), route_pricer(instance), range(1, len(instance.customers) + 1)
    groups = [
        group for stops in nodes for group in combinations(nodes, stops) if may_serve(instance, van, group)
    ]
    routes = routes_of(arrays, servable_sets(arrays) or [], Run())
    found = {tuple(sorted(tour.stops)): cost(van, tour.stops) for tour in routes.tours()}
    assert found == pytest.approx(
        {group: min(cost(van, order) for order in permutations(group)) for group in groups}
    )


def test_the_example_is_proved_without_the_search():
    result = proved(EXAMPLE, "auto")
    assert (result.status, round(result.cost, 2), result.iterations) == ("optimal", 955.46, None)
