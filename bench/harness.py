"""Runs programs, times them, and prints the rows of the comparison."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
T = TypeVar("T")

BUILT = Path(__file__).parent / ".cache"
CORES = 2
# The settings of GODEBUG that keep mollify to one path of its inner loops.
WIDEST = ""
AVX2 = "cpu.avx512f=off"
PLAIN = "cpu.avx2=off"
_scratch = tempfile.TemporaryDirectory()
SCRATCH = Path(_scratch.name)
RESULT = SCRATCH / "result"


@dataclass
class Run:
    """What a program printed, and its wall-clock time."""

    output: str
    seconds: float


def run(program: str, *args: object, threads: int, godebug: str = "") -> Run:
    """Run one of the built programs."""
    start = time.perf_counter()
    done = subprocess.run(
        [BUILT / program, *map(str, args)],
        env={**os.environ, "GOMAXPROCS": str(threads), "GODEBUG": godebug},
        capture_output=True,
        text=True,
    )
    if done.returncode:
        sys.exit(f"{program} failed: {done.stderr}")
    return Run(done.stdout, time.perf_counter() - start)


@cache
def paths(plain: bool = False) -> dict[str, str]:
    """Return GODEBUG for each vector path that this processor has, by name, and for plain Go if asked."""
    settings = [AVX2, WIDEST, PLAIN] if plain else [AVX2, WIDEST]
    return {run("ours", "path", threads=1, godebug=setting).output.strip(): setting for setting in settings}


def wall_clock(program: str, *args: object, godebug: str = "") -> tuple[float, None]:
    """Time a whole command on all the cores."""
    return run(program, *args, threads=CORES, godebug=godebug).seconds, None


def peak_megabytes(program: str, *args: object) -> float:
    """Return a program's peak resident memory.

    A child inherits its parent's peak, so a bare Python process starts it.
    """
    script = (
        "import resource, subprocess as s, sys;"
        "s.run(sys.argv[1:], stdout=s.DEVNULL, stderr=s.DEVNULL, check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-S", "-c", script, str(BUILT / program), *map(str, args)]
    peak = int(subprocess.check_output(command, env={**os.environ, "GOMAXPROCS": str(CORES)}))
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def solve(program: str, *args: object, threads: int, godebug: str = "") -> tuple[float, Array]:
    """Run a program that prints its own time and writes raw doubles to its last argument."""
    return float(run(program, *args, RESULT, threads=threads, godebug=godebug).output), np.fromfile(RESULT)


def timed(work: Callable[[], T]) -> tuple[float, T]:
    """Return the seconds that work takes, and its result."""
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def best(*contenders: Callable[[], tuple[float, T]], rounds: int = 5) -> list[tuple[float, T]]:
    """Run the contenders in turn, so that they share any noise, and keep each one's best time."""
    results = [[contender() for contender in contenders] for _ in range(rounds)]
    return [min(column, key=lambda result: result[0]) for column in zip(*results, strict=True)]


def compare(
    case: str, peer: str, ours: tuple[float, Array], theirs: tuple[float, Array], limit: float
) -> None:
    """Print a row, once the two answers agree within limit times the largest of ours."""
    miss = float(np.max(np.abs(ours[1].ravel() - theirs[1].ravel())) / np.max(np.abs(ours[1])))
    if not miss <= limit:
        sys.exit(f"{case}: {peer} differs from mollify by {miss:.1e}")
    row(case, peer, ours[0], theirs[0], f"agree to {miss:.0e}")


def race(
    case: str,
    ours: Callable[..., tuple[float, Array]],
    peers: dict[str, Callable[[], tuple[float, Array]]],
    limit: float,
    plain: bool = False,
    rounds: int = 5,
) -> None:
    """Compare each peer with ours on each path. The argument godebug of ours chooses the path."""
    settings = paths(plain)
    contenders = [partial(ours, godebug=setting) for setting in settings.values()]
    results = best(*contenders, *peers.values(), rounds=rounds)
    for peer, theirs in zip(peers, results[len(settings) :], strict=True):
        for path, result in zip(settings, results[: len(settings)], strict=True):
            compare(f"{case}, {path}", peer, result, theirs, limit)


def row(case: str, peer: str, ours: float, theirs: float, note: str) -> None:
    """Print one row of the Markdown table."""
    print(f"| {case} | {ours:.3g} | {peer} | {theirs:.3g} | {theirs / ours:.1f} | {note} |", flush=True)
