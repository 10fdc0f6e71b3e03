# %% [markdown]
# # 9. A certificate, checked by hand
#
# A solver says "optimal". Why believe it? A **certificate** is a proof that can be checked without the solver.
# This one needs only a pencil.
#
# Three customers each want one crate, and a van holds two. Every place is 10 km from every other, at 1 a kilometre.

# %%
import copy

from drawing import picture
from exercises import lesson_9

from hvrpcr import verify

certificate = lesson_9.certificate()
print(*certificate["plan"]["routes"], certificate["claim"], sep="\n")
arcs = [(i, j, "van", 1) for i, j in ("01", "12", "20", "03", "30")]
picture(lesson_9.THREE, arcs, "the plan: 30 + 20 = 50")

# %% [markdown]
# ## First the plan, then the proof
#
# The plan serves everyone once, no van has more than two crates, and it costs 30 + 20 = 50. That is the easy half.
# The other half must show that **no** plan costs less. Here is all that it says.

# %%
proof = certificate["proof"]
print("duals:", proof["duals"])
print("rows:", proof["rows"], "with duals", proof["row_duals"])

# %% [markdown]
# Read the duals as pay. A route is paid 10 for each customer, and 10 for being a route: that is the dual of row 0,
# which counts routes. Three steps make this a proof.
#
# 1. **Every plan is paid at least 50.** It serves three customers, for 30. Three crates do not fit in one van, so
#    it has at least two routes, for 20. The certificate does not state that "two": you work it out from the instance.
# 2. **No route costs less than it is paid.** There are only two kinds to try.
# 3. So every plan costs at least 50.

# %%
pay_per_route = proof["row_duals"][0][1]
for stops, cost in (([1], 20), ([1, 2], 30)):
    pay = pay_per_route + sum(proof["duals"][stop - 1] for stop in stops)
    print(f"route {stops}: costs {cost}, is paid {pay}, reduced cost {cost - pay}")
print("every plan is paid at least", sum(proof["duals"]) + 2 * pay_per_route)

# %% [markdown]
# ## The verifier takes the same steps
#
# Only step 2 grows hard, as real instances have billions of routes. The verifier finds the one with the least reduced
# cost by a recursion over loads. It counts in whole numbers, and shares no code with the solvers.

# %%
print(verify(certificate))

# %% [markdown]
# ## Try to cheat
#
# Claim that three single trips, at 60, are optimal, and raise the duals to match. Now a pair is paid 40 and costs
# 30. A plan has at most three routes, so the verifier takes off three times that 10, and the claim fails.

# %%
forged = copy.deepcopy(certificate)
forged["plan"]["routes"] = [{"vehicle_type": "van", "customers": [stop]} for stop in "123"]
forged["claim"] |= {"cost": 60, "lower_bound": 60}
forged["proof"] |= {"duals": [20, 20, 20], "row_duals": []}
print(verify(forged))

# %% [markdown]
# Wrong duals can make a proof weak, but never false. That is why it does not matter how they were found.
#
# Where no duals reach the optimum, a certificate **branches**: at most two vans, or at least three, with duals for
# each side. `hvrpcr solve example --certificate proof.json` writes such a file for the paper's example.
#
# ## Exercises
#
# The [solutions](solutions/lesson_9.md) are for afterwards.
#
# **9.1** Without the row on routes, what is the highest bound that duals for the customers alone can prove?

# %%
lesson_9.without_the_row(None)

# %% [markdown]
# **9.2** Each van that is used now costs 7 more, so the plan costs 64. Prove it optimal. Answer in the form
# `{"duals": [10, 10, 10], "per_route": 10}`, and the verifier will judge.

# %%
lesson_9.with_fixed_cost(None)
