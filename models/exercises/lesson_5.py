import math

from exercises.marking import Wrong, exercise, expect_number, given


@exercise("5.1")
def angle(answer):
    for x, y in (12, 1), (0, 5), (-9, 7), (-4, 0), (-10, -14), (0, -3), (22, -7):
        found, right = given(answer(x, y)), math.atan2(y, x) % math.tau
        if not math.isclose(found, right, abs_tol=1e-6):
            hint = "Negative angles would come first." if found < 0 else "Use radians; atan2 takes y first."
            raise Wrong(f"At ({x}, {y}) you give {found:.3f}, but the angle is {right:.3f}. {hint}")
    return "Sorting by it gives 16, 11, 2, 20 and so on, as in Table 4."


@exercise("5.2")
def extra_demand(answer):
    slips = {4: "That is how much it would have to shrink."}
    expect_number(answer, 6, "What do all the capacities have in common, and so every sum of them?", slips)
    return "Full vehicles carry a multiple of 10. At 360 this proof fails, which does not yet mean that a plan exists."
