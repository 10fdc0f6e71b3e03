from exercises.marking import Wrong, exercise, expect_number

FLOW = {
    ("0", "4"): 1,
    ("4", "5"): 1,
    ("5", "0"): 0.5,
    ("5", "3"): 0.5,
    ("3", "2"): 1,
    ("2", "1"): 1,
    ("1", "3"): 0.5,
    ("1", "0"): 0.5,
}


@exercise("3.1")
def broken_set(answer):
    members = set(map(str, answer))
    if not members or not members <= set("12345"):
        raise Wrong("T is a set of customers, from 1 to 5. It never holds the depot.")
    inside, allowed = sum(value for arc, value in FLOW.items() if set(arc) <= members), len(members) - 1
    account = f"The arcs inside add up to {inside:g}, and (7) allows {allowed}."
    if inside <= allowed:
        raise Wrong(f"{account} Look for a set that less than one van enters.")
    return account


@exercise("3.2")
def too_many_rows(answer):
    slips = {
        23: "Close: that gives 0.96 billion.",
        28: "Each type has N vehicles.",
        30: "Count the vehicles too.",
    }
    expect_number(
        answer, 24, "There is a row for each of 5 N vehicles and each set that is not empty.", slips
    )
    return "The paper's study has 50 customers."
