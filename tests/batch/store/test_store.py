"""Damaged stores, stores of the first release, and tables from a store."""

import json
import logging
import os
import random
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from builders import small
from gated_batch import BATCH, gated_plug_in

from hvrpcr import Customer, Instance, Result, VehicleType, compare, read_comparison
from hvrpcr.batch.instance_hash import instance_hash
from hvrpcr.batch.store.database import Contents, Store
from hvrpcr.batch.store.rows import Outcome

PAGE = 4096
# As the first release stored it, for ONE_CUSTOMER and the plug-in one.py.
FIRST_KEY = "2fe1fb0f5fe0a14ecd47532dc1c5daaf9f5ce9fcfc4d0e971baf9e836ad94541"
FIRST_ROW = (
    '{"version": 1, "instance": "two", "method": "one.py:solve", "status": "feasible", "cost": 10.0, '
    '"lower_bound": null, "routes": [{"vehicle_type": "van", "customers": ["a"], "load": 1.0, "load_rate": 0.5, '
    '"distance": 10.0, "cost": 10.0}], "violations": [], "notes": [], "seconds": 0.25, "rounds": [], '
    '"convergence": [], "iterations": null, "interrupted": false, "gap_to": null, "seed": null, '
    '"best_known": null, "error": null, "gap": null, "gap_to_best_known": null}'
)
ONE_CUSTOMER = Instance([Customer("a", 3, 4, 1)], [VehicleType("van", 2)], Customer("0", 0, 0), name="two")


def execute(path, *statements):
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        return [database.execute(*statement).fetchall() for statement in statements][-1]


def first_store(path, row=FIRST_ROW):
    execute(
        path,
        ["CREATE TABLE results (key TEXT PRIMARY KEY, result TEXT NOT NULL)"],
        ["PRAGMA application_id = 0x48565250"],
        ["PRAGMA user_version = 1"],
        ["INSERT INTO results VALUES (?, ?)", (FIRST_KEY, row)],
    )


def test_a_store_of_the_first_release_is_shown_reused_and_left_readable_by_it(cli):
    first_store("old.db")
    Path("one.py").write_text("def solve(instance): return [[c.id for c in instance.customers]]\n")
    (shown,) = read_comparison("old.db", best_known={"two": 8})
    assert (shown.cost, shown.gap_to_best_known) == (10, 0.25)
    reused, new = compare(ONE_CUSTOMER, ["one.py:solve"], seeds=2, bound_time=0, store="old.db")
    assert reused.seconds == 0.25 != new.seconds
    assert list(read_comparison("old.db")) == [reused, new]
    assert execute("old.db", ["PRAGMA user_version"]) == [(1,)]
    assert execute("old.db", ["SELECT result FROM results WHERE key = ?", (FIRST_KEY,)]) == [(FIRST_ROW,)]


@pytest.mark.parametrize(
    "row",
    [FIRST_ROW[:200], "[]", b"\xff\xfe", 7, FIRST_ROW.replace('"cost": 10.0, "l', '"cost": 1.0, "l')],
    ids=["cut", "other", "bytes", "number", "digit"],
)
def test_a_damaged_row_of_the_first_release_is_not_believed(tmp_path, row):
    first_store(tmp_path / "old.db", row)
    with closing(Store(tmp_path / "old.db")) as store:
        assert store.get(FIRST_KEY) is None


def test_one_changed_digit_reruns_that_run_alone(cli, tmp_path, caplog):
    calls = gated_plug_in(tmp_path)
    first = cli(*BATCH, "--store", "runs.db").json["results"]
    execute(
        "runs.db",
        ["""UPDATE results SET result = replace(result, '"cost": ', '"cost": 1') WHERE rowid = 3"""],
    )
    damaged = Path("runs.db").read_bytes()
    with caplog.at_level(logging.WARNING, "hvrpcr"):
        again = compare("example-small", "mine/my.py:solve", seeds=6, bound_time=0, store="runs.db")
    assert ([run.cost for run in again], calls()[6:]) == ([run["cost"] for run in first], [2])
    assert "was damaged. What could be read (5 of its runs)" in caplog.text
    assert Path("runs.db.damaged-1").read_bytes() == damaged


def filled(path, rows=300):
    with closing(Store(path)) as store:
        for number in range(rows):
            store.put(str(number), Outcome(Result(str(number), "m", "unknown", notes=("x" * 400,)), {}))
    return bytearray(Path(path).read_bytes())


@pytest.mark.parametrize("harm", ["zeros", "noise", "cut", "header", "first page"])
def test_what_can_be_read_of_a_damaged_file_is_kept_and_so_is_the_file(tmp_path, harm):
    data, said = filled(path := tmp_path / "runs.db"), []
    middle = data.index(b'"instance": "150"') // PAGE * PAGE
    if harm == "cut":
        del data[-5 * PAGE - 100 :]
    elif size := {"header": 100, "first page": PAGE}.get(harm):
        data[:size] = bytes(size)
    else:
        data[middle : middle + PAGE] = bytes(PAGE) if harm == "zeros" else random.Random(0).randbytes(PAGE)
    path.write_bytes(data)
    seen = Contents(path)
    assert (seen.whole, path.read_bytes()) == (False, data)
    with closing(Store(path, said.append)) as store:
        kept = [key for key in map(str, range(300)) if (run := store.get(key)) and run.result.instance == key]
        store.put("new", Outcome(Result("new", "m", "unknown")))
    least = {"cut": 265, "header": 300, "first page": 300}.get(harm, 293)
    assert least <= len(kept) == len(seen.runs)
    assert (len(said), (tmp_path / "runs.db.damaged-1").read_bytes()) == (1, data)
    assert Contents(path).whole


def test_no_damage_to_any_page_stops_a_batch(tmp_path):
    whole, rng = filled(tmp_path / "whole.db", 30), random.Random(1)
    for trial in range(60):
        data, size = whole.copy(), rng.choice([1, 30, 2000])
        start = rng.randrange(100, len(data) - size)
        data[start : start + size] = rng.randbytes(size)
        (path := tmp_path / f"{trial}.db").write_bytes(data)
        with closing(Store(path)) as store:
            runs = {key: store.get(key) for key in map(str, range(30))}
            store.put("new", Outcome(Result("new", "m", "unknown")))
        assert all(run.result.instance == key for key, run in runs.items() if run)


def test_a_damaged_default_store_is_mended_once(cli):
    data = filled(path := Path(os.environ["HVRPCR_STORE"]), 20)
    data[PAGE : 2 * PAGE] = b"\xff" * PAGE
    path.write_bytes(data)
    first, second = (cli("compare", "example", "--methods", "sweep", "--bound-time", 0) for _ in range(2))
    assert (first.status, second.status, "damaged" in first.err, second.err) == (0, 0, True, "")


def test_tables_come_again_from_a_store_with_its_failures_and_without_its_files(cli):
    Path("my.py").write_text(
        "def solve(instance, seed): return [[c.id] for c in instance.customers] if seed else 1 / 0"
    )
    Path("known.csv").write_text("instance,cost\nexample,955.46\n")
    batch = ["compare", "example", "example-small", "--bound-time", 0, "--store", "runs.db"]
    older = cli(*batch, "--methods", "sweep", "--json").json
    run = [*batch, "--methods", "sweep,my.py", "--seeds", 3, "--best-known", "known.csv", "--format", "latex"]
    live = cli(*run, "-o", "live.json")
    Path("my.py").unlink()
    again = cli(
        "compare", "--from-store", "runs.db", "--format", "latex", "-o", "again.json", "--report", "a.html"
    )
    assert (again.status, again.out) == (0, live.out)
    assert "ZeroDivisionError" in again.out
    assert "batch 2 of 2" in again.err
    assert "<svg" in Path("a.html").read_text(encoding="utf-8")
    assert (
        json.loads(Path("again.json").read_text())["results"]
        == json.loads(Path("live.json").read_text())["results"]
    )
    assert cli("compare", "--from-store", "runs.db", "--batch", 1, "--json").json["record"] == older["record"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "at least one INSTANCE"),
        (["--from-store", "gone.db"], "no such store"),
        (["--from-store", "old.db", "--batch", 3], "no batch 3"),
        (["--from-store", "old.db", "--seeds", 3], "takes no --seeds"),
        (["example", "--from-store", "old.db"], "takes no INSTANCE"),
        (["example", "--batch", 1], "needs --from-store"),
    ],
)
def test_a_store_that_cannot_be_shown_is_bad_input(cli, arguments, words):
    first_store("old.db")
    status, _, err = cli("compare", *arguments)
    assert (status, words in err, Path("gone.db").exists()) == (2, True, False)


def test_the_hash_covers_every_rule_and_no_name():
    base = small(types=[VehicleType("van", 10), VehicleType("lorry", 20)], depots=[Customer("far", 9, 9)])
    (first, *others), (van, lorry) = base.customers, base.vehicle_types
    window = {"earliest": 1, "latest": 50}
    limits = {"min_load_rate": 0.1, "max_load_rate": 0.9, "min_stops": 2, "max_stops": 3}
    limits |= {"max_distance": 70, "max_duration": 70}
    of_customer = {"service_time": 1, "loads": {"volume": 1}, "vehicle_types": ["van"], "demand": 1, **window}
    of_type = {"capacities": {"volume": 1}, "speed": 2, "depot": "far", "returns": False, "min_count": 1}
    variants = [
        *(base.replace(**{key: value}) for key, value in limits.items()),
        *(base.replace(customers=[replace(first, **{k: v}), *others]) for k, v in of_customer.items()),
        *(
            base.replace(vehicle_types=[replace(van, **{k: v}), lorry])
            for k, v in (of_type | limits | window).items()
        ),
        *(base.replace(depot=replace(base.depot, **{key: value})) for key, value in window.items()),
        *(
            base.replace(**{key: base.distance_matrix() * n})
            for key in ("distances", "durations")
            for n in (1, 2)
        ),
        base.replace(depots=[], customers=[*base.customers, *base.depots]),
        base.replace(vehicle_types=[van, replace(lorry, speed=2)]),
    ]
    assert len({instance_hash(instance) for instance in (base, *variants)}) == len(variants) + 1
    renamed = base.replace(name="other", customers=[replace(first, name="Mill"), *others], notes=["a note"])
    assert instance_hash(renamed) == instance_hash(base)
