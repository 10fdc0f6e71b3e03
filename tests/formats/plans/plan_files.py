"""An instance, and a way to check a plan's text against it."""

from hvrpcr import Customer, Instance, VehicleType, check, read_plan

TOWNS = ["Ash", "Birch Hill", "Cedar", "Dale-on-Sea", "Elm", "Fir (North)"]
HAMLET = Instance(
    [Customer(str(n), n, n * n % 7, 1, name=name) for n, name in enumerate(TOWNS, 1)],
    [VehicleType("van", 9, 5), VehicleType("lorry", 20, 50)],
    Customer("0", 0, 0),
)
ROUTES = ["5 1 3", "2 6", "4"]


def with_ids(depot, *ids):
    customers = [Customer(id_, old.x, old.y, 1) for id_, old in zip(ids, HAMLET.customers, strict=True)]
    return HAMLET.replace(customers=customers, depot=Customer(depot, 0, 0))


def checked(folder, content, instance=HAMLET, **options):
    path = folder / "plan"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return check(instance, read_plan(path, instance, **options))


def stops_of(result):
    return [" ".join(route.customers) for route in result.routes if route.customers]


def types_of(result):
    return [route.vehicle_type for route in result.routes if route.customers]
