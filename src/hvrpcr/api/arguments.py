"""Lets a public function take a path where it takes an instance or a plan."""

import os

from hvrpcr.formats.files import PathLike
from hvrpcr.formats.instances.reader import read_instance
from hvrpcr.formats.plans.reader import read_plan
from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.result import Result


def as_instance(instance: Instance | PathLike) -> Instance:
    if isinstance(instance, str | os.PathLike):
        return read_instance(instance)
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance or a path, not {shown(instance)}")
    return instance


def as_plan(plan: Plan | Result | PathLike, instance: Instance) -> Plan:
    if isinstance(plan, str | os.PathLike):
        return read_plan(plan, instance)
    if not isinstance(plan, Plan | Result):
        raise InputError(f"expected a Plan, a Result or a path, not {shown(plan)}")
    return plan.plan if isinstance(plan, Result) else plan
