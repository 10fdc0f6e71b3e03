"""Plans as solvers and people's scripts print them."""

import json

import pytest
from plan_files import HAMLET, ROUTES, TOWNS, checked, stops_of, types_of, with_ids

from hvrpcr import Customer, InputError, VehicleType, check, read_plan

LISTS = [[5, 1, 3], [2, 6], [4]]
CLOSED = [[0, *stops, 0] for stops in LISTS]


def printed(template, stop="{}", joint=" -> ", routes=CLOSED):
    """`template` for each route, where $ is its stops, K its number from 1 and Z from 0."""
    return "\n".join(
        template.replace("K", str(index + 1))
        .replace("Z", str(index))
        .replace("$", joint.join(map(stop.format, route)))
        for index, route in enumerate(routes)
    )


OR_TOOLS = "Route for vehicle Z:\n $\nDistance of the route: 4m\nLoad of the route: 3\n"
PYVRP = "Solution results\n================\n    # routes: 3\n   objective: 136\n\nRoutes\n------\n"
ARCS = [(0, 5), (0, 2), (0, 4), (1, 3), (2, 6), (3, 0), (4, 0), (5, 1), (6, 0)]
PRINTED = [
    printed(OR_TOOLS) + "\nMaximum of the route distances: 5m",
    "Objective: 136\nDropped nodes:\n" + printed(OR_TOOLS, "{} Load(2)") + "\nTotal load of all routes: 6",
    printed("Route for vehicle Z:\n$\nTime of the route: 18min\n", "{} Time(2,3)"),
    printed(OR_TOOLS, "{} Load(1) Time(0:00:00, 1:30:00) Slack(0, 4)"),
    printed(OR_TOOLS, "Node:{} Load:2 Time:[0,5]"),
    printed(OR_TOOLS, "{} Load: 2"),
    printed(OR_TOOLS, "{} Load(2)", " ->\n"),
    printed(OR_TOOLS, routes=[[0, 0], *CLOSED]),
    printed("Route Z: $ -> EndRoute Z. ", "{} Load(2) Time(1, 2)") + "\nRoute 3: Empty",
    printed("I0000 00:00:17.5 42 vrp.cc:101] Route for Vehicle Z:\nI0000 00:00:17.5 42 vrp.cc:102] $"),
    printed("Mar 1, 2024 3:04:05 PM Vrp printSolution\nINFO: Route for Vehicle Z:\nINFO: $"),
    printed("Route Z [$]", joint=", "),
    PYVRP + printed("Route #K: $", joint=" ", routes=LISTS),
    PYVRP + "Route #1: C4 C0 C2\nRoute #2: C1 C5\nRoute #3: C3",
    "PyVRP v0.9.1\n\nSolving an instance with:\n    1 depot\n    6 clients\n    3 vehicles (1 vehicle type)\n\n"
    "    Iters    Time |   #      Avg     Best |   #      Avg     Best\n"
    "H     500      1s |  5      140      136 |  3 1 2\n"
    "Search terminated in 1.00s after 5 iterations.\nBest-found solution has cost 136.\n\n"
    + PYVRP
    + printed("Route #K: $", joint=" ", routes=LISTS),
    "Route #1: C4 C0 C2\nRoute #2: C1 C5\nRoute #3: C3",
    "Instance name : 2\nAuthors : A. Author\nDate : 03-04-2021\nReference : 1 2\nSolution\n"
    + printed("Route K : $", joint=" ", routes=LISTS),
    "NAME : h.136.tour\nCOMMENT : Length = 136\nTYPE : TOUR\nDIMENSION : 9\nTOUR_SECTION\n"
    + "1 6 2 4 9 3 7 8 5 -1 EOF".replace(" ", "\n"),
    "h, Cost: 0_136\nThe tours traveled by the 3 salesmen are:\n"
    "1 6 2 4 1 (#3)  Cost: 4\n1 3 7 1 (#2)  Cost: 5\n1 5 1 (#1)  Cost: 6",
    "136.25\n" + printed("1 K 60.06 3 $", joint=" "),
    str(CLOSED),
    str(LISTS),
    str([tuple(stops) for stops in CLOSED]),
    f"({CLOSED}, 136.5)",
    f"Best solution: {CLOSED}\nBest cost: 136.5\nTime: 2 s",
    f"routes = {json.dumps(LISTS, indent=2)}",
    f"Demands: [1, 2, 3, 4]\nDistance matrix: [[0, 1], [1, 0]]\nThe best routes found are {LISTS} with cost 12",
    str(dict(enumerate(CLOSED))),
    str({f"vehicle_{n}": stops for n, stops in enumerate(CLOSED)}),
    str({"routes": CLOSED, "cost": 136.5, "feasible": True}),
    "[" + printed("[$],", "np.int64({})", ", ") + "]",
    "[" + printed("array([$]),", joint=", ") + "]",
    printed("[$]", joint="  "),
    json.dumps(
        {"solution": {"tours": [{"vehicle_id": n, "route": r, "load": 3} for n, r in enumerate(CLOSED)]}}
    ),
    json.dumps({"routes": [{"id": n, "stops": [{"node": s} for s in r]} for n, r in enumerate(CLOSED)]}),
    json.dumps({"routes": [{"vehicle": n, "customers": r, "km": 3.5} for n, r in enumerate(LISTS)]}),
    json.dumps([{"route": n, "customer": stop} for n, stops in enumerate(LISTS) for stop in stops]),
    "Best route: [0, 5, 1, 3, 0, 2, 6, 0, 4, 0]\nDistance: 4",
    printed("Route K: [$], Distance: 45.2, Load: 3", joint=", "),
    printed("Route K: $ | load=3/9 | dist=4.5 km", joint=" - "),
    printed("Route K (load 3, 4 km): $", joint=" ", routes=LISTS),
    printed("Vehicle K: $ (load 3, distance 45.2)"),
    printed("Vehicle K: $   Total distance: 4"),
    printed("Vehicle K: $ with a load of 3"),
    printed("Vehicle K's route: $", joint="-"),
    printed("Truck K route: [$]\nTruck K load: 3\nTruck K distance: 5", joint=", "),
    printed("Vehicle K: load=3 route=[$]", joint=", "),
    printed("Route K | Load: 3 | $"),
    printed("Cost: 4, Route: [$]", joint=", "),
    printed("Route K - Distance: 4 - Stops: $", joint=" "),
    printed("=== Vehicle K ===\n  Stops: 2\n  Path: $\n  Load: 3 / 9\n  Arrival times: 0 -> 2 -> 5"),
    printed("Route K: 2 stops, 3.5 km\n  $"),
    printed("Vehicle: K\nRoute: $\nDemand: 4"),
    printed("Route K\n$", "  - Customer {}", "\n", LISTS),
    printed("## Route K\n**Sequence:** $", joint=" → "),
    printed("2024-03-01 10:00:01,123 - INFO - Route K: $"),
    printed("Ruta K: $ Carga: 3 Distancia: 4.5"),
    printed("Percorso del furgone K: $"),
    printed("车辆K: $", joint="->"),
    printed("The route of vehicle K is $."),
    printed("Vehicle K visits $", joint=", ", routes=LISTS),
    printed("配送路线K：$", joint="->"),
    printed("Route K: $", joint=" --[4]--> "),
    printed("Route K: $", "Location {}: Demand(2) Cumul(3)"),
    printed("#K: $ : 45.2"),
    printed("[$], 3, 45.2", joint=", "),
    printed("Route(vehicle=K, customers=[$], cost=3.4)", joint=", ", routes=LISTS),
    printed('{"vehicle": K, "route": [$], "load": 3}', joint=", "),
    '{"best_route": [0, 5, 1, 3, 0, 2, 6, 0, 4, 0], "cost": 3}',
    "Customers: [1, 2, 3, 4, 5, 6]\n" + printed("Route K: $") + "\nRoute 1 is feasible",
    "Route  Load  Dist  Stops\n" + printed("K  3  4.5  $"),
    printed("RK: $", joint=" ", routes=LISTS),
    printed("K: $", joint=" ", routes=LISTS),
    printed("K. $"),
    printed("K,$", joint=","),
    printed("Route K: $", "{}(2)", "-->"),
    printed("Route K: Depot -> $ -> Depot", "Customer {}", routes=LISTS),
    printed("Route K: DC > $ > DC", "C{}", " > ", LISTS),
    printed("Route K: 0 $ 7", joint=" ", routes=LISTS),
    printed("Route K: $ -> "),
    printed("Route K: $").replace("\n", "  "),
    printed("Route K: $", routes=[["depot", *(TOWNS[n - 1] for n in stops), "depot"] for stops in LISTS]),
    printed("Route K: $", routes=[[n + 1 for n in stops] for stops in CLOSED]),
    "3\n" + printed("$", joint=" ") + "\n136",
    "3\n" + printed("$", joint=" ", routes=LISTS),
    "We ran 2 heuristics on 6 customers, and 3 vehicles were enough.\n"
    + printed("$")
    + "\nSolved in 2 seconds",
    "Iteration 1: best 140\nGen 2, best 3\nNumber of routes: 3\nVehicles: 3\nBest: 136\n"
    + printed("Route K: $"),
    "Initial solution\nRoute 1: 0-1-2-3-0\nRoute 2: 0-4-5-6-0\nAfter 2-opt\n" + printed("Route K: $"),
    f"Initial routes: [[1, 2, 3], [4, 5, 6]]\nFinal routes: {LISTS}",
    "[(0, 5), (1, 3), (0, 2), (0, 4), (2, 6), (3, 0), (4, 0), (5, 1), (6, 0)]",
    "Route 1: (0,5), (5,1), (1,3), (3,0)\nRoute 2: (0,2), (2,6), (6,0)\nRoute 3: (0,4), (4,0)",
    "Status: Optimal\nx_1_2 = 0.0\n" + "\n".join(f"x_{a}_{b} = 1.0" for a, b in ARCS),
    "\n".join(f"{a} -> {b}" for a, b in ARCS),
]


@pytest.mark.parametrize("text", PRINTED, ids=range(len(PRINTED)))
def test_what_programs_print(tmp_path, text):
    result = checked(tmp_path, text)
    assert (stops_of(result), result.status) == (ROUTES, "feasible")
    assert check(HAMLET, read_plan(tmp_path / "plan")).routes == result.routes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Route #1: 5 1 3 | 2 6\nRoute #2: 4", "line 1: the bar in route 1 marks a second trip"),
        ("Route #1: C4 C0 C2\nRoute #2: C1 | C5\nRoute #3: C3", "line 2: the bar"),
        ("Route #1: 5 1 3 0 2 6\nRoute #2: 4", "second trip"),
        ("Vehicle 1: 0-5-1-3-0-2-6-4-0", "second trip"),
        ("Vehicle 1 trip 1: 5 1 3\nVehicle 1 trip 2: 2 6 4", "line 2: vehicle '1' makes a second trip"),
        ("Route 1: 71 72 73\nRoute 2: 4", "not understood: 3 of its 4 stops"),
        (
            "Route 1: 5 1 3 4\nand after that somebody should call on 2 and 6, please",
            "line 2: .* not understood",
        ),
        ("Route 1: 5 1 3 then maybe 2 6 4", "line 1: the route was not understood"),
        ("Route 1: 5 1 3\nRoute 2: 2 6 4\nRoute 3: see the other file", "line 3"),
        ("The solver ran for 3 seconds and found 2 routes", "no route was found"),
        ("1,5\n1,1\n1,3\n2,2\n2,6\n2,4", "no header.*plan.customer=2"),
        ("[(0, 1), (1, 0), (2, 3), (3, 2)]", "subtour"),
        ("Routes: [[5, 1, 3], [2, 6", "never closed"),
    ],
)
def test_what_is_not_understood_gets_no_verdict(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        checked(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("Dropped nodes: 2 6\n" + printed(OR_TOOLS, routes=[CLOSED[0], CLOSED[2]]), {"missing_customer"}),
        ("Route 1: 5 1 3 2 6 4\nRoute 2: 5 1 3 2 6 4", {"repeated_customer"}),
        ("5 1 3\n2 6\n4\n4", {"repeated_customer"}),
        ("Route 1: 5 1 3\nRoute 2: 2 6 4\n1 2", {"repeated_customer"}),
        ("Route 1: 5 1 3 99\nRoute 2: 2 6 4", {"unknown_customer"}),
        ("Route 1: 5 1 3\nRoute 2: 2 6 4\nRoute 3: zzz", {"unknown_customer"}),
        ("van: 5 1 3\nbike: 2 6 4", {"unknown_vehicle_type"}),
        ("van: 5 1 3\nbus: 2 6 4", {"unknown_vehicle_type"}),
        ("Route 1: 1 5 3\nRoute 2: 1 2 6 4", {"repeated_customer"}),
    ],
)
def test_a_wrong_plan_is_not_explained_away(tmp_path, text, kinds):
    assert {violation.kind for violation in checked(tmp_path, text).violations} == kinds


def test_messages_use_the_files_labels(tmp_path):
    text = "Route for vehicle 0:\n0 -> 0\nRoute for vehicle 7:\n0 -> 1 -> 2 -> 3 -> 4 -> 5 -> 6 -> 0"
    [violation] = checked(tmp_path, text, HAMLET.replace(max_stops=5)).violations
    assert violation.message.startswith("Route 7 ")


@pytest.mark.parametrize(
    "template",
    [
        "Route K (T): $",
        "T K: $",
        "Route K: $ (T)",
        "Route K: $ | type: T | load: 3",
        "Route K:\nVehicle type: T\n$",
        "Route K: $\nVehicle type: T",
        "Vehicle type: T\nRoute K: $",
        "Route K, vehicle type T: $",
    ],
)
def test_a_type_is_found_wherever_it_is_written(tmp_path, template):
    text = printed(template).replace("T", "lorry", 1).replace("T", "van", 1).replace("T", "Lorry")
    result = checked(tmp_path, text)
    assert (stops_of(result), types_of(result)) == (ROUTES, ["lorry", "van", "lorry"])


@pytest.mark.parametrize("ids", [["W", *"abcdef"], list("1234567"), ["D", *(f"C{n}" for n in range(11, 17))]])
def test_a_solvers_positions_become_ids_and_it_is_said(tmp_path, ids):
    result = checked(tmp_path, printed(OR_TOOLS), with_ids(*ids))
    assert stops_of(result) == [" ".join(ids[n] for n in stops) for stops in LISTS]
    assert "positions" in result.warnings[0]


def test_ids_that_look_like_pyvrps_stay_ids(tmp_path):
    instance = with_ids("D", *(f"C{n}" for n in range(1, 7)))
    assert stops_of(checked(tmp_path, "Route #1: C5 C1 C3 C2 C6 C4", instance)) == ["C5 C1 C3 C2 C6 C4"]


def test_ids_match_despite_lost_zeros_and_it_is_said(tmp_path):
    instance = with_ids("000", *(f"00{n}" for n in (6, 5, 4, 3, 2, 1)))
    for text in (printed("$"), json.dumps({"routes": [{"customers": stops} for stops in LISTS]})):
        result = checked(tmp_path, text, instance)
        assert stops_of(result) == ["005 001 003", "002 006", "004"]
        assert any("zeros" in note for note in result.notes)


def vroom(*vehicles):
    routes = [
        {"vehicle": vehicle, "steps": [{"type": "job", "id": job} for job in jobs]}
        for vehicle, jobs in zip(vehicles, LISTS, strict=True)
    ]
    return json.dumps({"code": 0, "routes": routes})


@pytest.mark.parametrize(
    ("text", "names", "expected"),
    [
        (vroom(30, 10, 20), ["10", "20", "30"], ["30", "10", "20"]),
        (vroom(3, 1, 2), ["a", "b", "c"], ["c", "a", "b"]),
        (vroom(3, 1, 9), ["1", "2", "3"], ["3", "1", "9"]),
        (printed(OR_TOOLS), ["1", "2", "3"], ["1", "2", "3"]),
        (printed("Vehicle K: $"), ["3", "2", "1"], ["1", "2", "3"]),
    ],
)
def test_a_vehicles_id_picks_the_vehicle(tmp_path, text, names, expected):
    fleet = [VehicleType(name, 9, 0, rate, 1) for name, rate in zip(names, (2, 3, 1), strict=True)]
    assert types_of(checked(tmp_path, text, HAMLET.replace(vehicle_types=fleet))) == expected


def test_pyvrps_route_numbers_are_not_vehicles(tmp_path):
    instance = HAMLET.replace(vehicle_order=["lorry", "lorry", "van", "van", "van"])
    routes = printed("Route #K: $", joint=" ", routes=LISTS)
    assert types_of(checked(tmp_path, routes, instance)) == ["lorry", "lorry", "van"]
    assert types_of(checked(tmp_path, PYVRP + routes, instance)) == ["van"] * 3


@pytest.mark.parametrize(
    "text",
    [
        "S-5-1-3-S\n0-2-6-4-0",
        "Depot S\nRoute 1: 5 1 3\nDepot 0\nRoute 1: 2 6 4",
        "12.50\n2 1 3.5 3 0 5 1 3 0\n1 1 3.5 3 0 2 6 4 0",
        "depot,route,customer\nS,1,5\nS,1,1\nS,1,3\n0,1,2\n0,1,6\n0,1,4",
    ],
)
def test_a_routes_depot_picks_its_type(tmp_path, text):
    fleet = [VehicleType("near", 9), VehicleType("far", 9, depot="S")]
    instance = HAMLET.replace(vehicle_types=fleet, depots=[Customer("S", 90, 90)])
    assert types_of(checked(tmp_path, text, instance)) == ["far", "near"]
    with pytest.raises(InputError, match="ends at another depot"):
        checked(tmp_path, "S-5-1-3-2-6-4-0", instance)
