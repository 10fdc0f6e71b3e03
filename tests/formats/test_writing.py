"""What we write reads back, and damage to it never escapes as anything but an InputError."""

import contextlib
import random

import numpy as np
import openpyxl
import pytest
import vrplib
from builders import EXAMPLE, ROOT, TABLE_7, awkward_instance

from hvrpcr import (
    Customer,
    InputError,
    Instance,
    Plan,
    Route,
    VehicleType,
    check,
    read_instance,
    read_plan,
    write_instance,
)
from hvrpcr.formats.writing import INSTANCE_SUFFIXES, PLAN_SUFFIXES, write_result

IDS = ["=1+1", "007", "서울", "0", "a,b;c", 'say "x"', "-5", "'=x", "<b>", "1e5", "#N/A"]
ODD = Instance(
    [Customer(name, index / 7, -index / 3, 0.1 + 0.2) for index, name in enumerate(IDS)],
    [
        VehicleType("@big one", 9, 1.234, count=2),
        VehicleType("Route_SECTION EOF", 9, 1.234, count=0),
        VehicleType("1", 5),
    ],
    Customer("home", 0, 0),
    name="50% = EOF: x",
    min_load_rate=1 / 3,
    max_load_rate=0.95,
    max_stops=20,
    rounding="up",
)
SEOUL = read_instance(ROOT / "samples/customers.csv", fleet=ROOT / "samples/fleet.csv")
UNPLACED = Instance([Customer("1", demand=1)], [VehicleType("van", 2)], distances=[[0, 1.234], [2, 0]])


@pytest.mark.parametrize("suffix", INSTANCE_SUFFIXES)
@pytest.mark.parametrize(
    "instance", [EXAMPLE, ODD, SEOUL, UNPLACED, *map(awkward_instance, range(8))], ids=lambda i: i.name
)
def test_an_instance_reads_back(tmp_path, instance, suffix):
    notes = write_instance(instance, tmp_path / f"out{suffix}")
    copy = read_instance(tmp_path / f"out{suffix}")
    assert (copy == instance) == (not any("cannot hold" in note for note in notes))
    assert copy == instance or suffix == ".vrp"
    assert np.array_equal(copy.metric.matrix(), instance.metric.matrix())
    for name in ("name", "vehicle_types", "min_load_rate", "max_load_rate", "max_stops"):
        assert getattr(copy, name) == getattr(instance, name)


@pytest.mark.parametrize("suffix", PLAN_SUFFIXES)
@pytest.mark.parametrize(
    ("instance", "plan"), [(EXAMPLE, TABLE_7), (ODD, Plan([Route("@big one", IDS[:4]), Route("1", IDS[4:])]))]
)
def test_a_plan_reads_back(tmp_path, instance, plan, suffix):
    assert write_result(instance, check(instance, plan), tmp_path / f"out{suffix}") == []
    assert read_plan(tmp_path / f"out{suffix}", instance) == plan


@pytest.mark.parametrize(
    "instance", [EXAMPLE, ODD.replace(rounding="none"), SEOUL, UNPLACED], ids=lambda i: i.name
)
def test_the_vrplib_package_reads_our_files(tmp_path, instance):
    write_instance(instance, tmp_path / "out.vrp")
    data = vrplib.read_instance(tmp_path / "out.vrp")
    assert data["demand"].tolist() == [node.demand for node in instance.nodes]
    assert data["edge_weight"] == pytest.approx(instance.metric.matrix(), abs=1e-6)
    assert len(data["capacity"]) == data["vehicles"]


def test_a_converted_pair_still_checks(cli):
    assert cli("convert", "example", "-o", "a.vrp", "--max-stops", 8).status == 0
    assert cli("convert", "a.vrp", "a.sol", "--plan", ROOT / "samples/table-7.txt").status == 0
    assert cli("check", "a.vrp", "a.sol", "--json").json["cost"] == pytest.approx(955.4642, abs=1e-4)
    assert vrplib.read_solution("a.sol")["routes"][0] == [7]


def test_a_formula_stays_text(tmp_path):
    write_instance(ODD, tmp_path / "out.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx")["customers"]["A3"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    write_instance(ODD, tmp_path / "out.csv")
    assert "\n'=1+1," in (tmp_path / "out.csv").read_text(encoding="utf-8")


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    (tmp_path / "out.json").write_text("old")

    def full_disk(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("pathlib.Path.replace", full_disk)
    with pytest.raises(InputError, match="No space"):
        write_instance(EXAMPLE, tmp_path / "out.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def damaged(data, rng):
    junk = [
        b"",
        b"\n",
        b'"',
        b"-",
        b"nan",
        b"1e999",
        b"9" * 30,
        b"\0",
        b"\xff",
        b"null",
        b"[",
        b",",
        b";",
        b":",
        b" ",
        b"{}",
        b"0",
    ]
    for _ in range(rng.randint(1, 3)):
        lines, at = data.split(b"\n"), rng.randrange(len(data) + 1)
        line = rng.randrange(len(lines))
        data = rng.choice(
            [
                data[:at],
                data[:at] + rng.choice(junk) + data[at + rng.randint(0, 6) :],
                data[:at] + rng.choice(junk) + data[at + 1 :],
                b"\n".join(lines[:line] + lines[line + 1 :]),
                b"\n".join([*lines[:line], rng.choice(lines), *lines[line:]]),
            ]
        )
    return data


def survives_damage(path, use, rounds=250):
    data, rng, refused = path.read_bytes(), random.Random(path.name), rounds
    for _ in range(rounds):
        path.write_bytes(damaged(data, rng))
        with contextlib.suppress(InputError):
            use()
            refused -= 1
    path.write_bytes(data)
    return refused > 0


@pytest.mark.parametrize("suffix", [*INSTANCE_SUFFIXES, ".txt"])
def test_damaged_instances(tmp_path, suffix):
    path = tmp_path / f"in{suffix}"
    if suffix == ".txt":
        path.write_text("2\n0 0 0 0\n1 1 1 3\n2 2 2 4\n2\n9 7 1.0 0 2\n5 1 1.0 0 1\n")
    else:
        write_instance(EXAMPLE.first(3).replace(distances=np.ones((4, 4)), max_stops=2), path)
    parts, plan = sorted(tmp_path.iterdir()), Plan([Route(None, ["1", "2"])])
    for part in parts:
        assert survives_damage(part, lambda: check(read_instance(path), plan), rounds=250 // len(parts))


@pytest.mark.parametrize("suffix", [*PLAN_SUFFIXES, ".txt", ".vroom"])
def test_damaged_plans(tmp_path, suffix):
    path = tmp_path / f"plan{suffix}"
    if suffix == ".txt":
        path.write_text("E: 0-11-16-0\n0 -> 5 -> 0\nCost: 12.5\n")
    elif suffix == ".vroom":
        path.write_text(
            '{"code":0,"summary":{"cost":1},"routes":[{"description":"A","steps":[{"type":"job","id":1}]}]}'
        )
    else:
        write_result(EXAMPLE, check(EXAMPLE, TABLE_7), path)
    assert survives_damage(path, lambda: check(EXAMPLE, path))
