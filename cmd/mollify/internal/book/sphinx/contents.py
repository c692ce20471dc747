"""Which pages the book has, and what they are called."""

import hashlib
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

PAPER = "The paper"
BEYOND = "Beyond the paper"
YOURS = "Your notebooks"
PARTS = [PAPER, BEYOND, YOURS]
LAST_ON_THE_PAPER = 7

# The manual in reading order. Any other page of it follows these.
MANUAL = [
    *["method", "reproduction", "spectral", "particles", "files", "psic", "hybrid", "field"],
    *["commands", "book", "notebooks", "performance", "architecture"],
]


@dataclass
class Picture:
    """A picture in the site."""

    address: str  # from the site's top
    alt: str
    size: int  # in bytes


@dataclass
class Page:
    """A notebook, or a page of the manual."""

    path: Path
    name: str  # its address, without .html
    part: str = ""
    # notebook.prepare finds these.
    title: str = ""
    aim: str = ""
    pictures: list[Picture] = field(default_factory=list)


@dataclass
class Book:
    """The pages, and where they come from and go."""

    root: Path
    site: Path
    notebooks: list[Page]
    manual: list[Page]
    live: dict[str, dict[str, Any]]  # by the cell's key
    report: bool

    def put(self, address: str, data: bytes) -> str:
        """Write a file of the site, and return its address."""
        path = self.site / address
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
        return address

    def put_picture(self, data: bytes, suffix: str) -> str:
        """Write a picture under a name that changes with it, and return its address."""
        return self.put(f"_images/{hashlib.sha256(data).hexdigest()[:16]}{suffix}", data)


def page_name(stem: str, taken: set[str]) -> str:
    """Return the file's own name if it is free and safe in an address, or else one like it."""
    if not re.fullmatch(r"\w([\w .,()+-]*[\w)])?", stem):
        stem = re.sub(r"\W+", "-", stem).strip("-") or "page"
    name = stem
    count = 1
    while name.casefold() in taken:
        count += 1
        name = f"{stem}-{count}"
    taken.add(name.casefold())
    return name


def part_of(path: Path, chapters: list[str]) -> str:
    """Return the part of the book that a notebook belongs to."""
    if f"notebooks/{path.name}" not in chapters:
        return YOURS
    return PAPER if int(path.name[:2]) <= LAST_ON_THE_PAPER else BEYOND


def read(plan: dict[str, Any]) -> Book:
    """Return the book that a plan describes."""
    root = Path(plan["root"])
    taken = {"index", "search", "genindex", "modindex", "py-modindex", "self"}  # Sphinx's own
    notebooks = [
        Page(path, page_name(path.stem, taken), part_of(path, plan["chapters"] or []))
        for path in map(Path, plan["notebooks"] or [])
    ]
    documents = sorted((root / "docs").glob("[!.]*.md"))
    documents.sort(key=lambda path: MANUAL.index(path.stem) if path.stem in MANUAL else len(MANUAL))
    taken = set()
    manual = [Page(path, "manual/" + page_name(path.stem, taken)) for path in documents]
    live = {cell["cell"]: cell for cell in plan["live"] or []}
    return Book(root, Path(plan["site"]), notebooks, manual, live, plan["report"])
