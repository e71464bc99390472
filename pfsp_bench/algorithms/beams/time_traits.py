"""What the guides of all beams need to know of the processing times."""

import numpy as np

from pfsp_bench.kernels.interface import Floats
from pfsp_bench.problem.shop import Ints


class TimeTraits:
    """The jobs' traits have mean 0 and spread 1."""

    def __init__(self, times: Ints) -> None:
        # What is left of the times once each machine's and each job's mean is taken out.
        rest = times - times.mean(axis=0)
        rest -= rest.mean(axis=1, keepdims=True)
        self.mean, self.scatter = float(times.mean()), max(float(rest.std()), 1e-3)
        self.lengths = times.sum(axis=1).astype(float)
        slope = (rest * np.linspace(-1, 1, times.shape[1])).sum(axis=1)
        self.length, self.unevenness = _standardised(self.lengths), _standardised(rest.std(axis=1))
        self.slope, self.lopsidedness = _standardised(slope), _standardised(abs(slope))


def _standardised(values: Floats) -> Floats:
    spread = values.std()
    return (values - values.mean()) / spread if spread > 1e-6 else 0 * values
