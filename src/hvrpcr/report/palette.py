"""How vehicle types are told apart: by colour and by shape, so that neither is needed alone."""

from hvrpcr.problem.instance import Instance

# Okabe and Ito's colours, safe for colour-blind readers. Their vermilion is kept for violations.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#333333", "#B5A800")
MARKERS = ("o", "s", "^", "D", "v", "P")
ALARM = "#D55E00"
UNKNOWN = "#888888"


def colours_of(instance: Instance) -> dict[str | None, str]:
    return {kind.name: COLOURS[index % len(COLOURS)] for index, kind in enumerate(instance.vehicle_types)}


def markers_of(instance: Instance) -> dict[str | None, str]:
    return {kind.name: MARKERS[index % len(MARKERS)] for index, kind in enumerate(instance.vehicle_types)}
