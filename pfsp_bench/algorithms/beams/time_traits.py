"""What the guides of all beams, and `auto`, need to know of the processing times."""

from functools import cached_property

import numpy as np

from pfsp_bench.kernels.interface import Floats
from pfsp_bench.problem.shop import Ints


class TimeTraits:
    """The jobs' traits have mean 0 and spread 1."""

    def __init__(self, times: Ints) -> None:
        self.times = times
        # What is left of the times once each machine's and each job's mean is taken out.
        rest = times - times.mean(axis=0)
        rest -= rest.mean(axis=1, keepdims=True)
        self.mean, self.scatter = float(times.mean()), max(float(rest.std()), 1e-3)
        self.lengths = times.sum(axis=1).astype(float)
        slope = (rest * np.linspace(-1, 1, times.shape[1])).sum(axis=1)
        self.length, self.unevenness = _standardised(self.lengths), _standardised(rest.std(axis=1))
        self.slope, self.lopsidedness = _standardised(slope), _standardised(abs(slope))

    @cached_property
    def jobs_differ_in_size(self) -> bool:
        """Whether a job's times are correlated. Beam search then does badly, and insertion well."""
        centred = self.times - self.times.mean(axis=0)
        by_job = self.times.shape[1] * centred.mean(axis=1).var()
        return bool(by_job > 4 * centred.var())  # they are equal if the times are independent

    @cached_property
    def is_irregular(self) -> bool:
        """Whether jobs differ in size, or a few operations dwarf the rest. The path guide errs."""
        squares = (self.times - self.times.mean(axis=0)) ** 2
        has_long_tail = (squares**2).mean() > 12 * squares.mean() ** 2  # uniform 1.8, exponential 9
        return bool(has_long_tail) or self.jobs_differ_in_size


def _standardised(values: Floats) -> Floats:
    spread = values.std()
    return (values - values.mean()) / spread if spread > 1e-6 else 0 * values
