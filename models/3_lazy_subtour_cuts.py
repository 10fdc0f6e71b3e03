# %% [markdown]
# # 3. Lazy subtour cuts, round by round
#
# Equation (7) has a row for every vehicle and every non-empty set of customers $T$:
#
# $$\sum_{i,j \in T} x_{ijuk} \le |T| - 1.$$
#
# That is exponentially many, but almost none of them bind. So we solve without them, look for the ones that the
# solution breaks, add those, and solve again. Every model on the way relaxes the full one, so each value is a
# lower bound; and the first integer solution that breaks no row is optimal.
#
# ## By hand
#
# In an integer solution, a subtour is a connected part without the depot. Its customers are drawn in yellow.

# %%
import matplotlib.pyplot as plt
import networkx as nx
from drawing import TINY, driven, panels, picture
from exercises import lesson_3
from pulp import lpSum

from hvrpcr import Model, read_instance


def solve_and_find_subtours(model):
    solution = model.solve()
    graph = nx.Graph([(i, j) for i, j, *_ in solution.arcs])
    subtours = [sorted(part) for part in nx.connected_components(graph) if "0" not in part]
    print(f"bound {solution.objective:.2f}, subtours: {subtours}")
    marked = [customer for subtour in subtours for customer in subtour]
    picture(model.instance, driven(solution), f"lower bound {solution.objective:.2f}", marked)
    return subtours


model = Model(TINY, omit=[7])
subtours = solve_and_find_subtours(model)

# %% [markdown]
# Forbid that subtour, and do so for every vehicle, or the next van would simply take it over.


# %%
def forbid(model, subtours):
    model.add(
        lpSum(model.x[i, j, *vehicle] for i in subtour for j in subtour) <= len(subtour) - 1
        for subtour in subtours
        for vehicle in model.y
    )


forbid(model, subtours)
subtours = solve_and_find_subtours(model)

# %% [markdown]
# The bound has risen, and the solver has found a smaller circle. Once more.

# %%
forbid(model, subtours)
subtours = solve_and_find_subtours(model)

# %% [markdown]
# No subtour is left, so this is the optimum of lesson 1. It took 8 of the 124 rows.
#
# ## On the linear relaxation
#
# Integer solves are dear, so `Model` first cuts the LP, where $0 \le x \le 1$. There a subtour can hang on to the
# depot by a thread. It is a set that gets less flow from outside than one of its customers gets in all, and a
# minimum cut finds it.
#
# Take the paper's first six customers. For speed we use lesson 4's strengthened model (`plain=False`), which forbids
# a subtour by a tighter row than (7): a vehicle that visits $T$ must enter it. A dashed arc is driven in part, and
# the thinner the less.

# %%
instance = read_instance("example").first(6)
rounds = Model(instance, plain=False).solve().result.rounds


def show_round(entry):
    sets = ", ".join("{" + " ".join(subtour) + "}" for subtour in entry.subtours) or "none"
    print(f"{entry.phase}: bound {entry.bound:.2f}, {len(entry.cuts)} rows added. Subtours: {sets}")
    marked = entry.subtours[0] if entry.subtours else ()
    picture(instance, entry.arcs, f"round {rounds.index(entry) + 1}: bound {entry.bound:.2f}", marked)


show_round(rounds[0])

# %% [markdown]
# The first set found is yellow. With the rows for all of them, the LP must pay for more of the way out.

# %%
show_round(rounds[1])

# %% [markdown]
# A few rounds later the LP has no subtour. It is still no plan: it hires parts of vehicles.

# %%
show_round([entry for entry in rounds if entry.phase == "lp"][-1])

# %% [markdown]
# No subtour row can cure that. The rest of the way is branching.

# %%
show_round(rounds[-1])

# %% [markdown]
# ## How few were needed
#
# The plain model of these customers has $5 \times 6$ vehicles, and $2^6 - 1$ sets for each. Every further customer
# more than doubles that. `hvrpcr solve example-small --method milp --report rounds.html` steps through a larger case.

# %%
size, types = len(instance.customers), len(instance.vehicle_types)
added = sum(name.startswith("eq7") for entry in rounds for name in entry.cuts)
print(f"{added} subtour rows were added; the plain (7) in full has {types * size * (2**size - 1):,}.")

[chart] = panels()
chart.plot([f"{n}\n{entry.phase}" for n, entry in enumerate(rounds, 1)], [r.bound for r in rounds], "o-")
chart.set(xlabel="round", ylabel="lower bound", title="the first cuts do the most")
plt.show()

# %% [markdown]
# ## Exercises
#
# The [solutions](solutions/lesson_3.md) are for afterwards.
#
# **3.1** One van drives these parts of arcs. Every customer is joined to the depot, yet a row of (7) is broken.
# Give its set $T$, in the form `{"1", "2"}`.

# %%
picture(TINY, [(i, j, "van", value) for (i, j), value in lesson_3.FLOW.items()], "dashed arcs are 0.5")
lesson_3.broken_set(None)

# %% [markdown]
# **3.2** With five types and $K = N$, what is the least $N$ at which (7) has more than $10^9$ rows?

# %%
lesson_3.too_many_rows(None)
