"""What the lessons share: a tiny instance, and pictures of arcs, which need not form a plan."""

from collections import Counter

import matplotlib.pyplot as plt
from matplotlib.lines import Line2D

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
# Okabe and Ito's, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555")


def panels(count=1, height=3.8):
    """The axes of a new figure, side by side."""
    return plt.subplots(1, count, figsize=(5.4 * count, height), layout="constrained", squeeze=False)[1][0]


def draw_arcs(ax, instance, arcs, title, marked=()):
    """Each arc is (from, to, who drives it, its value). The `marked` customers are filled in."""
    where = {node.id: (node.x, node.y) for node in instance.nodes}
    values, drawn = Counter(), Counter()
    for origin, destination, driver, value in arcs:
        values[origin, destination, driver] += value
    drivers = sorted({driver for *_, driver in values})
    colours = {driver: COLOURS[place % len(COLOURS)] for place, driver in enumerate(drivers)}
    for (origin, destination, driver), value in values.items():
        drawn[origin, destination] += 1
        line = {"color": colours[driver], "lw": 0.4 + 1.8 * value, "ls": "-" if value > 0.999 else "--"}
        if origin == destination:
            ax.plot(*where[origin], "o", markersize=28, fillstyle="none", color=colours[driver])
        else:
            bend = f"arc3,rad={0.08 * drawn[origin, destination]}"
            arrow = {"arrowstyle": "-|>", "connectionstyle": bend, "shrinkA": 9, "shrinkB": 9, **line}
            ax.annotate("", where[destination], where[origin], arrowprops=arrow)
    _draw_nodes(ax, instance, marked)
    if drivers:
        keys = [Line2D([], [], color=colour, label=driver) for driver, colour in colours.items()]
        ax.legend(handles=keys, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize="small")
    ax.set(title=title, xticks=[], yticks=[])
    ax.set_aspect("equal", adjustable="datalim")
    ax.margins(0.2)


def _draw_nodes(ax, instance, marked):
    ax.plot(instance.depot.x, instance.depot.y, "ks", markersize=11)
    for customer in instance.customers:
        point, fill = (customer.x, customer.y), "#f0e442" if customer.id in marked else "white"
        ax.plot(*point, "ko", markersize=15, markerfacecolor=fill)
        ax.annotate(customer.id, point, ha="center", va="center", fontsize="small")
        ax.annotate(
            f"{customer.demand:g}", point, (9, 9), textcoords="offset points", color="#666666", size=8
        )


def picture(instance, arcs, title, marked=()):
    draw_arcs(*panels(), instance, arcs, title, marked)
    plt.show()


def driven(solution):
    """A model's solution as arcs to draw, with a colour for each vehicle."""
    return [(i, j, f"{u} {k}", 1) for i, j, u, k in solution.arcs]


def show(title, model, marked=()):
    """Solve a model, say what the checker finds in its solution, and draw it."""
    solution = model.solve()
    if solution.objective is None:
        print(f"{title}: {solution.status}")
        picture(model.instance, [], f"{title}: {solution.status}")
        return
    print(f"{title}: objective {solution.objective:.2f}, {solution.result.status}")
    for violation in solution.result.violations[:3]:
        print("   ", violation.message)
    picture(model.instance, driven(solution), f"{title}: {solution.objective:.2f}", marked)
