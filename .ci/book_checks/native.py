"""The book's program built for this machine, and how far the browser's may differ from it."""

import csv
import json
import math
import os
import re
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import Any

from .pages import NOTEBOOKS

Output = dict[str, Any]

# The native program takes the plain Go loops, as the browser does. The vector loops round
# differently, which a near vacuum magnifies to 3e-7; the packages' tests compare those.
PLAIN_GO = {"GODEBUG": "cpu.avx2=off"}
# The two programs still round differently, in exp and wherever multiply-adds are fused. One
# rounding is 1e-16 of a value, a Chebyshev derivative on 300 points magnifies it by
# N² = 1e5, and 1e4 time steps add up at random to 100 times that.
TOLERANCE = 1e-9
# An error is a difference of solutions, and so has their rounding however small it is
# itself. The solutions of the course are of this size.
SOLUTION_SIZE = 1.0

NUMBER = re.compile(r"([-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")


class Native:
    """The native program, which answers the same questions as a page's."""

    def __init__(self, path: Path) -> None:
        self.process = subprocess.Popen(
            [path],
            cwd=NOTEBOOKS,
            env={**os.environ, **PLAIN_GO},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )

    def __enter__(self) -> "Native":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.communicate()

    def ask(self, question: dict[str, Any]) -> list[Output]:
        """Return the answer as the page's worker would: records, and the text between them."""
        assert self.process.stdin and self.process.stdout
        print(json.dumps(question), file=self.process.stdin, flush=True)
        answer: list[Output] = []
        printed = ""
        for line in self.process.stdout:
            text, mark, record = line.partition("\x1e")
            printed += text
            if not mark:
                continue
            if printed:
                answer.append({"kind": "text", "text": printed})
                printed = ""
            answer.append(json.loads(record))
            if answer[-1]["kind"] == "end":
                return answer[:-1]
        raise RuntimeError(f"the native program ended at {question}: {printed}")


def last_place(number: str) -> float:
    """Return the worth of a printed number's last digit. A whole number is taken as exact."""
    mantissa, _, exponent = number.partition("e")
    decimals = mantissa.partition(".")[2]
    if not decimals and not exponent:
        return 0.0
    return 10.0 ** (int(exponent or 0) - len(decimals))


def same_text(ours: str, theirs: str) -> bool:
    """Report whether two texts have the same words, and numbers that agree as far as they are printed."""
    our_parts = NUMBER.split(ours)
    their_parts = NUMBER.split(theirs)
    if our_parts[::2] != their_parts[::2]:
        return False
    for a, b in zip(our_parts[1::2], their_parts[1::2], strict=True):
        rounding = TOLERANCE * max(abs(float(b)), SOLUTION_SIZE)
        printing = min(last_place(a), last_place(b))
        if abs(float(a) - float(b)) > rounding + printing:
            return False
    return True


def columns(numbers: str) -> dict[tuple[str, str, str], list[float]]:
    """Split figure.CSV's text into the values of each panel, series and column."""
    header, *rows = csv.reader(numbers.splitlines())
    found = defaultdict(list)
    for panel, series, *values in rows:
        for name, value in zip(header[2:], values, strict=True):
            if value:
                found[panel, series, name].append(float(value))
    return found


def picture_gap(ours: Output, theirs: Output) -> float:
    """Return the largest difference between the numbers of two pictures, relative to their size."""
    our_columns = columns(ours["numbers"])
    their_columns = columns(theirs["numbers"])
    if len(our_columns) != len(their_columns):
        return math.inf
    shows_errors = "error" in theirs["alt"].lower()
    gap = 0.0
    for (our_name, a), (their_name, b) in zip(our_columns.items(), their_columns.items(), strict=True):
        if len(a) != len(b) or not all(map(same_text, our_name, their_name)):
            return math.inf
        size = max((abs(value) for value in b if math.isfinite(value)), default=0.0)
        if shows_errors or size == 0:
            size = max(size, SOLUTION_SIZE)
        for x, y in zip(a, b, strict=True):
            if math.isfinite(x) and math.isfinite(y):
                gap = max(gap, abs(x - y) / size)
            elif str(x) != str(y):
                return math.inf
    return gap


def answer_gap(ours: list[Output], theirs: list[Output]) -> float:
    """Return the largest gap between two answers' pictures."""
    our_pictures = [output for output in ours if output["kind"] == "picture"]
    their_pictures = [output for output in theirs if output["kind"] == "picture"]
    if len(our_pictures) != len(their_pictures):
        return math.inf
    return max(map(picture_gap, our_pictures, their_pictures), default=0.0)


def words(answer: list[Output]) -> str:
    """Return an answer's printed text, errors and tables."""
    return "".join(output.get("text", "") + output.get("html", "") for output in answer)
