"""Time mollify beside its peers. Run it through bench/run."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import burgers_numpy
import deposit
import griddata
import harness as h
import numba
import numpy as np
import psic_numba
import shu_osher
import source_numba
from harness import CORES, SCRATCH, Array
from threadpoolctl import threadpool_info, threadpool_limits


def burgers_sources(n: int, count: int) -> Path:
    """Write the sources of m = 5, 9, 13, 17, flipped and then as printed; keep the first count."""
    path = SCRATCH / f"sources-{n}-{count}"
    h.solve("ours", "sources", n, threads=CORES)[1][: count * (n + 1)].tofile(path)
    return path


def solver() -> None:
    """Burgers solves on one core, alone and as sweeps of eight."""
    alone = [(n, 1, 2.0) for n in (100, 200, 300, 400, 500, 499, 257)] + [(4096, 1, 0.005)]
    sweeps = [(n, 8, 2.0) for n in (100, 300, 500)]
    for n, count, end in alone + sweeps:
        args = (n, end, 1, count, burgers_sources(n, count))
        h.race(
            f"Burgers, N = {n}, t = {end:g}, {count} solve{'s' * (count > 1)}, 1 thread",
            partial(h.solve, "ours", "burgers", *args, threads=1),
            {"C on FFTW, 1 thread": partial(h.solve, "burgers_fftw", *args, threads=1)},
            1e-8,
            plain=n < 4096 and count == 1,
            rounds=25 if n <= 200 else 5,  # a run of milliseconds needs more tries to escape the noise
        )


def dense() -> None:
    """One Burgers solve against a dense matrix of derivatives."""
    sources = burgers_sources(500, 1)
    with threadpool_limits(1):
        h.race(
            "Burgers, N = 500, t = 2, 1 solve, 1 thread",
            partial(h.solve, "ours", "burgers", 500, 2, 1, 1, sources, threads=1),
            {"NumPy, 1 thread": partial(burgers_numpy.solve, np.fromfile(sources).reshape(1, -1), 2, 1)},
            1e-8,
            rounds=1,
        )


def reproduce() -> None:
    """The whole command against the 80 Burgers solves alone."""

    def eighty() -> tuple[float, None]:
        seconds = 0.0
        for n in (100, 200, 300, 400, 500):
            rows = np.fromfile(burgers_sources(n, 8)).reshape(8, -1)
            for strength, sources in [(1, rows), (0.1, rows[:4]), (0.01, rows[:4])]:
                for source in sources:
                    source.tofile(SCRATCH / "one")
                    seconds += h.solve("burgers_fftw", n, 2, strength, 1, SCRATCH / "one", threads=1)[0]
        return seconds, None

    args = ("mollify", "reproduce", "--out", SCRATCH / "results")
    contenders = [partial(h.wall_clock, *args, godebug=setting) for setting in h.paths().values()]
    *ours, fftw = h.best(*contenders, eighty, rounds=3)
    note = f"{h.peak_megabytes(*args):.0f} MB"
    for path, (seconds, _) in zip(h.paths(), ours, strict=True):
        case = f"All of reproduce, {CORES} threads, {path}"
        h.row(case, "FFTW's 80 solves, 1 thread", seconds, fftw[0], note)


def source() -> None:
    """Weighted particles of the paper's cloud, summed on Chebyshev nodes."""
    numba.set_num_threads(CORES)
    poly, path = source_numba.coefficients(7, 4), SCRATCH / "particles"
    for count, n, shuffled in [
        (5, 2048, False),
        (6, 2048, False),
        (7, 2048, False),
        (7, 2048, True),
        (6, 32768, False),
    ]:
        xi = 0.3 * np.sin(np.pi * np.linspace(-0.5, 0.5, 10**count))
        w = 3 * np.cos(5 * np.pi * xi) * np.gradient(xi)
        if shuffled:
            order = np.random.default_rng(1).permutation(len(xi))
            xi, w = xi[order], w[order]
        np.concatenate([xi, w]).tofile(path)
        x: Array = -np.cos(np.pi * np.arange(n + 1) / n)
        peer = partial(h.timed, partial(source_numba.source, xi, w, x, 0.066, poly, CORES))
        particles = f"1e{count} {'shuffled' if shuffled else 'sorted'} particles"
        for mode, slices in [("copy", "copied"), ("share", "shared")]:
            args = ("ours", "source", n, path, mode)
            megabytes = h.peak_megabytes(*args, h.RESULT)
            h.race(
                f"Source, {particles}, {slices}, {n + 1} nodes, {CORES} threads ({megabytes:.0f} MB)",
                partial(h.solve, *args, threads=CORES),
                {f"numba, {CORES} threads": peer},
                1e-9,
            )


def reader() -> None:
    """The whole regularize command on ten million rows, against only reading them."""
    rng, path = np.random.default_rng(1), SCRATCH / "rows.csv"
    x = rng.uniform(2, 5, 10**7)
    np.savetxt(
        path, np.column_stack([x, np.sin(x)]), fmt="%.17g", delimiter=",", header="x,value", comments=""
    )
    for kind, flags in [("values", ()), ("weights", ("--weights",))]:
        args = ("regularize", path, *flags)
        ours, theirs = h.best(
            partial(h.wall_clock, "mollify", *args, godebug=h.AVX2),
            lambda: (h.timed(lambda: np.loadtxt(path, delimiter=",", skiprows=1))[0], None),
            rounds=3,
        )
        case = f"regularize, 1e7 unsorted rows of {kind}, {CORES} threads"
        note = f"{h.peak_megabytes('mollify', *args):.0f} MB"
        h.row(case, "numpy.loadtxt alone, 1 thread", ours[0], theirs[0], note)


def psic() -> None:
    """A dusty sound wave, for 50 steps on one core."""
    poly = source_numba.coefficients(5, 4)
    for cells, count in [(1000, 10**5), (1000, 10**6), (1000, 4000), (10000, 40000)]:
        h.race(
            f"psic, {cells} cells, {count} particles, 1 thread",
            partial(h.solve, "ours", "psic", cells, count, 50, threads=1),
            {"numba, 1 thread": partial(h.timed, partial(psic_numba.solve, cells, count, 50, poly))},
            1e-9,
            plain=True,
            rounds=3,
        )


def hybrid() -> None:
    """Shu and Osher's problem on one core."""
    shu_osher.equal_error()
    shu_osher.scaling()


def field() -> None:
    """Weights onto a grid, and values from scattered points."""
    deposit.speed()
    griddata.scattered()
    deposit.memory()


def main() -> None:
    """Run the named comparisons, or all of them."""
    known: dict[str, Callable[[], None]] = {
        f.__name__: f for f in (solver, dense, reproduce, source, reader, psic, hybrid, field)
    }
    parts = sys.argv[1:] or list(known)
    known["paths"] = solver  # which measures every path
    if unknown := set(parts) - set(known):
        sys.exit(f"no comparison is called {', '.join(unknown)}: choose from {', '.join(known)}")
    blas = ", ".join(f"{i['internal_api']} on {i.get('architecture')}" for i in threadpool_info())
    print(f"mollify runs on {' and '.join(h.paths())}; NumPy uses {blas}.\n")
    print("| Case | mollify (s) | Peer | Peer (s) | Peer / mollify | Note |\n|---|--:|---|--:|--:|---|")
    for name in parts:
        known[name]()


if __name__ == "__main__":
    main()
