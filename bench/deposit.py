"""Particles onto a periodic grid, beside finufft's spreader and Pylians."""

import sys
from functools import partial
from itertools import product

import finufft
import harness as h
import MAS_library
import numpy as np
from harness import CORES, SCRATCH, Array

COUNT = 4 * 10**6
GRIDS = {2: 512, 3: 128}
ROUNDS = 3


def particles(dimensions: int, clustered: bool) -> Array:
    """Return a row for each coordinate in the unit box, and one of weights."""
    rng = np.random.default_rng(1)
    points = rng.random((dimensions, COUNT))
    if clustered:
        centres = rng.random((dimensions, 20))
        points = (centres[:, rng.integers(20, size=COUNT)] + 0.02 * rng.normal(size=points.shape)) % 1
    return np.vstack([points, rng.random(COUNT)])


def spreader(data: Array, cells: int, width: int) -> tuple[float, Array]:
    """Time finufft's sort and spread, without its plan. Its strengths are complex."""
    shape = (cells,) * (len(data) - 1)
    plan = finufft.Plan(1, shape, eps=10.0 ** (1 - width), spreadinterponly=1, upsampfac=2, nthreads=1)
    angles = 2 * np.pi * data[:-1] - np.pi
    strengths = data[-1].astype(complex)

    def spread() -> Array:
        plan.setpts(*angles)
        return np.asarray(plan.execute(strengths).real)

    return h.timed(spread)


def pylians(data: Array, cells: int, scheme: str) -> tuple[float, None]:
    """Time one of Pylians' schemes, which work in single precision."""
    positions = np.ascontiguousarray(data[:-1].T, dtype=np.float32)
    weights = data[-1].astype(np.float32)
    grid = np.zeros((cells,) * (len(data) - 1), dtype=np.float32)
    return h.timed(lambda: MAS_library.MA(positions, grid, 1.0, scheme, W=weights))[0], None


def speed() -> None:
    """Time each path on one thread, and two threads against one."""
    path = SCRATCH / "points"
    for (dimensions, cells), clustered in product(GRIDS.items(), (False, True)):
        data = particles(dimensions, clustered)
        data.tofile(path)
        for width in (4, 8):
            ours = partial(h.solve, "ours", "deposit", dimensions, cells, width, path)
            vector, plain, both, theirs = h.best(
                partial(ours, threads=1, godebug=h.AVX2),
                partial(ours, threads=1, godebug=h.PLAIN),
                partial(ours, threads=CORES, godebug=h.AVX2),
                partial(spreader, data, cells, width),
                rounds=ROUNDS,
            )
            if not np.array_equal(vector[1], both[1]) or abs(vector[1].mean() / data[-1].sum() - 1) > 1e-12:
                sys.exit("the deposit depends on the threads, or has lost weight")
            case = f"Deposit, {cells}^{dimensions}, width {width}, {'clustered' if clustered else 'random'}"
            note = f"plain Go {theirs[0] / plain[0]:.1f}; {CORES} threads {vector[0] / both[0]:.2f} times one"
            h.row(case, "finufft", vector[0], theirs[0], note)
            if width == 4:
                for scheme in ("PCS", "CIC"):
                    seconds = h.best(partial(pylians, data, cells, scheme), rounds=ROUNDS)[0][0]
                    h.row(case, f"Pylians {scheme}", vector[0], seconds, "")


def memory() -> None:
    """Stream a hundred million rows through the command, onto 256³ cells."""
    path = SCRATCH / "rows.csv"
    np.savetxt(path, np.random.default_rng(1).random((10**6, 3)), fmt="%.4f", delimiter=",")
    block = path.read_bytes()
    with path.open("ab") as out:
        for _ in range(99):
            out.write(block)
    args = ("field", path, "--domain", "0,1,0,1,0,1", "--cells", 256, "--out", SCRATCH / "field.npy")
    seconds, megabytes = h.timed(lambda: h.peak_megabytes("mollify", *args))
    grid = 8 * 256**3 / 1e6
    print(
        f"| field, 1e8 rows, {CORES} threads | {seconds:.3g} | | | | {megabytes:.0f} MB, grid {grid:.0f} MB |"
    )
