"""The filtered RK3 Burgers solver in NumPy, on dense matrices."""

import math
import time

import numpy as np
from harness import Array


def solve(sources: Array, end: float, strength: float) -> tuple[float, Array]:
    """Solve for each row of sources at once. Return the seconds spent stepping, and u."""
    n = sources.shape[1] - 1
    j = np.arange(n + 1)
    x = 1 - np.cos(np.pi * j / n)
    ends = np.where(j % n == 0, 0.5, 1.0)
    weights = ends * (-1.0) ** j
    derivative = np.outer(1 / weights, weights) / (x[:, None] - x + np.eye(n + 1))
    derivative -= np.diag(derivative.sum(axis=1))
    steps = math.ceil(end * n * n / 16)
    dt = end / steps
    sigma = np.exp(-strength * 52 * math.log(2) * dt / (0.5 / n**2) * (j / n) ** 12)
    cosines = np.cos(np.pi * (np.outer(j, j) % (2 * n)) / n) * ends
    smooth = (cosines * sigma) @ cosines * (2 / n)

    # Zero first rows keep the inflow value at 0, and the factors go into the matrices.
    push = dt * sources
    derivative[0], smooth[0], push[:, 0] = 0, 0, 0
    slope, smooth = np.ascontiguousarray(-0.5 * dt * derivative.T), np.ascontiguousarray(smooth.T)
    u = np.tile(x, (len(sources), 1))
    start = time.perf_counter()
    for _ in range(steps):
        v = u + push + (u * u) @ slope
        v = 0.75 * u + 0.25 * (v + push + (v * v) @ slope)
        u = (u / 3 + (2 / 3) * (v + push + (v * v) @ slope)) @ smooth
    return time.perf_counter() - start, u
