from exercises.marking import exercise, expect_number
from exercises.rows import expect_rows


@exercise("1.1")
def broken_equation(answer):
    slips = {6: "No vehicle makes more than two stops.", 7: "Every route starts and ends at the depot."}
    expect_number(answer, 5, "Everyone is served once, on a proper route. Add up each vehicle's load.", slips)
    return "The first van carries 2, and must carry at least 4."


@exercise("1.2")
def two_stops(answer):
    hint = "Count the arcs that one vehicle drives into customers; the one into the depot is no stop."
    expect_rows(answer, lambda plan: all(len(stops) <= 2 for stops in plan.values()), hint)
    return "That is (6) with S = 2."


@exercise("1.3")
def apart(answer):
    hint = "They need not be neighbours on the route. How many of the two may one vehicle enter?"
    expect_rows(answer, lambda plan: not any({"1", "2"} <= set(stops) for stops in plan.values()), hint)
    return "To see the new plan: model = Model(TINY); model.add(apart(model)); show('apart', model)"
