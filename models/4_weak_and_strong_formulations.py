# %% [markdown]
# # Weak and strong formulations
#
# Three models of one problem have the same optimum. What sets them apart is the LP relaxation: the nearer
# its value is to the optimum, the less a solver must branch.
#
# * **Plain**: equations (1)-(8) with the mends. A fraction of a vehicle can visit a customer in full, and
#   any two vehicles of a type can swap routes, so the search meets each plan many times.
# * **Strengthened**: vehicle $k$ is "the route whose heaviest customer is $k$", which ends the swapping; and
#   $\sum_i x_{ijuk} \le y_{uk}$ makes a whole visit pay for a whole vehicle.
# * **Routes**: a variable $\lambda_r$ for every feasible route $r$, of cost $c_r$:
#
# $$\min \sum_r c_r \lambda_r \quad \text{subject to} \quad \sum_{r \ni j} \lambda_r = 1 \quad \forall j.$$
#
# There loads, stops and subtours are settled inside each column, so even a fractional solution keeps them.

# %%
import time
from itertools import combinations, pairwise, permutations

import matplotlib.pyplot as plt
import numpy as np
from drawing import panels
from scipy.optimize import LinearConstraint, milp

from hvrpcr import Model, read_instance

PATIENCE = 3  # seconds


def by_arcs(instance, plain):
    """The LP bound, and the optimum if it is proved in time."""
    model = Model(instance, plain=plain)
    bound, solution = model.lp_bound(), model.solve(PATIENCE)
    return bound, solution.objective if solution.status == "optimal" else None


def by_routes(instance):
    distance, customers = instance.distance_matrix().tolist(), range(1, len(instance.nodes))
    costs, columns = [], []
    for group in (group for size in customers for group in combinations(customers, size)):
        load = sum(instance.nodes[j].demand for j in group)
        kinds = [kind for kind in instance.vehicle_types if load <= kind.capacity]
        if kinds:
            length = min(
                sum(distance[i][j] for i, j in pairwise((0, *order, 0))) for order in permutations(group)
            )
            costs.append(min(kind.fixed_cost + kind.variable_cost * length for kind in kinds))
            columns.append([j in group for j in customers])
    once = LinearConstraint(np.transpose(columns), 1, 1)
    return tuple(
        milp(costs, constraints=once, integrality=whole, options={"mip_rel_gap": 0}).fun for whole in (0, 1)
    )


# %%
models = {
    "plain": lambda instance: by_arcs(instance, plain=True),
    "strengthened": lambda instance: by_arcs(instance, plain=False),
    "routes": by_routes,
}
sizes, figures = (3, 4, 6, 7), {}
for size in sizes:
    for name, model in models.items():
        started = time.perf_counter()
        bound, optimum = model(read_instance("example").first(size))
        figures[name, size] = bound, optimum, time.perf_counter() - started
        outcome = f"optimum {optimum:.2f}" if optimum else "unproved"
        print(
            f"{size} customers, {name:13} LP bound {bound:7.2f}  {outcome:15} {figures[name, size][2]:5.2f} s"
        )

# %% [markdown]
# The price of the strong bound is a column for every route. The method `exact` lists them when they are few,
# and otherwise generates only those that can lower the LP's value.

# %%
strength, effort = panels(2, columns=2)
for name, marker in zip(models, "os^", strict=True):
    shares = [100 * figures[name, size][0] / figures["routes", size][1] for size in sizes]
    strength.plot(sizes, shares, marker=marker, label=name)
    effort.plot(sizes, [figures[name, size][2] for size in sizes], marker=marker)
strength.set(xlabel="customers", ylabel="LP bound, % of the optimum")
strength.legend()
effort.set(xlabel="customers", ylabel=f"seconds (a solve stops at {PATIENCE})", yscale="log")
plt.show()
