from statistics import fmean

from columns import best_plan

from exercises.marking import Wrong, exercise, expect_number, given
from hvrpcr import Plan, check, generate

_MISJUDGED = {
    "a": "Need any plan cost as little as the bound? Think of the 107 in lesson 7.",
    "b": "What does a lower bound say of every plan?",
    "c": "The optimum is at least 100. How far above it can 110 be?",
    "d": "Could the optimum be 110, and the bound merely weak?",
}


@exercise("8.1")
def claims(answer):
    chosen = set("".join(answer).lower()) - set(", ")
    if not chosen <= _MISJUDGED.keys():
        raise Wrong("Give letters from a to d.")
    if misjudged := chosen ^ set("bc"):
        raise Wrong(_MISJUDGED[min(misjudged)])
    return "A gap limits how bad a plan can be, and never shows that a better one exists."


@exercise("8.2")
def fewest_instances(answer):
    slips = {5: "The test is two-sided: losing them all would be as surprising."}
    expect_number(answer, 6, "With no losses, the sum in p has a single term.", slips)
    return "And more seeds on one instance are not more instances."


@exercise("8.3")
def heuristic(answer):
    gaps = []
    for seed in range(100, 110):
        instance = generate(case=1, customers=6, seed=seed, max_stops=3)
        if not isinstance(plan := given(answer(instance)), Plan):
            raise Wrong("Return a Plan, as in_threes does.")
        if not (result := check(instance, plan)).feasible:
            raise Wrong(f"On {instance.name} your plan breaks a rule. {result.violations[0].message}")
        gaps.append(result.cost / check(instance, best_plan(instance)).cost - 1)
    account = f"Your mean gap is {fmean(gaps):.1%}, and the worst is {max(gaps):.1%}."
    if fmean(gaps) > 0.03:
        raise Wrong(f"{account} Try making several plans, and keeping the cheapest.")
    return f"{account} If it took you many tries, these instances are no longer unseen."
