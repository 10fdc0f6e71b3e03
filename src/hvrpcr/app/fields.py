"""The values that can be edited in place: what each is called, and how it is shown and typed."""

import re
from typing import Any, Literal, NamedTuple

from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.limits import HIGHEST_LOAD_RATE

Table = Literal["limits", "fleet", "places"]

_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?")
_SHOWN_TIMES = {"percent": 100, "hourly": 60}


class Field(NamedTuple):
    """`key` is the attribute, or `loads.volume` for a further measure. `blank` says what an empty cell means."""

    key: str
    label: str
    kind: Literal["text", "number", "percent", "hourly", "time", "span", "flag", "names", "depot"] = "number"
    blank: str = ""
    further: bool = False  # beyond the paper's rules

    def value_in(self, holder: object) -> Any:
        name, _, measure = self.key.partition(".")
        return getattr(holder, name).get(measure) if measure else getattr(holder, name)

    def text(self, value: Any, instance: Instance) -> str:
        if value is None:
            return ""
        match self.kind:
            case "text" | "depot":
                return str(value)
            case "flag":
                return "yes" if value else "no"
            case "names":
                return ", ".join(value)
            case "time":
                return instance.time_text(value)
        return f"{value * _SHOWN_TIMES.get(self.kind, 1):.12g}"

    def parse(self, text: str) -> Any:
        """None for a blank. Whether a value makes sense is for the instance to say."""
        if not (text := text.strip()):
            return None
        match self.kind:
            case "text" | "depot":
                return text
            case "flag":
                return text == "yes"
            case "names":
                return [name.strip() for name in text.split(",") if name.strip()]
            case "time" | "span" if clock := _CLOCK.fullmatch(text):
                return 60 * int(clock[1]) + int(clock[2]) + int(clock[3] or 0) / 60
        try:
            number = float(text.removesuffix("%") if self.kind == "percent" else text)
        except ValueError:
            wanted = (
                "a number, or a time such as 9:30"
                if self.kind in ("time", "span")
                else "a number such as 12.5"
            )
            raise InputError(f"{self.label} takes {wanted}, not {shown(text)}") from None
        if self.kind == "percent" and not 0 <= number <= (most := 100 * HIGHEST_LOAD_RATE):
            raise InputError(f"{self.label} is a percentage of the capacity from 0 to {most:g}, not {text}")
        if self.kind in _SHOWN_TIMES:
            return float(f"{number / _SHOWN_TIMES[self.kind]:.15g}")
        return int(number) if number.is_integer() else number


LIMITS = (
    Field("min_load_rate", "Minimum load, L", "percent", "0"),
    Field("max_load_rate", "Maximum load, H", "percent", "100"),
    Field("max_stops", "Most stops, S", blank="no limit"),
    Field("min_stops", "Fewest stops", blank="1", further=True),
    Field("max_distance", "Longest distance", blank="no limit", further=True),
    Field("max_duration", "Longest duration", "span", "no limit", further=True),
)


def fields_of(table: Table, instance: Instance) -> list[Field]:
    if table == "limits":
        return list(LIMITS)
    measures = dict.fromkeys([*instance.measures, *(name for c in instance.customers for name in c.loads)])
    if table == "fleet":
        speed = Field("speed", "Speed, distance per time", blank="1", further=True)
        if instance.geographic and instance.distances is None and instance.durations is None:
            speed = Field("speed", "Speed, km/h", "hourly", "60", True) if instance.clock_times else speed
        return [
            Field("name", "Type", "text"),
            Field("capacity", "Capacity"),
            Field("fixed_cost", "Fixed cost"),
            Field("variable_cost", "Cost per distance"),
            Field("count", "Available", blank="any"),
            *(
                Field(f"capacities.{name}", f"Capacity in {name}", "number", "no limit", True)
                for name in measures
            ),
            Field("min_count", "Must be used", blank="0", further=True),
            Field("depot", "Depot", "depot", further=True),
            Field("returns", "Returns to the depot", "flag", "yes", further=True),
            Field("earliest", "Shift starts", "time", "any time", True),
            Field("latest", "Shift ends", "time", "any time", True),
            speed,
            *(limit._replace(blank="as for all", further=True) for limit in LIMITS),
        ]
    x, y = ("Longitude", "Latitude") if instance.geographic else ("x", "y")
    return [
        Field("name", "Name", "text"),
        Field("demand", "Demand"),
        *(Field(f"loads.{name}", name) for name in measures),
        Field("earliest", "From", "time", "any"),
        Field("latest", "By", "time", "any"),
        Field("service_time", "Service", "span"),
        Field("vehicle_types", "Only types", "names", "all"),
        Field("x", x),
        Field("y", y),
    ]
