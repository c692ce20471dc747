"""A browser that can reach the built book and nothing else."""

import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import quote

from playwright.sync_api import Browser, Page, Route, expect, sync_playwright

SUB_PATH = "/some/where/"
# A slow machine is no fault of the book.
PATIENCE_MS = 120_000
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
DESKTOP: dict[str, Any] = {"viewport": {"width": 1300, "height": 1000}}
PHONE: dict[str, Any] = {"viewport": {"width": 375, "height": 750}, "has_touch": True}

problems: list[str] = []


def require(condition: object, message: str) -> None:
    """Record a problem unless the condition holds. The checks go on, to find them all."""
    if not condition:
        problems.append(message)
        print("FAILED:", message, flush=True)


@dataclass
class Reader:
    """Opens the pages of a book."""

    site: Path
    address: str  # of the site's folder, on the server
    browser: Browser
    screenshots: Path | None

    def url(self, file: Path) -> str:
        """Return where the server has a file of the site."""
        return self.address + quote(file.relative_to(self.site).as_posix())

    @contextmanager
    def tab(self, device: dict[str, Any] = DESKTOP, from_disk: bool = False) -> Iterator[Page]:
        """Open a tab in which a request outside the book, a missing file or a script's error is a problem."""
        home = self.site.as_uri() + "/" if from_disk else self.address

        def is_outside(url: str) -> bool:
            return not url.startswith((home, "blob:", "data:"))

        def refuse(route: Route) -> None:
            require(False, f"{page.url} asks for {route.request.url}")
            route.abort()

        context = self.browser.new_context(**device)
        context.set_default_timeout(PATIENCE_MS)
        context.route(is_outside, refuse)
        page = context.new_page()
        page.on("pageerror", lambda error: require(False, f"{page.url}: {error}"))
        page.on("response", lambda reply: require(reply.status < 400, f"{reply.url} is missing"))
        try:
            yield page
        finally:
            context.close()

    def photograph(self, page: Page, name: str) -> None:
        """Save what the tab shows, if screenshots are wanted."""
        if self.screenshots:
            page.screenshot(path=self.screenshots / f"{name}.png")


@contextmanager
def reading(site: Path, screenshots: Path | None) -> Iterator[Reader]:
    """Serve the site under a sub-path, as a plain static host would, and start Chromium."""

    class Handler(SimpleHTTPRequestHandler):
        def translate_path(self, path: str) -> str:
            self.directory = str(site)
            return super().translate_path(path.removeprefix(SUB_PATH))

        def log_message(self, *_: Any, **__: Any) -> None:
            pass

    expect.set_options(timeout=PATIENCE_MS)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server, sync_playwright() as playwright:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
            args=CHROMIUM_FLAGS,
        )
        try:
            yield Reader(site, f"http://127.0.0.1:{server.server_port}{SUB_PATH}", browser, screenshots)
        finally:
            browser.close()
            server.shutdown()
