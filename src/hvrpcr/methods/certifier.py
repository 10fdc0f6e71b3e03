"""Gathers the evidence for a run's bound, and makes a certificate that claims what the evidence carries."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from hvrpcr.formats.json_format import instance_to_data
from hvrpcr.methods.time_policy import MOST_PROVED
from hvrpcr.problem.arrays import Arrays, to_tours
from hvrpcr.problem.evidence import Data, Evidence
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.merged_fleet import MergedFleet
from hvrpcr.problem.precision import NEGLIGIBLE, PROOF_TOLERANCE
from hvrpcr.problem.result import Result
from hvrpcr.problem.run import Run
from hvrpcr.supervise import supervise
from hvrpcr.verifier.claim import verify
from hvrpcr.verifier.document import VERSION, NotACertificate

_USED_TOLERANCE = 0.8  # the verifier's rounding needs the rest


class _Counting(NamedTuple):
    """That there is no plan, for a reason which the verifier finds for itself."""

    bound: float = math.inf

    def proof(self, bound: float) -> Data:
        return {"method": "counting"}


class Certifier:
    """`evidence` is about the instance with like types merged, at its true costs."""

    def __init__(self, instance: Instance, receive: Callable[[Data], object]) -> None:
        self._instance, self._fleet, self._receive = instance, MergedFleet.of(instance), receive
        self.evidence: list[Evidence] = []

    def complete(self, result: Result, run: Run) -> None:
        """Where the method's bound left no evidence, prove it again in a way that does, in the time that is left."""
        proved, instance = result.proved_bound, self._fleet.instance
        if not proved or self._carried(result) == proved:
            return
        with suppress(NotACertificate):  # an instance beyond the verifier's limits must not cost the result
            if proved == math.inf and verify(self._certificate(result, proved, _Counting())):
                self.evidence.append(_Counting())
                return
        from hvrpcr.models.simple_bound import CheapEvidence, simple_bound

        arrays, side = Arrays.of(instance), run.aside()
        side.evidence, had_none = self.evidence, not self.evidence
        if had_none:
            side.keep(CheapEvidence(arrays, simple_bound(arrays)))
        is_wanted = had_none or result.status in ("optimal", "infeasible")
        if is_wanted and 0 < arrays.size <= MOST_PROVED and not side.expired:
            from hvrpcr.models.routes.exact import prove_by_routes

            if result.feasible:
                tours = to_tours(instance, self._fleet.merged_plan(result.plan))
                side.offer(tours, arrays.cost(tours))
            supervise(lambda: prove_by_routes(arrays, side), side)
            run.interrupted |= side.interrupted

    def certify(self, result: Result) -> Result:
        """Hand over the certificate for the result's plan and bound. The result gets a note if that claims less."""
        proved, bound = result.proved_bound, self._carried(result)
        best = max(self.evidence, key=lambda evidence: evidence.bound) if bound else None
        if proved is not None and bound != proved:
            whole = "that there is no plan" if proved == math.inf else f"a bound of {proved:.10g}"
            part = f"only a bound of {bound:.10g}" if bound else "no bound"
            result = result.noting(f"The run proved {whole}, and the certificate carries {part}.")
        if result.violations:
            result = result.noting("The certificate leaves out the plan, which breaks a rule.")
        self._receive(self._certificate(result, bound, best))
        return result

    def _carried(self, result: Result) -> float | None:
        """The result's bound if the evidence reaches it within the verifier's tolerance; or else what it reaches."""
        if not (proved := result.proved_bound):
            return proved
        reached = max((evidence.bound for evidence in self.evidence), default=0.0)
        tolerance = min(
            PROOF_TOLERANCE * proved, NEGLIGIBLE if result.tolerance is None else result.tolerance
        )
        if reached >= proved - _USED_TOLERANCE * tolerance:
            return proved
        return reached if reached > 0 else None

    def _certificate(self, result: Result, bound: float | None, evidence: Evidence | None) -> Data:
        status = result.status if result.feasible else "infeasible" if bound == math.inf else "unknown"
        routes = [route for route in result.routes if route.customers]
        plan = [{"vehicle_type": route.vehicle_type, "customers": list(route.customers)} for route in routes]
        groups = [[self._fleet.originals[index].name for index in group] for group in self._fleet.members]
        return {
            "version": VERSION,
            "instance": instance_to_data(self._instance),
            "plan": {"routes": plan} if result.feasible else None,
            "claim": {
                "status": "feasible" if status == "optimal" and bound != result.cost else status,
                "cost": result.cost if result.feasible else None,
                "lower_bound": None if bound == math.inf else bound,
            },
            "proof": {"types": groups} | evidence.proof(bound) if evidence and bound else None,
        }
