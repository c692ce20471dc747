"""Shu and Osher's problem at equal error, and the hybrid's cost at ten times the size."""

import sys
from collections.abc import Callable
from functools import partial

import harness as h
import numpy as np
import shu_osher_sharpclaw
from harness import Array

CELLS = 800
ROUNDS = 3
REFERENCE_CELLS = 6400


def ours(cells: int, kind: str, end: float = 1.8, godebug: str = h.AVX2) -> tuple[float, Array]:
    """Return the seconds and the density of the hybrid, or of WENO everywhere."""
    return h.solve("ours", "shu-osher", cells, kind, end, threads=1, godebug=godebug)


def error(density: Array, reference: Array) -> float:
    """Return the mean error of the cell averages."""
    return float(np.mean(np.abs(density - reference.reshape(len(density), -1).mean(axis=1))))


def equal_error() -> None:
    """Compare the hybrid with SharpClaw, and with our own WENO on the same path."""
    reference = ours(REFERENCE_CELLS, "hybrid")[1]
    for characteristic, way in [(False, "components"), (True, "characteristics")]:
        peer = partial(shu_osher_sharpclaw.solve, characteristic=characteristic)
        against(f"SharpClaw, by {way}", peer, h.paths(plain=True), reference)
    for path, setting in h.paths(plain=True).items():
        against("WENO everywhere", partial(ours, kind="weno", godebug=setting), {path: setting}, reference)


def against(
    name: str, peer: Callable[[int], tuple[float, Array]], paths: dict[str, str], reference: Array
) -> None:
    """Print a row for each path, with the peer's time interpolated in logarithms to the hybrid's error."""
    hybrids = [partial(ours, CELLS, "hybrid", godebug=setting) for setting in paths.values()]
    *results, coarse, fine = h.best(*hybrids, partial(peer, CELLS), partial(peer, 2 * CELLS), rounds=ROUNDS)
    errors = [error(coarse[1], reference), error(fine[1], reference)]
    line = np.polyfit(np.log(errors), np.log([coarse[0], fine[0]]), 1)
    for path, (seconds, density) in zip(paths, results, strict=True):
        target = error(density, reference)
        if not errors[1] < target < 1.2 * errors[0]:
            sys.exit(f"{name}: its errors {errors} are too far from the hybrid's {target:.2e}")
        theirs = float(np.exp(np.polyval(line, np.log(target))))
        case = f"Shu-Osher, {CELLS} cells, error {target:.2e}, {path}"
        h.row(case, name, seconds, theirs, f"its error on {CELLS} cells: {errors[0]:.2e}")


def scaling() -> None:
    """Take the same number of steps on ten times the cells."""
    for cells in (8000, 80000):
        end = 1000 / cells / 5
        nanoseconds = 1e9 * ours(cells, "hybrid", end)[0]
        steps = int(h.solve("ours", "shu-osher-steps", cells, "hybrid", end, threads=1)[1][0])
        megabytes = h.peak_megabytes("ours", "shu-osher", cells, "hybrid", end, h.RESULT)
        note = f"{nanoseconds / cells / steps:.0f} ns per cell and step, {megabytes:.0f} MB"
        print(f"| Shu-Osher, {cells} cells, {steps} steps | {nanoseconds / 1e9:.3g} | | | | {note} |")
