"""The convex reformulation as the search sees it, with the margins that make pruning safe."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy import linalg

from pqcr_explore.model.arrays import Floats
from pqcr_explore.model.numbers import Number, float_below
from pqcr_explore.model.polynomial import degree
from pqcr_explore.relaxation.dual import EPSILON, Dual

_MOST_DOUBT = 1e-3


@dataclass(frozen=True, eq=False)
class Bowl:
    """f ≥ base + (z - mean)ᵀ inverse⁻¹ (z - mean) at every feasible point.

    `inverse` is zero in the row and column of the constant. A rise above `base` that the search
    computes in floats is at most a share `doubt` too large.
    """

    base: Fraction
    mean: Floats
    inverse: Floats
    doubt: float

    def bound(self, rise: float) -> float:
        """A valid bound for a node with this computed rise."""
        if rise == math.inf:
            return rise
        return float_below(self.base + Fraction(rise * (1 - self.doubt)))

    def most_rise(self, value: Number) -> float:
        """A node whose computed rise is larger holds no point with f ≤ `value`."""
        return -float_below(self.base - value) / (1 - self.doubt)


def make_bowl(dual: Dual, shift: float) -> Bowl:
    """Add `shift`·Σ(z² - 1), or as much more as it takes for the search to be accurate.

    The best g at the root is singular. A shift costs a little there and is won back at the leaves,
    and it bounds the condition number. docs/method.md derives the margins.
    """
    sdp, size = dual.sdp, dual.sdp.size
    largest = float(np.abs(dual.matrix[1:, 1:]).sum(axis=1).max(initial=0))
    largest = min(largest, float(np.linalg.norm(dual.matrix)))
    growth = 16 * (size + 16) * size * (degree(sdp.sets) + 1) ** 2 * EPSILON
    shift = max(shift * (1 if sdp.spin else 4), 1e-12 * largest, 1e-150)
    while True:
        hessian = dual.matrix[1:, 1:] + shift * np.eye(size - 1)
        inverse = linalg.cho_solve(linalg.cho_factor(hessian), np.eye(size - 1))
        doubt = growth * float(inverse.diagonal().max()) * (largest + shift)
        if doubt <= max(_MOST_DOUBT, 4 * growth):
            break
        shift *= max(2.0, doubt / _MOST_DOUBT)
    slope = dual.matrix[1:, 0] - (0 if sdp.spin else shift / 2)
    level = dual.matrix[0, 0] - (shift * (size - 1) if sdp.spin else 0)
    mean = -inverse @ slope
    mean -= inverse @ (hessian @ mean + slope)
    tilt, reach = hessian @ mean + slope, 1 + np.abs(mean)
    magnitude = reach @ np.abs(hessian) @ reach + np.abs(slope) @ reach + abs(level)
    error = dual.error + 2 * np.abs(tilt) @ reach + 16 * size * EPSILON * magnitude
    lowest = level + mean @ (tilt + slope)
    base = sdp.constant + Fraction(dual.offset) + Fraction(lowest) - Fraction(error)
    return Bowl(base, np.append(1.0, mean), np.pad((inverse + inverse.T) / 2, (1, 0)), doubt)
