from exercises.marking import Wrong, exercise, expect_number

_COSTS_WITH_TOLL = {"1": 50, "2": 60, "3": 50, "1-2": 70, "2-3": 70, "1-3": 80}


@exercise("7.1")
def lorry_cost(answer):
    slips = {
        50: "Below that it beats the best plan. But a bargain must beat the prices, which add up to less."
    }
    expect_number(answer, 37, "Its reduced cost is the fixed cost, plus 70, less all three prices.", slips)
    return "Between 37 and 50 the lorry is the optimal plan, yet the LP has no use for it. Hence cuts and branching."


@exercise("7.2")
def prices(answer):
    if not isinstance(answer, dict) or set(map(str, answer)) != set("123"):
        raise Wrong('Give a price for each of "1", "2" and "3", in a dictionary.')
    price = {str(customer): value for customer, value in answer.items()}
    for route, cost in _COSTS_WITH_TOLL.items():
        if (paid := sum(price[customer] for customer in route.split("-"))) > cost + 1e-6:
            raise Wrong(
                f"Route {route} costs {cost} and its customers pay {paid:g}, so it is still a bargain."
            )
    if (bound := sum(price.values())) < 110 - 1e-6:
        raise Wrong(f"These prove {bound:g}, and more can be proved. Let each pair pay just what it costs.")
    return "Anyone can check this proof of 110 with six sums, and need not trust a solver."
