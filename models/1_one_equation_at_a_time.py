# %% [markdown]
# # The model, one equation at a time
#
# A depot serves five customers with up to three vans and a lorry. Let $x_{ijuk} = 1$ when the $k$-th
# vehicle of type $u$ drives from $i$ to $j$, and $y_{uk} = 1$ when that vehicle is used. We minimise
#
# $$\sum_{u,k} \Big( f_u\, y_{uk} + g_u \sum_{i,j} d_{ij}\, x_{ijuk} \Big). \tag{1}$$
#
# Left alone, a solver would keep every vehicle at home. Each equation closes one way of cheating, and the
# best way to see which is to leave it out.

# %%
from dataclasses import replace

import matplotlib.pyplot as plt
from drawing import TINY, draw_arcs, panels
from pulp import lpSum

from hvrpcr import Model

axes = iter(panels(9))


def show(title, model):
    solution = model.solve()
    print(f"{title}: objective {solution.objective:.2f}, {solution.result.status}")
    for violation in solution.result.violations[:2]:
        print("   ", violation.message)
    draw_arcs(next(axes), model.instance, solution.arcs, f"{title}: {solution.objective:.2f}")


show("the whole model", Model(TINY))

# %% [markdown]
# ## (2) and (3): enter and leave each customer once
#
# $$\sum_{i,u,k} x_{ijuk} = 1 \quad \forall j \qquad\qquad \sum_{j,u,k} x_{ijuk} = 1 \quad \forall i$$
#
# Given (4), either implies the other, so both must go before anything changes. Then nobody is served.

# %%
show("without (2) and (3)", Model(TINY, omit=[2, 3]))

# %% [markdown]
# ## (4): the vehicle that arrives leaves
#
# $$\sum_i x_{ipuk} - \sum_j x_{pjuk} = 0 \quad \forall p, u, k$$
#
# Without it a path can change vehicles on the way, so no one vehicle is seen to circle or to be overloaded.

# %%
show("without (4)", Model(TINY, omit=[4]))

# %% [markdown]
# ## (5): the load window
#
# $$L\, C_u \sum_p x_{p0uk} \;\le\; \sum_i \sum_{j \ge 1} D_j\, x_{ijuk} \;\le\; H\, C_u \sum_p x_{0puk}$$
#
# Without it the cheap vans carry whatever they are given.

# %%
show("without (5)", Model(TINY, omit=[5]))

# %% [markdown]
# ## (6): the stop limit
#
# $$\sum_i \sum_{j \ge 1} x_{ijuk} \le S \quad \forall u, k$$
#
# With the cost of a vehicle raised, one lorry for everyone is the cheapest plan. Only $S = 4$ forbids it.

# %%
dear = TINY.replace(vehicle_types=[replace(kind, fixed_cost=60) for kind in TINY.vehicle_types])
show("dear vehicles, without (6)", Model(dear, omit=[6]))

# %% [markdown]
# ## (7): no subtours
#
# $$\sum_{i,j \in T} x_{ijuk} \le |T| - 1 \quad \forall u, k, \text{ and every set of customers } T$$
#
# Without it a vehicle circles among the far customers and never pays for the drive out.

# %%
show("without (7)", Model(TINY, omit=[7]))

# %% [markdown]
# ## (8): no loops
#
# $x_{iiuk} = 0$ is (7) for a set of one. Without both, a customer is served by an arc of length 0.

# %%
show("without (7) and (8)", Model(TINY, omit=[7, 8]))

# %% [markdown]
# ## Rules of your own
#
# `model.x[i, j, type, k]` and `model.y[type, k]` are PuLP variables. Rows of (7) are still added as needed.
# First, customer 1 has a dock that only the lorry fits; then, also, customers 1 and 2 may not share a vehicle.

# %%
model = Model(TINY)
model.add(lpSum(x for (_, j, kind, _), x in model.x.items() if j == "1" and kind == "lorry") == 1)
show("the lorry serves 1", model)

for vehicle in model.y:
    model.add(lpSum(x for key, x in model.x.items() if key[1] in ("1", "2") and key[2:] == vehicle) <= 1)
show("and 1 is apart from 2", model)

plt.show()
