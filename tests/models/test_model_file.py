import highspy
import pytest
from brute_force import optimum
from builders import small

from hvrpcr import Customer, VehicleType
from hvrpcr.models.milp.export import model_text

KINDS = [VehicleType("van\nEnd", 6, 5, count=1), VehicleType("서울 *", 10, 30, 1.5, count=2)]
INSTANCE = small(kinds=KINDS, min_load_rate=0.4, max_stops=3).replace(depot=Customer("\\ x\n>= 1", -9, 2))


@pytest.mark.parametrize("subtours", ["all", "order"])
@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_another_solver_finds_the_optimum_in_the_file(tmp_path, suffix, plain, subtours):
    path = tmp_path / f"model{suffix}"
    path.write_text(model_text(INSTANCE, suffix, plain=plain, subtours=subtours)[0], encoding="ascii")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(optimum(INSTANCE))


def test_rows_are_named_after_their_equation():
    text, _ = model_text(INSTANCE, ".lp", plain=True)
    assert all(f"\neq{number}_" in text for number in range(2, 9))
    assert "mend1_trip_u1_k1" in text


def test_a_file_without_subtour_rows_says_that_it_is_a_relaxation():
    text, note = model_text(INSTANCE, ".lp", plain=True, subtours="none")
    assert "lower bound" in note
    assert "eq7" not in text
