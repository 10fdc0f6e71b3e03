"""What the tests of the layouts share."""

from hvrpcr.formats.instances.layouts import layout_of

HEAD = "NAME : tiny\nTYPE : CVRP\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 9\n"
POINTS = "NODE_COORD_SECTION\n1 0 0\n2 1 1\n3 0 2.6\n4 5 0\n"
DEMANDS = "DEMAND_SECTION\n1 0\n2 3\n3 4\n4 5\n"
DEPOT = "DEPOT_SECTION\n1\n-1\n"
CVRP = f"{HEAD}{POINTS}{DEMANDS}{DEPOT}EOF\n"

NODES = " 1 2\n 4 6 3\n -5 10 4\n"
FLEET = "2 2 999999.0 0.0 0 0\n3 10 20 1.0\n1 16 35 1.2\n"
OR_LIBRARY = f" 2 10 999999 0\n{NODES}"
PRINS = f" //sizes, then types\n{FLEET}{NODES}"
MATRIX = "0\t1500\t2000\n1500\t0\t700\n2100\t700\t0\n"
ROADS = f"//-- données\n{FLEET}0   // le depot\n{MATRIX}// pour chaque client\n1\t3\n2\t\t4\n\n"

SOLOMON = """C1

VEHICLE
NUMBER     CAPACITY
  25         200

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      40         50          0          0       1236          0
    1      45         68         10        912        967         90
"""
CORDEAU = (
    "2 3 2 2\n0 80\n310 90\n1 37 52 5 7 1 2 1 2\n2 49 49 0 30 1 2 1 2\n3 20 20 0 0 0 0\n4 30 40 0 0 0 0\n"
)
CORDEAU_WINDOWS = (
    "6 3 1 2\n0 80\n0 80\n1 37 52 5 7 1 2 1 2 10 20\n2 20 20 0 0 0 0 0 99\n3 30 40 0 0 0 0 5 88\n"
)

VRPH = (
    f"{HEAD}EDGE_WEIGHT_FORMAT: FUNCTION\nNODE_COORD_SECTION\n1 1 1\n2 0 2.6\n3 5 0\n"
    "DEMAND_SECTION\n1 3\n2 4\n3 5\nDEPOT_SECTION\n0 0\n-1\nEOF\n"
)

# VROOM
SECONDS = [[0, 10, 20, 30], [11, 0, 12, 13], [21, 22, 0, 23], [31, 32, 33, 0]]


def parsed(text):
    return layout_of(text).parse(text, "tiny")


def vrplib(extra="", problem_type="CVRP"):
    return CVRP.replace("CVRP", problem_type).replace("EOF", f"{extra}\nEOF")


def fleet(instance):
    return [(k.capacity, k.fixed_cost, k.variable_cost, k.count) for k in instance.vehicle_types]


def places(instance):
    return [(node.id, node.x, node.y, node.demand) for node in instance.nodes]


def vehicle(number, **keys):
    return {"id": number, "start_index": 2, "end_index": 2, "capacity": [10], **keys}


def job(number, row, **keys):
    return {"id": number, "location_index": row, "delivery": [4], **keys}
