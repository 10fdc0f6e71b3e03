# %% [markdown]
# # The paper's example, from Table 3 to the optimum
#
# Table 3 has 20 customers, and five vehicle types from 20 to 120 in capacity. The sweep sorts the customers
# by their angle about the depot, $\theta_j = \operatorname{atan2}(y_j - y_0,\, x_j - x_0)$, and fills one
# vehicle after another. That gives Table 4.

# %%
from dataclasses import replace

import matplotlib.pyplot as plt

from hvrpcr import Plan, Route, check, plot_loads, plot_plans, plot_routes, read_instance, solve

example = read_instance("example")


def show(title, result):
    print(f"{title}: {result.cost:.2f}, {result.status}")
    for route in result.routes:
        print(
            f"    {route.vehicle_type}: {'-'.join(route.customers)}, load {route.load:g}, distance {route.distance:.2f}"
        )
    return replace(result, method=title)


def typed(*routes):
    return Plan([Route(route[0], route[2:].split("-")) for route in routes])


table_4 = show("Table 4", solve(example, "sweep", three_opt=False))

# %% [markdown]
# ## 3-opt
#
# Each route is then shortened by exchanging three of its arcs (Tables 5 and 6). The paper's third route
# is not yet 3-optimal: trying every reconnection takes it from 138.22 down to 128.60.

# %%
table_6 = show(
    "Table 6", check(example, typed("E 11-16-2-20-3-1", "E 8-7-6-14-18", "E 12-4-13-19-17-15-5-10-9"))
)
complete = show("complete 3-opt", solve(example, "sweep"))

# %% [markdown]
# ## How good is that?
#
# Table 7 quotes a tabu search's plan, with more and smaller vehicles. The paper could only compare the two.
# We can prove that nothing is cheaper. (It prints 961.02 for that plan: the cost on Golden's original
# instance, where customers 10 and 19 stand elsewhere.)

# %%
tabu = typed("C 5-11", "B 8-1", "E 18-4-19-13-14-6", "B 12", "E 3-20-2-16-9-10-15-17", "A 7")
table_7 = show("Table 7", check(example, tabu, gap=True))
print(f"The sweep is {complete.cost / table_7.lower_bound - 1:.2%} above the optimum.")
plot_plans(example, [table_4, table_6, table_7])

# %% [markdown]
# ## Why the sweep breaks the minimum load
#
# A route is closed when its load $P$ reaches $L \cdot C$. But it is also closed at $S$ stops, before an
# overflow, and when the customers run out; and none of those looks at $P$. The last route takes whatever is
# left. `split` keeps the same order but chooses all the cuts together, as a shortest path, so it can cut
# early to leave enough for later.

# %%
strict = example.replace(min_load_rate=0.8, max_stops=10)
results = [solve(strict, method) for method in ("sweep", "split", "exact")]
_, (maps, bars) = plt.subplots(2, 3, figsize=(15, 8), layout="constrained")
for result, above, below in zip(results, maps, bars, strict=True):
    print(f"{result.method}: {result.cost:.2f}, {result.status}", *(v.message for v in result.violations))
    plot_routes(strict, result, above)
    plot_loads(strict, result, below)
plt.show()
