"""A route's coefficients in the rows, and its reduced cost."""

from typing import Any, NamedTuple

from numba.cpython.unsafe.numbers import trailing_zeros

from hvrpcr.compiled import inlined, kernel

# Row families.
VEHICLES = 0  # counts routes of some types
ENTRIES = 1  # counts arcs into a set of customers
SUBSET = 2  # counts every second visit to a set, and forgets an odd visit on leaving its memory

BITS = 64  # in a word


class Penalties(NamedTuple):
    """The subset rows whose dual is not zero, one bit each, the largest amount first."""

    member: Any  # [node, word]
    memory: Any  # [node, word]
    amount: Any  # [bit]


@inlined
def penalty_of(amount: Any, word: int, bits: int) -> float:
    total = 0.0
    while bits:
        total += amount[word * BITS + trailing_zeros(bits)]
        bits &= bits - 1
    return total


@kernel
def fill_coefficients(stops: Any, types: Any, family: Any, member: Any, memory: Any, out: Any) -> None:
    for column in range(len(types)):
        for row in range(len(family)):
            if family[row] == VEHICLES:
                out[column, row] = member[row, types[column]]
                continue
            count, inside, odd = 0, False, False
            for place in range(stops.shape[1]):
                stop = stops[column, place]
                if stop == 0:
                    break
                if family[row] == ENTRIES:
                    count += member[row, stop] and not inside
                    inside = member[row, stop]
                elif member[row, stop]:
                    count += odd
                    odd = not odd
                elif not memory[row, stop]:
                    odd = False
            out[column, row] = count


@kernel
def subtract_duals(stops: Any, types: Any, credits: Any, penalties: Penalties, reduced: Any) -> None:
    """Take each route's arc credits off `reduced`, and add its subset-row penalties."""
    for column in range(len(reduced)):
        credit = credits[types[column] if len(credits) > 1 else 0]
        total, previous, length = reduced[column], 0, 0
        while stops[column, length]:
            total -= credit[previous, stops[column, length]]
            previous = stops[column, length]
            length += 1
        total -= credit[previous, 0]
        for word in range(penalties.member.shape[1]):
            state = 0
            for place in range(length):
                stop = stops[column, place]
                state &= penalties.memory[stop, word]
                total += penalty_of(penalties.amount, word, state & penalties.member[stop, word])
                state ^= penalties.member[stop, word]
        reduced[column] = total
