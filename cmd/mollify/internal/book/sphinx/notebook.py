"""Turn a stored notebook into the one that MyST-NB renders."""

import base64
import json
import mimetypes
import re
import struct
import sys
from html import escape
from typing import Any
from urllib.parse import quote

from bs4 import BeautifulSoup
from contents import Book, Page, Picture
from markdown_it import MarkdownIt
from nbformat import NotebookNode, ValidationError, v4

PICTURE_TYPES = {"image/png": ".png", "image/jpeg": ".jpg", "image/gif": ".gif", "image/svg+xml": ".svg"}
TEXT_TYPES = ["text/markdown", "text/latex", "text/plain"]
MARKDOWN = MarkdownIt()


def prepare(book: Book, page: Page) -> str:
    """Return the notebook to render. Its pictures and its download go into the site."""
    stored = page.path.read_bytes()
    book.put(f"download/{page.path.name}", stored)
    try:
        original = v4.to_notebook(json.loads(stored))
        cells = Cells(book, page).convert(original.cells)
        language = original.get("metadata", {}).get("kernelspec", {}).get("language", "go")
        lexer = "gonb" if language.lower() == "go" else language
    except (ValueError, TypeError, AttributeError, KeyError, struct.error, ValidationError) as error:
        reason = str(error).partition("\n")[0]
        sys.exit(
            f"{page.path.name} is damaged ({type(error).__name__}: {reason}).\n"
            "Repair it, or move it out of the notebooks' folder."
        )
    metadata = {"language_info": {"name": lexer, "pygments_lexer": lexer}}
    return json.dumps(v4.new_notebook(cells=cells, metadata=metadata))


def plain_fences(text: str) -> str:
    """Keep MyST from running a block that opens with ```{name} as a directive."""
    return re.sub(r"(?m)^([ \t>*+\d.)-]*(?:`{3,}|~{3,}))[ \t]*\{", r"\1text {", text)


def literal(text: str) -> str:
    """Return Markdown that shows the text as it is."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))


def headings(text: str) -> list[tuple[str, str]]:
    """Return the tag and the words of each heading in some Markdown."""
    tokens = MARKDOWN.parse(text)
    return [
        (token.tag, "".join(child.content for child in tokens[i + 1].children or []))
        for i, token in enumerate(tokens)
        if token.type == "heading_open" and token.level == 0
    ]


def is_set_up(code: str) -> bool:
    """Report whether a cell prepares the module or only imports, and runs no Go."""
    if re.search(r"(?m)^(%%|%main|func main\()", code):
        return False
    prepares = re.search(r"(?m)^!\*? *go +(mod|get|work)\b", code)
    rest = re.sub(r'import\s*(\([^)]*\)|[\w.]*\s*"[^"]*")|(?m:^[!%].*)|//.*', "", code)
    return bool(prepares) or not rest.strip()


def description(png: bytes) -> str:
    """Return the text of a PNG's uncompressed iTXt chunk Description, if it has one."""
    at = 8  # past the signature
    while at + 8 <= len(png):
        length, kind = struct.unpack_from(">I4s", png, at)
        keyword, _, rest = png[at + 8 : at + 8 + length].partition(b"\0")
        if kind == b"iTXt" and keyword == b"Description" and rest.startswith(b"\0"):
            # Two bytes on compression, then the language and the translated keyword.
            return rest[2:].split(b"\0", 2)[-1].decode(errors="replace")
        at += length + 12
    return ""


def without_widgets(html: str) -> str:
    """Return stored HTML without the controls that only a kernel answers. Empty if nothing else shows."""
    soup = BeautifulSoup(html, "html.parser")
    for tag in soup.select("script, input, button, select, progress"):
        tag.extract()
    shows = soup.get_text().strip() or soup.select("img, svg, canvas, video, audio, iframe")
    return str(soup) if shows else ""


class Cells:
    """Converts the cells of one notebook, in order."""

    def __init__(self, book: Book, page: Page) -> None:
        self.book = book
        self.page = page
        self.section = ""  # the last heading

    def convert(self, stored: list[NotebookNode]) -> list[NotebookNode]:
        """Return the cells to render, which start with a title if the notebook has none."""
        prose = "\n\n".join(cell.source for cell in stored if cell.cell_type == "markdown")
        found = headings(prose)
        titled = bool(found) and found[0][0] == "h1" and bool(found[0][1].strip())
        self.page.title = found[0][1] if titled else self.page.path.stem
        if aim := re.search(r"(?m)^\*\*Aim\.\*\* (.+?[.?])(?: |$)", prose):
            self.page.aim = aim[1]

        cells = [] if titled else [v4.new_markdown_cell("# " + literal(self.page.title))]
        for index, cell in enumerate(stored):
            if cell.cell_type == "markdown":
                cells.append(self.prose(cell))
            elif cell.cell_type == "code" and cell.source.strip():
                cells.append(self.code(cell, index))
            elif cell.source.strip():
                indented = "".join(f"    {line}\n" for line in cell.source.splitlines())
                cells.append(v4.new_markdown_cell(indented))
        return cells

    def prose(self, cell: NotebookNode) -> NotebookNode:
        """Convert a Markdown cell. A pasted picture becomes a file of the site."""
        text = plain_fences(cell.source)
        for _, words in headings(text):
            self.section = words
        for name, bundle in cell.get("attachments", {}).items():
            for mime, data in bundle.items():
                suffix = mimetypes.guess_extension(mime) or ""
                address = self.book.put_picture(base64.b64decode(data), suffix)
                for spelling in (name, quote(name)):
                    text = text.replace(f"attachment:{spelling}", f"book:{address}")
        converted: NotebookNode = v4.new_markdown_cell(text)
        return converted

    def code(self, cell: NotebookNode, index: int) -> NotebookNode:
        """Convert a code cell. Its metadata tells the extension whether it is live."""
        outputs = [shown for output in cell.get("outputs", []) if (shown := self.output(output))]
        metadata: dict[str, Any] = {}
        if live := self.book.live.get(f"{self.page.path.stem}/{index}"):
            metadata["live"] = json.dumps(live)
            outputs = outputs or [display("text/html", "<p>This cell has no stored output.</p>")]
        elif is_set_up(cell.source):
            metadata["tags"] = ["hide-cell"]
            metadata["mystnb"] = {"code_prompt_show": "Set-up", "code_prompt_hide": "Set-up"}
        converted: NotebookNode = v4.new_code_cell(cell.source, outputs=outputs, metadata=metadata)
        return converted

    def output(self, output: NotebookNode) -> NotebookNode | None:
        """Return an output in the one form that the page shows, or None if it has none."""
        if output.output_type == "stream":
            return NotebookNode(output_type="stream", name=output.name, text=output.text)
        if output.output_type == "error":
            lines = output.get("traceback") or [f"{output.ename}: {output.evalue}"]
            return NotebookNode(
                output_type="error", ename=output.ename, evalue=output.evalue, traceback=lines
            )
        data = output.get("data", {})
        for mime in PICTURE_TYPES:
            if mime in data:
                return display("text/html", self.picture(mime, data[mime]))
        if html := without_widgets(data.get("text/html", "")):
            return display("text/html", html)
        for mime in TEXT_TYPES:
            if data.get(mime):
                return display(mime, plain_fences(data[mime]) if mime == "text/markdown" else data[mime])
        return None

    def picture(self, mime: str, stored: str) -> str:
        """Put a picture in the site, and return the tag that shows it."""
        data = stored.encode() if mime == "image/svg+xml" else base64.b64decode(stored)
        alt = size = ""
        if mime == "image/png":
            alt = description(data)
            width, height = struct.unpack_from(">II", data, 16)
            size = f' width="{width}" height="{height}"'
        number = len(self.page.pictures) + 1
        alt = alt or f"Plot {number}, under “{self.section or self.page.title}”, drawn by the code above it."
        address = self.book.put_picture(data, PICTURE_TYPES[mime])
        self.page.pictures.append(Picture(address, alt, len(data)))
        return f'<img src="book:{address}" alt="{escape(alt)}"{size}>'


def display(mime: str, text: str) -> NotebookNode:
    """Return an output of one type."""
    output: NotebookNode = v4.new_output("display_data", data={mime: text})
    return output
