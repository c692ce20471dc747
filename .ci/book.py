"""Build the book and read it in headless Chromium, with the network blocked.

Usage: book.py MOLLIFY [--keep DIR] [--only PREFIX] [--screenshots DIR]

Every slider is taken to both ends and every animation is played, and what they draw is
compared with the native program. Redraw times are printed, but fail nothing.
"""

import argparse
import os
import subprocess
import tempfile
from pathlib import Path

from book_checks import pages, sliders, unruly
from book_checks.native import Native
from book_checks.reader import problems, reading, require

PROGRAM_LIMIT = 8_000_000  # bytes


def build(mollify: str, site: Path, native: Path) -> None:
    """Build the book of the current folder, and the native twin of its program."""
    environment = {**os.environ, "MOLLIFY_BOOK_NATIVE": str(native)}
    subprocess.run([mollify, "book", "--out", site], env=environment, check=True)


def check(site: Path, native: Path, only: str, screenshots: Path | None) -> None:
    """Run every check on a built book."""
    size = (site / "_static/live/program.js").stat().st_size
    print(f"program.js has {size:,} bytes")
    require(size <= PROGRAM_LIMIT, f"program.js is over {PROGRAM_LIMIT:,} bytes")
    pages.check_files(site)
    chapters = [page for page in pages.chapters(site) if page.name.startswith(only)]
    with reading(site, screenshots) as reader, Native(native) as twin:
        pages.check_on_phone(reader)
        pages.check_search(reader)
        sliders.check_chapters(reader, chapters, twin)
        sliders.check_from_disk(reader, chapters[0])
        sliders.check_without_program(reader, chapters[0])
        unruly.check(reader)


def main() -> None:
    """Build the book, check it, and list all that is wrong."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("mollify")
    parser.add_argument("--keep", type=Path, help="build here, or check the book that is here already")
    parser.add_argument("--only", default="", help="move the sliders of the chapters that start so")
    parser.add_argument("--screenshots", type=Path, help="save pictures of the controls here")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (args.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        site = folder / "the book"
        native = folder / "native"
        if not site.exists():
            build(args.mollify, site, native)
        check(site, native, args.only, args.screenshots)
    if problems:
        raise SystemExit(f"book check failed: {len(problems)} problems, each marked FAILED above")
    print("book check passed")


if __name__ == "__main__":
    main()
