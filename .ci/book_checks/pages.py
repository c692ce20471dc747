"""Checks of the book's pages that move no slider: links, alt text, width and search."""

import json
from html.parser import HTMLParser
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from playwright.sync_api import expect

from .reader import PHONE, Reader, require

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
WITHOUT_SLIDERS = "scorecard"


class Contents(HTMLParser):
    """What one page refers to and offers."""

    def __init__(self, file: Path) -> None:
        super().__init__()
        self.anchors = {""}
        self.links: list[str] = []
        self.without_alt: list[str] = []
        self.cells: list[dict[str, Any]] = []
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: value or "" for name, value in attrs}
        self.anchors.add(values.get("id", ""))
        self.links += [values[name] for name in ("href", "src") if name in values]
        # Sphinx gives a picture that has no alt text its file's name.
        alt = values.get("alt", "").strip()
        if tag == "img" and (not alt or alt.endswith((".png", ".svg"))):
            self.without_alt.append(values.get("src", "")[:80])
        if "data-live" in values:
            self.cells.append(json.loads(values["data-live"]))


def all_pages(site: Path) -> list[Path]:
    """List the pages. The HTML files under _static are the theme's templates."""
    return [file for file in sorted(site.rglob("*.html")) if "_static" not in file.relative_to(site).parts]


def chapters(site: Path) -> list[Path]:
    """List the page of each notebook that should have sliders."""
    by_name = {file.stem: file for file in all_pages(site)}
    names = [notebook.stem for notebook in sorted(NOTEBOOKS.glob("*.ipynb"))]
    for name in names:
        require(name in by_name, f"the book has no chapter {name}")
    return [by_name[name] for name in names if name in by_name and WITHOUT_SLIDERS not in name]


def check_files(site: Path) -> None:
    """Look for broken links, pictures with no alt text, and chapters with no working slider."""
    contents = {file: Contents(file) for file in all_pages(site)}
    for file, page in contents.items():
        require(not page.without_alt, f"{file.name}: no alt text for {page.without_alt}")
        for cell in page.cells:
            require(not cell.get("still"), f"{cell['cell']} is not live: {cell.get('still')}")
        for link in sorted(set(page.links)):
            url = urlsplit(link)
            if url.scheme or url.netloc:
                continue
            target = (file.parent / unquote(url.path)).resolve() if url.path else file
            # On disk a link to a folder does not lead to its index.html.
            require(target.is_file() and target.is_relative_to(site), f"{file.name}: broken link {link}")
            if target in contents:
                require(unquote(url.fragment) in contents[target].anchors, f"{file.name}: no anchor {link}")
    for file in chapters(site):
        require(any(cell["knobs"] for cell in contents[file].cells), f"{file.name} has no slider")


def check_on_phone(reader: Reader) -> None:
    """Open every page on a narrow screen, where none may scroll sideways."""
    with reader.tab(PHONE) as page:
        for file in all_pages(reader.site):
            page.goto(reader.url(file))
            excess = page.evaluate("document.documentElement.scrollWidth - innerWidth")
            require(excess <= 0, f"{file.name} is {excess} px too wide for a phone")


def check_search(reader: Reader) -> None:
    """Search for a word, and expect the chapter about it."""
    with reader.tab() as page:
        page.goto(reader.address + "search.html?q=Burgers")
        expect(page.locator("#search-results a[href*='burgers.html']").first).to_be_visible()
