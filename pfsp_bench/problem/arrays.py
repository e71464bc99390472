"""From arrays of Python or NumPy numbers to exact ticks."""

from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pfsp_bench.errors import InputError
from pfsp_bench.problem import units


def exact_times(times: ArrayLike) -> tuple[NDArray[Any], int]:
    """A (jobs, machines) array in ticks, and how many decimal places a tick has."""
    try:
        array = np.asarray(times)
    except ValueError:
        raise InputError("the rows of times differ in length") from None
    if array.ndim != 2 or array.size == 0:
        raise InputError(f"times must be a (jobs, machines) array, not one of shape {array.shape}")
    if array.dtype.kind in "iu" and array.min() >= 0:
        return array, 0
    if array.dtype.kind == "f" and not isinstance(times, np.ndarray):
        array = np.asarray(times, object)  # large integers must not pass through floats

    numbers: dict[Any, Decimal] = {}
    for index, value in enumerate(array.flat):
        if not isinstance(value, int | float | Decimal | np.integer | np.floating):
            raise _bad_time(array, index, "not a number")
        if value not in numbers:
            number = numbers[value] = Decimal(int(value) if isinstance(value, int) else str(value))
            if not number.is_finite() or number < 0:
                raise _bad_time(array, index, "negative" if number.is_finite() else "not finite")
    ticks, decimals = units.common_ticks(numbers.values())
    ticks_of = dict(zip(numbers, ticks, strict=True))
    flat = np.array([ticks_of[value] for value in array.flat], object)
    return flat.reshape(array.shape), decimals


def _bad_time(array: NDArray[Any], index: int, cause: str) -> InputError:
    job, machine = divmod(index, array.shape[1])
    return InputError(f"times[{job}, {machine}] is {cause}: {array[job, machine]}")


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """A copy on immutable memory, which not even `setflags` can make writeable."""
    return np.frombuffer(array.tobytes(), array.dtype).reshape(array.shape)
