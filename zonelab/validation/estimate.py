"""A measured mean beside its theoretical value."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log, sqrt
from statistics import fmean, stdev

# Successive waits are correlated, so the error is judged from the means of long batches.
BATCHES = 20
# Student's t with 19 degrees of freedom. The wider one keeps a table of many rows from failing by chance.
T_95, T_99_9 = 2.093, 3.883


@dataclass(frozen=True)
class Comparison:
    case: str
    quantity: str
    theory: float
    measured: float
    standard_error: float

    @classmethod
    def of(cls, case: str, quantity: str, theory: float, samples: Sequence[float]) -> "Comparison":
        """`samples` are in order of time."""
        size = len(samples) // BATCHES
        means = [fmean(samples[batch * size : (batch + 1) * size]) for batch in range(BATCHES)]
        return cls(case, quantity, theory, fmean(means), stdev(means) / sqrt(BATCHES))

    @property
    def margin(self) -> float:
        """Half the width of the 95% confidence interval."""
        return T_95 * self.standard_error

    @property
    def agrees(self) -> bool:
        """On a logarithmic scale, since a run with few long waits understates its own error too."""
        if self.measured <= 0:
            return self.measured == self.theory
        return abs(log(self.measured / self.theory)) <= T_99_9 * self.standard_error / self.measured
