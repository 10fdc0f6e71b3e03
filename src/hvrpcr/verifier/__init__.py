"""Checks a certificate: that a plan is feasible, and that no plan costs less than a bound, or that none exists.

This folder imports nothing from outside but the standard library, and Numba if it is there. Copy it anywhere
and run `python -m verifier FILE`. docs/certificate-format.md defines the format. Read the files in this order:

    document, problem, plan, claim     the file, the instance, the plan, and what is claimed
    fleet, resources, duals            what every route and every plan must keep, and the bound that duals give
    counting, cheap, q_routes, space   the three proofs for any size
    tree, network, pricing, labelling, enumeration, pool
                                       the proof by branching
"""
