from exercises.marking import exercise, expect_number
from exercises.rows import expect_rows


@exercise("4.1")
def copies(answer):
    slips = {10: "That picks three vehicles. Which drives which route?", 6: "There are five to choose from."}
    expect_number(answer, 60, "How many vehicles can take the first route? And then the second?", slips)
    return "Branching must rule out every copy of every cheaper-looking plan."


@exercise("4.2")
def in_order(answer):
    def has_no_hole(plan):
        return all((u, k - 1) in plan for u, k in plan if k > 1)

    expect_rows(answer, has_no_hole, "Compare each van's y with that of the van before it.")
    return "The vans that go out can still swap routes, which is why the strengthened model goes further."
