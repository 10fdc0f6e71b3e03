"""How vehicle types are told apart: by colour and by shape, so that neither is needed alone."""

from hvrpcr.problem.instance import Instance

# Okabe and Ito's colours, safe for colour-blind readers. Their vermilion is kept for violations.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#333333", "#B5A800")
MARKERS = ("o", "s", "^", "D", "v", "P")
ALARM = "#D55E00"
UNKNOWN = "#888888"


def colours_of(instance: Instance) -> dict[str | None, str]:
    return {each.name: COLOURS[index % len(COLOURS)] for index, each in enumerate(instance.vehicle_types)}


def route_colour(instance: Instance, number: int, vehicle_type: str | None) -> str:
    """Its type's colour. A fleet of one type has no use for that, so there the routes take turns."""
    names = [each.name for each in instance.vehicle_types]
    if vehicle_type not in names:
        return UNKNOWN
    return COLOURS[(number - 1 if len(names) == 1 else names.index(vehicle_type)) % len(COLOURS)]


def markers_of(instance: Instance) -> dict[str | None, str]:
    return {each.name: MARKERS[index % len(MARKERS)] for index, each in enumerate(instance.vehicle_types)}
