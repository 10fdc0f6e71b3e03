"""Damage to a file in any layout never escapes as anything but an InputError."""

import contextlib
import json
import random
import re

import pytest
from builders import ruled_instance
from layout_texts import (
    CORDEAU,
    CORDEAU_WINDOWS,
    OR_LIBRARY,
    PRINS,
    ROADS,
    SECONDS,
    SOLOMON,
    VRPH,
    job,
    parsed,
    vehicle,
    vrplib,
)

from hvrpcr import InputError
from hvrpcr.formats.instances.layouts import layout_of
from hvrpcr.formats.instances.vrplib.writer import vrplib_text
from hvrpcr.formats.json_format import dump_json, instance_to_data

JUNK = [
    "",
    "\n",
    "0",
    "-1",
    "2",
    "0.5",
    "1e999",
    "9" * 30,
    "1 1",
    "x",
    "null",
    "true",
    "[]",
    "[[]]",
    "{}",
    '"a"',
]
RULED = max(
    (ruled_instance(seed, [3]) for seed in range(30)), key=lambda instance: len(instance.further_rules)
)
VROOM = {
    "vehicles": [
        vehicle(1, costs={"fixed": 1}, time_window=[0, 9], skills=[1], max_travel_time=9, start=[1, 2])
    ],
    "jobs": [job(1, 0, time_windows=[[1, 2]], skills=[1], location=[1, 1])],
    "matrices": {"car": {"durations": [row[:3] for row in SECONDS[:3]]}},
}
TEXTS = {
    "OR-Library": OR_LIBRARY,
    "Prins": PRINS,
    "roads": ROADS,
    "Taillard": "2 31.5\n10\n1 2\n1 4 6 3\n2 -5 10 4\n",
    "course": "3 2 10\n0 1 2\n3 4 6\n4 -5 10\n",
    "Solomon": SOLOMON,
    "Cordeau": CORDEAU,
    "Cordeau with windows": CORDEAU_WINDOWS,
    "VRPH": VRPH,
    "GEO": vrplib("DISTANCE : 9\nSCALE : 10").replace("EUC_2D", "GEO"),
    "TSP": "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n0 1\n1 0\n",
    "our VRPLIB": vrplib_text(RULED),
    "our JSON": dump_json(instance_to_data(RULED)),
    "VROOM": json.dumps(VROOM),
}


@pytest.mark.parametrize("name", TEXTS)
def test_a_damaged_file_is_read_or_refused(name):
    assert parsed(TEXTS[name]).customers
    rng = random.Random(name)
    for _ in range(120):
        text = TEXTS[name]
        for _ in range(rng.randint(1, 2)):
            pattern = rng.choice([r"[\w.]+", r"[\w.]+", r".+\n?", r"\[[^\[\]]*\]|\{[^{}]*\}|\d+"])
            if parts := list(re.finditer(pattern, text)):
                part = rng.choice(parts)
                text = text[: part.start()] + rng.choice(JUNK) + text[part.end() :]
        with contextlib.suppress(InputError):
            if layout := layout_of(text):
                layout.parse(text, name)
