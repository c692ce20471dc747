"""Checks the page's scripts against the cells of unruly.go."""

import base64
import gzip
import html
import json
import os
import subprocess
import tempfile
from pathlib import Path

from playwright.sync_api import expect

from .cell import Cell, live_cells
from .reader import Reader, require

MOOD = {"label": "<i>mood</i>", "lo": 0, "step": 1, "steps": 5, "position": 0, "plays": False}
FRAME = {"label": "frame", "lo": -0.3, "step": 0.1, "steps": 20, "position": 0, "plays": True}
CELLS = [
    {"cell": "moods", "whole": False, "knobs": [MOOD]},
    {"cell": "counter", "whole": False, "knobs": [FRAME]},
    {"cell": "still", "whole": False, "knobs": [MOOD], "still": "it <b>fails</b>"},
]

# Passes a slider through several steps with no pause, as a quick drag does.
DRAG = """(slider, steps) => steps.forEach(step => {
  slider.value = step;
  slider.dispatchEvent(new Event("input"));
})"""


def program_script() -> str:
    """Compile unruly.go, and pack it as a book's program.js."""
    source = Path(__file__).with_suffix(".go")
    with tempfile.TemporaryDirectory() as scratch:
        wasm = Path(scratch, "unruly.wasm")
        command = ["go", "build", "-trimpath", "-tags", "book", "-o", str(wasm), str(source)]
        subprocess.run(command, env={**os.environ, "GOOS": "js", "GOARCH": "wasm"}, check=True)
        packed = gzip.compress(wasm.read_bytes(), compresslevel=1)
    go_root = subprocess.check_output(["go", "env", "GOROOT"], text=True).strip()
    program = {
        "runtime": Path(go_root, "lib/wasm/wasm_exec.js").read_text(),
        "wasm": base64.b64encode(packed).decode(),
        "files": {"data/greeting.txt": base64.b64encode("héllo".encode()).decode()},
    }
    return f"globalThis.mollifyProgram = {json.dumps(program)};"


def page_text() -> str:
    """Return a page that has the cells, each with the stored output "stored"."""
    head = '<!doctype html><meta charset="utf-8"><script src="_static/live/live.js"></script>'
    divs = [f'<div class="live" data-live="{html.escape(json.dumps(cell))}">stored</div>' for cell in CELLS]
    return head + "".join(divs)


def require_shown(cell: Cell, want: str, when: str) -> None:
    """Check all the text of a cell's outputs, once they have settled."""
    cell.settle()
    got = cell.stage.text_content()
    require(got == want, f"{when}, the cell shows {got!r} and not {want!r}")


def check_moods(cell: Cell) -> None:
    """Expect markup to stay text, and the sliders to outlive an error, an exit and a hang."""
    cell.press(0, "ArrowRight")
    require_shown(cell, "héllo\n<b>printed</b>name<b>tabled</b>", "with markup in its output")
    cell.press(0, "ArrowRight")
    require_shown(cell, "héllo\n<b>refused</b>", "after an error")
    cell.press(0, "ArrowRight")
    require_shown(cell, "stored", "after an exit")
    require("status 3" in (cell.status.text_content() or ""), "an exit is not explained")

    cell.sliders[0].press("ArrowRight")
    expect(cell.status).to_have_text("Computing…")
    cell.page.wait_for_timeout(1000)
    cell.page.clock.fast_forward("01:00")
    expect(cell.status).to_contain_text("Still computing")
    cell.sliders[0].press("ArrowRight")
    require_shown(cell, "héllo\ncalm\n", "after a hang")


def check_counter(cell: Cell) -> None:
    """Expect a drag to draw only its last step, and no frame to be drawn twice."""
    slider = cell.sliders[0]
    slider.evaluate(DRAG, [7, 6, 5, 4, 3])
    require_shown(cell, "step 3, draw 1", "after a drag")
    require(slider.get_attribute("aria-valuetext") == "0", "-0.3 + 3 × 0.1 is not spoken as 0")
    cell.play(0)
    require_shown(cell, "step 20, draw 18", "after playing")
    cell.play(0)
    require_shown(cell, "step 20, draw 18", "after playing again")

    cell.root.get_by_role("button", name="Play frame").press("Enter")
    cell.page.keyboard.press("Enter")
    paused_at = cell.positions()
    cell.page.wait_for_timeout(300)
    require(cell.positions() == paused_at, "Pause does not stop the animation")


def check(reader: Reader) -> None:
    """Run the cells with the built book's own scripts."""
    script = program_script()
    address = reader.address + "unruly.html"
    with reader.tab() as page:
        page.route(address, lambda route: route.fulfill(content_type="text/html", body=page_text()))
        page.route("**/program.js", lambda route: route.fulfill(content_type="text/javascript", body=script))
        page.clock.install()
        page.goto(address)
        moods, counter = live_cells(page)
        check_moods(moods)
        check_counter(counter)
        still = page.locator("div.live").last
        require("it <b>fails</b>" in still.inner_text(), "a still cell does not say why")
        require(page.locator("b, i").count() == 0, "a cell's text is taken for markup")
