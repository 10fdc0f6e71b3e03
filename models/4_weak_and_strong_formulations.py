# %% [markdown]
# # 4. Weak and strong formulations
#
# Two models of one problem have the same optimum, yet one is solved at once and the other takes all day. What sets
# them apart is the LP relaxation, in which a variable may lie anywhere from 0 to 1. Its value is a lower bound, and
# the nearer that is to the optimum, the less a solver must branch.
#
# Here is the optimum for the paper's first five customers. Then we see how near each model's LP comes.

# %%
import matplotlib.pyplot as plt
from columns import all_routes, arcs_of, partition
from drawing import panels, picture
from exercises import lesson_4
from pulp import lpSum

from hvrpcr import Model, read_instance

instance = read_instance("example").first(5)
optimum, plan = partition(instance, all_routes(instance), whole=True)
picture(instance, arcs_of(plan), f"the optimum: {optimum:.2f}")

# %% [markdown]
# ## The plain model
#
# Equations (1)-(8) with the mends. In (5) a vehicle is paid for by weight: a tenth of a lorry carries a tenth of a
# lorry's load. And loads count only on average, so the far customers mostly circle among themselves, and little
# flow makes the long drive out. Dashed arcs are fractions, and each colour is a vehicle type.


# %%
def show_bound(name, bound, arcs):
    print(f"{name}: LP bound {bound:.2f}, {bound / optimum:.0%} of the optimum")
    picture(instance, arcs, f"{name}: {bound:.2f}")


plain = Model(instance)
last = plain.lp_rounds()[-1]
show_bound("plain", last.bound, last.arcs)

# %% [markdown]
# ## Valid inequalities
#
# A row is *valid* if every plan keeps it already. It cannot change the optimum, but it can cut off the LP's solution.
# Above, type C drives between 2 and 3, whose demands add up to 46. It holds 40, so no plan does that:
#
# $$x_{ijuk} = 0 \quad \text{where } i \ne j \text{ and } D_i + D_j > H\, C_u.$$

# %%
demand = {node.id: node.demand for node in instance.nodes}
capacity = {vehicle_type.name: vehicle_type.capacity for vehicle_type in instance.vehicle_types}
plain.add(x == 0 for (i, j, u, k), x in plain.x.items() if i != j and demand[i] + demand[j] > capacity[u])
last = plain.lp_rounds()[-1]
show_bound("no heavy pairs", last.bound, last.arcs)

# %% [markdown]
# Here is another. A whole visit should pay for a whole vehicle:
#
# $$\sum_i x_{ijuk} \le y_{uk} \quad \forall j \ge 1,\ u,\ k.$$
#
# Rows work together. Skip the previous cell, and these do not move the bound at all.

# %%
plain.add(
    lpSum(plain.x[node.id, customer.id, *vehicle] for node in instance.nodes) <= y
    for customer in instance.customers
    for vehicle, y in plain.y.items()
)
last = plain.lp_rounds()[-1]
show_bound("with visits", last.bound, last.arcs)

# %% [markdown]
# ## The strengthened model
#
# The plain model has a second fault: any two vehicles of a type can swap routes, so the search meets each plan many
# times. The strengthened one names a vehicle after its route's heaviest customer $k$. That ends the swapping, and
# vehicle $k$ needs no arc to a heavier customer, nor any that would overload it. Count the columns.

# %%
strong = Model(instance, plain=False)
strong

# %%
last = strong.lp_rounds()[-1]
show_bound("strengthened", last.bound, last.arcs)

# %% [markdown]
# ## The route model
#
# Take a variable $\lambda_r$ for every feasible route $r$, of cost $c_r$:
#
# $$\min \sum_r c_r \lambda_r \quad \text{subject to} \quad \sum_{r \ni j} \lambda_r = 1 \quad \forall j.$$
#
# Loads, stops and subtours are settled inside each column, so even a fractional solution keeps them. Here the LP's
# solution happens to be a plan, and there is nothing left to branch on.

# %%
bound, shares = partition(instance, all_routes(instance), whole=False)
show_bound("routes", bound, arcs_of(shares))

# %% [markdown]
# ## Was that luck?
#
# Try other sizes. The price of the strong bound is a column for every route, and their number grows exponentially.
# Lesson 7 shows how to do without most of them. To feel what the bound is worth, time `Model(instance).solve()`
# against `Model(instance, plain=False).solve()`; the first may use its whole minute.

# %%
sizes, strengths = (3, 4, 5, 6, 7), {"plain": [], "strengthened": [], "routes": []}
for size in sizes:
    part = read_instance("example").first(size)
    routes = all_routes(part)
    best = partition(part, routes, whole=True)[0]
    strengths["plain"].append(100 * Model(part).lp_bound() / best)
    strengths["strengthened"].append(100 * Model(part, plain=False).lp_bound() / best)
    strengths["routes"].append(100 * partition(part, routes, whole=False)[0] / best)

[chart] = panels()
for (name, strength), style in zip(strengths.items(), ("o-", "s-", "^--"), strict=True):
    chart.plot(sizes, strength, style, label=name)
chart.set(xlabel="customers", xticks=sizes, ylabel="LP bound, % of the optimum")
chart.legend()
plt.show()
print("routes:", ", ".join(f"{strength:.0f}%" for strength in strengths["routes"]))

# %% [markdown]
# It was not luck that the route bound came closest: it does at every size. That it was a plan was luck. At seven
# customers it falls short of the optimum too, and cuts or branching must close the rest.
#
# ## The routes help the arcs
#
# The route model's LP gives each customer a price, its dual. A route's *reduced cost* is its cost less its
# customers' prices, and is never below 0. Any plan costs the LP bound plus its routes' reduced costs. So once we know
# a plan, a route whose reduced cost exceeds the gap from the bound to that plan is in no better one. An $x_{ijuk}$ that
# only such routes use can be fixed at 0. This is *reduced-cost fixing*, and a better plan leaves less.

# %%
seven = read_instance("example").first(7)
model, best = Model(seven, plain=False), partition(seven, all_routes(seven), whole=True)[0]
for above in (10, 3, 0):
    left = model.arcs_within(best * (1 + above / 100))
    print(f"knowing a plan {above}% above the optimum: {len(left)} of {len(model.x)} arcs left")
picture(seven, sorted({(i, j, u, 1) for i, j, u, _ in left}), "what the optimum's cost leaves")

# %% [markdown]
# Equations (1)-(8) are untouched, and have only lost columns. With more than ten customers, `solve` takes this step
# first, and so proves the paper's whole example in seconds. Rows of your own only remove plans, so the step
# holds for them too. Try `Model("example", plain=False).solve()`, and then with `fixing=False`.
#
# ## Exercises
#
# The [solutions](solutions/lesson_4.md) are for afterwards.
#
# **4.1** The optimum above has three routes, all on type B, and the plain model offers five vehicles of that type.
# In how many ways can it hand out those routes? Ignore the direction of travel.

# %%
lesson_4.copies(None)

# %% [markdown]
# **4.2** A cheap cure for some of that: use a type's vehicles in order, so that van 2 goes out only if van 1 does,
# and van 3 only if van 2 does. Return rows over `model.y["van", k]` that say so, for the three vans of lesson 1.


# %%
def in_order(model):
    return None


lesson_4.in_order(in_order)
