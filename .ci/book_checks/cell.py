"""A live cell on an open page, worked as a reader would."""

import json
from typing import Any

from playwright.sync_api import Locator, Page

# Starts a stopwatch at the cell's next input event, and stops it when the cell is no longer busy.
TIME_REDRAW = """cell => {
  const stage = cell.querySelector(".live-stage");
  window.redrawTime = new Promise(resolve => cell.addEventListener("input", event => {
    const done = () => stage.ariaBusy === "false" && resolve((performance.now() - event.timeStamp) / 1000);
    new MutationObserver(done).observe(stage, {attributeFilter: ["aria-busy"]});
  }, {once: true, capture: true}));
}"""

# Notes the pictures that the cell shows from here on, each time that they are replaced.
RECORD_FRAMES = """stage => {
  window.recorder?.disconnect();
  window.shownFrames = [];
  const note = () => shownFrames.push([...stage.querySelectorAll("img")].map(image => image.src).join());
  window.recorder = new MutationObserver(note);
  recorder.observe(stage, {childList: true});
}"""


class Cell:
    """The controls and outputs of one div.live."""

    def __init__(self, root: Locator) -> None:
        self.root = root
        self.page = root.page
        self.data: dict[str, Any] = json.loads(root.get_attribute("data-live") or "")
        self.name: str = self.data["cell"]
        self.sliders = root.get_by_role("slider").all()
        self.stage = root.locator(".live-stage")
        self.status = root.get_by_role("status")

    def positions(self) -> list[int]:
        """Return the step that each slider is at."""
        return [int(slider.input_value()) for slider in self.sliders]

    def pictures(self) -> list[str]:
        """Return the address of each picture on show. A live one's holds the whole PNG."""
        return list(self.stage.locator("img").evaluate_all("images => images.map(image => image.src)"))

    def settle(self) -> None:
        """Wait until the outputs have caught up with the sliders."""
        self.page.wait_for_function("stage => stage.ariaBusy !== 'true'", arg=self.stage.element_handle())

    def press(self, index: int, key: str) -> float:
        """Move a slider with a key, and return the seconds until the redraw is on show."""
        before = self.positions()
        self.root.evaluate(TIME_REDRAW)
        self.sliders[index].press(key)
        if self.positions() == before:
            raise RuntimeError(f"{self.name}: the key {key} does not move slider {index}")
        self.settle()
        return float(self.page.evaluate("redrawTime"))

    def far_end(self, index: int) -> str:
        """Return the key that takes a slider to an end where it is not."""
        return "End" if self.positions()[index] == 0 else "Home"

    def reset(self) -> None:
        """Press Reset, and wait for its redraw."""
        self.root.get_by_role("button", name="Reset").press("Enter")
        self.settle()

    def record_frames(self) -> None:
        """Start to count what the cell shows."""
        self.stage.evaluate(RECORD_FRAMES)

    def distinct_frames(self) -> int:
        """Return how many different pictures were shown since record_frames."""
        return int(self.page.evaluate("new Set(shownFrames).size"))

    def play(self, index: int) -> None:
        """Press a slider's play button, and wait until it stops by itself."""
        button = self.root.locator(".live-knob").nth(index).get_by_role("button")
        button.press("Enter")
        self.page.wait_for_function("button => button.textContent === 'Play'", arg=button.element_handle())


def live_cells(page: Page) -> list[Cell]:
    """List the cells of a page that have controls."""
    return [Cell(root) for root in page.locator("div.live:has(.live-controls)").all()]
