import math
import re
import shutil
import subprocess

import highspy
import pytest
from brute_force import optimum
from builders import ruled_instance, small

from hvrpcr import Customer, Instance, VehicleType
from hvrpcr.models.milp.export import model_text

KINDS = [VehicleType("van\nEnd", 6, 5, count=1), VehicleType("서울 *", 10, 30, 1.5, count=2)]
INSTANCE = small(types=KINDS, min_load_rate=0.4, max_stops=3).replace(depot=Customer("\\ x\n>= 1", -9, 2))


def loaded(demands, *types, **limits):
    places = [(-12, 16), (-16, -4), (-13, 11), (8, 10)]
    customers = [Customer(str(i + 1), *places[i], demand) for i, demand in enumerate(demands)]
    return Instance(customers, types, Customer("0", 0, 0), **limits)


FINE_LOADS = {
    "a hair too heavy": loaded([0.50000001, 0.5], VehicleType("a", 1, 50)),
    "half a millionth too heavy": loaded([0.5000005, 0.5, 0.25], VehicleType("a", 1, 50, count=2)),
    "a hair too light": loaded(
        [0.3999999, 0.4], VehicleType("a", 1, 5), VehicleType("b", 0.45, 60), min_load_rate=0.8
    ),
    "thirds that just fill": loaded(
        [1 / 3, 1 / 3, 2 / 3, 2 / 3], VehicleType("a", 1, count=2), min_load_rate=1
    ),
    "tiny": loaded([1e-7 / 3, 2e-7, 3e-7], VehicleType("a", 4e-7, 5, count=2)),
    "vast": loaded([1e12 / 3, 2e12, 3e12], VehicleType("a", 4e12, 5, count=2)),
    "a hair too bulky": Instance(
        [Customer("1", 9, 9, loads={"volume": 0.50000001}), Customer("2", 9, 8, loads={"volume": 0.5})],
        [VehicleType("a", 1, capacities={"volume": 1})],
        Customer("0", 0, 0),
    ),
    "no customers": loaded([], VehicleType("a", 1)),
}


def highs_optimum(path):
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    return highs.getObjectiveValue()


def glpk_optimum(path):
    if not shutil.which("glpsol"):
        pytest.skip("GLPK's glpsol is not installed")
    layout, report = "--lp" if path.suffix == ".lp" else "--freemps", path.with_suffix(".txt")
    subprocess.run(["glpsol", layout, path, "-o", report], check=True, capture_output=True)
    return float(re.search(r"Status: +(?:INTEGER )?OPTIMAL\nObjective: +\S+ = (\S+)", report.read_text())[1])


@pytest.mark.parametrize(
    ("solver", "subtours"), [(highs_optimum, "all"), (highs_optimum, "order"), (glpk_optimum, "auto")]
)
@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_another_solver_finds_the_optimum_in_the_file(tmp_path, suffix, plain, solver, subtours):
    path = tmp_path / f"model{suffix}"
    path.write_text(model_text(INSTANCE, suffix, plain=plain, subtours=subtours)[0], encoding="ascii")
    assert solver(path) == pytest.approx(optimum(INSTANCE))


@pytest.mark.parametrize("solver", [highs_optimum, glpk_optimum])
@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("name", FINE_LOADS)
def test_a_solvers_tolerance_does_not_blur_fine_loads(tmp_path, name, plain, solver):
    for path in (tmp_path / "model.lp", tmp_path / "model.mps"):
        path.write_text(model_text(FINE_LOADS[name], path.suffix, plain=plain)[0])
        assert solver(path) == pytest.approx(optimum(FINE_LOADS[name]))


@pytest.mark.parametrize(
    ("solver", "suffix"), [(highs_optimum, ".lp"), (glpk_optimum, ".lp"), (glpk_optimum, ".mps")]
)
@pytest.mark.parametrize("plain", [False, True])
def test_the_further_rules_are_in_the_file(tmp_path, plain, solver, suffix):
    path = tmp_path / f"model{suffix}"
    for instance in (ruled_instance(seed, range(2, 4)) for seed in range(25)):
        if (best := optimum(instance)) < math.inf:
            path.write_text(model_text(instance, suffix, plain=plain)[0])
            assert solver(path) == pytest.approx(best, abs=1e-5), instance.name


def test_an_mps_file_is_said_to_be_in_free_format():
    assert all("free format" in words for words in model_text(INSTANCE, ".mps", plain=False))


def test_rows_are_named_after_their_equation():
    text, _ = model_text(INSTANCE, ".lp", plain=True)
    assert all(f"\neq{number}_" in text for number in range(2, 9))
    assert "mend1_trip_u1_k1" in text


def test_a_file_without_subtour_rows_says_that_it_is_a_relaxation():
    text, note = model_text(INSTANCE, ".lp", plain=True, subtours="none")
    assert "lower bound" in note
    assert "eq7" not in text
