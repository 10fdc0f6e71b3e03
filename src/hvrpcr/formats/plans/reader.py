"""Recognises a plan by its content."""

import re
from dataclasses import replace
from functools import partial
from itertools import groupby
from string import ascii_uppercase

from hvrpcr.formats.decoding import decode
from hvrpcr.formats.files import PathLike, read_bytes
from hvrpcr.formats.instances.vrplib_syntax import is_vrplib
from hvrpcr.formats.json_format import is_json, parse_json, plan_from_data
from hvrpcr.formats.numerals import check_decimal_mark
from hvrpcr.formats.plans.table import parse_plan_table, plan_layout
from hvrpcr.formats.plans.text import is_sol, parse_sol, parse_typed
from hvrpcr.formats.plans.vroom import is_vroom, parse_vroom
from hvrpcr.formats.tables.sheets import parse_csv
from hvrpcr.formats.tables.workbook import is_workbook, parse_workbook
from hvrpcr.problem.errors import InputError, located
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan, Route


def read_plan(
    path: PathLike,
    instance: Instance | None = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Plan:
    """Read JSON, a .sol file, a table, VROOM's output or typed routes.

    Only the instance can tell what some words mean. A plan read without it is read again when it is checked.
    """
    check_decimal_mark(decimal)
    with located(path):
        parse = partial(_parse, str(path), read_bytes(path), encoding, decimal)
    plan = parse(instance)
    if instance is None:
        object.__setattr__(plan, "_read_for", parse)
    return plan


def _parse(
    place: str, data: bytes, encoding: str | None, decimal: str | None, instance: Instance | None
) -> Plan:
    with located(place):
        if is_workbook(data):
            sheets = parse_workbook(data)
        else:
            text = decode(data, encoding).certain()
            if is_json(text):
                parsed = parse_json(text)
                return parse_vroom(parsed, instance) if is_vroom(parsed) else plan_from_data(parsed)
            if re.search(r'"routes"\s*:', text):
                raise InputError("line 1: there is other text before the JSON; remove it")
            if is_sol(text):
                return _tidied(parse_sol(text, instance), instance)
            if is_vrplib(text):
                raise InputError("this is an instance, not a plan")
            sheets = [parse_csv(text)] if _has_plan_header(text) else []
            if not sheets:
                return _tidied(parse_typed(text, instance), instance)
        for sheet in sheets:
            if layout := plan_layout(sheet):
                return _tidied(parse_plan_table(sheet, layout, instance, decimal), instance)
        raise InputError(
            "no sheet has a plan: it needs the columns route and customer, or a column customers"
        )


def is_plainly_a_plan(path: PathLike) -> bool:
    """Stricter than `read_plan`, which without an instance takes almost any text for typed routes."""
    data = read_bytes(path)
    if is_workbook(data):
        return any(map(plan_layout, parse_workbook(data)))
    text = decode(data, None).text
    if is_json(text):
        return isinstance(parsed := parse_json(text), dict) and "routes" in parsed
    lines = [line for line in text.splitlines() if line.strip() and not line.startswith("#")]
    return is_sol(text) or _has_plan_header(text) or all(re.search(r"\w-\w+-\w|->", line) for line in lines)


def _has_plan_header(text: str) -> bool:
    try:
        head = parse_csv("\n".join(text[:20_000].split("\n")[:60]))
    except InputError:
        return False
    return (
        plan_layout(
            head._replace(rows=[row for row in head.rows if not any(":" in str(cell) for cell in row[1])])
        )
        is not None
    )


def _tidied(plan: Plan, instance: Instance | None) -> Plan:
    plan = _without_depot(plan, instance)
    return plan if instance is None else _with_lettered_types(plan, instance)


def _without_depot(plan: Plan, instance: Instance | None) -> Plan:
    """A lone 0 is left in place: it may be a customer in a plan that counts from 0."""
    names = {"0", "depot", "Depot", "DEPOT"}
    if instance:
        names = {name for name in names if name not in instance.node_index} | {instance.depot.id}
    used = [route.customers for route in plan.routes if route.customers]
    marks_ends = any(all(stops[end] in names for stops in used) for end in (0, -1))
    routes, notes = [], list(plan.notes)
    for number, route in enumerate(plan.routes, 1):
        if marks_ends or sum(stop in names for stop in route.customers) > 1:
            trips = [
                list(stops)
                for at_depot, stops in groupby(route.customers, names.__contains__)
                if not at_depot
            ]
            routes += [Route(route.vehicle_type, stops) for stops in trips or [[]]]
            if len(trips) > 1:
                notes.append(
                    f"The plan's route {number} passes the depot, and was read as {len(trips)} routes."
                )
        else:
            routes.append(route)
    return replace(plan, routes=routes, notes=notes)


def _with_lettered_types(plan: Plan, instance: Instance) -> Plan:
    """Papers call a benchmark's types A, B, ...; its file only lists them."""
    names = [kind.name for kind in instance.vehicle_types]
    by_letter: dict[str | None, str] = dict(zip(ascii_uppercase, names, strict=False))
    used = {route.vehicle_type for route in plan.routes}
    if (
        names != [str(number) for number in range(1, len(names) + 1)]
        or not used
        or not used <= set(by_letter)
    ):
        return plan
    routes = [Route(by_letter[route.vehicle_type], route.customers) for route in plan.routes]
    return replace(
        plan, routes=routes, notes=[*plan.notes, "Types A, B, ... were read as the file's types 1, 2, ..."]
    )
