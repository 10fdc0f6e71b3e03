# %% [markdown]
# # 2. What the printed model gets wrong
#
# A reader fills in what an author meant. A solver does not. Typed in as printed, the paper's equations (1)-(8)
# do not describe its problem, and they need four mends. Here each is undone in turn, to see what it is for.
# First, the mended model on the five customers of lesson 1.

# %%
import math
from itertools import combinations

from drawing import TINY, show
from exercises import lesson_2
from pulp import lpSum

from hvrpcr import Customer, Model, VehicleType

show("mended", Model(TINY))

# %% [markdown]
# ## Mend 1: tie $y$ to $x$
#
# No printed row has $y$ in it, so the solver sets $y = 0$ and pays no fixed cost. A vehicle may also leave
# the depot several times, and pool those trips' loads in (5). One row cures both:
#
# $$\sum_j x_{0juk} = y_{uk} \quad \forall u, k.$$
#
# Without it the objective is 30 too low: three trips are made, and nobody pays for a van.

# %%
show("y is free", Model(TINY, omit=["trip"]))

# %% [markdown]
# ## Mend 2: (2) and (3) are for customers only
#
# "For all $j$" takes in the depot, $\sum_{i,u,k} x_{i0uk} = 1$, and so there is a single route. Five customers do
# not fit in $S = 4$ stops, and an instance that has plans is declared infeasible.

# %%
model = Model(TINY)
model.add(lpSum(x for (_, j, *_), x in model.x.items() if j == "0") == 1)
show("depot entered once", model)

# %% [markdown]
# ## Mend 3: which sets (7) is about
#
# $$\sum_{i,j \in T} x_{ijuk} \le |T| - 1$$
#
# If $T$ may hold the depot, then (7) forbids the routes themselves: a route through $T$ has $|T|$ arcs inside it.


# %%
def subtour_rows(model, nodes, sizes):
    return [
        lpSum(model.x[i, j, *vehicle] for i in subset for j in subset) <= size - 1
        for size in sizes
        for subset in combinations(nodes, size)
        for vehicle in model.y
    ]


model = Model(TINY, omit=[7])
model.add(subtour_rows(model, "012345", range(2, 6)))
show("T may hold the depot", model)

# %% [markdown]
# So $T$ ranges over sets of customers. It must range over *all* of them, the full set included: with proper
# subsets only, one circle through everyone need never come home. (5) would catch that circle by its load, so
# these three customers want a visit and no goods.

# %%
visits = TINY.replace(customers=[Customer(c.id, c.x, c.y) for c in TINY.customers[:3]], min_load_rate=0)
model = Model(visits, omit=[7])
model.add(subtour_rows(model, "123", [2]))
show("T is never everyone", model)

# %% [markdown]
# ## Mend 4: how many vehicles to offer
#
# The fleet is unlimited, but a model needs a finite $K$. It is tempting to take
#
# $$K_u = \Big\lceil \sum_j D_j / C_u \Big\rceil.$$
#
# But three loads of 6 in vans of 10 need three vans, not two. With only two, the solver hires a dear lorry.

# %%
types = [VehicleType("van", 10, 10), VehicleType("lorry", 20, 100)]
bulky = TINY.replace(customers=[Customer(c.id, c.x, c.y, 6) for c in TINY.customers[2:]], vehicle_types=types)
by_demand = {vehicle_type.name: math.ceil(18 / vehicle_type.capacity) for vehicle_type in types}
show("K from the demand", Model(bulky, vehicles=by_demand))

# %% [markdown]
# This is the worst of the four faults. The plan is feasible, the solver calls it optimal, and nothing looks wrong.
# $K = N$ is always enough, since every vehicle that goes out serves someone.

# %%
show("K = N", Model(bulky))

# %% [markdown]
# ## Exercises
#
# The [solutions](solutions/lesson_2.md) are for afterwards.
#
# **2.1** Return the rows of mend 1, one for each vehicle in `model.y`. Then try the textbook link
# $x_{ijuk} \le y_{uk}$ in their place, and read what gets through.


# %%
def one_trip(model):
    return None


lesson_2.one_trip(one_trip)

# %% [markdown]
# **2.2** How wrong can mend 4's formula be? Give a list of at most six demands for which vans of capacity 10 are
# needed in a number at least two above $\lceil \sum_j D_j / 10 \rceil$.

# %%
lesson_2.awkward_demands(None)
