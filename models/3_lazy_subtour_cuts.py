# %% [markdown]
# # Lazy subtour cuts, round by round
#
# Equation (7) has a row for every set of customers $T$ and every vehicle:
#
# $$\sum_{i,j \in T} x_{ijuk} \le |T| - 1.$$
#
# That is exponentially many, but almost none of them bind. So we solve without them, look for the ones
# that the solution breaks, add those, and solve again. Every model on the way relaxes the full one, so each
# value is a lower bound; and the first integer solution that breaks no row is optimal.
#
# In an integer solution a subtour is a component without the depot. In a fractional one it is a set that gets
# less flow from the depot than one of its customers gets in all, which a minimum cut finds.

# %%
import matplotlib.pyplot as plt
from drawing import draw_arcs, panels

from hvrpcr import Model, read_instance

instance = read_instance("example").first(8)
model = Model(instance, plain=False)
rounds = model.solve().result.rounds

for number, entry in enumerate(rounds, 1):
    first = ", ".join("{" + " ".join(subtour) + "}" for subtour in entry.subtours[:3])
    print(f"{number:2} {entry.phase:8} bound {entry.bound:7.2f}  {len(entry.cuts):3} rows added  {first}")

# %% [markdown]
# ## How few were needed
#
# The plain model of these 8 customers has $5 \times 8$ vehicles, and $2^8 - 1$ sets for each. Every further
# customer more than doubles that.

# %%
size, kinds = len(instance.customers), len(instance.vehicle_types)
added = sum(name.startswith("eq7") for entry in rounds for name in entry.cuts)
print(f"{added} rows of (7) were added; stated in full it has {kinds * size * (2**size - 1):,}.")
print(f"With 20 customers it would have {kinds * 20 * (2**20 - 1):,}.")

# %% [markdown]
# The first rounds mend the LP relaxation cheaply. The last jump in the bound comes from branching, which no
# subtour row can replace. `hvrpcr solve example-small --method milp --report rounds.html` shows every round.

# %%
*maps, chart = panels(4, columns=2)
for ax, index in zip(maps, (0, len(rounds) // 2, len(rounds) - 1), strict=True):
    draw_arcs(ax, instance, rounds[index].arcs, f"round {index + 1}: {rounds[index].phase}")
chart.plot(range(1, len(rounds) + 1), [entry.bound for entry in rounds], marker="o")
chart.set(xlabel="round", ylabel="lower bound")
plt.show()
