"""Numbers of any type and layout, as 64-bit floats."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

# A view can claim far more entries than memory holds.
MOST_ENTRIES = 20_000**2


def floats(values: Any, name: str, masked: float = math.nan) -> Floats:
    """A copy. Durations become seconds."""
    try:
        array = np.asanyarray(list(values) if _is_one_shot(values) else values)
    except (ValueError, TypeError) as error:
        raise ValueError(f"{name} must be numbers, in rows of one length") from error
    if array.size > MOST_ENTRIES:
        raise ValueError(f"{name} has {array.size} entries, more than the limit of {MOST_ENTRIES}")
    mask = array.mask if isinstance(array, np.ma.MaskedArray) else np.ma.nomask
    array = np.asarray(array)
    if array.dtype.names:
        return np.stack([floats(array[field], name) for field in array.dtype.names], axis=-1)
    if array.dtype.kind == "m":
        array = array / np.timedelta64(1, "s")
    if array.dtype.kind not in "biufO" or (array.dtype.kind == "O" and any(map(_is_not_real, array.flat))):
        raise ValueError(f"{name} must be real numbers, but has {_example(array)}")
    try:
        with np.errstate(over="raise"):
            result = np.array(array, dtype=np.float64, order="C")
    except (ValueError, TypeError, ArithmeticError) as error:
        raise ValueError(f"{name} must be real numbers: {error}") from error
    if mask is not np.ma.nomask:
        result[mask] = masked
    return result


def is_square(array: Floats) -> bool:
    return array.ndim == 2 and array.shape[0] == array.shape[1]


def _is_one_shot(values: Any) -> bool:
    """Such as a generator or a dictionary's values, which numpy takes for one object."""
    return hasattr(values, "__iter__") and not hasattr(values, "__getitem__") and not isinstance(values, set)


def _is_not_real(value: object) -> bool:
    return isinstance(value, str | bytes | complex)


def _example(array: NDArray[Any]) -> str:
    wrong = next(filter(_is_not_real, array.flat), None)
    return f"the type {array.dtype}" if wrong is None else f"'{wrong!s:.40}'"
