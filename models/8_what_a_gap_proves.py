# %% [markdown]
# # 8. What a gap proves, and how to test a heuristic honestly
#
# You have written a heuristic, and it gives a plan. Is it a good one? Here is the sweep's for seven of the paper's
# customers.

# %%
import math
from dataclasses import replace
from statistics import fmean

import matplotlib.pyplot as plt
from columns import all_routes, best_plan, partition
from drawing import panels
from exercises import lesson_8

from hvrpcr import Model, Plan, Route, check, generate, plot_plans, plot_routes, read_instance, solve

seven = read_instance("example").first(7)
swept = solve(seven, "sweep")
plot_routes(seven, swept, *panels(height=4.6))
plt.show()

# %% [markdown]
# ## A gap is a promise about the worst case
#
# A feasible plan of cost $z$ and a lower bound $b$ trap the optimum: $b \le z^* \le z$. So
#
# $$\frac{z - z^*}{z^*} \;\le\; \frac{z - b}{b} = \text{gap}.$$
#
# The plan is *at most* that far above the optimum. Below, one plan gets four gaps from four bounds. A small gap
# proves that the plan is good. A large one proves nothing, as the fault may be the bound's.

# %%
bounds = {
    "plain LP": Model(seven).lp_bound(),
    "strengthened LP": Model(seven, plain=False).lp_bound(),
    "route LP": partition(seven, all_routes(seven), whole=False)[0],
    "the optimum": check(seven, best_plan(seven)).cost,
}
[chart] = panels(height=2.8)
for name, bound in bounds.items():
    print(f"{name}: bound {bound:.2f}, gap {swept.cost / bound - 1:.1%}")
    bar = chart.barh(name, swept.cost - bound, left=bound, color="#56b4e9")
    chart.bar_label(bar, [f"{swept.cost / bound - 1:.1%}"], label_type="center")
chart.axvline(swept.cost, color="black")
chart.set(xlabel="cost", xlim=(280, 460), title="from each bound up to the plan's cost")
plt.show()

# %% [markdown]
# ## Check the plan before you admire its cost
#
# Suppose that vehicles must be 97% full, and a heuristic ignores this. It can beat the optimum. A plan that breaks
# a rule has no gap: count it as a failure, and report the share of failures beside the mean of the rest.

# %%
strict = seven.replace(min_load_rate=0.97)
careless = replace(check(strict, best_plan(seven)), method="ignoring L")
careful = replace(check(strict, best_plan(strict)), method="the optimum")
print(f"ignoring L: {careless.cost:.2f}, {careless.status}; the optimum: {careful.cost:.2f}")
plot_plans(strict, [careless, careful])
plt.show()

# %% [markdown]
# ## One instance is an anecdote
#
# Here is a heuristic of our own: go round the depot from some angle, three customers to a route. It names no vehicle
# types, so the checker picks the cheapest. We try it on 16 random instances, small enough to know the optimum of.
# Report the spread and the worst case, not only the mean.


# %%
def in_threes(instance, start=0):
    turn = {c.id: (math.degrees(math.atan2(c.y, c.x)) - start) % 360 for c in instance.customers}
    order = sorted(turn, key=turn.get)
    return Plan([Route(None, order[first : first + 3]) for first in range(0, len(order), 3)])


instances = [generate(case=1, customers=6, seed=seed, max_stops=3) for seed in range(16)]
optima = {instance.name: check(instance, best_plan(instance)) for instance in instances}


def gap(instance, plan):
    """In per cent. A plan that breaks a rule is worse than any that does not."""
    result = check(instance, plan)
    return 100 * (result.cost / optima[instance.name].cost - 1) if result.feasible else math.inf


ours = [gap(instance, in_threes(instance)) for instance in instances]
print(f"in threes: best {min(ours):.1f}%, mean {fmean(ours):.1f}%, worst {max(ours):.1f}%")
[chart] = panels()
chart.bar(range(len(ours)), ours)
chart.axhline(fmean(ours), color="black", linestyle="--")
chart.set(xlabel="instance", xticks=range(len(ours)), ylabel="% above the optimum", title="dashed: the mean")
plt.show()

# %% [markdown]
# Then look at the worst case. It is where the next idea comes from.

# %%
worst = instances[ours.index(max(ours))]
found = replace(check(worst, in_threes(worst)), method="in threes")
plot_plans(worst, [found, replace(optima[worst.name], method="the optimum")])
plt.show()

# %% [markdown]
# ## Tune on one half, and report the other
#
# Which starting angle is best? None can be, since the instances are drawn alike in every direction. Yet tuning finds
# one, because the least of many noisy means is too low. Only instances that had no say in the choice tell the truth.

# %%
angles, halves = range(0, 360, 20), {"tuning half": instances[::2], "unseen half": instances[1::2]}
means = {
    name: {start: fmean(gap(instance, in_threes(instance, start)) for instance in half) for start in angles}
    for name, half in halves.items()
}
chosen = min(angles, key=means["tuning half"].get)
[chart] = panels()
for (name, by_angle), style in zip(means.items(), ("o-", "s--"), strict=True):
    print(f"{name}: {by_angle[chosen]:.1f}% at {chosen}°, {fmean(by_angle.values()):.1f}% over all angles")
    chart.plot(angles, list(by_angle.values()), style, label=name)
chart.axvline(chosen, color="black", linewidth=0.8, label="the angle chosen")
chart.set(xlabel="starting angle, degrees", ylabel="mean % above the optimum")
chart.legend()
plt.show()

# %% [markdown]
# ## Compare in pairs
#
# Is ours better than the paper's sweep? Instances differ more than methods do, so compare the two on each instance.
# If they were equally good, each win would be the toss of a coin. With $w$ wins and $l$ losses, a split at least so
# uneven then has the chance
#
# $$p = \min\Big(1,\; 2 \sum_{i=0}^{\min(w, l)} \binom{w + l}{i}\, 2^{-(w + l)}\Big).$$
#
# This is the *sign test*. A large $p$ does not show that the two are equal, only that these instances cannot tell.

# %%
theirs = [gap(instance, solve(instance, "sweep").plan) for instance in instances]
wins = sum(one < other - 1e-6 for one, other in zip(ours, theirs, strict=True))
losses = sum(other < one - 1e-6 for one, other in zip(ours, theirs, strict=True))
p = min(1, 2 * sum(math.comb(wins + losses, i) for i in range(min(wins, losses) + 1)) / 2 ** (wins + losses))
print(f"{wins} wins, {losses} losses, p = {p:.3f}")
[chart] = panels()
chart.scatter(theirs, ours)
chart.axline((0, 0), slope=1, color="black", linewidth=0.8)
chart.set(xlabel="the sweep, % above the optimum", ylabel="in threes", title="below the line, ours wins")
plt.show()

# %% [markdown]
# The picture says more than the count: our wins are large and our losses small. Wilcoxon's signed-rank test weighs
# that. But choose the test before you see the data, and recall from the chart of angles that 0° was a lucky angle.
#
# All of this is about six customers, and says nothing of a hundred. For real tests, give every method the same time
# and several seeds. `hvrpcr compare FOLDER --methods sweep,my.py:solve --seeds 3` does so, checks every plan, finds
# the bounds and runs the paired tests.
#
# ## Exercises
#
# The [solutions](solutions/lesson_8.md) are for afterwards.
#
# **8.1** A feasible plan costs 110, and a lower bound is 100. Which claims are proved? Give a string of letters.
#
# * a: Some plan costs 100.
# * b: No plan costs 99.
# * c: The plan is at most 10% above the optimum.
# * d: The plan is not optimal.

# %%
lesson_8.claims(None)

# %% [markdown]
# **8.2** Your method wins on every instance. How many instances does the sign test need for $p < 0.05$?

# %%
lesson_8.fewest_instances(None)

# %% [markdown]
# **8.3** Return a `Plan` for an instance like those above. It is tried on instances that you have not seen, where
# it must keep every rule and come within 3% of the optimum on average.


# %%
def my_heuristic(instance):
    return None


lesson_8.heuristic(my_heuristic)
