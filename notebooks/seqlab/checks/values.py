"""A result of any form, turned into something that can be compared."""

import math
from typing import Any

import numpy as np

from seqlab.checks.literals import brief

SEQUENCES = (list, tuple, np.ndarray)
NUMBERS = (int, float, np.number, np.bool_)
_HUGE = 20_000  # cells, past which an array is known by its sum


def as_numbers(value: Any) -> np.ndarray | None:
    """The value as an array of floats, if it is a number or a regular table of numbers."""
    try:
        array = np.asarray(value)
    except (ValueError, OverflowError):
        return None
    return array.astype(float, copy=False) if array.dtype.kind in "biuf" else None


def rounded(value: Any, floor: float) -> Any:
    if isinstance(value, NUMBERS):
        # Scaled by π, a round number never sits on the edge between two roundings.
        return f"{float(value) * math.pi:.5e}" if not abs(float(value)) <= floor else "0"
    if isinstance(value, dict):
        return sorted(([rounded(half, floor) for half in pair] for pair in value.items()), key=repr)
    if isinstance(value, set):
        return sorted((rounded(item, floor) for item in value), key=repr)
    if isinstance(value, np.ndarray) and max([value.size, *value.shape]) > _HUGE:
        return [value.shape, rounded(np.abs(value.astype(float)).sum(), floor)]
    if isinstance(value, SEQUENCES):
        items = value.tolist() if isinstance(value, np.ndarray) else value
        return [rounded(item, floor) for item in items]
    return repr(value)


def hashable(item: Any) -> Any:
    if isinstance(item, dict | set):
        return brief(item)
    return tuple(map(hashable, item)) if isinstance(item, SEQUENCES) else item


def is_index(value: Any, size: int) -> bool:
    return isinstance(value, int | np.integer) and 0 <= int(value) < size
