"""Rank tests over instances, as Demšar (2006) recommends for comparing methods.

On an instance, the method with the larger share of runs without a feasible plan loses, by more than any
difference in cost. So failing can never improve a rank.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from hvrpcr.validation.standings import Standing, methods_of
from hvrpcr.validation.statistics import Pairing

_DECIMALS = 9  # of a gap; beyond them, costs differ only by the order of their sums


@dataclass(frozen=True)
class Friedman:
    """On the instances that every method ran on. Rank 1 is the best."""

    instances: int
    statistic: float
    p: float
    mean_ranks: dict[str, float]


def with_signed_ranks(pairings: Sequence[Pairing], standings: Sequence[Standing]) -> list[Pairing]:
    """Adds Wilcoxon's two-sided test to each pair, with Holm's correction over all of them."""
    if not pairings:
        return []
    columns = dict(zip(methods_of(standings), _losses(standings).T, strict=True))
    tested = [_signed_ranks(pair, columns[pair.first] - columns[pair.second]) for pair in pairings]
    adjusted = iter(holm([pair.wilcoxon_p for pair in tested if pair.wilcoxon_p is not None]))
    return [pair if pair.wilcoxon_p is None else replace(pair, holm_p=next(adjusted)) for pair in tested]


def _signed_ranks(pair: Pairing, differences: NDArray[np.float64]) -> Pairing:
    differences = differences[~np.isnan(differences)].round(_DECIMALS)
    unequal = differences[differences != 0]
    better, worse = int((unequal < 0).sum()), int((unequal > 0).sum())
    pair = replace(pair, better=better, equal=len(differences) - len(unequal), worse=worse)
    if len(differences) < 2:
        return pair
    if not len(unequal):
        return replace(pair, wilcoxon_p=1.0, rank_biserial=0.0)
    from scipy.stats import rankdata, wilcoxon

    ranks = rankdata(abs(unequal))
    effect = float((ranks * -np.sign(unequal)).sum() / ranks.sum())
    p = float(wilcoxon(unequal).pvalue) if len(unequal) > 1 else 1.0
    return replace(pair, wilcoxon_p=p, rank_biserial=effect)


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down adjustment, which SciPy lacks."""
    adjusted, floor = [1.0] * len(p_values), 0.0
    for rank, place in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        adjusted[place] = floor = min(1.0, max(floor, (len(p_values) - rank) * p_values[place]))
    return adjusted


def friedman(standings: Sequence[Standing]) -> Friedman | None:
    """None with fewer than three methods or two instances."""
    methods = methods_of(standings)
    if len(methods) < 3:
        return None
    losses = _losses(standings)
    losses = losses[~np.isnan(losses).any(axis=1)]
    if len(losses) < 2:
        return None
    from scipy.stats import friedmanchisquare, rankdata

    ranks = rankdata(losses, axis=1)
    statistic, p = friedmanchisquare(*ranks.T) if np.ptp(ranks, axis=1).any() else (0.0, 1.0)
    return Friedman(
        len(ranks), float(statistic), float(p), dict(zip(methods, ranks.mean(axis=0).tolist(), strict=True))
    )


def _losses(standings: Sequence[Standing]) -> NDArray[np.float64]:
    """[instance, method]: the mean gap, plus a penalty for failures. NaN where there is nothing to compare."""
    methods = methods_of(standings)
    gaps, failed = np.full((2, len(standings), len(methods)), np.nan)
    for row, standing in enumerate(standings):
        if standing.infeasible:
            continue
        least, unit = standing.least_cost or 0.0, standing.reference or standing.least_cost or 1.0
        for column, method in enumerate(methods):
            if score := standing.scores.get(method):
                gaps[row, column] = 0 if score.mean_cost is None else (score.mean_cost - least) / unit
                failed[row, column] = 1 - score.feasible / len(score.runs)
    # The least difference between two shares of failures must outweigh any two differences in gap.
    least_step = np.diff(np.unique(failed[~np.isnan(failed)].round(_DECIMALS))).min(initial=1.0)
    penalty = (1 + 2 * np.nanmax(gaps, initial=0.0)) / least_step
    losses: NDArray[np.float64] = gaps.round(_DECIMALS) + penalty * failed
    return losses
