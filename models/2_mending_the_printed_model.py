# %% [markdown]
# # What the printed model gets wrong
#
# Typed in as printed, equations (1)-(8) do not describe the problem. Here each of the four mends is undone
# in turn, to see what it is for.

# %%
import math
from itertools import combinations

import matplotlib.pyplot as plt
from drawing import TINY, draw_arcs, panels
from pulp import lpSum

from hvrpcr import Customer, Model, VehicleType

axes = iter(panels(6))


def show(title, model):
    solution = model.solve()
    outcome = solution.status if solution.objective is None else f"{solution.objective:.2f}"
    print(f"{title}: {outcome}")
    draw_arcs(next(axes), model.instance, solution.arcs, f"{title}: {outcome}")
    return solution


show("mended", Model(TINY))

# %% [markdown]
# ## Mend 1: tie $y$ to $x$
#
# No printed row has $y$ in it, so the solver sets $y = 0$ and pays no fixed cost. A vehicle may also leave
# the depot several times, and pool those trips' loads in (5). The mend is $\sum_j x_{0juk} = y_{uk}$.

# %%
free = show("y is free", Model(TINY, omit=["trip"]))
print(f"    but its trips cost {free.result.cost:.2f}")

# %% [markdown]
# ## Mend 2: (2) and (3) are for customers only
#
# "For all $j$" takes in the depot, which is then entered once: there is a single route. Five customers do not
# fit in $S = 4$ stops, so an instance that has plans is declared infeasible.

# %%
model = Model(TINY)
model.add(lpSum(x for (_, j, *_), x in model.x.items() if j == "0") == 1)
show("depot entered once", model)

# %% [markdown]
# ## Mend 3: which sets (7) is about
#
# If $T$ may hold the depot, then (7) forbids the routes themselves: a route through $T$ has $|T|$ arcs inside
# it. So $T$ ranges over sets of customers. It must also range over *all* of them, the full set included:
# with proper subsets only, one circle through everyone need never come home.
# (5) would catch that circle by its load, so the second example has no demands.

# %%


def state_subtour_rows(model, nodes, sizes):
    for subset in (subset for size in sizes for subset in combinations(nodes, size)):
        for vehicle in model.y:
            model.add(lpSum(model.x[i, j, *vehicle] for i in subset for j in subset) <= len(subset) - 1)


model = Model(TINY, omit=[7])
state_subtour_rows(model, "012345", range(2, 6))
show("T may hold the depot", model)

visits = TINY.replace(customers=[Customer(c.id, c.x, c.y) for c in TINY.customers[:3]], min_load_rate=0)
model = Model(visits, omit=[7])
state_subtour_rows(model, "123", [2])
show("T is never everyone", model)

# %% [markdown]
# ## Mend 4: how many vehicles to offer
#
# The fleet is unlimited, but a model needs a finite $K$. It is tempting to take
# $K = \lceil \sum_j D_j / C_u \rceil$. Three loads of 6 in vans of 10 need three vans, not two; with only two
# the solver hires a dear lorry, and calls that optimal. $K = N$ is always enough.

# %%
kinds = [VehicleType("van", 10, 10), VehicleType("lorry", 20, 100)]
bulky = TINY.replace(customers=[Customer(c.id, c.x, c.y, 6) for c in TINY.customers[2:]], vehicle_types=kinds)
by_demand = {kind.name: math.ceil(18 / kind.capacity) for kind in kinds}
show("K from the demand", Model(bulky, vehicles=by_demand))
print(f"    but with K = N: {Model(bulky).solve().objective:.2f}")

plt.show()
