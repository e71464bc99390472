from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

def has_avx2() -> bool: ...

class Evaluator:
    def __init__(self, times: NDArray[np.int64]) -> None: ...
    def makespans(self, orders: NDArray[np.int64], out: NDArray[np.int64]) -> None: ...

def hybrid(
    times: NDArray[np.int64],
    watch: object,
    first: Sequence[int],
    seed: int,
    *,
    size: int,
    cooling: float,
    patience: int,
) -> None: ...
