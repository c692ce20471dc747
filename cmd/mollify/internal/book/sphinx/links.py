"""Point a page's links and pictures into the site, and keep it from loading anything else.

An address that starts with "book:" is one of ours, from the site's top.
"""

import os
import posixpath
import re
import sys
from pathlib import Path
from urllib.parse import quote, unquote

from bs4 import BeautifulSoup, Tag
from contents import Book, Page

SENTENCE_LENGTH = 30  # a longer cell keeps its column wide on a phone
ON_THE_WEB = re.compile(r"(?i)(https?:|ftp:)?//|mailto:")
STYLE_LOADS = re.compile(r"(?i)@import|image-set\(|url\((?!\s*['\"]?(#|data:))")


def anchor_key(text: str) -> str:
    """Return what a heading has in common with GitHub's and Jupyter's anchors for it."""
    return re.sub(r"[\W_]", "", text).casefold()


class Links:
    """Rewrites the body of one page."""

    def __init__(self, book: Book, page: Page, anchors: dict[str, dict[str, str]], body: str) -> None:
        self.book = book
        self.page = page
        self.anchors = anchors  # the sections' ids, by page and anchor_key
        self.soup = BeautifulSoup(body, "html.parser")

    def rewrite(self) -> str:
        """Return the new body."""
        self.remove_active_parts()
        for tag in self.soup.select("a[href]"):
            self.link(tag)
        for tag in self.soup.select("iframe, embed, object, img, video, audio, source"):
            self.embedded(tag)
        for table in self.soup.select("table"):
            table.wrap(self.soup.new_tag("div", attrs={"class": "wide"}))
        for cell in self.soup.select("td"):
            if len(cell.get_text()) > SENTENCE_LENGTH:
                cell["class"] = " ".join([*filter(None, cell.get_attribute_list("class")), "sentence"])
        return str(self.soup)

    def remove_active_parts(self) -> None:
        """Remove scripts, and whatever else would run or load by itself."""
        for tag in self.soup.select("script, link, meta, base, track"):
            tag.extract()
        for tag in self.soup.select("style"):
            if STYLE_LOADS.search(tag.decode_contents()):
                tag.extract()
        for tag in self.soup.select("*"):
            for name, value in list(tag.attrs.items()):
                loads = name in ("srcset", "srcdoc", "poster", "background")
                styled = name == "style" and STYLE_LOADS.search(str(value))
                drawn = (
                    tag.name != "a" and name.endswith("href") and not str(value).startswith(("#", "data:"))
                )
                if loads or styled or drawn or name.startswith("on"):
                    del tag[name]

    def link(self, tag: Tag) -> None:
        """Point a link into the site. One that leads nowhere becomes its text."""
        target = str(tag["href"])
        if ON_THE_WEB.match(target):
            return
        address = self.resolve(target)
        if address is None:
            self.say(f"the link to {unquote(target)} leads to no file of the course, and is left as text")
            tag.unwrap()
            return
        tag["href"] = address
        if "external" in tag.get_attribute_list("class"):
            tag["class"] = "reference internal"

    def embedded(self, tag: Tag) -> None:
        """Point a picture or a film into the site. One on the web becomes a link."""
        source = str(tag.get("src") or tag.get("data") or "")
        is_media = tag.name in ("img", "video", "audio", "source")
        label = str(tag.get("alt") or posixpath.basename(unquote(source))[:80] or "Embedded content")
        if tag.name == "img" and not tag.get("alt"):
            tag["alt"] = "Picture" if source.startswith("data:") else label
        if is_media and (not source or source.startswith("data:")):
            return
        address = source if ON_THE_WEB.match(source) else self.resolve(source)
        if address is None:
            self.say(f"{unquote(source)[:80]} is no file of the course, and is left out")
            tag.replace_with(label)
        elif is_media and not ON_THE_WEB.match(source):
            tag["src"] = address
        else:
            link = self.soup.new_tag("a", href=address)
            link.string = label
            tag.replace_with(link)

    def resolve(self, target: str) -> str | None:
        """Return the address from this page of what a link names, if the book can hold it."""
        if target.startswith("book:"):
            return self.relative(unquote(target.removeprefix("book:")))
        name, _, fragment = target.partition("#")
        fragment = unquote(fragment)
        if not name:
            here = self.soup.find(id=fragment) or self.soup.find("a", {"name": fragment})
            return target if here else self.anchor(self.page, fragment) or "#"
        path = Path(os.path.normpath(self.page.path.parent / unquote(name.partition("?")[0])))
        for page in self.book.notebooks + self.book.manual:
            if page.path == path:
                return self.relative(page.name + ".html") + self.anchor(page, fragment)
        if path == self.book.root / "README.md":
            return self.relative("index.html")
        return self.publish(path)

    def publish(self, path: Path) -> str | None:
        """Copy a file of the course into the site. A hidden one, or one outside the course, stays private."""
        root = self.book.root
        if not (path.is_relative_to(root) and os.path.isfile(path)):  # noqa: PTH113, as is_file may raise
            return None
        inside = path.relative_to(root)
        hidden = any(part.startswith(".") for part in inside.parts)
        if hidden or not path.resolve().is_relative_to(root.resolve()):
            return None
        return self.relative(self.book.put(f"files/{inside.as_posix()}", path.read_bytes()))

    def anchor(self, page: Page, fragment: str) -> str:
        """Return "#" and the id of a page's section, or nothing if it has no such section."""
        found = self.anchors.get(page.name, {}).get(anchor_key(fragment))
        return f"#{found}" if fragment and found else ""

    def relative(self, address: str) -> str:
        """Return the way from this page to an address that starts at the site's top."""
        return quote(posixpath.relpath("/" + address, "/" + posixpath.dirname(self.page.name)))

    def say(self, text: str) -> None:
        """Tell the author of a fault in this page."""
        print(f"{self.page.path.name}: {text}.", file=sys.stderr)
