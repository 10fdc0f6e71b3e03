# %% [markdown]
# # 7. From arcs to routes: column generation by hand
#
# Three customers each want 4, and a van holds 10 and costs 10 plus its distance. So a van serves one customer or
# two, and two vans are needed. The LP of the arc model sees none of this: it pays for 12/10 of a van.

# %%
import matplotlib.pyplot as plt
from columns import all_routes, arcs_of, partition, used, visits
from drawing import draw_arcs, panels, picture
from exercises import lesson_7
from scipy.optimize import LinearConstraint, linprog

from hvrpcr import Customer, Instance, Model, VehicleType, read_instance

customers = [Customer("1", -12, 16, 4), Customer("2", 0, 25, 4), Customer("3", 12, 16, 4)]
three = Instance(customers, [VehicleType("van", 10, 10)], Customer("0", 0, 0))

last = Model(three).lp_rounds()[-1]
print(f"arcs: LP bound {last.bound:.2f}")
picture(three, last.arcs, f"the LP over arcs: {last.bound:.2f}")

# %% [markdown]
# ## The master problem
#
# Choose among whole routes instead. With $\lambda_r$ for route $r$, of cost $c_r$, the LP and its dual are
#
# $$\min \sum_r c_r \lambda_r, \quad \sum_{r \ni j} \lambda_r = 1 \;\; \forall j, \quad \lambda \ge 0
# \qquad\qquad \max \sum_j \pi_j, \quad \sum_{j \in r} \pi_j \le c_r \;\; \forall r.$$
#
# Read $\pi_j$ as the price that customer $j$ pays. A route is a bargain if it costs less than its customers pay
# now, that is, if its **reduced cost** is negative:
#
# $$\bar c_r = c_r - \sum_{j \in r} \pi_j.$$
#
# Real instances have too many routes to list. So we solve the LP over a few, use its prices to look for a bargain,
# add that column, and repeat. We start with a van for each customer. Check the bars with a pencil.

# %%
routes = all_routes(three)
print(*(f"{route}: {route.cost:g}" for route in routes), sep="\n")


def solve_master(instance, columns):
    lp = linprog(
        [c.cost for c in columns], A_eq=visits(instance, columns), b_eq=[1] * len(instance.customers)
    )
    prices = {c.id: float(price) for c, price in zip(instance.customers, lp.eqlin.marginals, strict=True)}
    return lp.fun, used(columns, lp.x), prices


def reduced_costs(routes, prices):
    return {route: route.cost - sum(prices[j] for j in route.customers) for route in routes}


def step(columns):
    """Solve the master, draw it beside every route's reduced cost, and return the best bargain."""
    value, shares, prices = solve_master(three, columns)
    reduced = reduced_costs(routes, prices)
    print(f"master {value:.2f}, prices {prices}")
    left, right = panels(2)
    draw_arcs(left, three, arcs_of(shares), f"the master over {len(columns)} columns: {value:.2f}")
    colours = ["#d55e00" if cost < -1e-9 else "#999999" for cost in reduced.values()]
    right.bar_label(right.barh(list(map(str, reduced)), list(reduced.values()), color=colours), padding=3)
    right.axvline(0, color="black", linewidth=0.8)
    right.set(xlabel="reduced cost", xlim=(-50, 50))
    plt.show()
    return min(reduced, key=reduced.get)


columns = [route for route in routes if len(route.customers) == 1]
bargain = step(columns)

# %% [markdown]
# Each customer pays for a van of its own, so every pair is a bargain. Add the best. Its two customers now share
# one bill, and the LP may divide it between them as it likes.

# %%
columns.append(bargain)
bargain = step(columns)

# %% [markdown]
# The customer that is left alone still pays in full, so a route with it is a bargain. Adding that will not lower
# the value: the LP is *degenerate*. But it moves the prices, and that is progress too.

# %%
columns.append(bargain)
bargain = step(columns)

# %% [markdown]
# One bargain is left.

# %%
columns.append(bargain)
bargain = step(columns)

# %% [markdown]
# No reduced cost is negative, so the prices are feasible for the dual over *all* routes, and 107 is a lower bound.
# Only now: the values on the way, 160 and 120, proved nothing from below, as better columns were still missing.
#
# ## Why this bound is stronger
#
# Any mix of routes can be spread over the vehicles as a solution of the plain arc LP, at the same cost. So the route
# bound is never below that one. The converse fails: the first picture is no mix of feasible routes. Arcs keep the
# capacity only on average, while each column keeps it exactly.
#
# ## Closing the gap
#
# Half of each pair is still no plan. Any two of these pairs share a customer, so a plan has at most one of them:
#
# $$\lambda_{12} + \lambda_{13} + \lambda_{23} \le 1.$$
#
# This is a *subset-row cut*. With it the LP's solution is a plan, and so is optimal.

# %%
one_pair = LinearConstraint([[len(route.customers) == 2 for route in routes]], ub=1)
value, shares = partition(three, routes, whole=False, rows=[one_pair])
print(f"with the cut: {value:.2f}; the optimum: {partition(three, routes, whole=True)[0]:.2f}")
picture(three, arcs_of(shares), f"with the cut: {value:.2f}")

# %% [markdown]
# ## A bound before the end
#
# A plan costs $\sum_j \pi_j$ plus the reduced costs of its routes, whatever the prices, and has at most $N$ routes.
# So in every round,
#
# $$\text{optimum} \;\ge\; \sum_j \pi_j + N \min(0, \min_r \bar c_r).$$
#
# That is the *Lagrangian bound*, and it lets a solver stop at any time. Here it is for seven of the paper's
# customers. We still find the bargain by looking through a list; the method `exact` finds it as a shortest path.

# %%
seven = read_instance("example").first(7)
listed = all_routes(seven)
generated, values, bounds = [route for route in listed if len(route.customers) == 1], [], []
while True:
    value, _, prices = solve_master(seven, generated)
    reduced = reduced_costs(listed, prices)
    best = min(reduced, key=reduced.get)
    values.append(value)
    bounds.append(value + len(prices) * min(0, reduced[best]))
    if reduced[best] > -1e-6:
        break
    generated.append(best)
print(f"LP bound {value:.2f}, from {len(generated)} of {len(listed)} routes")

[chart] = panels()
chart.plot(values, "o-", label="the master's value")
chart.plot(bounds, "s--", label="the Lagrangian bound")
chart.set(xlabel="columns added", ylabel="cost", xticks=range(0, len(values), 2))
chart.legend()
plt.show()

# %% [markdown]
# ## Exercises
#
# All are about the three customers. The [solutions](solutions/lesson_7.md) are for afterwards.
#
# **7.1** A lorry could serve 1-2-3, a drive of 70, at 1 a kilometre. Below what fixed cost is it a bargain at the
# final prices?

# %%
lesson_7.lorry_cost(None)

# %% [markdown]
# **7.2** A toll of 6 is put on the road between 1 and 3, so that route costs 80. Find prices that prove the best
# bound now, in the form `{"1": 30, "2": 30, "3": 30}`. A pencil is enough.

# %%
lesson_7.prices(None)
