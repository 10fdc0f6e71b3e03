# %% [markdown]
# # 6. A rule of your own: the working day
#
# The paper's conclusion looks ahead to routes that allow for the time to unload, and for whether a vehicle gets home
# the same day. Its stop limit $S$ is only a stand-in for that. We add the real thing, in the steps that suit any
# rule: measure it, state it, solve, and check the answer by other means.
#
# ## Measure it
#
# Take the five customers of lesson 1. A kilometre takes a minute, unloading takes $\sigma = 10$ minutes, and the
# drivers have a shift of $W = 90$. How long do they work now?
#
# We use the strengthened model, for speed. It suits any rule that treats the vehicles of a type alike.
# It numbers a van after the heaviest customer on its route.

# %%
from dataclasses import replace

import matplotlib.pyplot as plt
from drawing import TINY, draw_arcs, driven, panels, show
from exercises import lesson_6
from pulp import lpSum

from hvrpcr import Model, check

UNLOADING, DAY = 10, 90


def show_days(title, solution):
    routes = solution.result.routes
    names = ["-".join(route.customers) for route in routes]
    driving, unloading = [r.distance for r in routes], [UNLOADING * len(r.customers) for r in routes]
    longest = max(map(sum, zip(driving, unloading, strict=True)))
    print(f"{title}: {solution.objective:.2f}, longest day {longest:.0f}")
    left, right = panels(2)
    draw_arcs(left, TINY, driven(solution), f"{title}: {solution.objective:.2f}")
    right.bar(names, driving, color="#555555", label="driving")
    right.bar(names, unloading, bottom=driving, color="#bbbbbb", label="unloading")
    right.axhline(DAY, color="#d55e00", linestyle="--", label="the shift")
    right.set(xlabel="route", ylabel="minutes", ylim=(0, 120))
    right.legend(ncols=3, loc="upper center")
    plt.show()


before = Model(TINY, plain=False).solve()
show_days("no rule", before)

# %% [markdown]
# ## State it
#
# A vehicle's day is a sum over the arcs that it drives: the drive itself, and the unloading if the arc ends at a
# customer. That is linear in $x$, so one row for each vehicle will do:
#
# $$\sum_{i,j} d_{ij}\, x_{ijuk} + \sigma \sum_i \sum_{j \ge 1} x_{ijuk} \;\le\; W \quad \forall u, k.$$
#
# The model lists the new equation last. See that it has as many rows as (6).


# %%
def minutes(model, vehicle):
    return lpSum(
        (TINY.distance(i, j) + (UNLOADING if j != "0" else 0)) * x
        for (i, j, u, k), x in model.x.items()
        if (u, k) == vehicle
    )


model = Model(TINY, plain=False)
model.add([minutes(model, vehicle) <= DAY for vehicle in model.y], "working_day")
model

# %% [markdown]
# ## Solve
#
# Eight minutes too many look harmless. But no van can now serve all three far customers, so two must drive out.

# %%
after = model.solve()
show_days("working day", after)

# %% [markdown]
# ## Check it by other means
#
# A solver answers the model that you typed, mistakes included. As it happens, hvrpcr knows this rule, as
# `service_time` and `max_duration`, and its checker shares no code with any model. The old plan should fail, the
# new one should pass, and the built-in rows, which follow the clock from stop to stop, should give the same optimum.

# %%
timed = TINY.replace(customers=[replace(c, service_time=UNLOADING) for c in TINY.customers], max_duration=DAY)
print("the old plan:", *(violation.message for violation in check(timed, before.result.plan).violations))
print("the new plan:", check(timed, after.result.plan).status)
show("the built-in rule", Model(timed, plain=False))

# %% [markdown]
# ## Soften it
#
# The firm would rather pay overtime, at $p = 2$ a minute. Give each vehicle a new variable $o_{uk} \ge 0$, add
# $p \sum_{u,k} o_{uk}$ to the cost, and let the row read
#
# $$\text{minutes}_{uk} \;\le\; W + o_{uk}.$$
#
# Nothing says that $o_{uk}$ *equals* the overtime. The solver sees to that, as any more would cost money.

# %%
soft = Model(TINY, plain=False)
overtime = {(u, k): soft.problem.add_variable(f"overtime_{u}_{k}", 0) for u, k in soft.y}
soft.add([minutes(soft, vehicle) <= DAY + overtime[vehicle] for vehicle in soft.y], "soft_day")
soft.problem.setObjective(soft.problem.objective + 2 * lpSum(overtime.values()))
show_days("paid overtime", soft.solve())

# %% [markdown]
# The first plan is back, and 16 for overtime beats 39 for a second drive out. Now you know what the rule costs.
#
# ## Exercises
#
# Each function gets a `Model(TINY)`, and returns a list of rows over its `x` and `y`. They are tried on every plan.
# The [solutions](solutions/lesson_6.md) are for afterwards.
#
# **6.1** The vans are electric, with a range of 66 km. The lorry has no such limit.


# %%
def van_range(model):
    return None


lesson_6.van_range(van_range)

# %% [markdown]
# **6.2** Customers 4 and 5 are two doors of one firm, and want the same vehicle.


# %%
def together(model):
    return None


lesson_6.together(together)

# %% [markdown]
# **6.3** A vehicle that goes out must make at least two stops. One that stays at home makes none.


# %%
def worth_the_trip(model):
    return None


lesson_6.worth_the_trip(worth_the_trip)
