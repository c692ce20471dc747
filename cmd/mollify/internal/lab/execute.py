"""Run the notebooks of a folder, and store their outputs.

Usage: execute.py FOLDER KERNEL_LOG
"""

import html
import os
import re
import shutil
import sys
import time
from pathlib import Path
from typing import IO, Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

CELL_TIMEOUT_SECONDS = 900


def save(path: Path, text: str) -> None:
    """Replace a file only once its new text is on disk."""
    path = path.resolve()
    temporary = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        with temporary.open("w", encoding="utf-8") as out:
            out.write(text)
            out.flush()
            os.fsync(out.fileno())
        if path.exists():
            shutil.copymode(path, temporary)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def describe(cell: NotebookNode) -> str:
    """Return a failed cell's code and what it printed, as plain text."""
    parts = [cell.source, "-" * 20]
    for output in cell.outputs:
        parts.append(output.get("text", ""))
        parts.extend(output.get("traceback", [output.get("evalue", "")]))
        # GoNB reports compile errors as HTML.
        page = output.get("data", {}).get("text/html", "")
        page = re.sub(r"(?s)<style.*?</style>|<[^>]+>", "", page)
        parts.extend(line.strip() for line in html.unescape(page).splitlines())
    return re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(filter(None, parts)))


def run(path: Path, kernel_log: IO[bytes]) -> NotebookNode:
    """Execute one notebook, or exit with the cell that failed."""
    try:
        notebook: NotebookNode = nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        sys.exit(f"{path.name} is not a notebook: {error}")
    started: dict[int, float] = {}
    seconds: list[float] = []

    def on_start(cell_index: int, **_: Any) -> None:
        started[cell_index] = time.monotonic()

    def on_end(cell_index: int, **_: Any) -> None:
        seconds.append(time.monotonic() - started[cell_index])

    client = NotebookClient(
        notebook,
        kernel_name="gonb",
        timeout=CELL_TIMEOUT_SECONDS,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
        on_cell_execute=on_start,
        on_cell_executed=on_end,
    )
    try:
        client.execute(stdout=kernel_log, stderr=kernel_log)
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        index = max(started, default=0)
        sys.exit(
            f"{path.name}: cell {index + 1} (code cell {len(started)}) failed with "
            f"{type(error).__name__}. The file is unchanged.\n\n" + describe(notebook.cells[index])
        )
    times = " ".join(f"{s:.1f}" for s in seconds)
    print(f"{path.name}: seconds per cell: {times}", flush=True)
    for cell in notebook.cells:
        if cell.cell_type == "code":  # a finished progress bar leaves an empty output
            cell.outputs = [o for o in cell.outputs if o.get("data") != {"text/html": ""}]
    return notebook


def main(folder: Path, log: Path) -> None:
    """Run the notebooks in the order of their names."""
    with log.open("wb") as kernel_log:
        for path in sorted(folder.glob("[!.]*.ipynb")):
            before = path.read_bytes()
            notebook = run(path, kernel_log)
            if path.read_bytes() != before:
                sys.exit(f"{path.name} was edited while it ran. The edit is kept.")
            save(path, nbformat.writes(notebook) + "\n")


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]), Path(sys.argv[2]))
    except OSError as failure:
        sys.exit(str(failure))
