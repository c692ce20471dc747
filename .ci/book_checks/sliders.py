"""Moves every slider of the course, and plays every animation."""

import statistics
import time
from dataclasses import dataclass, field
from pathlib import Path

from .cell import Cell, live_cells
from .native import TOLERANCE, Native, Output, answer_gap, same_text, words
from .reader import PHONE, Reader, require

PNG_ADDRESS = "data:image/png;base64,"


@dataclass
class Findings:
    """What is measured along the way."""

    loads: list[float] = field(default_factory=list)  # seconds for a page's first redraw
    redraws: list[float] = field(default_factory=list)  # and for every other
    gaps: list[float] = field(default_factory=list)  # between the browser's numbers and the native ones


def from_explore(answer: list[Output]) -> list[Output]:
    """Drop what comes before the drawing, which a parked cell shows only once."""
    kinds = [output["kind"] for output in answer]
    return answer[kinds.index("explore") :] if "explore" in kinds else answer


def compare(cell: Cell, native: Native) -> float:
    """Check what the cell shows against the native program, and return the gap between their numbers."""
    question = {"cell": cell.name, "positions": cell.positions(), "whole": cell.data["whole"]}
    where = f"{cell.name} at {question['positions']}"
    # The page asks for no numbers, so its program is asked again, and has to give the same picture.
    question["numbers"] = True
    ours = cell.page.evaluate("question => mollifyRunner.ask(question)", question)
    theirs = native.ask(question)
    pictures = cell.pictures()
    text = cell.stage.text_content() or ""
    for output in ours:
        if output["kind"] == "picture":
            require(PNG_ADDRESS + output["png"] in pictures, f"{where} shows another setting's picture")
            require(output.get("alt"), f"{where} has no alt text")
        if output["kind"] == "error":
            print(f"{where} says: {output['text']}")
        require(output.get("text", "") in text, f"{where} does not show {output.get('text')!r}")
    if not question["whole"]:
        ours = from_explore(ours)
        theirs = from_explore(theirs)
    gap = answer_gap(ours, theirs)
    require(gap <= TOLERANCE, f"{where} differs from the native run by {gap:.1e}")
    our_words = words(ours)
    their_words = words(theirs)
    require(same_text(our_words, their_words), f"{where} says {our_words!r}, and natively {their_words!r}")
    return gap


def check_slider(cell: Cell, index: int, native: Native, findings: Findings) -> None:
    """Take a slider to both ends by keyboard, and play it if it plays."""
    knob = cell.data["knobs"][index]
    name = f"{cell.name} {knob['label']}"
    first_key = cell.far_end(index)
    notes = []
    for key in (first_key, "Home" if first_key == "End" else "End"):
        loads = not cell.page.workers
        before = cell.pictures()
        seconds = cell.press(index, key)
        (findings.loads if loads else findings.redraws).append(seconds)
        notes.append(f"{seconds:.2f} s" + (" with loading" if loads else ""))
        require(cell.pictures() != before, f"{name}: the picture does not change at {key}")
        require(not cell.status.text_content(), f"{name}: {cell.status.text_content()}")
        findings.gaps.append(compare(cell, native))
    if knob["plays"]:
        notes.append(check_animation(cell, index))
    print(f"{name}:", ", ".join(notes), flush=True)
    cell.reset()
    require(cell.positions() == [k["position"] for k in cell.data["knobs"]], f"{name} is not reset")


def check_animation(cell: Cell, index: int) -> str:
    """Play from the first frame to the last, and return how fast that went."""
    steps = cell.data["knobs"][index]["steps"]
    cell.record_frames()
    start = time.monotonic()
    if cell.positions()[index] not in (0, steps):
        cell.press(index, "Home")
    cell.play(index)
    rate = (steps + 1) / (time.monotonic() - start)
    require(cell.positions()[index] == steps, f"{cell.name}: the animation stops before its end")
    frames = cell.distinct_frames()
    require(frames == steps + 1, f"{cell.name}: {steps + 1} frames show {frames} different pictures")
    return f"{frames} frames at {rate:.1f} a second"


def check_chapters(reader: Reader, chapters: list[Path], native: Native) -> None:
    """Check every slider, and that the program is loaded once for a page, at the first touch."""
    findings = Findings()
    requests: list[str] = []
    with reader.tab() as page:
        page.on("request", lambda request: requests.append(request.url.rpartition("/")[2]))
        for chapter in chapters:
            requests.clear()
            page.goto(reader.url(chapter))
            cells = live_cells(page)
            for cell in cells:
                cell.sliders[0].focus()
            require("program.js" not in requests and not page.workers, f"{chapter.name} loads untouched")
            for cell in cells:
                for index in range(len(cell.sliders)):
                    check_slider(cell, index, native, findings)
                cell.root.evaluate("cell => cell.scrollIntoView({block: 'center', behavior: 'instant'})")
                reader.photograph(page, cell.name.replace("/", "-"))
            loads = requests.count("program.js")
            require(loads == 1, f"{chapter.name} loads the program {loads} times")
    print(
        f"{len(findings.redraws)} redraws: median {statistics.median(findings.redraws):.2f} s (target 0.2),",
        f"worst {max(findings.redraws):.2f} s (target 1.5)",
    )
    print(
        f"a page's first, with loading: median {statistics.median(findings.loads):.2f} s,",
        f"worst {max(findings.loads):.2f} s",
    )
    print(f"the numbers drawn are within {max(findings.gaps):.1e} of the native ones (limit {TOLERANCE:.0e})")


def check_from_disk(reader: Reader, chapter: Path) -> None:
    """Tap a slider on a phone in dark mode, with no server, and expect nothing around it to move."""
    with reader.tab({**PHONE, "color_scheme": "dark"}, from_disk=True) as page:
        page.goto(chapter.as_uri())
        cell = live_cells(page)[0]
        cell.root.evaluate("cell => cell.scrollIntoView({block: 'center', behavior: 'instant'})")
        reader.photograph(page, "phone-stored")
        height = cell.root.evaluate("cell => cell.offsetHeight")
        before = cell.positions()
        cell.sliders[0].tap(position={"x": 5 if before[0] else 150, "y": 15})
        cell.settle()
        require(cell.positions() != before, "a tap does not move a slider")
        is_live = any(picture.startswith(PNG_ADDRESS) for picture in cell.pictures())
        require(is_live, f"from disk, {cell.name} does not redraw: {cell.status.text_content()}")
        growth = cell.root.evaluate("cell => cell.offsetHeight") - height
        require(abs(growth) <= 1, f"a redraw moves the text below it by {growth} px")
        reader.photograph(page, "phone-live")


def check_without_program(reader: Reader, chapter: Path) -> None:
    """Expect the stored picture and a reason while program.js is missing, and a redraw once it is back."""
    with reader.tab() as page:
        page.route("**/program.js", lambda route: route.abort(), times=1)
        page.goto(reader.url(chapter))
        cell = live_cells(page)[0]
        stored = cell.pictures()
        cell.press(0, cell.far_end(0))
        require(stored and cell.pictures() == stored, "with no program, the stored picture is gone")
        require("program.js" in (cell.status.text_content() or ""), "with no program, no reason is given")
        reader.photograph(page, "no-program")
        cell.press(0, cell.far_end(0))
        require(cell.pictures() != stored, "the program is not loaded at the next touch")
