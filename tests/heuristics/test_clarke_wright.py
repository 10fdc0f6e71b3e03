import pytest
from builders import scattered

from hvrpcr import VehicleType, solve
from hvrpcr.heuristics.clarke_wright import savings
from hvrpcr.problem.arrays import Arrays


@pytest.mark.parametrize("max_stops", [None, 4])
def test_savings_serve_everyone_within_the_limits_and_beat_split(max_stops):
    instance = scattered(120, max_stops=max_stops).replace(vehicle_types=[VehicleType("van", 150)])
    arrays = Arrays.of(instance)
    tours = savings(arrays, arrays.metric.neighbours(40))
    assert arrays.allows(tours)
    assert arrays.cost(tours) < solve(instance, "split", three_opt=False).cost


@pytest.mark.parametrize(
    "change",
    [{"min_load_rate": 0.5}, {"max_distance": 200}, {"vehicle_types": [VehicleType("van", 50, count=1)]}],
)
def test_savings_decline_what_they_cannot_keep(change):
    arrays = Arrays.of(scattered(30).replace(**change))
    assert savings(arrays, arrays.metric.neighbours(10)) == []
