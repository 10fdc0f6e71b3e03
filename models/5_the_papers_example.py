# %% [markdown]
# # 5. The paper's example, from Table 3 to the optimum
#
# Table 3 has 20 customers, and five vehicle types from 20 to 120 in capacity. That is far beyond the plain model,
# so the paper turns to a heuristic.
#
# ## The sweep
#
# Sort the customers by their angle about the depot, counter-clockwise from the east:
#
# $$\theta_j = \operatorname{atan2}(y_j - y_0,\, x_j - x_0) \in [0, 2\pi).$$
#
# Add them to a route one at a time. Its type is the smallest that holds the load. Close it when that vehicle is full
# or the next customer would overflow the largest, and open another. That gives Table 4.

# %%
from dataclasses import replace

import matplotlib.pyplot as plt
from drawing import panels
from exercises import lesson_5

from hvrpcr import Plan, Route, check, plot_loads, plot_routes, read_instance, solve

example = read_instance("example")


def show(title, result, instance=example):
    print(f"{title}: {result.cost:.2f}, {result.status}", *(v.message for v in result.violations), sep="\n")
    for route in result.routes:
        print(f"    {route.vehicle_type} {'-'.join(route.customers)}, distance {route.distance:.2f}")
    left, right = panels(2, height=4.6)
    plot_routes(instance, replace(result, method=title), left)
    plot_loads(instance, result, right)
    plt.show()


show("Table 4", solve(example, "sweep", three_opt=False))

# %% [markdown]
# ## 3-opt
#
# The order of angles zigzags between near and far. So cut three arcs of a route, join the pieces in another way,
# and keep the change if it is shorter. The paper ends at Table 6, which we type in and check.


# %%
def typed(*routes):
    return Plan([Route(route[0], route[2:].split("-")) for route in routes])


show("Table 6", check(example, typed("E 11-16-2-20-3-1", "E 8-7-6-14-18", "E 12-4-13-19-17-15-5-10-9")))

# %% [markdown]
# Its third route is not yet 3-optimal: trying every reconnection takes it from 138.22 down to 128.60.

# %%
complete = solve(example, "sweep")
show("complete 3-opt", complete)

# %% [markdown]
# ## How good is that?
#
# 3-opt never moves a customer to another route, nor changes a vehicle. Table 7 quotes a tabu search's plan, with
# more and smaller vehicles. The paper could only compare the two. With `gap=True` we prove that nothing is cheaper.
# The first proof on a machine compiles the solver, which takes a while.
#
# (The paper prints 961.02 for that plan: its cost on Golden's original instance, where customers 10 and 19 stand
# elsewhere.)

# %%
tabu = typed("C 5-11", "B 8-1", "E 18-4-19-13-14-6", "B 12", "E 3-20-2-16-9-10-15-17", "A 7")
table_7 = check(example, tabu, gap=True)
print(f"The sweep is {complete.cost / table_7.lower_bound - 1:.2%} above the optimum.")
show("Table 7", table_7)

# %% [markdown]
# ## Why the sweep breaks the minimum load
#
# Now ask for $L = 0.8$ and $S = 10$. A route is closed when its load $P$ reaches $L \cdot C$. But it is also closed
# at $S$ stops, before an overflow, and when the customers run out; and none of those looks at $P$. The last route
# takes whatever is left.

# %%
strict = example.replace(min_load_rate=0.8, max_stops=10)
show("sweep", solve(strict, "sweep"), strict)

# %% [markdown]
# `split` keeps the same order but chooses all the cuts together. If $c_{ab}$ is the cost of one feasible route for
# the customers after $a$ up to $b$, the best cost of serving the first $b$ is a shortest path:
#
# $$V_b = \min_{a < b}\, (V_a + c_{ab}).$$
#
# So it can cut early, to leave enough for later.

# %%
show("split", solve(strict, "split"), strict)

# %% [markdown]
# Table 7's plan keeps the stricter rules too. More rules cannot make the optimum cheaper, so it is still optimal,
# and we need no new proof.

# %%
show("Table 7 with L = 0.8", check(strict, tabu), strict)

# %% [markdown]
# ## Exercises
#
# The [solutions](solutions/lesson_5.md) are for afterwards.
#
# **5.1** Return the sweep's angle for a customer at `(x, y)`, with the depot at the origin.


# %%
def angle(x, y):
    return None


lesson_5.angle(angle)

# %% [markdown]
# **5.2** With $L = 1$ every vehicle must be exactly full, and the example has no plan. You can prove that without a
# solver, from the figures below. By how much, at least, must the total demand grow before your proof fails?

# %%
print("capacities:", [vehicle_type.capacity for vehicle_type in example.vehicle_types])
print("total demand:", sum(customer.demand for customer in example.customers))
lesson_5.extra_demand(None)
