"""Exit with a reason unless the gonb kernel reports a panicking cell as a failure."""

import subprocess
import sys
from typing import Any

from jupyter_client.manager import start_new_kernel

# The message is in two parts, so that a compile error cannot quote it.
CELL = '%%\npanic("on " + "purpose")'


def main() -> None:
    """Run the cell in a new kernel."""
    messages: list[Any] = []
    manager, client = start_new_kernel(
        kernel_name="gonb", stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    try:
        reply = client.execute_interactive(CELL, output_hook=messages.append, timeout=180)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    if "on purpose" not in str(messages):
        sys.exit("it cannot run a cell")
    if reply["content"]["status"] != "error":
        sys.exit("it reports a cell that panics as a success")


if __name__ == "__main__":
    try:
        main()
    except (OSError, RuntimeError) as failure:
        sys.exit(f"it does not answer: {failure}")
