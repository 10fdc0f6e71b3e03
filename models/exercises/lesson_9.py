from exercises.marking import Wrong, exercise, expect_number
from hvrpcr import Customer, Instance, VehicleType, verify

_POINTS = {"1": (-8, 6), "2": (0, 12), "3": (8, 6)}  # only for the picture
_DISTANCES = [[10 * (one != other) for other in range(4)] for one in range(4)]
THREE = Instance(
    [Customer(name, *point, demand=1) for name, point in _POINTS.items()],
    [VehicleType("van", 2)],
    Customer("0", 0, 0),
    distances=_DISTANCES,
)


def certificate(fixed_cost=0, duals=(10, 10, 10), per_route=10):
    """For the plan with the routes 1-2 and 3."""
    cost = 50 + 2 * fixed_cost
    return {
        "version": 1,
        "instance": {
            "depot": {"id": "0"},
            "customers": [{"id": name, "demand": 1} for name in _POINTS],
            "vehicle_types": [{"name": "van", "capacity": 2, "fixed_cost": fixed_cost}],
            "distances": _DISTANCES,
        },
        "plan": {"routes": [{"vehicle_type": "van", "customers": stops} for stops in (["1", "2"], ["3"])]},
        "claim": {"status": "optimal", "cost": cost, "lower_bound": cost},
        "proof": {
            "method": "q-routes",
            "types": [["van"]],
            "rows": [{"counts": "routes"}],
            "duals": list(duals),
            "row_duals": [[0, per_route]],
            "families": [{"types": [0], "measure": "demand", "scale": 1, "weights": [1, 1, 1]}],
        },
    }


@exercise("9.1")
def without_the_row(answer):
    slips = {50: "That needs the row. Add up the limits of the three pairs."}
    expect_number(answer, 45, "No pair may be paid more than the 30 that it costs.", slips)
    return "It is the bound of the LP, which takes half of each pair: one and a half vans."


@exercise("9.2")
def with_fixed_cost(answer):
    if not isinstance(answer, dict) or set(answer) != {"duals", "per_route"}:
        raise Wrong('Give "duals" and "per_route", in a dictionary.')
    if not (verification := verify(certificate(7, **answer))):
        raise Wrong(f"The verifier rejects {verification.reason}. Who should be paid the 7?")
    return "A cost that every route bears goes into the dual of the row that counts routes."
