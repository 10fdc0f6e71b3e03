"""The command `generate`."""

import math
from pathlib import Path
from typing import Annotated

from hvrpcr.cli.options import MaxLoad, MaxStops, MinLoad, Seed, option, rate, stop_limit
from hvrpcr.cli.wrapper import command
from hvrpcr.problem.errors import InputError


@command
def generate(
    case: Annotated[
        int,
        option("N", "1, 2: within 50 km; 3, 4: 50 to 100 km. 1, 3: light demands; 2, 4: heavy (default 1)."),
    ] = 1,
    customers: Annotated[int, option("N", "How many customers (default 50).", "--customers", "-n")] = 50,
    seed: Seed = 0,
    count: Annotated[
        int, option("N", "Draw N instances, from --seed on, into the folder given by --output.")
    ] = 1,
    min_load: MinLoad = None,
    max_load: MaxLoad = None,
    max_stops: MaxStops = None,
    output: Annotated[
        Path | None,
        option(
            "FILE",
            "A file in any instance format, or a folder (default: JSON on standard output).",
            "--output",
            "-o",
        ),
    ] = None,
) -> int:
    """Draw random instances of the paper's four cases."""
    from hvrpcr.formats.files import made_folder
    from hvrpcr.formats.json_format import dump_json, instance_to_data
    from hvrpcr.formats.writing import write_instance
    from hvrpcr.problem import generator
    from hvrpcr.problem.fields import whole_number
    from hvrpcr.report.terminal import notify

    if whole_number("count", count, least=1) > 1 and (
        output is None or (output.suffix and not output.is_dir())
    ):
        raise InputError("--count needs a folder to write to, as in: --count 30 -o instances")
    stops = stop_limit("--max-stops", max_stops or "none")
    for own_seed in range(seed, seed + count):
        instance = generator.generate(
            case,
            customers,
            seed=own_seed,
            min_load=rate("--min-load", min_load or "0"),
            max_load=rate("--max-load", max_load or "1"),
            max_stops=None if stops == math.inf else int(stops),
        )
        if output is None:
            print(dump_json(instance_to_data(instance)), end="")
            continue
        path = (
            output if output.suffix and not output.is_dir() else made_folder(output) / f"{instance.name}.json"
        )
        for note in write_instance(instance, path):
            notify(note)
    return 0
