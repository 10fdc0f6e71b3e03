"""A morning's deliveries under many rules, with figures that are easy to work out."""

from hvrpcr import Customer, Instance, Plan, Route, VehicleType

MORNING = Instance(
    [
        Customer("a", 0, 10, 4, name="Mill", service_time=5, latest=490, loads={"volume": 2}),
        Customer("b", 0, 20, 3, name="=School", service_time=10, earliest=540, loads={"volume": 1}),
        Customer("c", 100, 30, 2, name="<b>Café</b>", service_time=5, latest=500),
    ],
    [
        VehicleType(
            "van", 10, 50, 2, 2, capacities={"volume": 6}, earliest=480, latest=720, max_duration=120
        ),
        VehicleType(
            "bike", 4, 5, 1, 1, depot="south", returns=False, earliest=480, min_load_rate=0.5, max_distance=40
        ),
    ],
    Customer("yard", 0, 0),
    depots=[Customer("south", 100, 0)],
    clock_times=True,
    name="morning",
)
# The van waits 35 minutes at b, and the bike is 10 minutes late at c.
MORNING_PLAN = Plan([Route("van", ["a", "b"], label="Anna"), Route("bike", ["c"])])
