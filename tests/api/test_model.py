import pytest
from brute_force import optimum
from builders import small
from pulp import lpSum

from hvrpcr import InputError, Model, VehicleType

INSTANCE = small(
    (4, 3, 3, 5), [VehicleType("van", 10, 5, 1, 3), VehicleType("lorry", 20, 50, 1, 1)], max_stops=3
)


@pytest.mark.parametrize("plain", [True, False])
def test_the_whole_model_has_the_optimum(plain):
    model = Model(INSTANCE, plain=plain)
    bound, solution = model.lp_bound(), model.solve()
    assert (solution.status, solution.objective) == ("optimal", pytest.approx(optimum(INSTANCE)))
    assert solution.result.feasible
    assert 0 < bound <= solution.objective + 1e-6
    assert model.solve().objective == pytest.approx(solution.objective)


@pytest.mark.parametrize(
    ("omit", "kind"), [([5], "overload"), ([7], "missing_customer"), ([5, 6], "too_many_stops")]
)
def test_the_checker_finds_what_an_omitted_equation_lets_through(omit, kind):
    solution = Model(INSTANCE, omit=omit).solve()
    assert solution.result.status == "violated"
    assert kind in {violation.kind for violation in solution.result.violations}


@pytest.mark.parametrize("plain", [True, False])
def test_ones_own_rows_never_make_a_claim_about_the_instance(plain):
    model = Model(INSTANCE, plain=plain)
    model.add(lpSum(y for (kind, _), y in model.y.items() if kind == "lorry") >= 1)
    solution = model.solve()
    assert (solution.status, solution.result.status, solution.result.lower_bound) == (
        "optimal",
        "feasible",
        None,
    )
    assert solution.objective == pytest.approx(50 + 5 + 8 + 2)
    model.add(lpSum(model.y.values()) <= 1, "one_vehicle")
    solution = model.solve()
    assert (solution.status, solution.result.status) == ("infeasible", "unknown")


def test_bad_requests_are_named():
    with pytest.raises(InputError, match="unknown equation"):
        Model(INSTANCE, omit=[9])
    with pytest.raises(InputError, match="plain form"):
        Model(INSTANCE, plain=False, omit=[5])
    model = Model(INSTANCE)
    model.problem.setObjective(-1 * model.y["van", 1])
    with pytest.raises(InputError, match="cannot be negative"):
        model.solve()
