# %% [markdown]
# # 1. The model, one equation at a time
#
# A depot serves five customers. It has three vans, which hold 8 and cost 10 a day plus 1 a kilometre, and a
# lorry, which holds 20 and costs 30 plus 1.5. No vehicle goes out less than half full ($L = 0.5$, $H = 1$),
# and no driver makes more than $S = 4$ stops. Who should drive where?
#
# In every map the square is the depot, node 0, and the small grey figure is a customer's demand $D_j$.

# %%
from dataclasses import replace

from drawing import TINY, picture, show
from exercises import lesson_1
from pulp import lpSum

from hvrpcr import Model

picture(TINY, [], "five customers and their demands")

# %% [markdown]
# ## (1): the cost
#
# Let $x_{ijuk} = 1$ when the $k$-th vehicle of type $u$ drives from $i$ to $j$, and $y_{uk} = 1$ when that
# vehicle is used. With fixed costs $f_u$, rates $g_u$ and distances $d_{ij}$, we minimise
#
# $$\sum_{u,k} \Big( f_u\, y_{uk} + g_u \sum_{i,j} d_{ij}\, x_{ijuk} \Big).$$
#
# A vehicle is used just when it leaves the depot, and it leaves at most once: $\sum_j x_{0juk} = y_{uk}$. The paper
# lacks that row, as lesson 2 shows.
#
# A notebook shows the whole model. Even five customers take 148 variables.

# %%
model = Model(TINY)
model

# %%
show("the whole model", model)

# %% [markdown]
# That is the plan to remember. Each equation closes one way of paying less, and the best way to see which is to
# leave it out. Before you run a cell, guess how the solver will cheat. The verdict after the objective is the
# checker's, which always applies every rule.
#
# ## (2) and (3): enter and leave each customer once
#
# $$\sum_{i,u,k} x_{ijuk} = 1 \quad \forall j \ge 1 \qquad\qquad \sum_{j,u,k} x_{ijuk} = 1 \quad \forall i \ge 1$$
#
# Given (4), either implies the other, so both must go before anything changes. Then everyone stays at home.

# %%
show("without (2) and (3)", Model(TINY, omit=[2, 3]))

# %% [markdown]
# ## (4): the vehicle that arrives leaves
#
# $$\sum_i x_{ipuk} - \sum_j x_{pjuk} = 0 \quad \forall p \ge 1,\ u, k$$
#
# Without it a path can change vehicles on the way, so no one vehicle is seen to circle or to be overloaded.
# Follow the colours.

# %%
show("without (4)", Model(TINY, omit=[4]))

# %% [markdown]
# ## (5): the load window
#
# $$L\, C_u \sum_p x_{p0uk} \;\le\; \sum_i \sum_{j \ge 1} D_j\, x_{ijuk} \;\le\; H\, C_u \sum_p x_{0puk}$$
#
# The middle is the load, and each outer sum is 1 if the vehicle goes out. Without it the cheap vans carry
# whatever they are given. Two are then plenty, and offering no more saves the solver time.

# %%
show("without (5)", Model(TINY, omit=[5], vehicles={"van": 2, "lorry": 0}))

# %% [markdown]
# ## (6): the stop limit
#
# $$\sum_i \sum_{j \ge 1} x_{ijuk} \le S \quad \forall u, k$$
#
# Our plan never comes near four stops, so leaving (6) out would change nothing. But let every vehicle cost 60 a
# day. One lorry for everyone is then the cheapest plan, and only $S = 4$ forbids it.

# %%
dear = TINY.replace(vehicle_types=[replace(each, fixed_cost=60) for each in TINY.vehicle_types])
show("dear vehicles, without (6)", Model(dear, omit=[6], vehicles=1))

# %% [markdown]
# ## (7): no subtours
#
# $$\sum_{i,j \in T} x_{ijuk} \le |T| - 1 \quad \forall u, k, \text{ and every non-empty set of customers } T$$
#
# A circle through $T$ has $|T|$ arcs, and a path has one fewer. Without (7) a vehicle circles among the far
# customers and never pays for the drive out.

# %%
show("without (7)", Model(TINY, omit=[7]))

# %% [markdown]
# ## (8): no loops
#
# $$x_{iiuk} = 0 \quad \forall i, u, k$$
#
# For a customer that is just (7) for a set of one, so leaving out (8) alone gains nothing.

# %%
show("without (8)", Model(TINY, omit=[8]))

# %% [markdown]
# Without both, a customer is served by an arc of length 0, drawn here as a ring. The vans "go out" by a loop at
# the depot, which is the one loop that only (8) forbids.

# %%
show("without (7) and (8)", Model(TINY, omit=[7, 8]))

# %% [markdown]
# ## A row of your own
#
# Customer 1 has a dock that only the lorry fits: $\sum_{i,k} x_{i,1,\text{lorry},k} = 1$.
# `model.x[i, j, type, k]` and `model.y[type, k]` are PuLP variables, so the row reads much as it is printed.

# %%
model.add(lpSum(x for (i, j, u, k), x in model.x.items() if j == "1" and u == "lorry") == 1, "dock")
show("the lorry serves 1", model)

# %% [markdown]
# ## Exercises
#
# Replace each `None` and run the cell: it tells you whether you are right, and if not, what to look at.
# The [solutions](solutions/lesson_1.md) are for afterwards.
#
# **1.1** One van serves customer 1, another serves 2 and 3, and the lorry serves 4 and 5. Which equation does
# that plan break? Give its number.

# %%
lesson_1.broken_equation(None)

# %% [markdown]
# **1.2** The drivers want at most two stops each. Return a list of rows that say so, one for each vehicle.
# `for u, k in model.y` runs through the vehicles, and the depot's id is `"0"`.


# %%
def two_stops(model):
    return None


lesson_1.two_stops(two_stops)

# %% [markdown]
# **1.3** Customer 1 orders bleach and customer 2 orders bread. Return rows that keep them off the same vehicle.


# %%
def apart(model):
    return None


lesson_1.apart(apart)
