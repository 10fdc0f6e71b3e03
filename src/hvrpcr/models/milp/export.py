"""The model as the text of an LP or MPS file, for any solver."""

from collections.abc import Iterator
from itertools import combinations, permutations
from pathlib import Path
from tempfile import TemporaryDirectory

from pulp import lpSum

from hvrpcr.models.milp.equations import Row, no_subtour
from hvrpcr.models.milp.formulation import MOST_SOLVER_UNITS, Formulation
from hvrpcr.models.milp.long_addition import exact_load_rows
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.errors import InputError, unknown_name
from hvrpcr.problem.instance import Instance

_SUBTOUR_CHOICES = {
    "all": "The file holds every row of (7).",
    "order": "(7) has too many rows to list, so Miller-Tucker-Zemlin rows stand in. The optimum is the same.",
    "none": "The file holds no rows of (7), so its optimum is only a lower bound.",
}
_FREE_FORMAT = "The MPS is in free format (glpsol --freemps)."
_MOST_ROWS_BY_DEFAULT = 12_000
_MOST_ROWS = 250_000


def model_text(instance: Instance, suffix: str, *, plain: bool, subtours: str = "auto") -> tuple[str, str]:
    """The file's text, and sentences on how it treats (7), and on its format."""
    if suffix not in (".lp", ".mps"):
        raise InputError(f"a model is written as .lp or .mps, not {suffix or 'without an extension'}")
    if subtours not in ("auto", *_SUBTOUR_CHOICES):
        raise unknown_name("choice of subtours", subtours, ("auto", *_SUBTOUR_CHOICES))
    arrays = Arrays.of(instance)
    stated = arrays.coarsened(MOST_SOLVER_UNITS)
    model = Formulation(stated, plain=plain, keep_dearer_types=stated is not arrays)
    rows = 2 ** len(model.customers) * len(model.y)
    if subtours == "auto":
        subtours = "all" if rows <= _MOST_ROWS_BY_DEFAULT else "order"
    if subtours == "all" and rows > _MOST_ROWS:
        raise InputError(
            f"(7) has about {rows:.3g} rows, and the limit is {_MOST_ROWS:,}; use --subtours order"
        )
    if subtours != "none":
        model.add(_every_subtour_row(model) if subtours == "all" else _order_rows(model))
    model.add(digit_rows := list(exact_load_rows(model, arrays)))
    if not model.customers:  # GLPK refuses a file without rows
        model.add([("no_customers", model.problem.add_variable("nothing", 0, 0) == 0)])
    note = _SUBTOUR_CHOICES[subtours] + (f" {_FREE_FORMAT}" if suffix == ".mps" else "")
    with TemporaryDirectory() as folder:
        path = Path(folder) / f"model{suffix}"
        (model.problem.writeLP if suffix == ".lp" else model.problem.writeMPS)(str(path))
        body = path.read_text()
    marker = "\\" if suffix == ".lp" else "*"
    legend = "".join(
        f"{marker} {line}\n" for line in _legend(instance, model, note, has_digits=bool(digit_rows))
    )
    first_line, _, rest = body.partition("\n")
    return f"{first_line}\n{legend}{rest}", note


def _every_subtour_row(model: Formulation) -> Iterator[Row]:
    for size in range(2, len(model.customers) + 1):
        for subset in combinations(model.customers, size):
            yield from no_subtour(model, subset, "T" + "_".join(map(str, subset)))


def _order_rows(model: Formulation) -> Iterator[Row]:
    """Each customer has a place on its route, which rises along every arc."""
    place = {j: model.problem.add_variable(f"place_{j}", 1, model.S) for j in model.customers}
    for i, j in permutations(model.customers, 2):
        driven = [model.x[v][i, j] for v in model.y if (i, j) in model.x[v]]
        if driven:
            yield f"eq7_order_{i}_{j}", place[i] - place[j] + model.S * lpSum(driven) <= model.S - 1


def _legend(instance: Instance, model: Formulation, note: str, *, has_digits: bool) -> Iterator[str]:
    """Users' text appears only here: in comments, escaped and cut short."""
    yield f"Instance {ascii(instance.name)[:80]}. {note}"
    yield "x_i_j_uU_kK: vehicle K of type U drives from node i to node j."
    yield f"Loads are multiplied by {model.arrays.units_per_load / model.load_unit:g}."
    if has_digits:
        yield "The rows digitN add finely divided loads exactly, three digits at a time. (5) may be rounded outwards."
    if model.times:
        yield "t_j: when service starts at customer j. leave_, end_: when a vehicle's route starts and ends."
        if model.times.origin:
            yield f"Times are counted from {model.times.origin}."
    if instance.depots:
        yield "Node 0 is each type's own depot."
    for index, vehicle_type in enumerate(instance.vehicle_types, 1):
        yield f"type {index} is {ascii(vehicle_type.name)[:80]}"
        if instance.depots:
            yield f"type {index} is based at {ascii(instance.depot_of(vehicle_type).id)[:80]}"
        if not vehicle_type.returns:
            yield f"type {index} does not return, so its arcs into node 0 are free"
    for index, node in enumerate((instance.depot, *instance.customers)):
        if node.id != str(index) and (index or not instance.depots):
            yield f"node {index} is {ascii(node.id)[:80]}"
