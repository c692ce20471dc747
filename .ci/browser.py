"""Start `mollify lab` and use it in headless Chromium, as a reader would.

Usage: browser.py MOLLIFY [--sliders [PREFIX]] [--screenshots DIR]

GOPROXY is off throughout, so the kernel is never downloaded. With --sliders, which
needs an installed kernel, every notebook (whose name starts with PREFIX) is run, each
slider's redraw is timed, and each play button is pressed.
"""

import argparse
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from pathlib import Path

from playwright.sync_api import Locator, Page, expect, sync_playwright

CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

# Moves a slider, and resolves with the milliseconds until the picture has changed.
MOVE = """async ([slider, position]) => {
  const cell = slider.closest(".jp-Cell");
  const parts = () => [...cell.querySelectorAll(".jp-RenderedHTML > :is(img, pre, table)")];
  const shown = () => parts().map(part => part.outerHTML).join("");
  const before = shown(), start = performance.now();
  slider.value = position;
  slider.dispatchEvent(new Event("input"));
  while (!shown() || shown() === before) {
    if (performance.now() - start > 20000) throw new Error("the picture did not change");
    await new Promise(resolve => setTimeout(resolve, 2));
  }
  return performance.now() - start;
}"""


def require(condition: object, message: str) -> None:
    """Exit with the message unless the condition holds."""
    if not condition:
        sys.exit(f"browser check failed: {message}")


def refuses_without_token(origin: str) -> bool:
    """Report whether the server turns away a request that has no token."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        opener.open(f"{origin}/api/contents", timeout=10)
    except urllib.error.HTTPError as error:
        return error.code == 403
    return False


def processes_under(folder: str) -> list[str]:
    """List the processes that a lab started with this folder as its TMPDIR."""
    found = []
    for path in Path("/proc").glob("[0-9]*/environ"):
        try:
            if f"MOLLIFY_LAB={folder}".encode() in path.read_bytes():
                found.append(path.with_name("cmdline").read_text())
        except OSError:
            continue
    return found


def play(cell: Locator, button: Locator) -> None:
    """Play a slider that stands at its end: it must start over, redraw, and pause."""
    slider = button.locator("..").locator("input")
    picture = cell.locator(".jp-RenderedHTML > img").first
    last = picture.get_attribute("src") or ""
    button.click()
    expect(picture).not_to_have_attribute("src", last)
    expect(button).to_have_text("Pause")
    button.click()
    expect(button).to_have_text("Play")
    require(slider.input_value() != slider.get_attribute("max"), "Play left its slider behind")


def move_sliders(page: Page, notebook: Path, screenshots: Path | None) -> None:
    """Run the open notebook, and take each of its sliders to both ends."""
    code = [c for c in json.loads(notebook.read_text())["cells"] if c["cell_type"] == "code"]
    panel = page.locator(".jp-NotebookPanel:not(.lm-mod-hidden)")
    # A GoNB kernel that has not yet run a cell may show as Unknown.
    expect(page.get_by_text(re.compile(r"Go \(gonb\) \| (Idle|Unknown)"))).to_be_visible()
    page.wait_for_timeout(2000)
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_role("menuitem", name="Run All Cells", exact=True).click()
    cells = panel.locator(".jp-CodeCell")
    for index, source in enumerate(code):
        if "nb.Explore" not in "".join(source["source"]):
            continue
        cell = cells.nth(index)
        cell.scroll_into_view_if_needed()
        done = cell.get_by_role("button", name="Done", exact=True)
        expect(done).to_be_enabled()
        done.scroll_into_view_if_needed()
        page.wait_for_timeout(500)
        times = []
        for slider in cell.locator("input[type=range]").element_handles():
            for end in ("min", "max"):
                if slider.get_attribute(end) != slider.input_value():
                    times.append(page.evaluate(MOVE, [slider, slider.get_attribute(end)]))
        print(f"{notebook.name}, code cell {index + 1}: redraws in", *(f"{t:.0f}" for t in times), "ms")
        for button in cell.locator("button[name=play]").all():
            play(cell, button)
        if screenshots:
            page.screenshot(path=screenshots / f"{notebook.stem}-{index + 1}.png")
        done.click()
    page.wait_for_timeout(500)
    expect(cells.last.locator(".jp-InputPrompt")).to_have_text(f"[{len(code)}]:")
    require(panel.locator("[data-mime-type='application/vnd.jupyter.error']").count() == 0, "error")


def read_course(url: str, course: Path, sliders: str | None, screenshots: Path | None) -> None:
    """Open notebook 1 and look for its heading, formulas and pictures."""
    expect.set_options(timeout=90_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
            args=CHROMIUM_FLAGS,
        )
        page = browser.new_page(viewport={"width": 1400, "height": 1100})
        page.goto(url)
        expect(page.locator(".jp-Notebook h1")).to_contain_text("Particles as sources")
        expect(page.locator(".jp-Notebook mjx-container").first).to_be_attached()
        expect(page.locator(".jp-RenderedImage img").first).to_be_attached()
        if screenshots:
            page.wait_for_timeout(2000)
            page.screenshot(path=screenshots / "first-page.png")
        notebooks = sorted(course.glob(f"notebooks/{sliders}*.ipynb")) if sliders else []
        require(notebooks or not sliders, f"no notebook starts with {sliders}")
        for notebook in notebooks:
            page.goto(f"{url.split('/lab/')[0]}/lab/tree/notebooks/{notebook.name}?reset")
            move_sliders(page, notebook, screenshots)
            page.keyboard.press("Control+s")
        browser.close()


def main() -> None:
    """Check the server, the page, and a clean stop."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mollify")
    parser.add_argument("--sliders", nargs="?", const="[0-9]", metavar="PREFIX")
    parser.add_argument("--screenshots", type=Path)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        course = Path(folder, "my course")
        lab = subprocess.Popen(
            [args.mollify, "lab", str(course), "--no-browser"],
            env={**os.environ, "GOPROXY": "off", "TMPDIR": folder},
            stdout=subprocess.PIPE,
            text=True,
        )
        try:
            start = time.monotonic()
            url = lab.stdout.readline().strip() if lab.stdout else ""
            require(url.startswith("http://127.0.0.1:"), "mollify lab gave no loopback address")
            print(f"the lab was up after {time.monotonic() - start:.1f} s")
            require(refuses_without_token(url.split("/lab/")[0]), "the server needs no token")
            read_course(url, course, args.sliders, args.screenshots)
        finally:
            lab.send_signal(signal.SIGINT)
            status = lab.wait(timeout=30)
        require(status == 0, f"Ctrl-C gave status {status}")
        time.sleep(0.5)
        require(not processes_under(folder), f"still running: {processes_under(folder)}")
    print("browser check passed")


if __name__ == "__main__":
    main()
