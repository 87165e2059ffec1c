"""An LCP in floats with its bounds as they are, for block pivots and the interior guess."""

import numpy as np

from lcpsolve.lcp.principal_blocks import principal_blocks
from lcpsolve.model.numbers import Array, floats
from lcpsolve.model.problems import LCP
from lcpsolve.verify.linear import nearest_to_zero


class Box:
    """`start` is the point of the box nearest to zero, and `scale` the size of w there."""

    def __init__(self, lcp: LCP) -> None:
        self.M, self.q = principal_blocks(lcp.M), floats(lcp.q)
        self.lower, self.upper = floats(lcp.lower), floats(lcp.upper)
        self.start = nearest_to_zero(self.lower, self.upper)
        self.scale = float(abs(self.slack(self.start)).max())

    def slack(self, z: Array) -> Array:
        return np.asarray(self.M.times(z) + self.q)

    def clipped(self, z: Array) -> Array:
        return np.asarray(np.minimum(np.maximum(z, self.lower), self.upper))
