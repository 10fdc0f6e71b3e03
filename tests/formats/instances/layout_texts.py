"""What the tests of the layouts share."""

from hvrpcr.formats.instances.layouts import layout_of

HEAD = "NAME : tiny\nTYPE : CVRP\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 9\n"
POINTS = "NODE_COORD_SECTION\n1 0 0\n2 1 1\n3 0 2.6\n4 5 0\n"
DEMANDS = "DEMAND_SECTION\n1 0\n2 3\n3 4\n4 5\n"
DEPOT = "DEPOT_SECTION\n1\n-1\n"
CVRP = f"{HEAD}{POINTS}{DEMANDS}{DEPOT}EOF\n"


def parsed(text):
    return layout_of(text).parse(text, "tiny")


def vrplib(extra="", problem_type="CVRP"):
    return CVRP.replace("CVRP", problem_type).replace("EOF", f"{extra}\nEOF")


def fleet(instance):
    return [(k.capacity, k.fixed_cost, k.variable_cost, k.count) for k in instance.vehicle_types]


def places(instance):
    return [(node.id, node.x, node.y, node.demand) for node in instance.nodes]
