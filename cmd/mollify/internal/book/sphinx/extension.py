"""What the book adds to Sphinx: GoNB's colours, one title to a page, and the live cells."""

from collections.abc import Iterator
from html import escape
from typing import Any
from urllib.parse import quote

from contents import Book, Page
from docutils import nodes
from links import Links, anchor_key
from pygments.lexer import inherit
from pygments.lexers.go import GoLexer
from pygments.token import Comment, Error, Text
from sphinx.application import Sphinx


class GoNBLexer(GoLexer):  # type: ignore[misc]
    """Go, with GoNB's lines of commands. What Go does not know is plain text."""

    tokens = {"root": [(r"(?m)^[%!](.*\\\n)*.*", Comment.Preproc), inherit]}

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        """Yield each token's place, kind and text."""
        for at, kind, value in super().get_tokens_unprocessed(text):
            yield at, Text if kind is Error else kind, value


def raw(html: str) -> nodes.raw:
    """Return a node that is written as it is."""
    return nodes.raw("", html, format="html")


def gather_under_title(document: nodes.document) -> None:
    """Move everything into the first section, so that the sidebar has one entry for the page."""
    children = list(document.children)
    first = next((child for child in children if isinstance(child, nodes.section)), None)
    if first is None:
        return
    at = children.index(first)
    document.children = [first]
    first[1:1] = children[:at]
    first.extend(children[at + 1 :])


def mark_live_cells(document: nodes.document) -> None:
    """Wrap the outputs of each live cell in the element that live.js looks for."""
    for node in document.findall(nodes.container):
        if node.get("nb_element") != "cell_code_output":
            continue
        if live := node.parent.get("cell_metadata", {}).get("live"):
            node.insert(0, raw(f'<div class="live" data-live="{escape(live)}">'))
            node.append(raw("</div>"))


class Extension:
    """Handles Sphinx's events for one book."""

    def __init__(self, book: Book) -> None:
        self.book = book
        front = Page(book.root / "README.md", "index")
        self.pages = {page.name: page for page in [front, *book.notebooks, *book.manual]}
        self.anchors: dict[str, dict[str, str]] = {}

    def connect(self, app: Sphinx) -> None:
        """Register with Sphinx."""
        app.add_lexer("gonb", GoNBLexer)
        app.connect("doctree-read", self.on_read, priority=100)  # ahead of Sphinx's collectors
        app.connect("html-page-context", self.on_page)

    def on_read(self, app: Sphinx, document: nodes.document) -> None:
        """Arrange a page that has been parsed."""
        page = self.pages[app.env.docname]
        gather_under_title(document)
        mark_live_cells(document)
        for image in list(document.findall(nodes.image)):  # left for Links, like those in HTML
            tag = f'<img src="{escape(image["uri"])}" alt="{escape(image.get("alt", ""))}">'
            image.parent.replace(image, raw(tag))
        sections = list(document.findall(nodes.section))
        self.anchors[page.name] = {anchor_key(s[0].astext()): s["ids"][0] for s in reversed(sections)}
        if page.path.suffix == ".ipynb" and sections:
            address = "book:download/" + quote(page.path.name)
            link = f'<a href="{address}" download>Download this notebook</a>'
            sections[0].insert(1, raw(f'<p class="download">{link}</p>'))

    def on_page(self, app: Sphinx, name: str, _template: str, context: dict[str, Any], _tree: Any) -> None:
        """Finish a page that is about to be written."""
        if name not in self.pages:
            return
        context["body"] = Links(self.book, self.pages[name], self.anchors, context["body"]).rewrite()
        context["pagetitle"] = escape(context.get("pagetitle", ""))  # the theme writes it as it is
        if "data-live=" in context["body"]:
            app.add_css_file("live/live.css")
            app.add_js_file("live/live.js", loading_method="defer")
