"""Write the book's pages with Sphinx.

Usage: python FOLDER PLAN, where PLAN is the JSON file that book.go writes.
"""

import io
import json
import re
import shutil
import sys
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

import contents
import front
import notebook
from contents import Book
from extension import Extension
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx.util.docutils import docutils_namespace, patch_docutils

HERE = Path(__file__).parent

SETTINGS: dict[str, Any] = {
    "project": "mollify",
    "extensions": ["myst_nb", "formulas"],
    "nb_execution_mode": "off",
    "nb_merge_streams": True,
    "nb_render_markdown_format": "myst",
    # The Markdown of Jupyter and GitHub, in which MyST's additions are plain text.
    "myst_enable_extensions": ["amsmath", "dollarmath", "strikethrough"],
    "myst_disable_syntax": [
        "front_matter",
        "myst_block_break",
        "myst_line_comment",
        "myst_role",
        "myst_target",
    ],
    "myst_all_links_external": True,  # links.py resolves them
    "myst_dmath_allow_digits": False,  # "$5 or $6" is no formula
    "myst_dmath_double_inline": True,
    "smartquotes": False,  # or --out becomes a dash
    "highlight_language": "none",
    "html_math_renderer": "mathml",
    "myst_update_mathjax": False,
    "html_title": "mollify",
    "html_theme": "sphinx_book_theme",
    "html_theme_options": {
        "home_page_in_toc": True,
        "use_download_button": False,
        "use_fullscreen_button": False,
        "footer_content_items": [],
        "toc_title": "On this page",
        "search_bar_text": "Search the book",
        "navigation_with_keys": False,  # the arrow keys belong to the sliders
        "pygments_light_style": "a11y-high-contrast-light",
        "pygments_dark_style": "github-dark",
    },
    "html_context": {"default_mode": "auto"},
    "html_static_path": [str(HERE / "static")],
    "html_favicon": str(HERE / "static" / "icon.svg"),
    "html_css_files": ["book.css"],
    "html_js_files": ["book.js"],
    "html_copy_source": False,
    "html_use_index": False,
}

# What Sphinx and the theme leave that no page loads.
UNUSED = [".buildinfo", "objects.inv", "_sources", "_static/locales", "_static/*.html", "_static/**/*.map"]


def write_sources(book: Book, source: Path) -> None:
    """Write what Sphinx reads."""
    (source / "manual").mkdir(parents=True)
    for page in book.notebooks:
        text = notebook.prepare(book, page)
        (source / f"{page.name}.ipynb").write_text(text, encoding="utf-8")
    for page in book.manual:
        text = notebook.plain_fences(page.path.read_text(encoding="utf-8", errors="replace"))
        (source / f"{page.name}.md").write_text(text, encoding="utf-8")
    (source / "index.md").write_text(front.page(book), encoding="utf-8")


def run_sphinx(book: Book, source: Path) -> None:
    """Turn the sources into pages. Sphinx's warnings are dropped, as they name temporary files."""
    with patch_docutils(), docutils_namespace():
        doctrees = source.with_name("doctrees")
        app = Sphinx(source, None, book.site, doctrees, "html", SETTINGS, status=None, warning=io.StringIO())
        Extension(book).connect(app)
        app.build()


def escape_search_titles(path: Path) -> None:
    """Escape the headings in the search index, which Sphinx's search shows as HTML."""
    call = path.read_text(encoding="utf-8")
    index = json.loads(call.removeprefix("Search.setIndex(").removesuffix(")"))
    index["alltitles"] = {escape(title, quote=False): places for title, places in index["alltitles"].items()}
    path.write_text(f"Search.setIndex({json.dumps(index)})", encoding="utf-8")


def finish(book: Book) -> None:
    """Make the folder ready for any host."""
    for pattern in UNUSED:
        for path in list(book.site.glob(pattern)):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()
    for path in [*book.site.glob("*.html"), *book.site.glob("manual/*.html")]:
        # The theme draws its icons by script. On disk, its preloading of their fonts is an error.
        text = path.read_text(encoding="utf-8")
        path.write_text(re.sub(r'<link rel="preload" as="font"[^>]*>', "", text), encoding="utf-8")
    escape_search_titles(book.site / "searchindex.js")
    (book.site / ".nojekyll").touch()  # or GitHub Pages hides _static
    for page in book.notebooks:
        # NAME.html leads to a notebook's page, even if that had to take another name.
        expected = book.site / f"{page.path.stem}.html"
        if not expected.exists():
            target = quote(page.name) + ".html"
            expected.write_text(
                f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{escape(page.title)}</title>'
                f'<meta http-equiv="refresh" content="0; url={target}">'
                f'<a href="{target}">{escape(page.title)}</a>',
                encoding="utf-8",
            )


def main(plan: Path) -> None:
    """Build the book that the plan describes."""
    book = contents.read(json.loads(plan.read_text(encoding="utf-8")))
    source = plan.with_name("source")
    write_sources(book, source)
    run_sphinx(book, source)
    finish(book)


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]))
    except (OSError, SphinxError) as failure:
        sys.exit(str(failure))
