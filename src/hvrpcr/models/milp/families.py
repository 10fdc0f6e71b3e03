"""The model's rows in families, each with its formula, as the names of the rows tell."""

from typing import NamedTuple


class Family(NamedTuple):
    """`prefix` begins the names of its rows, and `key` is its name for `omit`.

    `formula` is LaTeX, and so is `for_all`, which the paper's equations have because the mends lie there.
    """

    prefix: str
    label: str
    formula: str
    key: str | None = None
    for_all: str = ""


_LOAD = r"\sum_i \sum_{j \ge 1} D_j\, x_{ijuk}"
_STOPS = r"\sum_i \sum_{j \ge 1} x_{ijuk}"

COST = Family("", "(1) cost", r"\min \sum_{u,k} \Big( f_u\, y_{uk} + g_u \sum_{i,j} d_{ij}\, x_{ijuk} \Big)")
SUBTOURS = Family(
    "eq7_",
    "(7) no subtours",
    r"\sum_{i,j \in T} x_{ijuk} \le \lvert T \rvert - 1",
    "7",
    r"u, k,\ \emptyset \ne T \subseteq \lbrace 1, \dots, N \rbrace",
)

# A row belongs to the family with the longest prefix that fits.
FAMILIES = (
    Family("eq2_", "(2) enter once", r"\sum_{i,u,k} x_{ijuk} = 1", "2", r"j \ge 1"),
    Family("eq3_", "(3) leave once", r"\sum_{j,u,k} x_{ijuk} = 1", "3", r"i \ge 1"),
    Family("eq4_", "(4) same vehicle", r"\sum_i x_{ipuk} - \sum_j x_{pjuk} = 0", "4", r"p \ge 1,\ u, k"),
    Family(
        "eq5_", "(5) load", rf"L C_u \sum_p x_{{p0uk}} \le {_LOAD} \le H C_u \sum_p x_{{0puk}}", "5", "u, k"
    ),
    Family("eq6_", "(6) stops", rf"{_STOPS} \le S", "6", "u, k"),
    SUBTOURS,
    Family("eq8_", "(8) no loops", r"x_{iiuk} = 0", "8", "i, u, k"),
    Family("mend1_", "one trip (mend 1)", r"\sum_j x_{0juk} = y_{uk}", "trip", "u, k"),
    Family("fleet_count_", "vehicles available", r"\sum_k y_{uk} \le K_u", "count"),
    Family("rule_load_", "further loads", r"\sum_{i,j} q_{jm}\, x_{ijuk} \le Q_{um}", "loads"),
    Family("rule_min_stops_", "a type's least stops", rf"{_STOPS} \ge s_u\, y_{{uk}}", "stops"),
    Family("rule_max_stops_", "a type's most stops", rf"{_STOPS} \le S_u", "stops"),
    Family("rule_min_count_", "least vehicles", r"\sum_k y_{uk} \ge n_u", "min_count"),
    Family("rule_allowed_", "type not allowed", r"\sum_i x_{ijuk} = 0", "allowed"),
    Family("rule_road_", "no road", r"x_{ijuk} = 0", "roads"),
    Family("rule_distance_", "distance", r"\sum_{i,j} d_{ij}\, x_{ijuk} \le R_u", "distance"),
    Family("rule_earliest_", "window opens", r"t_j \ge a_j", "time"),
    Family("rule_latest_", "window closes", r"t_j \le b_j", "time"),
    Family("rule_travel_", "travel time", r"t_j \ge t_i + \sigma_i + \tau_{iju} - M (1 - x_{ijuk})", "time"),
    Family("rule_leave_from_", "shift starts", r"\text{leave}_{uk} \ge a_u\, y_{uk}", "time"),
    Family("rule_leave_by_", "depot closes", r"\text{leave}_{uk} \le b_0\, y_{uk}", "time"),
    Family("rule_end_by_", "shift ends", r"\text{end}_{uk} \le b_u\, y_{uk}", "time"),
    Family("rule_duration_", "duration", r"\text{end}_{uk} - \text{leave}_{uk} \le T_u", "time"),
    Family("valid_leader_", "a route visits its leader", r"\sum_i x_{ikuk} = y_{uk}"),
    Family("valid_stops_", "stops need a vehicle", rf"{_STOPS} \le S_u\, y_{{uk}}"),
    Family("valid_visit_", "a visit needs a vehicle", r"\sum_i x_{ijuk} \le y_{uk}"),
    Family("valid_pair_", "no pair both ways", r"\sum_{u,k} (x_{ijuk} + x_{jiuk}) \le 1"),
    Family("valid_count_", "vehicles used", r"\sum_k y_{uk} = n_u"),
    Family("valid_capacity", "the fleet holds the demand", r"\sum_u H C_u\, n_u \ge \sum_j D_j"),
    Family(
        "eq5_exact_",
        "a load that fits only by rounding",
        r"\sum_i \Big( \sum_{j \in T} x_{ijuk} - \sum_{j \notin T} x_{ijuk} \Big) \le \lvert T \rvert - 1",
    ),
    Family(
        "rule_exact_",
        "a route that fits only by rounding",
        r"\sum_k \sum_{(i,j) \in r} x_{ijuk} \le \lvert r \rvert - 1",
    ),
)


def family_of(row_name: str) -> Family | None:
    fitting = (family for family in FAMILIES if row_name.startswith(family.prefix))
    return max(fitting, key=lambda family: len(family.prefix), default=None)
