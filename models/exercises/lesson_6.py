from drawing import TINY

from exercises.marking import exercise
from exercises.rows import expect_rows, legs


@exercise("6.1")
def van_range(answer):
    def within_range(plan):
        vans = (stops for (u, _), stops in plan.items() if u == "van")
        return all(sum(TINY.distance(*leg) for leg in legs(stops)) <= 66 for stops in vans)

    expect_rows(answer, within_range, "Each van needs a row, with the way home in it. The lorry needs none.")
    return "It is the working day with no unloading, for one type."


@exercise("6.2")
def together(answer):
    hint = "Each vehicle enters both or neither, and may call elsewhere between them."
    expect_rows(answer, lambda plan: any({"4", "5"} <= set(stops) for stops in plan.values()), hint)
    return "Only the lorry holds both, so this rule is a dear one."


@exercise("6.3")
def worth_the_trip(answer):
    hint = "The least number of stops is 2 or 0. Which variable tells which?"
    expect_rows(answer, lambda plan: all(len(stops) >= 2 for stops in plan.values()), hint)
    return "Multiplying by y switches a row off for an idle vehicle, as with L in (5)."
