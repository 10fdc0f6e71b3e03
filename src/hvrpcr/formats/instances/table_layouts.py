"""The fields of an instance's tables, and the headings that name them."""

from hvrpcr.formats.tables.layout import Field, Layout
from hvrpcr.formats.tables.units import COUNTED, MEASURES

_MEASURE, _COUNTED = "|".join(MEASURES), "|".join(COUNTED)
_PLACE = "node|stop|location|place"

_ALARMS = {
    "a depot": "depot",
    "a cost": "cost fixed variable penalty",
    "a time": "time window duration earliest latest shift speed arrival departure open close break",
    "a limit": "max min limit capacity payload range allowed skill",
}
_FLEET_ALARMS = _ALARMS | {
    "a cost": f"{_ALARMS['a cost']} price rate startup",
    "a time": f"{_ALARMS['a time']} start end",
    "a limit": f"{_ALARMS['a limit']} distance stops count available return",
}

_COORDINATES = (
    Field("x", "x", "coordinate"),
    Field("y", "y", "coordinate"),
    Field("latitude", "latitude y?", "coordinate"),
    Field("longitude", "longitude x?", "coordinate"),
    # Both in one cell. Their order is told from the heading and the values.
    Field("lat_lon"),
    Field("lon_lat"),
    Field("x_y"),
    Field("coordinates"),
)
_WINDOW = Field(
    "window",
    "time window, time? window? earliest|latest|start|end|open|close arrival?, release time",
    refusal="time windows",
)

CUSTOMERS = Layout(
    "customers",
    [
        Field(
            "id",
            f"id, customer id, customer number|code, {_PLACE} id, customer, node, number, code, "
            f"{_PLACE} number|code|index, stop, location, name, customer name, order id|number|code, "
            f"{_PLACE}|city name, customers|stops, place|city id?, index",
        ),
        Field("name", f"name, customer name, {_PLACE}|city name, customer, location|place, city, address"),
        *_COORDINATES,
        Field(
            "demand",
            f"demand {_MEASURE}?, quantity|load|amount|delivery {_MEASURE}?, {_MEASURE}, "
            f"order|demand|load size|quantity|amount {_MEASURE}?, number|count {_COUNTED}",
            "load",
        ),
        Field("unit"),
        Field("role", "role, type"),
        Field("is_depot", "is depot"),
        Field("depot", "depot id|name|code|number?"),
        *(Field(f"depot_{axis.name}", f"depot|origin {axis.name}", axis.kind) for axis in _COORDINATES[:4]),
        Field("vehicle_capacity", f"vehicle|vehicles capacity {_MEASURE}?", "load"),
        Field("vehicle_count", "number|count|max vehicles, vehicle count", "count"),
        _WINDOW,
        Field("service_time", "service time|duration", refusal="service times"),
        Field(
            "pickup",
            f"pickup demand|quantity|amount|load|latitude|longitude|x|y? {_MEASURE}?",
            refusal="pickups",
        ),
        Field(
            "skills", "skill, allowed vehicles|vehicle type?", refusal="which vehicles may serve a customer"
        ),
        Field("second_load", "demand 2", refusal="a second measure of load"),
    ],
    [("demand",)],
    "customer node stop location place order delivery destination coordinate position total unit",
    _ALARMS,
)

DEPOTS = Layout(
    "depots",
    [
        Field("id", f"id, depot id|number|code, {_PLACE} id, depot, number|code, node|location, depot? name"),
        Field("name", "name, depot, location|place|city, address"),
        *_COORDINATES,
        _WINDOW,
    ],
    [("x", "y"), ("latitude", "longitude"), ("id",)],
    "depot node location place coordinate position",
    {what: words for what, words in _ALARMS.items() if what != "a depot"},
)

SETTING_FIELDS = (
    Field("min_load_rate", "min load rate?, min fill|utilization|utilisation rate?, l", "share"),
    Field("max_load_rate", "max load rate?, max fill|utilization|utilisation rate?, h", "share"),
    Field(
        "max_stops",
        "max number? stops|stop|customers|customer|delivery|visit route|trip?, stops|stop limit, stops, s",
        "count",
    ),
    Field("rounding", "rounding"),
    Field("instance", "instance name?"),
    Field("distance_table", "distance table"),
)

FLEET = Layout(
    "fleet",
    [
        Field("name", "name, vehicle type, type, type name|id|code, vehicle|vehicles, vehicle name, model"),
        Field("id", "id, vehicle id, plate number?, code, index"),
        Field(
            "capacity",
            f"max? capacity {_MEASURE}?, max? payload|load capacity? {_MEASURE}?, max|limit {_MEASURE}, "
            f"size|q, {_MEASURE}",
            "load",
        ),
        Field(
            "fixed_cost",
            "fixed cost, fixed cost? day|trip|route|startup?, startup|start cost, cost day|trip|route, "
            "cost per vehicle, vehicle cost, startup|rate day",
            "cost",
        ),
        Field(
            "variable_cost",
            "variable cost distance?, variable, cost|rate|price distance variable|travel|fuel? unit?, "
            "per distance, unit travel? cost, rate",
            "rate",
        ),
        Field(
            "count",
            "count, number|quantity|count|max vehicles? available?, available vehicles?, vehicles, "
            "max count|number|quantity vehicles?, unit available?, fleet size, amount",
            "count",
        ),
        *SETTING_FIELDS,
        _WINDOW,
        Field(
            "max_distance",
            "max|limit distance|length|duration|time route|travel?, route length, max? range",
            refusal="a limit on route length",
        ),
        Field("depot", "depot id, start|end|home depot", refusal="several depots"),
        Field("skills", "skill", refusal="which vehicles may serve a customer"),
        Field("second_capacity", "capacity 2", refusal="a second measure of load"),
        Field("min_count", "min count|vehicles", refusal="a least number of vehicles"),
    ],
    [("capacity",)],
    "vehicle total unit",
    _FLEET_ALARMS,
)

SETTINGS = Layout(
    "settings",
    [
        Field("instance", "instance name?, name") if field.name == "instance" else field
        for field in SETTING_FIELDS
    ],
    fillers="vehicle",
    alarms=_FLEET_ALARMS,
)

PAIRS = Layout(
    "distances",
    [
        Field("from", "from|origin|start id, from|origin|start|departure name?, i, 1 id?"),
        Field("to", "to|destination|end id, to|destination|end|arrival name?, j, 2 id?"),
        Field("distance", "distance, length distance?, cost, d", "number"),
    ],
    [("from", "to", "distance")],
    "node location place customer city stop travel road total",
)
