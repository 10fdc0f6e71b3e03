import gzip
import json
from dataclasses import replace
from pathlib import Path

import pytest
from builders import small

from hvrpcr import VehicleType, read_comparison, solve, verify, write_instance
from hvrpcr.models.routes import exact


def test_solve_writes_a_certificate_that_verify_confirms(cli):
    assert cli("solve", "example", "--time-limit", 600, "--certificate", "p.json.gz").status == 0
    assert list(json.loads(gzip.decompress(Path("p.json.gz").read_bytes()))) == [
        "version",
        "instance",
        "plan",
        "claim",
        "proof",
    ]
    outcome, optimum = cli("verify", "p.json.gz", "example", "--json"), pytest.approx(955.4642)
    assert outcome.status == 0
    assert outcome.json | {"seconds": 0} == {
        "verified": True,
        "status": "optimal",
        "cost": optimum,
        "lower_bound": optimum,
        "reason": None,
        "seconds": 0,
    }
    other = cli("verify", "p.json.gz", "example", "--max-stops", 3)
    assert (other.status, other.out.split("\n")[0]) == (
        1,
        "Rejected: it is about another instance, which differs in: max_stops.",
    )
    heard = []
    assert verify("p.json.gz", progress=heard.append)
    assert any(text.startswith("Step 1 of") for text in heard)


@pytest.mark.parametrize(("limit", "status"), [("none", "feasible"), (3, "unknown")])
def test_check_certifies_the_users_own_plan_or_only_the_bound(cli, limit, status):
    cost = cli("solve", "example-small", "--method", "sweep", "-o", "mine.json", "--json").json["cost"]
    checked = cli(
        "check",
        "example-small",
        "mine.json",
        "--max-stops",
        limit,
        "--gap",
        "--certificate",
        "p.json",
        "--json",
    ).json
    claim = cli("verify", "p.json", "--json").json
    assert (claim["verified"], claim["status"], claim["cost"]) == (
        True,
        status,
        cost if status == "feasible" else None,
    )
    assert claim["lower_bound"] == checked["lower_bound"]
    assert ("The certificate leaves out the plan, which breaks a rule." in checked["notes"]) == (
        status == "unknown"
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "example", "plan.json", "--certificate", "p.json"], "give --gap too"),
        (["solve", "example", "--certificate", "no/p.json"], "does not exist"),
        (["verify", "absent.json"], "absent.json is not a certificate: it cannot be read"),
        (["verify", "p.json", "--max-stops", 3], "INSTANCE, which is not given"),
        (["compare", "example", "--certificates", "kept", "--bound-time", 0], "must be above 0"),
        (
            ["compare", "example", "--certificates", "kept", "--scheduler", "tcp://unused"],
            "cannot go with a scheduler",
        ),
    ],
)
def test_a_mistake_is_refused_before_any_work(cli, arguments, cause):
    outcome = cli(*arguments)
    assert outcome.status == 2
    assert cause in outcome.err


@pytest.mark.parametrize(
    ("instance", "method"), [(small(), "milp"), (small(types=[VehicleType("van", 6, 1e6)]), "exact")]
)
def test_a_proof_that_leaves_no_evidence_is_made_again(instance, method):
    held = []
    result = solve(instance, method, time_limit=600, certificate=held.append)
    assert (result.status, verify(held[0]).status, verify(held[0]).verified) == ("optimal", "optimal", True)


def test_the_run_says_when_the_certificate_carries_less(monkeypatch):
    monkeypatch.setattr(exact, "prove_by_routes", lambda *_: None)
    held = []
    result = solve(small(types=[VehicleType("van", 6, 5)]), "milp", certificate=held.append)
    verification = verify(held[0])
    assert (result.status, verification.verified, verification.status) == ("optimal", True, "feasible")
    assert f"the certificate carries only a bound of {verification.lower_bound:.10g}." in result.notes[-1]


def test_costs_that_dwarf_the_others_do_not_widen_the_tolerance():
    """The duals prove the fixed costs alone, which come within a billionth of any plan with two vans."""
    held = []
    result = solve(
        small([1] * 4, [VehicleType("van", 2, 1e12)]), "exact", time_limit=600, certificate=held.append
    )
    assert (result.cost, verify(held[0]).verified) == (2e12 + 12, True)
    worse = [{"vehicle_type": "van", "customers": stops} for stops in (["1", "4"], ["2", "3"])]
    claim = {"status": "optimal", "cost": 2e12 + 14, "lower_bound": 2e12 + 14}
    proof = {
        "method": "cheap",
        "types": [["van"]],
        "rows": [],
        "row_duals": [],
        "shares": {"stops": 1},
        "round_trips": True,
    }
    forged = held[0] | {"plan": {"routes": worse}, "claim": claim, "proof": proof}
    assert "the duals give a bound of 2.00000000001e+12" in verify(forged).reason


def test_compare_keeps_and_marks_a_certificate_for_each_instance(cli):
    write_instance(small([4, 11], name="too/heavy"), "heavy.json")
    command = ["compare", "example-small", "heavy.json", "--methods", "split", "--certificates", "kept"]
    command += ["--store", "runs.sqlite", "--tables", "main"]
    table = cli(*command).out
    assert sorted(path.name for path in Path("kept").iterdir()) == [
        "example-small.json.gz",
        "too_heavy.json.gz",
    ]
    assert all(
        text in table
        for text in ("certified bound", "470.64*v", "infeasiblev", "Verified from a certificate")
    )
    assert (
        r"470.64\rlap{$^{* v}$}"
        in cli("compare", "--from-store", "runs.sqlite", "--tables", "main", "--format", "latex").out
    )
    Path("kept/example-small.json.gz").write_text("damaged")
    assert "not run again: 3 of 4" in cli(*command).err
    assert verify("kept/example-small.json.gz", "example-small").verified

    standing = read_comparison("runs.sqlite").standings[0]
    assert standing.verified
    for doubt in ({"verified": False}, {"status": "feasible", "lower_bound": 470.0}):
        assert not replace(standing, certificate=replace(standing.certificate, **doubt)).verified
