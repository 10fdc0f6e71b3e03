"""What the lessons share: a tiny instance, and a picture of a model's arcs."""

import matplotlib.pyplot as plt

from hvrpcr import Customer, Instance, VehicleType

# Three light customers close together and far out, and two heavy ones near the depot.
TINY = Instance(
    [
        Customer("1", 20, 16, 2),
        Customer("2", 24, 22, 2),
        Customer("3", 16, 22, 3),
        Customer("4", -8, 4, 6),
        Customer("5", -4, 10, 6),
    ],
    [VehicleType("van", 8, 10, 1.0, count=3), VehicleType("lorry", 20, 30, 1.5, count=1)],
    Customer("0", 0, 0),
    name="tiny",
    min_load_rate=0.5,
    max_stops=4,
)


def panels(count, columns=3):
    rows = -(-count // columns)
    figure = plt.figure(figsize=(4 * columns, 3.8 * rows), layout="constrained")
    return [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


def draw_arcs(ax, instance, arcs, title):
    """Each arc begins (from, to, type). Unlike a plan, arcs may form loops and subtours."""
    where = {node.id: (node.x, node.y) for node in instance.nodes}
    colour = {kind.name: f"C{index}" for index, kind in enumerate(instance.vehicle_types)}
    for origin, destination, kind, *_ in arcs:
        if origin == destination:
            ax.scatter(*where[origin], s=400, facecolors="none", edgecolors=colour[kind])
        else:
            arrow = {"arrowstyle": "->", "color": colour[kind], "connectionstyle": "arc3,rad=0.1"}
            ax.annotate("", where[destination], where[origin], arrowprops=arrow)
    for name, point in where.items():
        ax.scatter(*point, color="black", marker="*" if name == instance.depot.id else ".", s=70)
        ax.annotate(name, point, xytext=(5, 5), textcoords="offset points")
    ax.set(title=title, xticks=[], yticks=[])
    ax.margins(0.12)


plt.style.use("tableau-colorblind10")
