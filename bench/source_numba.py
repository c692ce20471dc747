"""The weighted sum of kernels in numba, as a loop over each particle's window of nodes."""

import numba
import numpy as np
from harness import Array


def coefficients(m: int, k: int) -> tuple[float, ...]:
    """Return the kernel as a polynomial in the square of its argument, highest power first."""
    weight = np.polynomial.Polynomial([1, -1]) ** (k + 1)
    terms, powers = weight.coef.astype(float), np.arange(len(weight.coef))
    count = m // 2 + 1
    gram = [[np.sum(terms * 2 / (2 * (i + j + powers) + 1)) for j in range(count)] for i in range(count)]
    kernel = weight * np.polynomial.Polynomial(np.linalg.solve(gram, np.eye(count)[0]))
    return tuple(float(c) for c in kernel.coef[::-1])


@numba.njit(fastmath=True, inline="always")
def horner(poly: tuple[float, ...], square: float) -> float:
    """Evaluate the kernel. A tuple's length is known when compiling, so the loop unrolls."""
    value = 0.0
    for c in poly:
        value = value * square + c
    return value


@numba.njit(parallel=True, fastmath=True)
def source(xi: Array, w: Array, x: Array, epsilon: float, poly: tuple[float, ...], threads: int) -> Array:
    """Return the source at the ascending nodes x. Particles may come in any order."""
    partial = np.zeros((threads, len(x)))
    for thread in numba.prange(threads):
        out = partial[thread]
        for i in range(thread * len(xi) // threads, (thread + 1) * len(xi) // threads):
            at, weight = xi[i], w[i] / epsilon
            lo, hi = np.searchsorted(x, at - epsilon), np.searchsorted(x, at + epsilon)
            nodes, window = x[lo:hi], out[lo:hi]
            for j in range(len(nodes)):
                t = (nodes[j] - at) * (1 / epsilon)
                window[j] += weight * horner(poly, t * t)
    total: Array = partial.sum(axis=0)
    return total
