"""The front page, and through it the sidebar."""

import re
from html import escape
from pathlib import Path
from string import Template
from urllib.parse import quote

from contents import BEYOND, PAPER, PARTS, YOURS, Book, Page, Picture
from formulas import mathml

INTRODUCTIONS = {
    PAPER: "Read these in order. They build the method step by step, and then test the paper's claims.",
    BEYOND: "Our extensions. After the first five chapters, take them as you need them.",
    YOURS: "The other notebooks in the course's folder.",
}

REPORT = """
## Check the paper

The [reproduction report](book:report/report.html) has every figure and table of the paper, computed afresh,
with a verdict on each printed number. The same results are in [one JSON file](book:report/results.json).
"""


def image(picture: Picture) -> str:
    """Return the tag that shows a picture."""
    return f'<img src="book:{picture.address}" alt="{escape(picture.alt)}">'


def card(chapter: Page) -> str:
    """Return a chapter's entry in the path through the course."""
    richest = max(chapter.pictures, key=lambda picture: picture.size, default=None)
    picture = image(richest) if richest else ""
    link = f'<a href="book:{quote(chapter.name)}.html">{escape(chapter.title)}</a>'
    pieces = re.split(r"\$([^$]+)\$", chapter.aim)  # words and formulas by turns
    aim = "".join(mathml(piece) if i % 2 else escape(piece) for i, piece in enumerate(pieces))
    return f'<li><div class="thumbnail">{picture}</div><div>{link}<p>{aim}</p></div></li>'


def cover(book: Book) -> str:
    """Return the first picture of the chapter on advection, or failing that of another."""
    for chapter in sorted(book.notebooks, key=lambda chapter: chapter.name != "05-advection"):
        if chapter.pictures:
            link = f'<a href="book:{quote(chapter.name)}.html">{escape(chapter.title)}</a>'
            return f"{image(chapter.pictures[0])}<p>From {link}</p>"
    return ""


def sidebar(caption: str, pages: list[Page]) -> str:
    """Return one part of the sidebar."""
    names = "\n".join(page.name for page in pages)
    return f"```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{names}\n```"


def page(book: Book) -> str:
    """Return the front page as Markdown."""
    path = []
    for part in PARTS:
        if chapters := [chapter for chapter in book.notebooks if chapter.part == part]:
            cards = "".join(map(card, chapters))
            path += [f"## {part}", INTRODUCTIONS[part], f'<ul class="path">{cards}</ul>']
            path.append(sidebar(part, chapters))
    path.append(sidebar("Manual", book.manual))

    buttons = ""
    course = [chapter for chapter in book.notebooks if chapter.part == PAPER]
    if course:
        buttons += f'<a href="book:{quote(course[0].name)}.html">Start reading</a>'
    if book.report:
        buttons += '<a href="book:report/report.html">The reproduction report</a>'
    template = Template(Path(__file__).with_name("front.md").read_text(encoding="utf-8"))
    return template.substitute(
        picture=cover(book),
        buttons=buttons,
        path="\n\n".join(path),
        report=REPORT if book.report else "",
    )
